/// Relatives of the files in KindTests: the same faults under other names and in other formats.
module StableGp.Tests.RelativeTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.WholeReach
open StableGp.Tests.Twins

let private reach = path 0.0
let private times = [ for i in 0..40 -> float i / 8.0 ]
let private vector (values: float list) = npy [ values.Length ] values
let private isTheReach = shaped [ 41 ] goal (Some 0.125)

let private replaced (first: int) (rows: float list list) =
    reach[.. first - 1] @ rows @ reach[first + rows.Length ..]

/// The joints of one message, which come in another order from the middle on.
let private message (i: int) (x: float list) =
    let order = if i < 20 then [ 0; 1; 2 ] else [ 2; 0; 1 ]
    List.unzip [ for k in order -> [ "pan"; "lift"; "elbow" ].[k], invariant $"{x[k]}" ]

[<Tests>]
let tests =
    testList "Relatives of each misreading" [
        test "a lost marker written as the largest float" {
            for file in inEveryFormat (replaced 20 [ List.replicate 3 3.4e38 ]) do
                read file |> screened Leaps.Detect |> noted "lost marker" |> isTheReach
        }

        test "several wild samples in a row" {
            let wild = [
                [ 9.5; -4.0; 2.2 ]
                [ -6.0; 8.5; 0.3 ]
                [ 7.7; 7.1; -9.0 ]
                [ -3.0; -8.0; 6.5 ]
            ]

            for file in inEveryFormat (replaced 18 wild) do
                read file |> screened Leaps.Detect |> noted "in 4 samples" |> isTheReach
        }

        test "a steep decay and a joint that is read seldom are motion" {
            let decay = [ for i in 0..12 -> [ 3.0 * exp (-2.5 * float i); 2.0 * exp (-float i); 0.5 ] ]

            let stairs = [
                for i, x in List.indexed reach -> [ x[0]; x[1]; 0.7 * float (max 0 (i - 14) / 3) ]
            ]

            for rows in
                [
                    decay
                    [
                        for i in 0..160 -> [ float i / 32.0; sin (float i / 50.0); stairs[i / 4][2] ]
                    ]
                ] do
                let outcome = readText (csv "t,x,y,z" rows) |> screened Leaps.Detect
                Expect.equal (statesOf (succeeded outcome)) [ rows ] "Nothing is dropped"
        }

        test "an oscillation that overshoots at every sample is motion" {
            let rows = [ for i in 0..59 -> [ pown -0.95 i; 2.0 * pown -0.95 i ] ]
            let outcome = readText (csv "t,x,y" rows) |> screened Leaps.Detect
            Expect.equal (statesOf (succeeded outcome)) [ rows ] "It is not taken for two markers"
        }

        test "markers that take turns without a label are refused" {
            let rows = reach |> List.collect (fun x -> [ x; List.map ((+) 2.0) x ])

            for file in [ npyOfRows rows; utf8 (csv "t,x,y,z" rows) ] do
                read file |> screened Leaps.Detect |> refused [ "alternate between 2" ]
        }

        test "a demonstration with its columns in another order is refused" {
            let turned = [ for x in path 0.5 -> [ x[2]; x[0]; x[1] ] ]

            read (npy [ 2; 41; 3 ] (List.concat (reach @ turned)))
            |> screened Leaps.Detect
            |> refused [ "demonstration 2"; "order 2, 3, 1" ]
        }

        test "a column of noise gets a warning, unless its name or unit sets it aside" {
            let random = Random 1
            let rows = [ for x in reach -> x @ [ 3.0 * random.NextDouble() ] ]

            readText (csv "t,x,y,z,u" rows)
            |> screened Leaps.Detect
            |> noted "u jump"
            |> ignore

            for name in [ "trq_1"; "j1_cur"; "M1 (Nm)"; "I1 [A]"; "battery" ] do
                readText (csv $"t,x,y,z,{name}" rows) |> isTheReach

            readText (csv "t,x_current,y_current,z_current,x_target" rows)
            |> named [ "x_current"; "y_current"; "z_current" ]
            |> ignore
        }

        test "a last column that runs on from above zero is settled" {
            let file = npyOfRows (List.map2 (fun x t -> x @ [ t + 77.0 ]) reach times)
            read file |> noted "assumed that column 4 is the time" |> isTheReach
            readWith (defaults.WithTimeColumn "4") file |> isTheReach
        }

        test "times that are long for seconds get a warning" {
            let file =
                npz [ "pos", npyOfRows reach; "time", vector (List.map ((*) 1000.0) times) ]

            read file |> noted "warning: time is read in seconds" |> ignore
            readWith (defaults.WithTimeUnit TimeUnit.Milliseconds) file |> isTheReach
        }

        test "a rate, a step with a unit, or times without a name" {
            for name, value in
                [
                    "fs", npy [] [ 8.0 ]
                    "dt_ms", npy [] [ 125.0 ]
                    "tout", vector times
                    "arr_1", vector times
                ] do
                read (npz [ "arr_0", npyOfRows reach; name, value ]) |> isTheReach
        }

        test "coordinates in vectors whose names differ in one letter" {
            for name in [ "p?"; "?_pos"; "?s" ] do
                let columns =
                    List.map2 (fun axis x -> name.Replace('?', axis), vector x) [ 'x'; 'y'; 'z' ] (List.transpose reach)

                read (npz (("t", vector times) :: columns)) |> isTheReach
        }

        test "velocities beside or before the positions" {
            let speeds =
                List.map2 (List.map2 (-)) (reach.Tail @ [ goal ]) (reach.Head :: reach[..39])

            for speed, position in [ "dq", "q"; "arr_0", "arr_1" ] do
                read (npz [ speed, npyOfRows speeds; position, npyOfRows reach ])
                |> shaped [ 41 ] goal None
        }

        test "markers with their coordinates first and time last" {
            let values = [
                for axis, marker in List.allPairs [ 0..2 ] [ 0..4 ] do
                    for x in reach -> x[axis] + float marker / 9.0
            ]

            let file = npy [ 3; 5; 41 ] values
            read file |> refused [ "5 markers"; "--axes dnt" ]
            readWith (defaults.WithColumns [ "marker1" ]) file |> shaped [ 41 ] goal None
        }

        test "joints that are named in lists, or in a message without a header" {
            let listed i x =
                let names, values = message i x

                let cell (items: string list) =
                    "\"[" + String.Join(", ", items) + "]\""

                let quoted = List.map (sprintf "'%s'") names
                invariant $"{times[i]},{cell quoted},{cell values}"

            let bare i x =
                let names, values = message i x

                String.Join(
                    ',',
                    [ string<int>(1700000000 + i / 8); string<int>(i % 8 * 125000000); "" ]
                    @ names
                    @ values
                )

            for lines in [ "t,name,position" :: List.mapi listed reach; List.mapi bare reach ] do
                readText (String.Join('\n', lines)) |> isTheReach
        }

        test "labels that begin like comments" {
            let rows label = [ for x in reach -> invariant $"{label},{x[0]},{x[1]},{x[2]}" ]

            readText (String.Join('\n', "trial,x,y,z" :: List.collect rows [ "first"; "# 2"; "%3" ]))
            |> shaped [ 41; 41; 41 ] goal None
        }

        test "a refusal lists paths that work as they are" {
            let trial =
                MatWriter.Structs [ [ "left", MatWriter.ofRows reach; "right", MatWriter.ofRows reach ] ]

            let file = MatWriter.mat [ "take_1_ok", trial; "take_2_ok", trial ]
            read file |> refused [ "take_*_ok/left" ]

            readWith (defaults.WithVariable "take_*_ok/left") file
            |> shaped [ 41; 41 ] goal None
        }

        test "a pointer of Git LFS and a pickle are named" {
            readText "version https://git-lfs.github.com/spec/v1\nsize 12\n"
            |> refused [ "git lfs pull" ]

            readText "(lp0\nF1.0\n" |> refused [ "pickle" ]
        }

        test "a repeated key in a model file is named with its line" {
            IO.File.ReadAllText(fixture "version-1/sos.json").Insert(1, "\n\"twin\": 1,\n\"twin\": 2,")
            |> ModelFile.FromJson
            |> refused [ "line 3"; "'twin' is repeated" ]
        }

        test "a huge recording is thinned first, and its options keep their meaning" {
            let count = 2_100_001
            let values = Array.init (2 * count) (fun k -> float (k / 2) ** float (1 + k % 2))
            let demo = Demonstration(StateList(2, values), ValueList [])
            let options = PrepareOptions.Default.WithStride(7000).WithSampleInterval 0.001

            let struct (thin, kept) =
                Surplus.Drop(Recording.From [ demo ], options, ResizeArray())

            let states = thin.Demonstrations[0].States
            Expect.isLessThan states.Count (count / 3) "Most samples are gone"
            Expect.equal (states.[kept.Stride.Value].[0], (Seq.last states).[0]) (7000.0, 2_100_000.0) "The same picks"
            Expect.floatClose Accuracy.high (float kept.Stride.Value * kept.SampleInterval.Value) 7.0 "The same step"
        }
    ]
