/// Generated arms on generated tasks: whatever is measured, no limit of a joint or of the hand is passed.
module StableGp.PropertyTests.Arms

open System
open Expecto
open StableGp
open StableGp.Testing

let private sometimes (random: Random) (chance: float) = random.NextDouble() < chance

let private toVector (state: State) = Vec3(state[0], state[1], state[2])

/// Three to eight joints about any axes, of which some slide, turn without end, or lack a limit.
let private generatedArm (random: Random) =
    let limit low high =
        if sometimes random 0.15 then
            JointLimit.None
        else
            JointLimit(10.0 ** random.Between(low, high), "generated")

    let link () =
        let angle () = random.Between(-3.0, 3.0)
        let rotation = Quat.FromRollPitchYaw(angle (), angle (), angle ())
        Transform(toVector (random.Between(0.05, 0.35) * random.Direction 3), rotation)

    let joint index =
        let kind, reach =
            match random.Next 8 with
            | 0 -> JointKind.Prismatic, 0.4
            | 1 -> JointKind.Continuous, infinity
            | _ -> JointKind.Revolute, random.Between(1.0, 3.0)

        Joint(
            $"joint{index}",
            kind,
            link (),
            toVector (random.Direction 3),
            LowerEnd = JointLimit(-reach, "generated"),
            UpperEnd = JointLimit(reach, "generated"),
            Speed = limit -0.3 0.7,
            Acceleration = limit 0.0 1.5,
            Jerk = limit 1.0 3.5
        )

    Arm("root", "tip", ValueList(List.init (pick random [| 3; 5; 6; 6; 7; 7; 8 |]) joint), link ())

/// A model of a motion through four postures, which may cross singularities. A gripper switches at the inner two.
let private generatedModel (random: Random) (arm: Arm) =
    let posture () =
        State.From [ for joint in arm.Joints -> min joint.Upper 1.0 * random.Between(-0.95, 0.95) ]

    let middle = posture ()
    let postures = Array.init 4 (fun _ -> 0.5 * (middle + posture ()))
    let isOfJoints = arm.Joints.Count < 6 || sometimes random 0.4

    let row (time: float) =
        let leg = min 2 (int time)
        let share = min 1.0 (1.2 * (time - float leg))

        let joints =
            postures[leg]
            + share * share * (3.0 - 2.0 * share) * (postures[leg + 1] - postures[leg])

        let gripper = if time > 0.9 && time < 1.9 then 0.0 else 1.0
        State.From(Seq.append (if isOfJoints then joints else arm.Pose joints) [ gripper ])

    let names =
        if isOfJoints then
            [ for joint in arm.Joints -> joint.Name ]
        else
            [ "x"; "y"; "z"; "qw"; "qx"; "qy"; "qz" ]

    let times = [ for i in 0..90 -> float i / 30.0 ]
    let demo = Demonstration.From(List.map row times).WithTimes times
    Recording.From([ demo ]).WithColumns(names @ [ "gripper" ]).Fit(FitOptions.Task).Value, postures[0]

let private position (state: State) = State.From(Seq.take 3 state)

let private movedKey (random: Random) (hand: StableModel) =
    let key = pick random (Array.ofSeq (hand.KeyPoses()[0]))

    let place =
        position key.Pose
        + random.Between(0.0, 0.15) * hand.Data.Diagonal * random.Direction 3

    Placement.Default.WithKeyPose(key.Number, place, random.Between(-10.0, 10.0))

/// Limits of the hand, bounds that hug the motion, a moved key pose and a ball, each sometimes.
let private generatedRun (random: Random) (mounted: RunSpecification) =
    let data = mounted.Model.Data
    let path = data.Demonstrations[0] |> Seq.map position |> Seq.toArray
    let size low high = 10.0 ** random.Between(low, high)

    let maybe chance (change: 'T -> 'T) (value: 'T) =
        if sometimes random chance then change value else value

    let ends choose sign = [
        for axis in 0..2 ->
            choose (path |> Array.map _.Item(axis))
            + sign * pick random [| 1e-3; 0.05; 0.2 |]
    ]

    let limits =
        MotionLimits.None
        |> maybe 0.5 _.WithSpeed(size -0.7 0.3).WithAcceleration(size 0.0 1.0).WithJerk(size 1.0 3.0)
        |> maybe 0.5 _.WithTurnSpeed(size -0.2 0.5).WithTurnAcceleration(size 0.3 1.3).WithTurnJerk(size 1.5 3.0)
        |> maybe 0.4 _.WithBounds(ends Array.min -1.0, ends Array.max 1.0)
        |> maybe 0.3 _.WithLead(data.Diagonal * size -1.3 -0.7)

    let radius = max 0.004 (0.04 * data.Diagonal)

    let placement =
        Placement.Default
        |> maybe 0.4 (fun _ -> movedKey random mounted.Model)
        |> maybe 0.3 _.WithObstacle(pick random path + radius * random.Direction 3, radius)

    mounted.WithLimits(limits).WithPlacement(placement).WithRate(size 1.0 2.4)

type private Trouble =
    | Lagging
    | Held
    | Pushed
    | Failing
    | Rescaled
    | Moved

/// The answers of a closed loop whose trouble comes to an end.
let private closedLoop (random: Random) (trouble: Trouble) (started: StartedRun) (arm: Arm) =
    let mutable controller = started.Controller

    let buffer, output =
        controller.Copy started.State, Array.zeroCreate controller.OutputLength

    let begins = controller.Rate * random.Between(0.0, 4.0)
    let ends = begins + controller.Rate * random.Between(0.0, 2.0)
    let answers = ResizeArray [ started.State.Setpoint ]
    let mutable robot, status = answers[0].Joints, ControlStatus.Moving

    while float answers.Count < ends + 2.0
          || not (status = ControlStatus.Done || status = ControlStatus.Blocked) do
        let inTrouble = float answers.Count >= begins && float answers.Count < ends
        let strikes = inTrouble && sometimes random (5.0 / controller.Rate)
        let sent = answers[answers.Count - 1].Joints

        let anywhere size =
            State.From [ for _ in sent -> size * random.Between(-1.0, 1.0) ]

        robot <-
            match trouble with
            | Lagging -> robot + min 1.0 (15.0 / controller.Rate) * (sent - robot)
            | Pushed when strikes -> sent + anywhere (10.0 ** random.Between(-1.5, 0.5))
            | Pushed
            | Held when inTrouble -> robot
            | _ -> sent

        if trouble = Rescaled && (strikes || not inTrouble) then
            controller.SetSpeedScale(
                Span buffer,
                if strikes then
                    pick random [| 0.0; 0.3; 2.0; 4.0 |]
                else
                    1.0
            )

        if trouble = Moved && strikes then
            let changed =
                controller.WithChange(Span buffer, movedKey random started.Controller.Model)

            controller <- if changed.IsSuccess then changed.Value else controller

        let measured =
            if trouble = Failing && inTrouble && sometimes random 0.5 then
                nan * robot
            else
                robot

        status <- controller.Tick(Span buffer, measured.Span, Span output)
        answers.Add(controller.Setpoint(Span buffer, ReadOnlySpan output))

        if trouble = Held then
            let lead =
                (position (arm.Pose robot)).DistanceTo(position (arm.Pose answers[answers.Count - 1].Joints))

            Expect.isLessThanOrEqual lead controller.Lead "A held hand is within the lead"

        if answers.Count > 500_000 then
            failtest $"It does not end: {status}, {controller.Reason(Span buffer)}"

    Array.ofSeq answers, status, controller.Reason(Span buffer)

let private expectJointLimits (rate: float) (arm: Arm) (answers: Setpoint[]) =
    for index, joint in Seq.indexed arm.Joints do
        let values = answers |> Array.map _.Joints[index]
        Expect.isTrue (Array.min values >= joint.Lower && Array.max values <= joint.Upper) $"{joint.Name}'s range"

        let atRest =
            Array.concat [ Array.create 3 values[0]; values; Array.create 3 (Array.last values) ]

        (atRest, [ joint.MaxSpeed; joint.MaxAcceleration; joint.MaxJerk ])
        ||> List.fold (fun series limit ->
            let rates = series |> Array.pairwise |> Array.map (fun (a, b) -> rate * (b - a))
            Expect.isLessThanOrEqual (rates |> Seq.map abs |> Seq.max) limit $"{joint.Name}'s limit"
            rates)
        |> ignore

/// How each of the runs of one arm ended, or None for each that was refused.
let private runsOf (seed: int) =
    let random = Random seed
    let arm = generatedArm random
    let model, start = generatedModel random arm
    let mounted = RunSpecification.Of(model).WithArm(arm).Value

    [
        for _ in 1..5 do
            let run = generatedRun random mounted
            let started = run.Start start

            if not started.IsSuccess then
                None
            else
                for trouble in [ Lagging; Held; Pushed; Failing; Rescaled; Moved ] do
                    try
                        let answers, status, reason = closedLoop random trouble started.Value arm
                        let hand = StateList.From(answers |> Seq.map (fun answer -> arm.Pose answer.Joints))
                        expectJointLimits run.Rate.Value arm answers
                        Expect.isEmpty (LimitCheck.Breaches(started.Value.Controller, hand)) "The hand's limits"

                        // Only a new way, after a push or a move, can turn out to be one that the arm cannot go.
                        if status = ControlStatus.Blocked && started.Value.State.Status <> status then
                            Expect.contains [ Pushed; Moved ] trouble reason
                            Expect.isNotEmpty reason "It says why"

                        Some status
                    with error ->
                        failtest $"Seed {seed}, {trouble}: {error}"
    ]

[<Tests>]
let tests =
    // STABLEGP_RUNS=1000000 makes this part of the long run.
    test "no generated run of an arm passes a limit, and each is done or says why not" {
        let first = setting "STABLEGP_SEED" 1

        let ends =
            List.collect runsOf [ first .. first + setting "STABLEGP_RUNS" 3000 / 400 - 1 ]

        let count ending =
            ends |> List.filter ((=) ending) |> List.length

        let arrived, blocked =
            count (Some ControlStatus.Done), count (Some ControlStatus.Blocked)

        Expect.isGreaterThan arrived (ends.Length / 2) "Most arrive"
        printfn $"{arrived + blocked} runs of arms kept their limits; {blocked} were blocked, {count None} refused"
    }
