/// Guesses from the numbers, on motions that start and end at rest as a hand's do.
module StableGp.Tests.HandMotionTests

open System
open Expecto
open StableGp.Tests.Twins

/// A minimum-jerk arc of so many steps, 1/8 s apart, between two rests.
let private arc (steps: int) (rest: int) (demo: int) = [
    for step in 0 .. steps + 2 * rest ->
        let u = Math.Clamp(float (step - rest) / float steps, 0.0, 1.0)
        let left = 1.0 - u * u * u * (10.0 - 15.0 * u + 6.0 * u * u)

        {
            Demo = demo
            Step = step
            T = float step / 8.0
            X = 3.0 - (40.0 + 10.0 * float demo) * left
            Y = 5.0 + 30.0 * left * left
        }
]

let private single = [ arc 40 0 1 ]
let private pair = [ arc 40 0 1; arc 40 0 2 ]

let private velocity (demo: Sample list) (axis: Sample -> float) (s: Sample) =
    4.0
    * (axis demo[min (s.Step + 1) (demo.Length - 1)] - axis demo[max (s.Step - 1) 0])

let private expectShape (lengths: int list) (width: int) (outcome: StableGp.Outcome<StableGp.Recording>) =
    let recording = succeeded outcome
    Expect.equal (statesOf recording |> List.map List.length) lengths "The demonstrations"
    Expect.equal recording.Columns.Count width "The dimension"

let private noisy (size: float) (demo: Sample list) =
    let random = Random 1
    let noise () = size * (random.NextDouble() - 0.5)

    table [] [ demo ] (fun s ->
        $"{s.X + noise ()},{s.Y + noise ()},{velocity demo _.X s + noise ()},{velocity demo _.Y s + noise ()}")

[<Tests>]
let tests =
    testList "Hand motions" [
        test "a gripper that closes as the hand sets off is state" {
            table [ "t,x,y,gripper" ] [ arc 40 10 1 ] (fun s -> $"{s.T},{s.X},{s.Y},{min 1 (s.Step / 12)}")
            |> readText
            |> expectShape [ 61 ] 3
        }

        test "a pixel coordinate that changes once is state" {
            table [] single (fun s -> $"{s.Step / 4 * -1},{s.Step / 4 * -1},{40 + s.Step / 24}")
            |> readText
            |> expectShape [ 41 ] 3
        }

        test "a coordinate that cruises from zero and then brakes is no clock" {
            let x (s: Sample) = min s.T (4.5 + (s.T - 4.5) / 8.0)

            table [] single (fun s -> $"{x s},{s.X},{s.Y}")
            |> readText
            |> expectShape [ 41 ] 3
        }

        test "one coordinate may have a column of demonstration numbers" {
            readText (table [] pair (fun s -> $"{s.Demo},{s.X}"))
            |> expectShape [ 41; 41 ] 1
        }

        test "short demonstrations are told apart by their numbers" {
            let short = [ arc 4 0 1; arc 4 0 2 ]
            readText (table [] short (fun s -> $"{s.Demo},{s.X},{s.Y}")) |> untimed short
        }

        test "a last column may count the samples" {
            readText (table [] pair (fun s -> $"{s.X},{s.Y},{s.Step}")) |> untimed pair
        }

        test "a clock in last place, a jittery one and the first of two columns need an option" {
            let last = utf8 (table [] pair (fun s -> $"{s.X},{s.Y},{s.T}"))
            read last |> refused [ "--time-column 3"; "--columns" ]
            readWith (defaults.WithTimeColumn "3") last |> timed pair

            readText (table [] single (fun s -> $"{s.T + 0.05 * float (s.Step % 2)},{s.X},{s.Y}"))
            |> refused [ "--time-column 1"; "--columns" ]

            readText (table [] single (fun s -> $"{s.T},{s.X}"))
            |> refused [ "--time-column 1"; "--columns" ]
        }

        test "a second clock is not state" {
            readText (table [ "stamp,t_rel,x,y" ] single (fun s -> $"{1.7e9 + s.T},{s.T},{s.X},{s.Y}"))
            |> timed single
        }

        test "a leap from the goal begins a demonstration if the clock pauses or a counter starts over" {
            readText (table [ "t,x,y" ] pair (fun s -> $"{s.T + 60.0 * float s.Demo},{s.X},{s.Y}"))
            |> timed pair

            readText (table [ "step,t,x,y" ] pair (fun s -> $"{s.Step},{s.T + 5.125 * float s.Demo},{s.X},{s.Y}"))
            |> timed pair
        }

        test "a tracker's dropout begins none" {
            let seen = [ single.Head |> List.filter (fun s -> s.Step < 12 || s.Step > 24) ]

            readText (table [ "t,x,y" ] seen (fun s -> $"{s.T},{s.X},{s.Y}")) |> timed seen
        }

        test "velocities are found among long noisy rests" {
            readText (noisy 0.01 (arc 30 30 1)) |> expectShape [ 91 ] 2
        }

        test "velocities are found when noise outweighs a step" {
            let demo = arc 1000 0 1
            readText (noisy 0.2 demo) |> expectShape [ 1001 ] 2
        }

        test "the velocity of one coordinate is found by the clock" {
            let text (scale: float) =
                table [ "t,x,v" ] single (fun s -> $"{s.T},{s.X},{scale * velocity single.Head _.X s}")

            readText (text 1.0) |> named [ "x" ] |> ignore
            readText (text 2.0) |> named [ "x"; "v" ] |> ignore
        }

        test "a matrix may begin with its time or a counter" {
            let rows (row: Sample -> float list) =
                NpyWriter.npyOfRows (List.collect (List.map row) pair)

            read (rows (fun s -> [ s.T; s.X; s.Y ])) |> timed pair
            read (rows (fun s -> [ float s.Step; s.X; s.Y ])) |> untimed pair

            read (rows (fun s -> [ s.T; s.X ]))
            |> refused [ "--time-column 1"; "--columns" ]

            readWith (defaults.WithColumns [ "1"; "2"; "3" ]) (rows (fun s -> [ s.T; s.X; s.Y ]))
            |> expectShape [ 82 ] 3
        }

        test "an unfamiliar matrix does not win over a vector called pos" {
            let pos = NpyWriter.npy [ 41 ] (List.map _.X single.Head)

            read (NpyWriter.npz [ "pos", pos; "pads", NpyWriter.npyOfRows (points single.Head) ])
            |> refused [ "pos"; "pads"; "--variable" ]
        }
    ]
