/// A learned motion with a new start, goal, via-points and obstacles.
module StableGp.Tests.PlacementTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops

let private strokes = lazy task (Sample.Strokes())
let private kept = Placement.defaults |> Placement.withKeptShape

let private runIn (placement: Placement) (start: State) (model: StableModel) =
    let placed = model.Place(placement, start) |> succeeded
    let run = placed.Simulate(start, RunOptions.Default)
    Expect.equal run.End RunEnd.ReachedGoal "It arrives"
    run

let private pathIn placement start model =
    Seq.toArray ((runIn placement start model).Path())

/// Along the x axis from −100, with a step on (−50, 0).
let private straight = recorded "x,y" (fun _ u -> [ 100.0 * (u - 1.0); 0.0 ])

[<Tests>]
let tests =
    testList "placement" [
        test "from a demonstrated start, the kept shape is that demonstration" {
            for shown in strokes.Value.Data.Demonstrations do
                for x, expected in Seq.zip (pathIn kept shown[0] strokes.Value) shown do
                    expectNear 1e-7 "the miss" (x.DistanceTo expected) 0.0
        }

        test "the kept shape learns how the path depends on the start" {
            let bow k u = [ u; 0.05 * k * (1.0 - u) + (0.2 + 0.04 * k) * sin (Math.PI * u) ]
            let path = task (recorded "x,y" bow) |> pathIn kept (state (bow 0.5 0.0))
            Expect.all [ 0.1..0.1..0.9 ] (fun u -> distanceTo path (state (bow 0.5 u)) < 0.003) "Between two, its own"
        }

        test "a goal that is moved sideways leaves the heights as they are" {
            let model = task (recorded "x,y,z" (fun _ u -> [ u; 0.2 * u; 0.6 * abs (u - 0.5) ]))
            let path = pathIn (kept.WithGoal(state [ 1.3; 0.4; 0.3 ])) (startOf model) model

            for x, shown in Seq.zip path model.Data.Demonstrations[0] do
                expectNear 1e-9 "the height" x[2] shown[2]
        }

        test "a via-point at a pause moves the whole pause" {
            let model =
                task (recorded "x,y" (fun _ u -> [ min u 0.35 + max 0.0 (u - 0.65); 0.0 ]))

            let via = at 0.35 0.05
            let path = pathIn (Placement.Default.WithViaPoint via) (startOf model) model
            let still = path |> Seq.filter (fun x -> x.DistanceTo via < 1e-4) |> Seq.length
            Expect.isGreaterThan (float still) (0.25 * float path.Length) "It waits on the point"
        }

        test "a via-point beyond the goal is passed near the end" {
            let via = at 30.0 10.0
            let model = task straight
            let path = pathIn (Placement.Default.WithViaPoint via) (startOf model) model
            Expect.exists path[3 * path.Length / 4 ..] (fun x -> x.DistanceTo via < 1e-6) "In the last quarter"
        }

        test "a grasp on which the demonstrations agree stays where it is, whatever the start" {
            let pick k u = [ u; 0.1 * k * max 0.0 (1.0 - u / 0.4) ** 2.0; 0.3 * abs (u - 0.5) ]
            let path = task (recorded "x,y,z" pick) |> pathIn kept (state [ -0.1; 0.1; 0.3 ])
            expectNear 1e-9 "the miss" (distanceTo path (state (pick 0.0 0.5))) 0.0
        }

        test "routes on either side of something are not averaged into one through it" {
            let side k u = [
                u
                0.05 * k * (1.0 - u) + (if k = 0.0 then -0.4 else 0.4) * sin (Math.PI * u)
            ]

            let model = task (recorded "x,y" side)

            for y, sign in [ 0.02, -1.0; 0.03, 1.0 ] do
                let middle = pathIn kept (at 0.0 y) model |> Array.minBy (fun x -> abs (x[0] - 0.5))
                Expect.isGreaterThan (sign * middle[1]) 0.35 "It takes the nearer start's route"
        }

        test "a moved goal is reached from the old start, with short steps" {
            let model, goal = strokes.Value, at 20.0 -15.0
            let path = pathIn (kept |> Placement.withGoal goal) (startOf model) model
            Expect.equal path[0] (startOf model) "The start"
            Expect.isLessThan ((Array.last path).DistanceTo goal) 1e-3 "The goal"
            Expect.isLessThan (longestStep path) (1.5 * longestStep model.Data.Demonstrations[0]) "No leap"
        }

        test "poses are bent too" {
            let model =
                task (recorded "x,y,qw,qx,qy,qz" (fun k u -> [ u; 0.1 * k * (1.0 - u) ] @ aboutZ (90.0 * u)))

            let start, goal =
                state ([ 0.1; -0.1 ] @ aboutZ -20.0), state ([ 1.2; 0.3 ] @ aboutZ 130.0)

            let path = pathIn (kept.WithGoal goal) start model
            expectNear 1e-5 "the goal" ((Array.last path).DistanceTo goal) 0.0

            for before, after in Array.pairwise path do
                expectNear 0.02 "150° in 50 steps" (degrees (part 2 4 before) (part 2 4 after)) 3.0
        }

        test "without the kept shape, a goal translates the motion" {
            let model, goal = loops.Value, at 20.0 -15.0
            let path = pathIn (Placement.Default.WithGoal goal) (startOf model + goal) model

            for x, shown in Seq.zip path model.Data.Demonstrations[0] do
                expectNear 1e-9 "the miss" (x.DistanceTo(shown + goal)) 0.0
        }

        test "via-points are hit at their progress, or where the run comes nearest" {
            let first, second = at -80.0 -8.0, at -30.0 8.0

            let placement =
                Placement.defaults
                |> Placement.withViaPoint second
                |> Placement.withViaPointAt 0.3 first

            let model = task straight
            let run = runIn placement (at -100.0 0.0) model

            for point, progress in [ first, 0.3; second, 0.7 ] do
                let nearest = run.Waypoints |> Seq.minBy (fun x -> x.State.DistanceTo point)
                expectNear 1e-9 "the miss" (nearest.State.DistanceTo point) 0.0
                expectNear 1e-9 "progress" nearest.Progress progress

            Expect.isLessThan (longestStep (run.Path())) 4.0 "No step is twice as long"

            let controller =
                Controller.Create(model.Place(placement).Value, 500.0, MotionLimits.None.WithJerk 1e4).Value

            let ticks = Seq.toArray (obeying controller)
            Expect.all [ first; second ] (fun point -> distanceTo ticks point < 0.1) "The controller passes them too"
        }

        for preset, options in [ "guided", FitOptions.Guided; "task", FitOptions.Task ] do
            test $"a ball on the very centre of a {preset} path is cleared by steps, ticks and shaken runs" {
                let centre = at -50.0 0.0

                let placed =
                    (fit options straight).Place(Placement.Default.WithObstacle(centre, 5.0))
                    |> succeeded

                let start = at -100.0 0.0

                let expectClear (path: State seq) =
                    Expect.isGreaterThanOrEqual (distanceTo (Seq.toArray path) centre) 5.0 "Nor does a chord enter"
                    Expect.all path (fun x -> abs x[1] < 8.0) "It stays near"
                    Expect.isLessThan (Seq.last path).Norm 1e-3 "It arrives"

                Expect.all
                    (placed.Simulate(start, RunOptions.Default).Path())
                    (fun x -> x.DistanceTo centre >= 5.0)
                    "Steps"

                expectClear (start :: [ for sent, _ in follow obedient placed -> sent.Position ])

                for rate in [ 2.0; 20.0; 1000.0 ] do
                    let limits = MotionLimits.None.WithAcceleration(500.0).WithJerk 5000.0
                    expectClear (obeying (Controller.Create(placed, rate, limits).Value))

                for run in noisyRuns placed do
                    Expect.all run (fun sent -> sent.Position.DistanceTo centre >= 5.0) "Shaken"

                Expect.equal (placed.Step(at -70.0 3.0)).Next ((fit options straight).Step(at -70.0 3.0)).Next "Far off"
            }

        test "what cannot be placed is refused with its remedy" {
            let ball x radius =
                Placement.withObstacle (at x 0.0) radius

            let model = task straight

            for change, words in
                [
                    ball -99.0 5.0, [ "the start"; "inside obstacle 1"; "smaller" ]
                    ball 2.0 5.0, [ "the goal"; "inside obstacle 1" ]
                    ball 5.5 5.0, [ "the goal"; "too near obstacle 1"; "must be 6" ]
                    ball -50.0 5.0 >> ball -38.0 4.0, [ "obstacles 1 and 2"; "13.5 apart"; "one ball" ]
                    ball -50.0 5.0 >> Placement.withViaPoint (at -50.0 1.0), [ "via-point 1"; "inside" ]
                    Placement.withGoal (State.Zero 3), [ "the goal"; "2 coordinates" ]
                ] do
                model.Place(change Placement.defaults, at -100.0 0.0) |> refused words

            guidedSample.Value.Place kept |> refused [ "progress"; "task" ]

            guidedSample.Value.Place(Placement.Default.WithViaPoint(at 1.0 1.0))
            |> refused [ "progress"; "task" ]
        }

        test "a placement replaces the one before" {
            let model = loops.Value

            let bent =
                model.Place(kept.WithGoal(at 9.0 9.0).WithObstacle(at -60.0 40.0, 4.0), at -110.0 0.0).Value

            Expect.equal (bent.Place Placement.Default).Value model "As it was learned"
        }
    ]
