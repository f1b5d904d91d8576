/// Misuse throws an ArgumentException that names the argument, and a refusal of loose pairs names the pair.
module StableGp.Tests.GuardTests

open System
open Expecto
open StableGp
open StableGp.Tests.Motions
open StableGp.Tests.Subjects

let private wide, lost = State.Of(1.0, 2.0, 3.0), at nan 0.0
let private model () = guidedSample.Value

let private controller rate =
    Controller.Create(model (), rate, MotionLimits.None.WithJerk 1e4) |> succeeded

let private started rate =
    (controller rate).Start(at 50.0 90.0) |> succeeded

/// A tick whose buffer, measurement and output are longer than they should be by so much.
let private tick (buffer, measured, output) =
    let it = controller 100.0
    let zeros count = Array.zeroCreate<float> count

    it.Tick(
        Span(zeros (it.BufferLength + buffer)),
        ReadOnlySpan(zeros (2 + measured)),
        Span(zeros (it.OutputLength + output))
    )

let private copy rate extra =
    let it = controller 100.0
    it.CopyTo(started rate, Span(Array.zeroCreate (it.BufferLength + extra)))

let private posed () =
    poseSample.Value.Data.Demonstrations[0].[0]

let private stretch () =
    Follower.Start(model (), at 50.0 90.0, RunOptions.Default)

let private misuses: (string * string * (unit -> obj)) list = [
    "an area in 3-D", "polygon", (fun () -> Measures.Area(StateList.From [ wide; wide; wide ]))
    "a distance across dimensions", "other", (fun () -> wide.DistanceTo(at 0.0 0.0))
    "states of two dimensions", "states", (fun () -> StateList.From [ wide; at 0.0 0.0 ])
    "no states", "states", (fun () -> StateList.From [])
    "no samples", "samples", (fun () -> VerifyOptions.Default.WithSamples 0)
    "too many samples", "samples", (fun () -> VerifyOptions.Default.WithSamples 10_000_001)
    "a step from NaN", "state", (fun () -> model().Step lost)
    "a step from no pose", "state", (fun () -> poseSample.Value.Step(2.0 * posed ()))
    "a step into a long span",
    "next.Length",
    (fun () -> model().Step(ReadOnlySpan [| 1.0; 2.0 |], Span(Array.zeroCreate 3)))
    "means of NaN", "states", (fun () -> model().NominalSteps(StateList.From [ lost; at 1.0 1.0 ]))
    "a goal of NaN", "goal", (fun () -> model().WithGoal lost)
    "a margin of l", "rate", (fun () -> Margin.Proportional 1.0)
    "a margin of 0", "rate", (fun () -> Margin.Logarithmic 0.0)
    "a negative deviation", "deviation", (fun () -> Noise.Known -1e-9)
    "an infinite weight", "weight", (fun () -> FitOptions.Guided.WithDistanceWeight infinity)
    "an infinite speed", "unitsPerSecond", (fun () -> RunOptions.Default.WithMaxSpeed infinity)
    "an unknown member", "scaling", (fun () -> PrepareOptions.Default.WithScaling(enum 9))
    "a stride of 0", "stride", (fun () -> PrepareOptions.Default.WithStride 0)
    "a turn that weighs nothing", "distance", (fun () -> PrepareOptions.Task.WithTurnWeight 0.0)
    "fewer than no steps", "steps", (fun () -> RunOptions.Default.WithMaxSteps -1)
    "a negative disturbance", "deviation", (fun () -> RunOptions.Default.WithDisturbance(-1.0, 0))
    "disturbed setpoints",
    "options",
    (fun () -> model().Setpoints(at 1.0 1.0, 10.0, RunOptions.Default.WithDisturbance(1.0, 0)))
    "bounds upside down", "upper", (fun () -> MotionLimits.None.WithBounds([ 0.0; 2.0 ], [ 1.0; 1.0 ]))
    "bounds with one end", "upper", (fun () -> MotionLimits.None.WithBounds([ 0.0; 0.0 ], [ 1.0 ]))
    "no limit in a list", "limits", (fun () -> MotionLimits.None.WithSpeed [||])
    "a limit of 0", "limits", (fun () -> MotionLimits.None.WithSpeed(1.0, 0.0))
    "a measurement of NaN", "measured", (fun () -> LiveRun.Start(model (), at 9.0 9.0).Next lost)
    "a measurement that is no pose", "state", (fun () -> LiveRun.Start(poseSample.Value, posed ()).Next(2.0 * posed ()))
    "another model's stretch",
    "previous",
    (fun () -> Follower.Advance(poseSample.Value, stretch (), posed (), RunOptions.Default))
    "a time of NaN", "time", (fun () -> stretch().At nan)
    "a rate of 0", "rate", (fun () -> controller 0.0)
    "another controller's run", "state", (fun () -> copy 1000.0 0)
    "a copy into a long buffer", "buffer", (fun () -> copy 100.0 1)
    "a tick on a long buffer", "buffer", (fun () -> tick (1, 0, 0))
    "a tick with a long measurement", "measured", (fun () -> tick (0, 1, 0))
    "a tick with a long output", "output", (fun () -> tick (0, 0, 1))
    "a via-point at the end", "progress", (fun () -> Placement.Default.WithViaPoint(wide, 1.0))
    "an obstacle at NaN", "centre", (fun () -> Placement.Default.WithObstacle(lost, 1.0))
    "a placement from NaN", "state", (fun () -> model().Place(Placement.Default, lost))
]

[<Tests>]
let tests =
    testList "guards" [
        for name, argument, misuse in misuses do
            test name {
                match Expect.throwsC (misuse >> ignore) id with
                | :? ArgumentException as error -> Expect.equal error.ParamName argument error.Message
                | other -> failtest $"Expected an ArgumentException, but got {other}"
            }

        test "the least values are taken" {
            Expect.equal (PrepareOptions.Default.WithStride(1).Stride.Value) 1 "A stride"
            Expect.equal (RunOptions.Default.WithMaxSteps(0).WithStopRadius(0.0).MaxSteps) 0 "Steps and radius"
            Expect.equal (MotionLimits.None.WithBounds([ 1.0 ], [ 1.0 ]).WithLead(0.5).Lead.Value) 0.5 "Limits"
        }

        test "a refusal of loose pairs counts them from 1" {
            let good = at 2.0 2.0, at 1.0 1.0
            loosePairs [ good; lost, at 1.0 1.0 ] |> refused [ "pair 2:"; "NaN" ]

            loosePairs [ at 3.0 3.0, wide; good ]
            |> refused [ "pair 1:"; "expected 2 coordinates" ]

            loosePairs [ good; at 0.0 0.0, at 1.0 1.0 ]
            |> refused [ "pair 2:"; "leaves the goal" ]

            loosePairs [ good; at 5.0 5.0, at 0.0 0.0; at 2.0 2.0, at 0.0 1.0 ]
            |> refused [ "pairs 1 and 3:" ]

            loosePairs [ good; at 5.0 5.0, at 5.0 5.0 ] |> refused [ "pair 2:"; "cycle" ]
            Expect.equal (loosePairs [ good ] |> succeeded).TimeStep 1.0 "Without times, a step counts as one"
        }
    ]
