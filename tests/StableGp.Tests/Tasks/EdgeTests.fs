/// Cases that ordinary models never meet: extreme units, single pairs, several angles, batches beside a ball.
module StableGp.Tests.EdgeTests

open System
open Expecto
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Subjects
open StableGp.Tests.Loops

[<Tests>]
let tests =
    testList "edges" [
        test "a batch of means beside a ball is the means one by one" {
            let model =
                guidedSample.Value.Place(Placement.Default.WithObstacle(at 40.0 50.0, 6.0))
                |> succeeded

            let states = [ for i in 0..9 -> at (30.0 + 2.0 * float i) 59.0 ]

            for state, mean in Seq.zip states (model.NominalSteps(StateList.From states)) do
                expectNear 1e-9 "the difference" (mean.DistanceTo(model.NominalStep state)) 0.0
        }

        test "turns weigh the same in every unit of length" {
            let weight unit =
                let motion k u = [ unit * (u + 0.1 * k * (1.0 - u)); unit * u * u; cos u; 0.0; 0.0; sin u ]

                let data =
                    (recorded "x,y,qw,qx,qy,qz" motion).Prepare PrepareOptions.Task |> succeeded

                data.Chart.Weights[3] / unit

            for unit in [ 1e-9; 1e9 ] do
                expectNear 1e-9 $"at {unit}" (weight unit) (weight 1.0)
        }

        test "a single loose pair has the diagonal of its box" {
            let data = loosePairs [ at 3.0 4.0, at 0.0 0.0 ] |> succeeded
            Expect.equal data.Diagonal 5.0 "From the goal to (3, 4)"
        }

        test "the laws' radius of the goal stays short of the nearest training state" {
            let near = [ at 60.0 80.0, at 3e-6 4e-6; at 3e-6 4e-6, at 0.0 0.0 ]
            let model = (loosePairs near |> succeeded).Fit FitOptions.Guided |> succeeded
            expectNear 1e-12 "half the way there" (PlainModel model).GoalRadius 2.5e-6
        }

        test "a V that is wrong only where a step ends breaks its formula" {
            let model, probe = guidedSample.Value, at 50.0 90.0
            let next = model.Step(probe).Next

            let step (x: State) = model.Step x

            let value (x: State) =
                (if x = next then 0.999 else 1.0) * model.Value x

            let subject =
                Subject(
                    model,
                    fewSamples.WithStates [ probe ],
                    Func<_, _> step,
                    Func<_, _> model.NominalStep,
                    Func<_, _> value
                )

            Expect.equal (Laws.ValueFormula.Check subject).Verdict Verdict.Fails "It is found"
        }

        test "a step whose progress depends on a quaternion's sign is not free of signs" {
            let later (step: Transition) =
                step.Next
                |> changing (fun axis x -> if axis = 7 && step.From[2] < 0.0 then x + 1e-3 else x)

            Expect.equal (Laws.SignFree.Check(withNext later poseSample.Value)).Verdict Verdict.Fails "It is found"
        }

        test "a joint that starts a turn away is refused if its motion would leave the bounds" {
            let model =
                recorded "a,b" (fun k u -> [ 2.0 * u + 0.1 * k * (1.0 - u); u * u ])
                |> taskWith _.WithAngles([ "a"; "b" ])

            let limits = MotionLimits.None.WithBounds([ -7.0; -7.0 ], [ 7.0; 7.0 ])
            let controller = Controller.Create(model, 100.0, limits) |> succeeded
            controller.Start(at 0.0 0.0) |> succeeded |> ignore
            controller.Start(at Math.Tau 0.0) |> refused [ "bounds" ]
        }

        test "the carried values are those of the demonstration that the run is on, with one note for them all" {
            let model =
                recorded "x,y,grip,force" (fun k u -> [ u; k * (1.0 - u); 10.0 * k + u; u * u ])
                |> taskWith _.WithCarried([ "force" ])

            for k, path in Seq.indexed model.Data.Demonstrations do
                let sent = LiveRun.Start(model, path[0]).Setpoint
                expectNear 1e-9 "the gripper" sent.Carried[0] (10.0 * float k + sent.Progress)

            Expect.hasCountOf model.Data.Notes 1u _.StartsWith("carried along") "One note"
        }

        test "near balls share the room between them" {
            let placement =
                Placement.Default.WithObstacle(at 40.0 50.0, 4.0).WithObstacle(at 58.0 50.0, 8.0)

            let balls =
                (guidedSample.Value.Place placement |> succeeded).Data.Chart.Obstacles.Balls

            Expect.equal [ for ball in balls -> ball.Reach ] [ 6.0; 12.0 ] "18 apart, split as the radii are"
        }

        test "the search on a pose follows only the part of a gradient that turns the hand" {
            let data = poseSample.Value.Data
            let pose = data.Paths[0][5]
            let gradient = Array.create pose.Dimension 1.0
            data.Chart.Restrict(ReadOnlySpan(Seq.toArray (data.Chart.ToModel pose)), Span gradient)
            expectNear 1e-12 "along the quaternion" (List.sum [ for i in 2..5 -> gradient[i] * pose[i] ]) 0.0
        }

        test "radial growth is checked on a model that is smaller than 1" {
            let model =
                recordingOf [ line 10 (at 1e-20 2e-20) (at 0.0 0.0) ] |> fit FitOptions.Guided

            Expect.equal (Laws.RadialGrowth.Check(model, fewSamples)).Cases 20 "A tenth of the samples"
        }

        test "a value just beyond 1e50 is refused" {
            (recordingOf [ [ at 1.5e50 0.0; at 1.5e50 1.0 ] ]).Prepare PrepareOptions.Default
            |> refused [ "1e50" ]
        }

        test "a huge recording is thinned evenly, and no more than its shortest demonstration allows" {
            let ramp samples =
                Demonstration.From(StateList(32, Array.init (32 * samples) (fun i -> float (i / 32))))

            let struct (thinned, _) =
                Surplus.Drop(Recording.From [ ramp 130_000; ramp 202 ], PrepareOptions.Default, ResizeArray())

            let kept = [ for x in thinned.Demonstrations[1].States -> x[0] ]
            Expect.equal kept [ yield! [ 0.0..2.0..200.0 ]; 201.0 ] "Every second sample, and the last"
        }

        test "a corrected training step counts as an error of 1" {
            let model = guidedSample.Value

            let step (x: State) =
                let real = model.Step x
                Transition(x, real.Next, real.Nominal, real.Value, real.NextValue, true)

            let subject =
                Subject(model, fewSamples, Func<_, _> step, Func<_, _> model.NominalStep, Func<_, _> model.Value)

            Expect.equal (Laws.Reproduction.Check subject).Worst 1.0 "Although it ends in the right place"
        }

        test "a refusal counts via-points from 1" {
            let placement =
                Placement.Default.WithViaPoint(at 1.0 1.0).WithViaPoint(State.Zero 5)

            loops.Value.Place placement |> refused [ "via-point 2" ]
        }
    ]
