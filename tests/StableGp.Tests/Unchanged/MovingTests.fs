/// The motions that placements, runs and the controller make.
module StableGp.Tests.MovingTests

open System
open Expecto
open StableGp
open StableGp.Tests.Fingerprint
open StableGp.Tests.Motions

let private strokes (columns: string) (options: FitOptions) (more: float -> float list) =
    lazy
        let stroke k =
            Demonstration
                .From(
                    [
                        for i in 0..24 ->
                            let u = (1.0 + cos (Math.PI * float i / 24.0)) / 2.0
                            State.From([ (30.0 + 3.0 * k) * u; (10.0 - k * k) * sin (4.0 * u) + k * u ] @ more u)
                    ]
                )
                .WithSampleInterval
                0.05

        Recording.From(List.map stroke [ 0.0; 1.0; 2.0; 3.0 ]).WithColumns(columns.Split ',')
        |> fit options

let private models = [
    strokes "x,y" FitOptions.Guided (fun _ -> [])
    strokes "x,y,gripper" FitOptions.Task (fun u -> [ (if u < 0.4 then 1.0 else 0.0) ])
    strokes "x,y,z,qw,qx,qy,qz,grip" FitOptions.Task (fun u -> [
        5.0 * u * u
        cos u
        0.6 * sin u
        0.0
        0.8 * sin u
        sin (5.0 * u)
    ])
    strokes "x,y,yaw_deg" (FitOptions.Task.WithPreparation(PrepareOptions.Task.WithAngles [ "yaw_deg" ])) (fun u -> [
        400.0 * u
    ])
]

/// A state with its positions moved by up to so many diagonals.
let private beside (random: Random) (data: TrainingSet) (most: float) (state: State) =
    Subjects.changing
        (fun axis x ->
            if Seq.contains axis data.Positions then
                x + most * data.Diagonal * random.Between(-1.0, 1.0)
            else
                x)
        state

let private placed (random: Random) (chance: float) =
    let model = (random.Pick models).Value
    let data, path = model.Data, model.Data.Demonstrations[0]

    let onTheWay most =
        data.Space.PositionOf(beside random data most path[random.Next path.Count])

    let maybe share (change: Placement -> Placement) = random.Maybe (chance * share) change
    let bending = if data.HasProgress then 0.5 else 0.02

    let ball (placement: Placement) =
        placement.WithObstacle(onTheWay 0.03, data.Diagonal * random.Between(0.02, 0.08))

    let placement =
        Placement.Default
        |> maybe 0.4 (fun placement ->
            placement.WithGoal(random.Maybe 0.5 data.Space.PositionOf (beside random data 0.2 data.Goal)))
        |> maybe bending _.WithKeptShape()
        |> maybe bending (fun placement -> placement.WithViaPoint(onTheWay 0.1))
        |> maybe (bending / 2.0) (fun placement -> placement.WithViaPoint(onTheWay 0.1, random.Between(0.1, 0.9)))
        |> maybe 0.6 ball
        |> maybe 0.3 ball

    let start =
        beside random data (random.Pick [ 0.0; 0.02; 0.2 ]) path[random.Pick [ 0; 0; 0; 12 ]]

    model.Place(placement, start), start

let private runs (random: Random) =
    let placing, start = placed random 1.0

    placing
    |> outcome (fun model ->
        let options =
            RunOptions.Default.WithMaxSteps 60
            |> random.Maybe 0.4 _.WithMaxSpeed(30.0)
            |> random.Maybe 0.3 _.WithDisturbance(0.3, 1)

        let live =
            List.scan
                (fun (run: LiveRun) _ -> run.Next(beside random model.Data 0.02 run.Setpoint.Position))
                (LiveRun.Start(model, start))
                [ 1..30 ]

        let ticks =
            if model.Placement.Obstacles.Count = 0 then
                model.Setpoints(start, 17.0, options.WithDisturbance(0.0, 0))
            else
                []

        (model.Data.Paths[1], model.Simulate(start, options), model.ValueGradient(beside random model.Data 0.1 start)),
        (ticks, live |> List.map _.Setpoint))

let private limits (random: Random) (data: TrainingSet) =
    let maybe share (change: MotionLimits -> MotionLimits) = random.Maybe share change
    let flat, turns = data.Space.Flat.Count, (if data.Space.Turns then 0.4 else 0.01)

    let some count low high =
        Array.init (random.Pick [ 1; 1; count ]) (fun _ -> random.Spread(low, high))

    let box, room =
        Box.Around(Array.ofSeq data.Demonstrations), random.Spread(0.01, 5.0)

    let ends (corner: State) offset = [ for axis in data.Space.Flat -> corner[axis] + offset ]

    MotionLimits.None
    |> maybe 0.5 _.WithSpeed(some flat 25.0 150.0)
    |> maybe 0.7 _.WithAcceleration(some flat 80.0 2000.0)
    |> maybe 0.6 _.WithJerk(some flat 1e3 1e5)
    |> maybe turns _.WithTurnSpeed(some 3 2.0 10.0)
    |> maybe turns _.WithTurnAcceleration(some 3 10.0 100.0)
    |> maybe turns _.WithTurnJerk(some 3 100.0 1e4)
    |> maybe 0.3 _.WithLead(random.Spread(1.0, 8.0))
    |> maybe 0.3 _.WithBounds(ends box.Low -room, ends box.High room)

/// Round-off decides at which tick a setpoint that is all but there becomes the goal.
let private isUnderWay (controller: Controller) (sent: Setpoint) =
    controller.Model.Data.Chart.Distance(sent.Position, controller.Model.Data.Goal) > 1e-5

/// A robot that for a while is held, pushed or lost from sight, or has its goal moved.
let private controlled (random: Random) (controller: Controller) (first: ControllerState) =
    let data, d = controller.Model.Data, controller.Model.Data.Dimension
    let begins = random.Between(0.0, 1.3) * controller.Rate

    let ends, trouble =
        begins + random.Spread(0.02, 0.8) * controller.Rate, random.Next 6

    let push = beside random data (random.Spread(0.05, 0.5)) (State.Zero d)
    let moved = controller.WithGoal(beside random data 0.1 data.Goal)

    let next (tick, held: State, state: ControllerState) =
        let inTrouble = float tick >= begins && float tick < ends

        let robot =
            match trouble with
            | 0 when inTrouble -> held
            | 1
            | 2 when inTrouble -> held + push
            | 3 when inTrouble -> nan * held
            | _ -> state.Setpoint.Position

        let active =
            if trouble = 4 && float tick >= begins && moved.IsSuccess then
                moved.Value
            else
                controller

        let sent = state.Setpoint

        if
            tick > int (4.0 * controller.Rate)
            || (state.Status = ControlStatus.Done && float tick > ends)
        then
            None
        else
            let seen = [|
                sent.Position
                sent.Velocity
                sent.Carried
                State.Of(sent.Progress, sent.Time, float sent.Step, float (int state.Status))
            |]

            Some(
                (if isUnderWay active sent then seen else [||]),
                (tick + 1, (if inTrouble then held else sent.Position), active.Tick(state, robot))
            )

    box (Seq.unfold next (0, first.Setpoint.Position, first))

let private control (random: Random) =
    let placing, start = placed random (random.Pick [ 0.0; 0.7 ])

    placing.Then(fun model -> Controller.Create(model, random.Spread(8.0, 150.0), limits random model.Data))
    |> outcome (fun controller ->
        let envelope = Envelope(controller.Model, controller.Rate, controller.Limits)

        controller.Start start
        |> outcome (fun first ->
            (envelope.Window, envelope.Tolerance, log envelope.RoundOff, controller.BufferLength),
            controlled random controller first,
            controller.Setpoints(
                first,
                RunOptions.Default.WithMaxSteps(3).WithDisturbance(random.Pick [ 0.0; 0.5 ], 1)
            )
            |> Seq.filter (isUnderWay controller)))

[<Tests>]
let tests =
    testList "unchanged" [ unchanged "runs" 100 1e-4 runs; mostlyUnchanged 1 "control" 200 1e-4 control ]
