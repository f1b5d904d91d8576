/// Files after real logs and bug reports, each of which stands for a kind of misreading.
module StableGp.Tests.KindTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.WholeReach
open StableGp.Tests.Twins

let private loadWith (options: ReadOptions) (name: string) =
    Recordings
        .Read(fixture $"inputs/{name}", options)
        .Then(fun recording -> Mending.Mend(recording, Leaps.Detect, [||], Findings(ResizeArray()), false))

let private load = loadWith defaults

let private metres, millimetres = [ 0.6; 0.2; 0.1 ], [ 600.0; 200.0; 100.0 ]
let private planar, spatial = [ 0.25; -0.15 ], [ 0.25; -0.15; 0.1 ]
let private joints = [ 0.9; -0.7; 0.8; -1.3; 1.5; 1.0 ]
let private degrees = List.map Double.RadiansToDegrees joints
let private hundredth = Some 0.01

let private kinds = [
    "wrap_yaw_demo_column.csv", shaped [ 200; 200; 200 ] [ 0.6; 0.2; 3.8 ] hundredth
    "wrap_euler_tool_down.csv", shaped [ 200; 200; 200 ] (millimetres @ [ -180; 5; 30 ]) hundredth
    "rtde_pose.csv", shaped [ 200 ] (metres @ [ 2.3714; 2.3714; 0 ]) hundredth
    "dropout_zeros_at_end.csv", shaped [ 194 ] millimetres hundredth
    "dropout_zeros_demo_column.csv", shaped [ 200; 200; 200 ] millimetres hundredth
    for name in [ "three_single_zeros"; "held"; "nan"; "rows_missing" ] do
        $"dropout_{name}.csv", shaped [ 200 ] millimetres hundredth
    "deeplabcut.csv", shaped [ 200 ] [ 580; 490 ] None
    "plotjuggler_sparse.csv", shaped [ 200 ] (metres @ [ 0.08 ]) hundredth
    for name in [ "time_last.npy"; "ros2_echo.csv"; "tf_two_frames.csv" ] do
        name, shaped [ 200 ] metres hundredth
    for name in [ "t_msecs.csv"; "t_usecs.csv"; "header_newline.csv" ] do
        name, shaped [ 60 ] planar hundredth
    for name in [ "Ts_before_t.mat"; "T_before_time.mat"; "t_datetime64.npz"; "q1q2q3.mat" ] do
        name, shaped [ 60 ] spatial hundredth
    "Txdxn_20x2x30.mat", shaped (List.replicate 30 20) planar None
    "dxTxn_2x20x50.mat", shaped (List.replicate 50 20) planar None
    "nxTxd_50x20x2.mat", shaped (List.replicate 50 20) planar None
    "transforms_Tx4x4.npy", noted "--preset task" >> shaped [ 200 ] metres None
    "seds_Data_index.mat", noted "where index says" >> shaped [ 200; 200; 200 ] metres None
    "replay_buffer.npz", noted "where episode_ends says" >> shaped [ 200; 200; 200 ] metres None
    "pos_vel_positional.npz", shaped [ 60 ] spatial None
    "joint_order", shaped [ 200; 200; 200 ] joints hundredth
    for name in
        [
            "joint_states_two_clocks.csv"
            "rtde_q_qd_current.csv"
            "franka_q_dq_tau.csv"
        ] do
        name, shaped [ 200 ] joints hundredth
    for name in [ "lerobot_flat.csv"; "lerobot_to_csv.csv" ] do
        name, shaped [ 90; 90; 90 ] degrees (Some(1.0 / 30.0))
    "gripper_position.csv", shaped [ 60 ] (spatial @ [ 0.013448 ]) hundredth
    "hash_labels.csv", shaped [ 60; 60; 60 ] planar hundredth
    "units_mixed", refused [ "demo3.csv"; "1000 times" ]
    "quoted_spaces.csv", named [ "x"; "y" ] >> shaped [ 30 ] [ 1; 2 ] (Some 0.1)
    "quoted_hash.csv", shaped [ 30; 30; 30 ] [ 1; 2 ] (Some 0.1)
    "octave_workspace.mat", shaped [ 60 ] [ 0; 0; 0.3 ] None
]

let private blank (first: int) (last: int) (columns: int list) (rows: float list list) =
    rows
    |> List.mapi (fun i ->
        List.mapi (fun k x ->
            if i >= first && i <= last && List.contains k columns then
                nan
            else
                x))

[<Tests>]
let tests =
    testList "Kinds of misreading" [
        for name, check in kinds do
            test (name.Replace('.', ' ')) { load name |> check }

        test "the flags for time and demonstrations work on arrays" {
            let options = defaults.WithDemoColumn("1").WithTimeColumn "2"
            loadWith options "demo_t_x_y.npy" |> shaped [ 60; 60 ] planar hundredth

            loadWith (options.WithTimeUnit TimeUnit.Milliseconds) "demo_t_x_y.npy"
            |> shaped [ 60; 60 ] planar (Some 1e-5)

            loadWith (options.WithDemoColumn "9") "demo_t_x_y.npy"
            |> refused [ "--demo-column"; "no column '9'" ]
        }

        test "a marker is chosen by its name" {
            load "markers_Tx21x3.npy"
            |> refused [ "21 markers"; "--columns marker1"; "--axes tnd" ]

            let last = loadWith (defaults.WithColumns [ "marker21" ]) "markers_Tx21x3.npy"
            last |> shaped [ 100 ] [ 0.5581; 0.1757; 0.1026 ] None
            let apart = loadWith (defaults.WithAxes "tnd") "markers_Tx21x3.npy"
            Expect.equal (List.last (statesOf (succeeded apart))) (statesOf last.Value).Head "The same path"

            loadWith (defaults.WithColumns [ "Wrist" ]) "reach.trc"
            |> shaped [ 200 ] millimetres hundredth
        }

        test "columns are chosen by a pattern, and joints by their names" {
            loadWith (defaults.WithColumns [ "actual_q_*" ]) "rtde_q_qd_current.csv"
            |> shaped [ 200 ] joints hundredth

            loadWith (defaults.WithColumns [ "elbow"; "pan" ]) "joint_order"
            |> shaped [ 200; 200; 200 ] [ 0.8; 0.9 ] hundredth
        }

        test "short runs of missing values are bridged in every format, and long ones settled" {
            for columns in [ [ 1 ]; [ 0; 1; 2 ] ] do
                for file in inEveryFormat (blank 18 20 columns (path 0.0)) do
                    read file
                    |> noted "; the first is at"
                    |> screened Leaps.Detect
                    |> shaped [ 41 ] goal (Some 0.125)

                for file in inEveryFormat (blank 10 29 columns (path 0.0)) do
                    read file |> screened Leaps.Detect |> refused [ "gap"; "--leaps bridge" ]
                    read file |> screened Leaps.Bridge |> shaped [ 41 ] goal (Some 0.125)

            for file in inEveryFormat (blank 20 40 [ 1 ] (path 0.0)) do
                read file |> refused [ "missing"; "--columns" ]
        }

        test "a stack that is padded with NaN has demonstrations of their own lengths" {
            let padded =
                path 0.0
                @ List.replicate 5 [ nan; nan; nan ]
                @ List.replicate 5 (path 1.0).Head
                @ path 1.0

            let recording = NpyWriter.npy [ 2; 46; 3 ] (List.concat padded) |> read |> succeeded
            Expect.equal (statesOf recording |> List.map List.length) [ 41; 46 ] "The padding is gone"
        }

        test "a switch at a lower rate keeps its values" {
            let rows =
                path 0.0
                |> List.mapi (fun i x -> x @ [ (if i % 4 > 0 then nan else float (i / 24)) ])

            let states = (csv "t,x,y,z,open" rows |> readText |> succeeded |> statesOf).Head
            Expect.equal (List.map List.last states) [ for i in 0..40 -> float (i / 24) ] "It switches once"
        }

        test "an unknown unit of time needs the option" {
            let text = utf8 (csv "time (ticks),x,y,z" (path 0.0))
            read text |> refused [ "unit"; "--time-unit" ]

            readWith (defaults.WithTimeUnit TimeUnit.Seconds) text
            |> shaped [ 41 ] goal (Some 0.125)
        }

        test "each usual order of three axes is found" {
            let demos = [| for start in -3.0 .. 2.0 -> array2D (path start) |]

            for order in [ "ntd"; "ndt"; "tdn"; "dtn" ] do
                let shape = [ for letter in order -> [ 6; 41; 3 ].["ntd".IndexOf letter] ]

                let values = [
                    for i in 0 .. shape[0] - 1 do
                        for j, k in List.allPairs [ 0 .. shape[1] - 1 ] [ 0 .. shape[2] - 1 ] do
                            let at (letter: char) = [ i; j; k ].[order.IndexOf letter]
                            demos.[at 'n'].[at 't', at 'd']
                ]

                read (NpyWriter.npy shape values) |> shaped (List.replicate 6 41) goal None
        }

        test "demonstrations end to end are cut by their starts, ends, lengths or numbers" {
            let all = NpyWriter.npyOfRows (path 0.0 @ path 1.0 @ path 2.0)

            for name, marks in
                [
                    "starts", [ 0.0; 41.0; 82.0 ]
                    "start_idx", [ 1.0; 42.0; 83.0 ]
                    "ends", [ 40.0; 81.0; 122.0 ]
                    "lengths", [ 41.0; 41.0; 41.0 ]
                    "episode_index", [ for i in 0..122 -> float (i / 41) ]
                ] do
                read (NpyWriter.npz [ "a", all; name, NpyWriter.npy [ marks.Length ] marks ])
                |> shaped [ 41; 41; 41 ] goal None
        }

        test "rows of several moving frames need a choice, and can go side by side" {
            let row label (i: int) (x: float list) =
                invariant $"{float i / 8.0},{label},{x[0]},{x[1]},{x[2]}\n"

            let pair i x =
                row "left" i x + row "right" i (List.map ((+) 9.0) x)

            let text = utf8 ("t,frame,x,y,z\n" + String.concat "" (List.mapi pair (path 0.0)))
            let right = List.map ((+) 9.0) goal
            read text |> refused [ "left, right"; "--rows left" ]
            readWith (defaults.WithRows "right") text |> shaped [ 41 ] right (Some 0.125)

            readWith (defaults.WithRows "frame=left,right") text
            |> shaped [ 41 ] (goal @ right) (Some 0.125)

            readWith (defaults.WithRows "up") text |> refused [ "--rows"; "up" ]
        }

        test "a row for each joint gives a column for each" {
            let rows i (x: float list) =
                String.concat "" [ for k in 0..2 -> invariant $"{float i / 8.0},j{k},{x[k] + 9.0 * float k}\n" ]

            readText ("t,joint,position\n" + String.concat "" (List.mapi rows (path 0.0)))
            |> named [ "j0"; "j1"; "j2" ]
            |> shaped [ 41 ] (List.map2 (+) goal [ 0.0; 9.0; 18.0 ]) (Some 0.125)
        }

        test "forces and commands are no state, unless they are kept" {
            let text =
                utf8 (csv "t,x,y,z,Fx,Fy,Fz,target_x" [ for x in path 0.0 -> x @ List.rev x @ [ 5.0 ] ])

            read text |> named [ "x"; "y"; "z" ] |> ignore

            readWith (defaults.WithKept [ "F*" ]) text
            |> named [ "x"; "y"; "z"; "Fx"; "Fy"; "Fz" ]
            |> ignore
        }

        test "a row that is switched off stays a comment" {
            readText "trial,x,y\na,0,3\n#a,1,9\na,2,2\na,3,1\n"
            |> shaped [ 3 ] [ 3; 1 ] None
        }
    ]
