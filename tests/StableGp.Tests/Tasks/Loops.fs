/// Tasks, and robots in a closed loop with them.
module StableGp.Tests.Loops

open System
open Expecto
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions

/// Three demonstrations of 4 s, each a function of its number and of the share of the time that has passed.
let recorded (columns: string) (motion: float -> float -> float list) =
    let demonstration k =
        Demonstration.From([ for i in 0..200 -> State.From(motion k (float i / 200.0)) ]).WithSampleInterval 0.02

    Recording.From(List.map demonstration [ 0.0; 1.0; 2.0 ]).WithColumns(columns.Split ',')

let taskWith (change: PrepareOptions -> PrepareOptions) recording =
    fit (FitOptions.Task.WithPreparation(change PrepareOptions.Task)) recording

let task = taskWith id
let loops = lazy task (Sample.Loops())

/// Of its first demonstration alone, so that a run has only one path to keep to.
let oneLoop =
    lazy task (Recording.From(Seq.take 1 (Sample.Loops().Demonstrations)).WithColumns [ "x"; "y" ])

let startOf (model: StableModel) = model.Data.Demonstrations[0].[0]

let gaussian (random: Random) =
    Seq.sum (Seq.init 12 (fun _ -> random.NextDouble())) - 6.0

/// Adds noise of a share of the diagonal to each position.
let shaken (share: float) (random: Random) (data: TrainingSet) (state: State) =
    state
    |> Seq.mapi (fun axis x ->
        if Seq.contains axis data.Positions then
            x + share * data.Diagonal * gaussian random
        else
            x)
    |> State.From

/// Each setpoint with where the robot went, until done. A robot maps the step, its state and the setpoint to a state.
let follow (robot: int -> State -> State -> State) (model: StableModel) =
    let run, at = ref (LiveRun.Start(model, startOf model)), ref (startOf model)

    let answer () =
        at.Value <- robot run.Value.Setpoint.Step at.Value run.Value.Setpoint.Position
        run.Value.Setpoint, at.Value

    [
        answer ()

        while not run.Value.Setpoint.IsDone do
            Expect.isLessThanOrEqual run.Value.Setpoint.Step 5000 "The run should end"
            run.Value <- run.Value.Next at.Value
            answer ()
    ]

let obedient _ _ (setpoint: State) = setpoint

/// The setpoints of ten runs with noise of 0.5% of the diagonal.
let noisyRuns (model: StableModel) = [
    for seed in 1..10 ->
        let random = Random seed

        model
        |> follow (fun _ _ setpoint -> shaken 0.005 random model.Data setpoint)
        |> List.map fst
]

/// The controller's state at each tick, until done. A robot maps the tick and the setpoint to a measurement.
let control (robot: int -> State -> State) (controller: Controller) =
    let states = ResizeArray [ controller.Start(startOf controller.Model) |> succeeded ]

    while states[states.Count - 1].Status <> ControlStatus.Done do
        let tick = states.Count - 1
        Expect.isLessThanOrEqual tick 200_000 "The run should end"
        states.Add(controller.Tick(states[tick], robot tick states[tick].Setpoint.Position))

    states.ToArray()

let positions (states: ControllerState seq) =
    StateList.From(states |> Seq.map _.Setpoint.Position)

let expectLimits (controller: Controller) (setpoints: StateList) =
    Expect.isEmpty (Testing.LimitCheck.Breaches(controller, setpoints)) "No limit is passed"

let obeying (controller: Controller) =
    let start = controller.Start(startOf controller.Model) |> succeeded
    Testing.Robot(Testing.RobotKind.Obedient, 0).Follow(controller, start)

/// The distance of a point from a polyline.
let distanceTo (path: State[]) (point: State) =
    let mutable least = infinity

    for i in 1 .. path.Length - 1 do
        let way, offset = path[i] - path[i - 1], point - path[i - 1]
        let share = if way.Norm = 0.0 then 0.0 else offset.Dot way / way.Dot way
        least <- min least (offset - way * Math.Clamp(share, 0.0, 1.0)).Norm

    least

let longestStep (path: State seq) =
    path |> Seq.pairwise |> Seq.map (fun (a, b) -> a.DistanceTo b) |> Seq.max

let part (first: int) (count: int) (state: State) =
    State.From(state |> Seq.skip first |> Seq.take count)

/// The angle between two unit quaternions, in degrees.
let degrees (a: State) (b: State) =
    720.0 / Math.PI * asin (min (a - b).Norm (a + b).Norm / 2.0)

/// The quaternion w, x, y, z of a turn about z, by degrees.
let aboutZ (angle: float) =
    let half = angle * Math.PI / 360.0
    [ cos half; 0.0; 0.0; sin half ]

/// With STABLEGP_FIGURES=1, tests on recordings run at full size and print what they measure.
let showsFigures = Environment.GetEnvironmentVariable "STABLEGP_FIGURES" = "1"

let report (what: string) (actual: float) =
    if showsFigures then
        printfn $"{what}: {actual:G3}"

let expectAtMost (what: string) (most: float) (actual: float) =
    report what actual
    Expect.isLessThanOrEqual actual most what
