/// The controller's path: smooth, never reversed, round balls inside bounds, and finite.
module StableGp.Tests.PathTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Steering

/// 0.6 along x in 4 s, at y = 0.1.
let private straight = lazy task (recorded "x,y" (fun _ u -> [ 0.6 * u; 0.1 ]))

let private obey _ (setpoint: State) = setpoint

let private create (model: StableModel) rate (limits: MotionLimits) =
    Controller.Create(model, rate, limits) |> succeeded

let private withBall (centre: State) radius (model: StableModel) =
    model.Place(Placement.Default.WithObstacle(centre, radius)) |> succeeded

let private between (low: float) (high: float) =
    MotionLimits.None.WithBounds([ -infinity; low ], [ infinity; high ])

let private accelerations (rate: float) (run: ControllerState[]) =
    run
    |> Array.pairwise
    |> Array.map (fun (a, b) -> (b.Setpoint.Velocity - a.Setpoint.Velocity).Norm * rate)

[<Tests>]
let tests =
    testList "controller's path" [
        test "on a circle it needs the acceleration of the circle, whatever more the limits allow" {
            let model = task (recorded "x,y" (fun _ u -> [ cos (5.0 * u); sin (5.0 * u) ]))

            let run =
                create model 1000.0 (MotionLimits.None.WithAcceleration(100.0).WithJerk 1e5)
                |> control obey

            for acceleration in (accelerations 1000.0 run)[600..3400] do
                expectNear 0.02 "ω² r" acceleration (1.25 * 1.25)
        }

        test "the setpoint never turns back for a robot that is only slow" {
            for share in [ 0.02; 0.1; 0.5 ] do
                let robot = ref (startOf straight.Value)

                let run =
                    create straight.Value 20.0 (MotionLimits.None.WithLead 0.02)
                    |> control (fun _ setpoint ->
                        robot.Value <- robot.Value + (setpoint - robot.Value) * share
                        robot.Value)

                for before, after in Array.pairwise run do
                    Expect.isGreaterThanOrEqual after.Setpoint.Position[0] before.Setpoint.Position[0] $"At {share}"
        }

        test "after a hold where two demonstrations cross, the run goes on along its own" {
            let model =
                task (recorded "x,y" (fun k u -> [ u; 0.3 * (k - 1.0) * sin (Math.Tau * u) ]))

            let subject = create model 200.0 (MotionLimits.None.WithLead 0.03)
            let path = control obey subject |> positions |> Seq.toArray

            for tick in 380..10..440 do
                let held =
                    control (fun now x -> if now > tick && now < 900 then path[tick] else x) subject

                Expect.all held[..2000] (fun x -> distanceTo path x.Setpoint.Position < 1e-4) $"Held at {tick}"
        }

        test "after a push it is led back to where it left, and stands there" {
            let run = troubled 500 900 (fun stopped -> stopped + at 0.0 40.0)
            let left = run[500..] |> Array.find (fun x -> x.Setpoint.Velocity.Norm = 0.0)
            Expect.exists run[900..] (fun x -> x.Setpoint.Position = left.Setpoint.Position) "The very place"
        }

        test "a ball near a bound is passed on its free side" {
            for y, limits, side in [ 0.11, between 0.08 infinity, 1.0; 0.09, between -infinity 0.12, -1.0 ] do
                let subject = create (withBall (at 0.3 y) 0.06 straight.Value) 200.0 limits
                let run = control obey subject
                expectArrival subject run
                let middle = positions run |> Seq.minBy (fun x -> abs (x[0] - 0.3))
                Expect.isGreaterThan (side * (middle[1] - y)) 0.06 "The side"

                for before, after in Array.pairwise run do
                    Expect.isLessThan (before.Setpoint.Position[0] - after.Setpoint.Position[0]) 1e-4 "No dead end"
        }

        test "a ball that lies on a table is passed beside it" {
            let model = task (recorded "x,y,z" (fun _ u -> [ u; 0.0; 0.01 ]))
            let table = MotionLimits.None.WithBounds([ -1.0; -1.0; 0.0 ], [ 2.0; 1.0; 0.05 ])

            for y in [ 0.0; 0.001; -0.03 ] do
                let subject = create (withBall (state [ 0.5; y; 0.04 ]) 0.1 model) 100.0 table
                expectArrival subject (control obey subject)
        }

        test "a gap of half a percent of the radius is enough, and without one the run is blocked" {
            let model = withBall (at 0.3 0.11) 0.06 straight.Value
            let narrow = create model 100.0 (between 0.08 0.1703)
            expectArrival narrow (control obey narrow)

            let closed = create model 100.0 (between 0.08 0.1699)
            let start = closed.Start(startOf model) |> succeeded
            let next = closed.Tick(start, startOf model)
            Expect.equal (start.Status, next.Status) (ControlStatus.Blocked, ControlStatus.Blocked) "The status"
            Expect.stringContains next.Reason "obstacle 1 leaves no way to the goal" "The reason"
            Expect.equal (closed.TimeBound start) infinity "No bound"
            Expect.hasLength (closed.Setpoints(start, RunOptions.Default)) 1 "A simulation ends"
        }

        test "a goal that moves behind a wall blocks the run at rest, until it moves back" {
            let first =
                create (withBall (at 0.8 0.1) 0.06 straight.Value) 100.0 (between 0.08 0.12)

            let until status (subject: Controller) (run: ControllerState list) =
                let step (run: ControllerState list) =
                    subject.Tick(run.Head, run.Head.Setpoint.Position) :: run

                Seq.initInfinite id
                |> Seq.scan (fun run _ -> step run) (step run)
                |> Seq.take 5000
                |> Seq.find (fun run -> run.Head.Status = status)

            let moving = (control obey first)[..150] |> List.ofArray |> List.rev

            let beyond =
                Placement.Default.WithKeptShape().WithGoal(at 1.0 0.1).WithObstacle(at 0.8 0.1, 0.06)

            let walled = create (straight.Value.Place beyond |> succeeded) 100.0 first.Limits
            let blocked = until ControlStatus.Blocked walled moving
            Expect.equal blocked.Head.Setpoint.Velocity.Norm 0.0 "At rest"

            until ControlStatus.Done first blocked
            |> List.rev
            |> Array.ofList
            |> expectArrival first
        }

        test "a goal that moves after the run is done is reached too" {
            for model in [ oneLoop.Value; guidedSample.Value ] do
                let subject = create model 200.0 limits
                let run = ResizeArray(control obey subject)
                let moved = subject.WithGoal(at 30.0 -20.0) |> succeeded

                let tick () =
                    run.Add(moved.Tick(run[run.Count - 1], run[run.Count - 1].Setpoint.Position))
                    run[run.Count - 1].Status

                Expect.equal (tick ()) ControlStatus.Moving "It is no longer done"

                while tick () <> ControlStatus.Done do
                    Expect.isLessThan run.Count 10_000 "It ends"

                expectArrival moved (run.ToArray())
        }

        test "a model that only crawls is led to a demonstration, within the time bound" {
            // Beside its data, this one stays put but for the least that V must fall.
            let idle = FitOptions.Guided.WithPriorMean(PriorMean.Create("idle", id))
            let model = fit (idle.WithMargin(Margin.Proportional 1e-5)) (Sample.Strokes())
            let subject = create model (2.0 / model.Data.TimeStep) MotionLimits.None
            let starts = [ for x in -120.0 .. 60.0..120.0 -> at x -50.0 ]

            let steps start =
                model.Simulate(start, RunOptions.Default.WithMaxSteps 1000).Waypoints.Count

            Expect.exists starts (fun start -> steps start > 1000) "The model itself crawls"

            for start in starts do
                let first = subject.Start start |> succeeded
                let last = Seq.last (subject.Setpoints(first, RunOptions.Default))
                Expect.equal (last.IsDone, last.Position) (true, model.Data.Goal) "It arrives"
                Expect.isLessThan last.Step 400 "Soon"
                Expect.isLessThan last.Time (subject.TimeBound first) "In time"
        }

        test "a run comes to rest at the first step within the stop radius" {
            let subject = create straight.Value 100.0 (MotionLimits.None.WithAcceleration 1.0)
            let start = subject.Start(startOf straight.Value) |> succeeded
            let options = RunOptions.Default.WithStopRadius 0.2
            let run = Seq.toArray (subject.Setpoints(start, options))

            let step =
                Seq.last (straight.Value.Simulate(startOf straight.Value, options).Waypoints)

            expectNear 1e-9 "the end" ((Array.last run).Position.DistanceTo step.State) 0.0
            expectLimits subject (StateList.From(run |> Seq.map _.Position))
        }

        test "a run that waits gives the distance and the lead" {
            let run = troubled 500 1100 id
            let distance = run[1100].Setpoint.Position.DistanceTo run[500].Setpoint.Position
            Expect.equal run[1100].Reason $"the robot is %.3g{distance} from the setpoint; the lead is 10" "The reason"
            Expect.equal run[400].Reason "" "None while it moves"
        }

        test "limits in seconds on a model without times get a note" {
            let untimed = task (recordingOf [ line 20 (at 1.0 1.0) (at 0.0 0.0) ])
            Expect.exists (create untimed 10.0 limits).Notes _.Contains("one second") "Without times"
            Expect.isEmpty controller.Value.Notes "With times"
        }
    ]
