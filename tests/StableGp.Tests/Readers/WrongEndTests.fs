/// More logs that give a wrong goal or a wrong clock if they are taken at their word.
module StableGp.Tests.WrongEndTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.WholeReach
open StableGp.Tests.Twins

let private reach = path 0.0
let private isTheReach = shaped [ 41 ] goal (Some 0.125)
let private timed = reach |> List.mapi (fun i x -> float i / 8.0 :: x)

let private text (header: string) (rows: float list list) =
    let line (row: float list) =
        String.Join(',', [ for x in row -> invariant $"{x}" ])

    String.Join('\n', header :: List.map line rows)

let private demonstration (interval: float) (rows: float list list) =
    Demonstration.From(rows |> List.map State.From).WithSampleInterval interval

let private screen (demos: Demonstration list) =
    Recording.From(demos).Screen PrepareOptions.Default

[<Tests>]
let tests =
    testList "Misread ends, clocks and bodies" [
        test "the unused rows of a log of fixed size are padding" {
            let rows = timed @ List.replicate 30 [ 0.0; 0.0; 0.0; 0.0 ]

            for file in [ utf8 (text "t,x,y,z" rows); npyOfRows rows ] do
                read file |> noted "zeros that pad" |> isTheReach
        }

        test "a demonstration that stands still does not move the goal" {
            let still = demonstration 0.125 (List.replicate 20 [ 3.0; 2.0; 1.5 ])

            let data =
                Recording.From([ demonstration 0.125 reach; still ]).Prepare PrepareOptions.Default

            Expect.equal (List.ofSeq (succeeded data).Goal) goal "The goal"
        }

        test "a path that is lost or frozen in mid-motion gets a warning, and a formula that stops gets none" {
            let noisy =
                reach[..24]
                |> List.mapi (fun i row -> [ for x in row -> x + 0.004 * -1.0 ** float i ])

            let ramp = [ for i in 0..24 -> [ float i; 1.5; 2.5 ] ]

            let ending (rows: float list list) last =
                screen [ demonstration 0.125 (rows @ List.replicate 16 last) ]

            ending noisy (List.last noisy) |> noted "frozen from here on" |> ignore
            ending reach[..24] [ 0.0; 0.0; 0.0 ] |> noted "lost from here on" |> ignore
            Expect.isEmpty (ending ramp (List.last ramp)).Value.Notes "The formula"

            readText (csv "t,x,y,z" (reach[..24] @ List.replicate 16 [ nan; nan; nan ]))
            |> noted "warning: the clock runs on"
            |> ignore
        }

        test "a pose of zeros is a lost marker" {
            let rows =
                reach
                |> List.mapi (fun i x ->
                    if i = 20 then
                        List.replicate 7 0.0
                    else
                        x @ [ 0.6; 0.0; 0.0; 0.8 ])

            let recording = readWith ReadOptions.Task (utf8 (csv "t,x,y,z,qx,qy,qz,qw" rows))
            let seen = (succeeded recording).Screen PrepareOptions.Task |> noted "lost marker"
            Expect.all seen.Value.Demonstrations[0].States (fun x -> abs (x[3] - 0.6) < 1e-12) "It never turns"
        }

        test "a demonstration whose times, or one of whose columns, are in another unit is refused" {
            screen [ demonstration 0.125 reach; demonstration 125.0 (path 0.5) ]
            |> refused [ "demonstration 2"; "1,000 times as long"; "--dt" ]

            let turning unit start =
                demonstration 0.125 [ for x in path start -> x @ [ unit * x[1] / 5.0 ] ]

            screen [ turning 1.0 0.0; turning 57.3 0.3; turning 1.0 0.6 ]
            |> refused [ "demonstration 2"; "coordinate 4"; "degrees and radians" ]
        }

        test "nanoseconds may come before their seconds" {
            let column (value: int -> int) =
                npy [ 41 ] [ for i in 0..40 -> float (value i) ]

            let nanoseconds, seconds =
                column (fun i -> i % 8 * 125_000_000), column (fun i -> 1_700_000_000 + i / 8)

            read (npz [ "nanosec", nanoseconds; "pos", npyOfRows reach; "sec", seconds ])
            |> isTheReach
        }

        test "the ticks of .NET are known by their size, and milliseconds at 500 Hz get a warning" {
            let line i (x: float list) =
                invariant $"{638400000000000000L + int64 i * 1_250_000L},{x[0]},{x[1]},{x[2]}"

            readText (String.Join('\n', "timestamp,x,y,z" :: List.mapi line reach))
            |> isTheReach

            readText (
                text "t,x,y" [
                    for i in 0..599 -> [ float (2 * i); sin (float i / 200.0); cos (float i / 300.0) ]
                ]
            )
            |> noted "warning: t is read in seconds"
            |> ignore
        }

        test "bodies with an id, and markers one after the other, are no demonstrations" {
            let other (x: float list) = [ x[0]; x[1] / 2.0; x[2] - 1.0; x[3] ]

            let inTurn =
                text "id,t,x,y,z" (timed |> List.collect (fun x -> [ 1.0 :: x; 2.0 :: other x ]))

            readText inTurn |> refused [ "--rows 1=1" ]
            readWith (defaults.WithRows "1=1") (utf8 inTurn) |> isTheReach

            let lines name (rows: float list list) = [
                for x in rows -> invariant $"{name},{x[0]},{x[1]},{x[2]},{x[3]}"
            ]

            let blocks =
                "marker,t,x,y,z" :: lines "wrist" timed @ lines "elbow" (List.map other timed)

            readText (String.Join('\n', blocks)) |> refused [ "--rows wrist" ]

            read (npz [ "marker1", npyOfRows reach; "marker2", npyOfRows (path 0.5) ])
            |> refused [ "--variable" ]
        }

        test "demonstrations with an id that end together may still take turns" {
            let rows =
                List.zip timed (path 2.5)
                |> List.collect (fun (a, b) -> [ 1.0 :: a; 2.0 :: a[0] :: b ])

            readText (text "id,t,x,y,z" rows) |> shaped [ 41; 41 ] goal (Some 0.125)
        }

        test "an arm's axis T is state, and a reference or an error is not" {
            readText (csv "time,R,B,T" reach) |> named [ "R"; "B"; "T" ] |> isTheReach

            readText (csv "t,x,y,z,x_ref,Mean Error" [ for x in reach -> x @ [ x[0] + 0.1; 0.01 * x[1] ] ])
            |> isTheReach
        }

        test "the ways in which Windows programs write NaN are missing values" {
            for word in [ "-nan(ind)"; "1.#QNAN"; "-1.#IND" ] do
                let gap =
                    reach |> List.mapi (fun i x -> if i = 20 then [ x[0]; 777.0; x[2] ] else x)

                readText ((csv "t,x,y,z" gap).Replace(",777,", $",{word},"))
                |> noted "completed from neighbouring rows"
                |> isTheReach
        }
    ]
