/// Other forms of an orientation, which become quaternions for a task.
module StableGp.Tests.PoseReadingTests

open System
open System.Numerics
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Twins

/// Roll, pitch and yaw in radians, past a half turn.
let private angles = [
    for i in 0..19 ->
        [
            0.1 + 0.005 * float (i * i)
            0.5 * sin (float i / 7.0)
            2.0 + 0.004 * float (i * i)
        ]
]

let private position (i: int) = [ cos (float i / 9.0); sin (float i / 8.0); float (i * i) / 500.0 ]

// System.Numerics is the independent reference, in single precision. Its matrices act on row vectors.
let private about (axis: Vector3) (angle: float) =
    Matrix4x4.CreateFromAxisAngle(axis, float32 angle)

let private fixedXyz (a: float list) =
    about Vector3.UnitX a[0] * about Vector3.UnitY a[1] * about Vector3.UnitZ a[2]

let private movingZyz (a: float list) =
    about Vector3.UnitZ a[2] * about Vector3.UnitY a[1] * about Vector3.UnitZ a[0]

let private ofVector (a: float list) =
    let vector = Vector3(float32 a[0], float32 a[1], float32 a[2])
    about (Vector3.Normalize vector) (float (vector.Length()))

let private quaternion (rotation: Matrix4x4) =
    let q = Quaternion.CreateFromRotationMatrix rotation
    List.map float [ q.X; q.Y; q.Z; q.W ]

let private expectPoses (rotation: float list -> Matrix4x4) (outcome: Outcome<Recording>) =
    let states =
        (outcome
         |> named [ "x"; "y"; "z"; "qx"; "qy"; "qz"; "qw" ]
         |> succeeded
         |> statesOf)
            .Head

    for i, (state, a) in List.indexed (List.zip states angles) do
        let wanted = quaternion (rotation a)

        let miss (sign: float) =
            List.max (List.map2 (fun x y -> abs (x - sign * y)) state[3..] wanted)

        Expect.equal state[..2] (position i) "The position"
        Expect.isLessThan (min (miss 1.0) (miss -1.0)) 1e-5 "The same rotation"

let private text (header: string) (cells: float list -> float list) =
    let line i a =
        String.Join(',', [ for x in position i @ cells a -> invariant $"{x}" ])

    utf8 (String.Join('\n', $"x,y,z,{header}" :: List.mapi line angles))

let private transform (i: int) (a: float list) = [
    for row in 0..2 do
        [ for column in 0..2 -> float (fixedXyz a).[column, row] ]
        @ [ (position i).[row] ]
    [ 0.0; 0.0; 0.0; 1.0 ]
]

let private byRows = List.mapi transform angles
let private byColumns = List.map List.transpose byRows
let private flat stack = List.collect List.concat stack
let private task = ReadOptions.Task

[<Tests>]
let tests =
    testList "Reading poses" [
        test "transforms, stacked or flattened either way" {
            for file in
                [
                    NpyWriter.npy [ 20; 4; 4 ] (flat byRows)
                    NpyWriter.npy [ 20; 16 ] (flat byRows)
                    NpyWriter.npy [ 20; 16 ] (flat byColumns)
                    NpyWriter.npy [ 20; 3; 4 ] (flat (List.map (List.take 3) byRows))
                    NpyWriter.npy [ 2; 20; 4; 4 ] (flat (byRows @ byRows))
                    MatWriter.mat [ "T", MatWriter.Numbers(MatWriter.doubles, [ 4; 4; 20 ], flat byColumns) ]
                    MatWriter.mat [
                        "T", MatWriter.Cell(List.map MatWriter.ofRows byRows)
                        "dt", MatWriter.scalar 0.1
                    ]
                ] do
                readWith task file |> expectPoses fixedXyz
                read file |> noted "--preset task" |> named [ "x"; "y"; "z" ] |> ignore
        }

        test "roll, pitch and yaw in any order and unit" {
            readWith task (text "roll,pitch,yaw" id) |> expectPoses fixedXyz

            readWith task (text "yaw,pitch,roll" (List.rev >> List.map Double.RadiansToDegrees))
            |> expectPoses fixedXyz
        }

        test "a rotation vector that is named as one" {
            readWith task (text "rotvec_x,rotvec_y,rotvec_z" id) |> expectPoses ofVector
        }

        test "an unknown convention or unit is asked for" {
            for header in [ "rx,ry,rz"; "euler_0,euler_1,euler_2"; "rot_x,rot_y,rot_z"; "A,B,C" ] do
                let file = text header id
                readWith task file |> refused [ "--rotation" ]
                readWith (task.WithRotation "vector") file |> expectPoses ofVector
                readWith (task.WithRotation "xyz") file |> expectPoses fixedXyz
                readWith (task.WithRotation "ZYZ-rad") file |> expectPoses movingZyz
                readWith (task.WithRotation "ZZY") file |> refused [ "--rotation" ]

            readWith task (text "roll,pitch,yaw" (List.map ((*) 3.0)))
            |> refused [ "unit"; "-deg" ]
        }

        test "the option names columns that have no telling names" {
            readWith (task.WithRotation "ZYZ:6,5,4") (text "u,v,w" List.rev)
            |> expectPoses movingZyz

            readWith (task.WithRotation "ZYZ") (text "u,v,w" id) |> expectPoses movingZyz

            readWith (task.WithRotation "ZYZ") (text "u,v,w,s" (fun a -> a @ [ a[1] * a[1] ]))
            |> refused [ "ZYZ:4,5,6" ]
        }

        test "angles stay angles by default, when kept, or when told to" {
            for options in [ defaults; task.WithKept [ "roll"; "pitch"; "yaw" ]; task.WithRotation "none" ] do
                readWith options (text "roll,pitch,yaw" id)
                |> named [ "x"; "y"; "z"; "roll"; "pitch"; "yaw" ]
                |> ignore
        }

        test "two orientations get a prefix each" {
            let outcome =
                readWith task (text "l_roll,l_pitch,l_yaw,r_roll,r_pitch,r_yaw" (fun a -> a @ a))

            let names = [
                for n in 1..2 do
                    for part in "xyzw" -> $"pose{n}_q{part}"
            ]

            outcome |> named ([ "x"; "y"; "z" ] @ names) |> ignore
        }

        test "a quaternion keeps its names and order, and is left out without the task" {
            let file = text "qw,qx,qy,qz" (fixedXyz >> quaternion)
            readWith task file |> named [ "x"; "y"; "z"; "qw"; "qx"; "qy"; "qz" ] |> ignore
            read file |> noted "--preset task" |> named [ "x"; "y"; "z" ] |> ignore
        }

        test "angles in an array beside the positions are their orientation, unless a quaternion is" {
            let arrays = [
                "pos", NpyWriter.npyOfRows (List.init 20 position)
                "rpy", NpyWriter.npyOfRows angles
            ]

            let turned = [ "x1"; "x2"; "x3"; "qx"; "qy"; "qz"; "qw" ]
            readWith task (NpyWriter.npz arrays) |> named turned |> ignore

            read (NpyWriter.npz arrays)
            |> noted "--preset task"
            |> named turned[..2]
            |> ignore

            readWith
                task
                (NpyWriter.npz (
                    arrays
                    @ [ "quat", NpyWriter.npyOfRows (List.map (fixedXyz >> quaternion) angles) ]
                ))
            |> named (turned[..2] @ [ for k in 0..3 -> $"quat_{k}" ])
            |> ignore
        }

        test "a quaternion of three digits is normalised, and one far from unit norm refused with its row" {
            let screen (change: float list -> float list -> float list) =
                let file = text "qx,qy,qz,qw" (fun a -> change a (quaternion (fixedXyz a)))
                (succeeded (readWith task file)).Screen PrepareOptions.Task

            for state in (screen (fun _ -> List.map (fun x -> Math.Round(x, 3))) |> succeeded |> statesOf).Head do
                Expect.isLessThan (abs (List.sumBy (fun x -> x * x) state[3..] - 1.0)) 1e-12 "Unit norm"

            screen (fun a -> List.map ((*) (if a = angles[6] then 0.5 else 1.0)))
            |> refused [ "row 7"; "norm 0.5" ]
        }

        test "separate arrays go side by side, when named or known by their names" {
            let columns rows =
                NpyWriter.npyOfRows (List.transpose rows)

            let file =
                NpyWriter.npz [
                    "path", columns (List.init 20 position)
                    "hand_ori", columns (List.map (fixedXyz >> quaternion) angles)
                    "hand_gripper", columns [ for i in 0..19 -> [ float (i / 10) ] ]
                    "hand_stiffness", columns (List.replicate 20 [ 600.0; 30.0 ])
                ]

            let rest = [ for k in 0..3 -> $"hand_ori_{k}" ] @ [ "hand_gripper" ]
            let path = task.WithSamplesIn(SampleLayout.Columns).WithVariable "path"

            readWith (path.WithVariable "path,hand_ori,hand_gripper") file
            |> named ([ "path_0"; "path_1"; "path_2" ] @ rest)
            |> ignore

            readWith (path.WithKept [ "hand_stiffness" ]) file
            |> named ([ "x1"; "x2"; "x3" ] @ rest @ [ "hand_stiffness_0"; "hand_stiffness_1" ])
            |> ignore
        }
    ]
