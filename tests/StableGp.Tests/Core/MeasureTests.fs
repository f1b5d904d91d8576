module StableGp.Tests.MeasureTests

open System
open Expecto
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private path (corners: (float * float) list) =
    StateList.From [ for x, y in corners -> at x y ]

let private square = [ 0.0, 0.0; 2.0, 0.0; 2.0, 2.0; 0.0, 2.0 ]

let private star = [
    for k in 0..4 -> sin (0.8 * Math.PI * float k), cos (0.8 * Math.PI * float k)
]

/// A clock that advances one second each time it is read.
type private Ticking() =
    inherit TimeProvider()
    let mutable ticks = 0L
    override _.TimestampFrequency = 1L
    override _.GetTimestamp() = Threading.Interlocked.Increment &ticks

[<Tests>]
let tests =
    testList "measures" [
        // The five tips of a pentagram, whose inner pentagon is wound twice.
        let inner = cos (0.4 * Math.PI) / cos (0.2 * Math.PI)

        let tips =
            5.0 * inner * sin (0.2 * Math.PI) - 2.5 * inner * inner * sin (0.4 * Math.PI)

        for name, corners, area in
            [
                "a square", square, 4.0
                "a square run clockwise", List.rev square, 4.0
                "a square run twice", square @ square, 0.0
                "a bow tie", [ 0.0, 0.0; 2.0, 2.0; 2.0, 0.0; 0.0, 2.0 ], 2.0
                "a pentagram", star, tips
                "a square with a hole", square @ [ 0.0, 0.0; 0.5, 0.5; 1.5, 0.5; 1.5, 1.5; 0.5, 1.5; 0.5, 0.5 ], 3.0
                "a line", [ 0.0, 0.0; 1.0, 1.0; 2.0, 2.0 ], 0.0
            ] do
            test $"the even-odd area of {name}, at any scale" {
                for scale in [ 1e-9; 1.0; 1e9 ] do
                    let polygon = path [ for x, y in corners -> scale * (x + 100.0), scale * y ]
                    expectNear 1e-9 "area" (Measures.Area polygon / scale ** 2.0) area
            }

        test "the area between a run that stops short and its demonstration" {
            let area =
                Measures.AreaBetween(path [ 4.0, 0.0; 2.0, 1.0 ], path [ 4.0, 0.0; 0.0, 0.0 ], at 0.0 0.0)

            expectNear 1e-9 "a triangle" area 2.0
        }

        test "path distance ignores timing, and is the mean gap otherwise" {
            let distance a b =
                Measures.PathDistance(path a, path b, at 0.0 0.0)

            expectNear 1e-12 "the same line" (distance [ 9.0, 0.0 ] [ 9.0, 0.0; 8.9, 0.0; 1.0, 0.0 ]) 0.0
            expectNear 1e-12 "opposite lines" (distance [ 3.0, 0.0 ] [ -3.0, 0.0 ]) 3.0
        }

        test "stray starts lie on both sides of each axis, and the longest step is found" {
            let starts = Following.StrayStarts([ path [ 5.0, 5.0; 0.0, 0.0 ] ], 1.0)
            Expect.sequenceEqual starts [ at 4.0 5.0; at 6.0 5.0; at 5.0 4.0; at 5.0 6.0 ] "Four starts"
            Expect.equal (Following.LongestStep(path [ 0.0, 0.0; 1.0, 0.0; 4.0, 4.0 ])) 5.0 "3-4-5"
        }

        test "on one dimension every run lies on its recording, so the scores are known" {
            let recording =
                recordingOf [
                    line 50 (State.Of 100.0) (State.Of 0.0)
                    line 50 (State.Of 100.0) (State.Of 0.0)
                ]

            let score = Following.Score(recording, FitOptions.Guided) |> succeeded

            let expected offset =
                [ 100.0 - offset; 100.0 + offset ]
                |> List.averageBy (fun x ->
                    Measures.PathDistance(
                        StateList.From [ State.Of x ],
                        StateList.From [ State.Of 100.0 ],
                        State.Of 0.0
                    ))

            expectNear 1e-9 "stray at 2%" score.StrayNear (expected 2.0)
            expectNear 1e-9 "stray at 10%" score.StrayFar (expected 10.0)
            expectNear 1e-9 "held out, with a twin left" score.HeldOutError.Value 0.0
            Expect.equal (score.RawArea.HasValue, score.Runs, score.RunsAtGoal) (false, 8, 8) "No area, and all arrive"
        }

        test "the comparison scores four kinds with the clock that it is given" {
            let scores =
                Reproduction.Compare(recordingOf [ line 50 (at 200.0 100.0) (at 0.0 0.0) ], Ticking())
                |> succeeded

            Expect.sequenceEqual
                (Seq.map (fun (s: ReproductionScore) -> s.Name, s.TrainSeconds) scores)
                [ "wsaqf", 1.0; "sos", 1.0; "np", 1.0; "gp", 1.0 ]
                "In order"

            Expect.all scores (fun score -> score.Area.Value < 1e-6) "Each reproduces a straight line"
        }
    ]
