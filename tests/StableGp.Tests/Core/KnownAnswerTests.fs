/// Scores, searches and geometry that no law covers, on cases whose answers are known.
module StableGp.Tests.KnownAnswerTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Motions

/// A hand that moves 100 along x, and on the way turns about z by so many degrees and back.
let private twisting (degrees: float) = [
    for i in 0..40 do
        let u = 1.0 - float i / 40.0
        let half = Double.DegreesToRadians(degrees * sin (Math.PI * u)) / 2.0
        State.Of(100.0 * u, 0.0, cos half, 0.0, 0.0, sin half)
]

[<Tests>]
let tests =
    testList "known answers" [
        test "a left-out demonstration that differs only by a twist has that error, and none in position" {
            let score =
                (recordingOf [ twisting 20.0; twisting 50.0 ]).WithColumns("x,y,qw,qx,qy,qz".Split ',')
                |> Scores.robustness FitOptions.Task
                |> Result.defaultWith (string >> failwith)

            // The twists differ by 30° sin(πu), whose mean square over the 41 samples is 30² · 20/41.
            expectNear 0.01 "Degrees" score.KeptShapePose.Degrees (30.0 * sqrt (20.0 / 41.0))
            expectNear 1e-6 "Distance" score.KeptShapePose.Distance 0.0
            Expect.equal (score.Runs, score.LostRuns) (100, 0) "No shaken run is lost on a straight line"

            // Noise of 0.5% on each axis puts a state 0.5 · √(2/π) = 0.4% beside a line, and the model pulls it back.
            let beside = score.ShakenPose.Distance
            Expect.isTrue (beside > 0.3 && beside < 0.6) $"Shaken states are {beside}%% beside the line"
        }

        test "the error beside the data is the offset that μ keeps" {
            // So narrow a kernel leaves only the prior mean, which halves the data's states and any offset from them.
            let options =
                FitOptions.Guided
                    .WithPriorMean(PriorMean.create "half" (fun x -> 0.5 * x))
                    .WithDynamicsKernel(Kernel.create "narrow" (fun r -> exp (-1e12 * r)), LengthScales.Shared)

            let data =
                loosePairs [ at 8.0 0.0, at 4.0 0.0; at 0.0 6.0, at 0.0 3.0 ] |> succeeded

            expectNear 1e-9 "Half of 1%" (Scores.errorBeside (data.Fit options |> succeeded)) 0.5
        }

        test "the grid of the comparison covers its box evenly" {
            let grid = Array.ofSeq (Reproduction.Grid(Box(at 1.0 2.0, at 100.0 200.0)))
            let whole = set [ for x in grid -> round (x[0] * 1e6), round (x[1] * 1e6) ]

            Expect.equal
                whole
                (set [
                    for x in 1..100 do
                        for y in 2..2..200 -> 1e6 * float x, 1e6 * float y
                ])
                "100²"
        }

        for name, upper, expected in [ "inside its box", 2.0, at 1.0 1.0; "on the box's edge", 0.5, at 0.5 0.25 ] do
            test $"the minimizer finds the bottom of Rosenbrock's valley {name}" {
                let valley (p: float[]) (gradient: float[]) =
                    let wall = p[1] - p[0] * p[0]
                    gradient[0] <- -400.0 * wall * p[0] - 2.0 * (1.0 - p[0])
                    gradient[1] <- 200.0 * wall
                    100.0 * wall * wall + (1.0 - p[0]) ** 2.0

                let search = Minimizer([| -2.0; -2.0 |], [| upper; 2.0 |], 150, 0.0)
                let struct (found, _) = search.Minimize(valley, [| -1.2; 1.0 |])
                expectNear 1e-4 "The distance from it" (State.From(found).DistanceTo expected) 0.0
            }

        test "the blocks of a likelihood reach from the first pair to the last, and leave none out while they can" {
            for count in [ 1; 256; 257; 700; 1024; 5000 ] do
                let used = LikelihoodSearch.Blocks count |> Array.concat |> set
                Expect.equal (used.MinimumElement, used.MaximumElement) (0, count - 1) $"The ends of {count}"
                Expect.equal used.Count (min count 1024) $"The pairs of {count}"
        }

        test "a way that stops short of a ball does not hit it" {
            let balls = Obstacles(Space.Plain 2, ValueList [ Ball(at 10.0 0.0, 1.0, 2.5) ])

            let hits (x: float) =
                not (isNull (balls.FirstHit(ReadOnlySpan [| 0.0; 0.0 |], ReadOnlySpan [| x; 0.0 |], 1.0)))

            Expect.equal
                (List.map hits [ -5.0; 8.9; 9.1; 20.0 ])
                [ false; false; true; true ]
                "Away, short, in, through"
        }
    ]
