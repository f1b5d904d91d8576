/// Key poses, and placements that change during a run, on generated models.
module StableGp.PropertyTests.Grasps

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.Testing

let private startOf (model: StableModel) = model.Data.Demonstrations[0].[0]

let private position (data: TrainingSet) (state: State) =
    State.From [ for axis in data.Positions -> state[axis] ]

let private seeds = Gen.choose (0, 1_000_000) |> Arb.fromGen

/// The setpoints of a run whose robot does as it is told, with a controller that may change at each tick.
/// The controller's states are not kept, since each holds the plan ahead, and a long run has many.
let private obeyed (first: Controller) (start: State) (change: int -> Controller -> Controller) =
    let mutable state = first.Start(start).Value
    let run = ResizeArray [ state.Setpoint ]
    let mutable controller, hasEnded = first, false

    while not hasEnded do
        controller <- change run.Count controller
        state <- controller.Tick(state, state.Setpoint.Position)
        run.Add state.Setpoint
        hasEnded <- state.Status = ControlStatus.Done || state.Status = ControlStatus.Blocked
        Expect.isLessThan run.Count 1_000_000 "The run ends"

    controller, run.ToArray()

let private breaches (controller: Controller) (run: Setpoint[]) =
    LimitCheck.Breaches(controller, StateList.From(run |> Seq.map _.Position))

/// Where the gripper passes the middle of its range, as the two setpoints on either side.
let private switches (data: TrainingSet) (run: Setpoint[]) =
    let values = [
        for rows in data.Carried do
            for row in rows -> row[0]
    ]

    let middle = (List.min values + List.max values) / 2.0

    [
        for before, after in Array.pairwise run do
            if (before.Carried[0] < middle) <> (after.Carried[0] < middle) then
                position data before.Position, position data after.Position
    ]

let private meetsKeyPoses (model: StableModel) (placement: Placement) (seed: int) =
    let data, random = model.Data, Random seed

    let start =
        startOf model
        |> Seq.mapi (fun axis x ->
            if Seq.contains axis data.Positions then
                x + data.Diagonal * random.Between(-1.0, 1.0)
            else
                x)
        |> State.From

    match model.Place(placement, start) with
    | refused when not refused.IsSuccess -> Expect.stringContains (string refused.Problem) "the start" "In a ball"
    | placed ->
        let limits =
            MotionLimits.None.WithAcceleration(data.Diagonal / data.TimeStep ** 2.0 * random.Between(0.005, 0.1))

        let limits =
            if random.Next 2 = 0 then
                limits
            else
                limits.WithKeyTolerance data.Diagonal

        let controller = Controller.Create(placed.Value, 20.0 / data.TimeStep, limits).Value
        let _, run = obeyed controller start (fun _ same -> same)
        let made = switches data run
        Expect.isEmpty (breaches controller run) "Limits"

        let miss (keys: KeyPose seq) =
            Seq.zip keys made
            |> Seq.map (fun (key, (before, after)) ->
                min (before.DistanceTo(position data key.Pose)) (after.DistanceTo(position data key.Pose)))
            |> Seq.max

        // A later piece of a demonstration that was cut has only the later ones.
        let whole =
            placed.Value.KeyPoses()
            |> Seq.filter (fun keys -> keys.Count = made.Length && keys.Count > 0 && keys[0].Number = 1)

        Expect.isNonEmpty whole "One switch for each key pose of some demonstration"
        let least = whole |> Seq.map miss |> Seq.min
        Expect.isLessThan (least / data.Diagonal) 0.01 "They are those of one demonstration"

let private followsMovingGoal (controller: Controller) (seed: int) =
    let data, random = controller.Model.Data, Random seed

    let ticks =
        int (controller.Rate * data.TimeStep * float data.Demonstrations[0].Count)

    let share = pick random [| 1.0; 0.1; 2.0 / float (ticks + 2) |]
    let first = random.Next(ticks + 1)

    // A goal may be refused only for the bounds or a ball.
    let mayRefuse =
        controller.Limits.Lower.Count > 0
        || controller.Model.Placement.Obstacles.Count > 0

    let asked = ResizeArray [ data.Goal ]

    let change tick (current: Controller) =
        if tick >= first && tick < first + 30 && random.NextDouble() < share then
            let goal = pick random (Seq.toArray data.Demonstrations[0])

            match current.WithGoal goal with
            | moved when moved.IsSuccess ->
                asked.Add goal
                moved.Value
            | refused ->
                let cause = string refused.Problem
                Expect.isTrue (mayRefuse && (cause.Contains "bounds" || cause.Contains "obstacle")) cause
                current
        else
            current

    let _, run = obeyed controller (startOf controller.Model) change
    let goal, at = Seq.last asked, (Array.last run).Position
    Expect.isEmpty (breaches controller run) "Limits"
    Expect.isLessThan (data.Chart.Distance(at, goal)) (1e-9 * data.Diagonal) $"It ends at {goal}, not {at}"

[<Tests>]
let tests =
    testList "grasps" [
        TaskProperties.OnModels(
            FitOptions.Task,
            Generators.PickAndPlaces(),
            fun model ->
                Prop.forAll (Generators.KeyPlacements model) (fun placement ->
                    Prop.forAll seeds (meetsKeyPoses model placement))
        )
        |> property "from any start, the gripper switches at the key poses and nowhere else"

        LawProperties.OnScenarios(Laws.KeyPoses.Demanded(), FitOptions.Task, Generators.PickAndPlaces())
        |> property "the law of key poses holds as learned"

        TaskProperties.OnModels(
            FitOptions.Task,
            Generators.PickAndPlaces(),
            fun model -> LawProperties.OnPlacements(Laws.KeyPoses.Demanded(), model, Generators.KeyPlacements model)
        )
        |> property "and wherever they are moved"

        for name, options, scenarios in
            [
                "guided", FitOptions.Guided, Generators.Scenarios()
                "pose", FitOptions.Task, Generators.Poses()
                "pick and place", FitOptions.Task, Generators.PickAndPlaces()
            ] do
            TaskProperties.OnModels(
                options,
                scenarios,
                fun model ->
                    TaskProperties.OnPlacements(
                        model,
                        fun placed ->
                            TaskProperties.OnControllers(placed, fun c -> Prop.forAll seeds (followsMovingGoal c))
                    )
            )
            |> property $"a {name} run keeps its limits and arrives when its goal leaps about"
    ]
