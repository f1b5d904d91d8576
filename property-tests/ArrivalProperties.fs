/// Generated runs of the controller: each keeps its limits, and arrives in time unless there is no way.
module StableGp.PropertyTests.Arrival

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.Testing

let private families = [
    FitOptions.Guided, Generators.Scenarios()
    FitOptions.Task, Generators.Scenarios()
    FitOptions.Task, Generators.Poses()
]

let private startOf (model: StableModel) = model.Data.Demonstrations[0].[0]

/// A quaternion may have either sign.
let private isGoal (data: TrainingSet) (state: State) =
    Seq.forall2 (fun (x: float) goal -> abs x = abs goal) state data.Goal

let private draw (seed: int) (count: int) (arbitrary: Arbitrary<'T>) =
    Gen.sampleWithSeed (Rnd(uint64 seed)) 10 count arbitrary.Generator

/// A hundred runs of one model: 4 placements, 5 controllers for each, and 5 robots for each of those.
let private hundredRuns (seed: int) =
    seq {
        let options, scenarios = families[seed % families.Length]
        let model, random = (draw seed 1 scenarios).[0].Fit(options).Value, Random seed

        for placement in Array.append [| Placement.Default |] (draw seed 3 (Generators.Placements model)) do
            let placed = model.Place(placement, startOf model).Value

            for limits in draw (random.Next()) 5 (Generators.Limits placed) do
                let rate = 10.0 ** random.Between(-0.3, 1.3) / model.Data.TimeStep

                Controller.Create(placed, rate, limits).Value,
                startOf placed,
                draw (random.Next()) 5 (Generators.Robots())
    }

/// Those bounds leave room for the way round each ball. These hug the demonstrations, with a ball on the first.
let private crampedRuns (seed: int) =
    seq {
        let options, scenarios = families[seed % families.Length]
        let model, random = (draw seed 1 scenarios).[0].Fit(options).Value, Random ~~~seed
        let data, path = model.Data, model.Data.Demonstrations[0]

        let flat = [ 0 .. data.Dimension - 1 ] |> List.except (Seq.concat data.Orientations)

        let states = data.Goal :: List.ofSeq (Seq.concat data.Demonstrations)

        let room () =
            data.Diagonal * pick random [| 0.0; 0.02; 0.1 |] * random.NextDouble()

        for limits in draw seed 5 (Generators.Limits model) do
            let onPath = path[random.Next path.Count]
            let radius = data.Diagonal * random.Between(0.03, 0.3)

            let centre = [
                for axis in data.Positions -> onPath[axis] + radius * random.Between(-0.5, 0.5)
            ]

            let lower = [ for axis in flat -> (states |> List.minBy _.Item(axis))[axis] - room () ]
            let upper = [ for axis in flat -> (states |> List.maxBy _.Item(axis))[axis] + room () ]

            if centre.Length > 1 then
                let placed =
                    model.Place(Placement.Default.WithObstacle(State.From centre, radius), startOf model)

                if placed.IsSuccess then
                    let rate = 10.0 ** random.Between(-0.3, 1.3) / data.TimeStep

                    let controller =
                        Controller.Create(placed.Value, rate, limits.WithBounds(lower, upper)).Value

                    controller, startOf model, draw (random.Next()) 3 (Generators.Robots())
    }

let private position (data: TrainingSet) (state: State) =
    if state.Dimension = data.Positions.Count then
        state
    else
        State.From [ for axis in data.Positions -> state[axis] ]

/// Whether the straight line between two positions keeps so many radii from the centre of each ball.
let private isClear (radii: float) (placement: Placement) (a: State) (b: State) =
    placement.Obstacles
    |> Seq.forall (fun ball ->
        let way, toCentre = b - a, ball.Centre - a

        let share =
            if way.Norm = 0.0 then
                0.0
            else
                toCentre.Dot way / way.Dot way

        (toCentre - way * Math.Clamp(share, 0.0, 1.0)).Norm > radii * ball.Radius)

/// The points of `rest` that no chain of free lines joins to one of `reached`.
[<TailCall>]
let rec private unreached (isFree: State -> State -> bool) (reached: State list) (rest: State list) =
    match reached with
    | [] -> rest
    | point :: others ->
        let seen, hidden = List.partition (isFree point) rest
        unreached isFree (seen @ others) hidden

/// Whether random points, joined by straight lines that keep 0.2% of each radius clear, lead from the start to the goal
/// and to each via-point. It knows nothing of how the controller finds a way.
let private searchFindsWay (controller: Controller) (start: State) =
    let data, placement = controller.Model.Data, controller.Model.Placement

    let flat = [ 0 .. data.Dimension - 1 ] |> List.except (Seq.concat data.Orientations)

    let bounded (ends: float seq) = [|
        for axis in data.Positions -> Seq.item (List.findIndex ((=) axis) flat) ends
    |]

    let low, high = bounded controller.Limits.Lower, bounded controller.Limits.Upper

    let position, isFree = position data, isClear 1.002 placement

    // Narrow passages lie along the bounds, so most coordinates are drawn on one.
    let random = Random 1

    let coordinate low high =
        pick random [| low; high; random.Between(low, high) |]

    let targets =
        data.Goal :: [ for via in placement.ViaPoints -> via.Point ]
        |> List.map position

    let points = List.init 1000 (fun _ -> State.From(Array.map2 coordinate low high))

    let left = unreached isFree [ position start ] (targets @ points)
    not (List.exists (fun target -> List.contains target left) targets)

type private Tally = {
    Runs: int
    Ticks: int64
    Blocked: int
}

let private check (tally: Tally) (seed: int) =
    (tally, Seq.append (hundredRuns seed) (crampedRuns seed))
    ||> Seq.fold (fun tally (controller, from, robots) ->
        let start = controller.Start(from).Value
        let isBlocked = start.Status = ControlStatus.Blocked
        Expect.isFalse (isBlocked && searchFindsWay controller from) $"Seed {seed} is blocked only if there is no way"

        (tally, robots)
        ||> Seq.fold (fun tally robot ->
            let run, what = robot.Run(controller, start), $"Seed {seed}, {robot}"
            Expect.isEmpty (LimitCheck.Breaches(controller, run.Setpoints)) $"{what} keeps its limits"

            if controller.Model.Placement.Obstacles.Count > 0 then
                let lines =
                    run.Setpoints |> Seq.map (position controller.Model.Data) |> Seq.pairwise

                Expect.all lines (fun (a, b) -> isClear 1.0 controller.Model.Placement a b) $"{what} cuts no ball"

            if isBlocked then
                Expect.equal run.Status ControlStatus.Blocked what
                Expect.stringContains run.Reason "leaves no way" what
            else
                Expect.equal run.Status ControlStatus.Done $"{what} is done within its bound"
                Expect.isTrue (isGoal controller.Model.Data run.Setpoints[run.Setpoints.Count - 1]) $"{what} arrives"

            {
                Runs = tally.Runs + 1
                Ticks = tally.Ticks + int64 run.Setpoints.Count
                Blocked = tally.Blocked + (if isBlocked then 1 else 0)
            }))

let private checkAll (seeds: int list) =
    seeds |> List.fold check { Runs = 0; Ticks = 0L; Blocked = 0 }

[<Tests>]
let tests =
    testList "arrival" [
        // STABLEGP_RUNS=1000000 makes this the long run.
        test "no generated run passes a limit, and each is done within its bound or has no way" {
            let first = setting "STABLEGP_SEED" 1
            let tally = checkAll [ first .. first + setting "STABLEGP_RUNS" 3000 / 100 - 1 ]
            printfn $"{tally.Runs} runs and {tally.Ticks} ticks kept their limits; {tally.Blocked} were blocked"
        }

        test "a run arrives when a tick is longer than a step, and when its model zigzags round the goal" {
            Expect.isGreaterThanOrEqual (checkAll [ 7066; 8002 ]).Runs 200 "Runs"
        }

        test "the independent search finds a narrow way, and none where there is none" {
            let line = Demonstration.From [ for i in 0..20 -> State.Of(float i, 0.0) ]
            let model = Recording.From([ line ]).Fit(FitOptions.Task).Value

            let placed =
                model.Place(Placement.Default.WithObstacle(State.Of(10.0, 0.0), 2.0)).Value

            for top, hasWay in [ 2.01, true; 1.99, false ] do
                let limits = MotionLimits.None.WithBounds([ 0.0; -1.0 ], [ 20.0; top ])
                let controller = Controller.Create(placed, 10.0, limits).Value
                Expect.equal (searchFindsWay controller (startOf model)) hasWay $"Under {top}"
        }
    ]
