/// What only the numbers can show, and what they must not be taken to show, each in two formats.
module StableGp.Tests.GuessTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins
open StableGp.Tests.Written
open StableGp.Tests.WrittenEvidence

[<Tests>]
let tests =
    testList "What the numbers show" [
        test "a coordinate of an array that keeps its pace is state, with a warning" {
            let helix = load "helix.npy" |> noted "give --time-column 3"
            near [ cos 9.0; sin 9.0; 1.0 ] (List.last (statesOf helix.Value).Head)

            let line = [
                for i in 0..99 -> [ 5.0 + float i / 10.0; cos (float i / 20.0); sin (float i / 20.0) ]
            ]

            let fromMatlab = read (MatWriter.mat [ "pos", MatWriter.ofColumns line ])
            Expect.equal (fromMatlab |> noted "give --time-column 1" |> succeeded |> statesOf) [ line ] "All three"
        }

        test "long steps are seconds, with a warning" {
            let archive =
                npz [ "pos", rows place; "t", vectorOf [ for i in 0..60 -> 5.0 * float i ] ]

            for outcome in [ load "slow.csv"; read archive ] do
                Expect.equal (outcome |> noted "give --time-unit" |> interval) 5.0 "Seconds"
        }

        test "a column named like a length is never unwrapped" {
            let stroke = [ for s in eased -> 358.0 * (1.0 - s), 40.0 * sin (Math.PI * s) ]
            let x, y = List.unzip (stroke @ stroke @ stroke)

            for outcome in
                [
                    prepared anyFormat guided (evidence "pixels.csv")
                    written guided (npz [ "x", vectorOf x; "y", vectorOf y ])
                ] do
                Expect.equal (succeeded outcome).Demonstrations.Count 3 "Demonstrations"
                near [ 0.0; 0.0 ] outcome.Value.Goal
        }

        test "seconds since booting are no days" {
            let sheet =
                workbook "time,x,y" [
                    for i in 0..1200 -> cells [ 43200.0 + float i / 4000.0; float (i * i); sqrt (float i) ]
                ]

            for outcome in [ load "uptime.csv"; readWith anyFormat sheet ] do
                Expect.floatClose Accuracy.medium (interval outcome) 0.00025 "4 kHz"
        }

        test "increments get a warning" {
            let steps = [ for a, b in List.pairwise eased -> List.map2 (-) (place b) (place a) ]
            says "increments" (prepared anyFormat guided (evidence "deltas.csv") |> succeeded).Notes

            says
                "increments"
                (written guided (npyOfRows ([ [ 0.0; 0.0; 0.0 ] ] @ steps @ [ [ 0.0; 0.0; 0.0 ] ]))
                 |> succeeded)
                    .Notes
        }

        test "a robot that only jitters gets a warning, and one that moves gets none" {
            let random = Random 1
            let shaken (s: float) = [ for x in place s -> x + 1e-4 * random.NextDouble() ]

            for file in [ rows (fun _ -> shaken 0.0); clocked "x,y,z" (fun _ -> cells (shaken 0.0)) ] do
                says "never moves" (written guided file |> succeeded).Notes

            Expect.all
                (written guided (rows shaken) |> succeeded).Notes
                (fun note -> not (note.StartsWith "warning"))
                "None"
        }
    ]
