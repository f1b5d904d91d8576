/// Runs of arms, and what they must keep. Nothing here shares a formula with the controller.
module StableGp.Tests.Driving

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Chains

let pickPath = Path.Combine(repository, "examples/expecto/pick.csv")

/// A pick and place in x, y, z, qw, qx, qy, qz, which grasps at (0.5, −0.25, 0.025).
let pick =
    lazy
        ((Recordings.Read([ pickPath ], ReadOptions.Task) |> succeeded).Fit FitOptions.Task
         |> succeeded)

let home =
    State.Of(0, -Math.PI / 4.0, 0, -0.75 * Math.PI, 0, Math.PI / 2.0, Math.PI / 4.0)

let specify (model: StableModel) (arm: Arm) =
    RunSpecification.Of(model).WithRate(1000.0).WithArm arm |> succeeded

let withGrasp (place: State) (degrees: float) (run: RunSpecification) =
    run.WithPlacement(run.Placement.WithKeyPose(1, place, degrees))

/// Where the first demonstration begins.
let firstStart (run: RunSpecification) =
    run.StartAt(run.Model.Data.Demonstrations[0][0]) |> succeeded

/// The setpoints for a robot that obeys.
let obeyed (started: StartedRun) =
    Seq.toArray (started.Controller.Setpoints(started.State, RunOptions.Default))

/// The first three backward differences of a run from rest to rest, given the change in each tick.
let differences (rate: float) (changes: State[]) =
    let next (rows: State[]) =
        let rest = 0.0 * rows[0]

        Array.concat [ [| rest |]; rows; [| rest |] ]
        |> Array.pairwise
        |> Array.map (fun (a, b) -> rate * (b - a))

    let speeds = changes |> Array.map (fun change -> rate * change)
    [ speeds; next speeds; next (next speeds) ]

/// The greatest share of its limit that any joint's speed, acceleration or jerk reaches. No range may be left.
let jointShare (rate: float) (arm: Arm) (joints: State[]) =
    for index, joint in Seq.indexed arm.Joints do
        if
            joints
            |> Array.exists (fun row -> not (joint.Lower <= row[index] && row[index] <= joint.Upper))
        then
            failtest $"{joint.Name} leaves its range"

    let limits: (Joint -> float) list = [ _.MaxSpeed; _.MaxAcceleration; _.MaxJerk ]

    let changes = Array.pairwise joints |> Array.map (fun (a, b) -> b - a)

    List.max [
        for limit, rows in List.zip limits (differences rate changes) do
            for index, joint in Seq.indexed arm.Joints ->
                (rows |> Seq.map (fun row -> abs row[index]) |> Seq.max) / limit joint
    ]

/// The same for the limits on the norms of the hand that the joints move.
let handShare (rate: float) (arm: Arm) (limits: MotionLimits) (joints: State[]) =
    let moves =
        joints
        |> Array.map arm.Pose
        |> Array.pairwise
        |> Array.map (fun (a, b) -> displacement a b)

    let given = [
        limits.Speed, limits.TurnSpeed
        limits.Acceleration, limits.TurnAcceleration
        limits.Jerk, limits.TurnJerk
    ]

    let greatest first (rows: State[]) =
        rows
        |> Seq.map (fun x -> sqrt (x[first] ** 2.0 + x[first + 1] ** 2.0 + x[first + 2] ** 2.0))
        |> Seq.max

    List.max [
        yield 0.0
        for (flat, turning), rows in List.zip given (differences rate moves) do
            for most in flat -> greatest 0 rows / most
            for most in turning -> greatest 3 rows / most
    ]

/// The poses of the same run without an arm and without limits.
let handPath (run: RunSpecification) (start: State) =
    let free =
        RunSpecification.Of(run.Model).WithPlacement(run.Placement).WithRate 1000.0

    free.Start(run.Arm.Pose start) |> succeeded |> obeyed

/// The greatest distance and angle of the hand from the pose that a path has at the same progress.
let offPath (arm: Arm) (path: Setpoint[]) (run: Setpoint[]) =
    let progress = path |> Array.map _.Progress

    let gaps = [|
        for setpoint in run do
            let found = Array.BinarySearch(progress, setpoint.Progress)
            let after = Math.Clamp((if found < 0 then ~~~found else found), 1, path.Length - 1)
            let span = progress[after] - progress[after - 1]

            let share =
                if span > 0.0 then
                    (setpoint.Progress - progress[after - 1]) / span
                else
                    0.0

            let wanted =
                path[after - 1].Position
                + share * (path[after].Position - path[after - 1].Position)

            let hand = arm.Pose setpoint.Joints
            (position hand).DistanceTo(position wanted), (turn hand wanted).Norm
    |]

    Array.max (Array.map fst gaps), Array.max (Array.map snd gaps)

/// Expects a run to arrive within all limits, with its hand's columns where its joints put the hand.
let expectSound (run: RunSpecification) (setpoints: Setpoint[]) =
    let rate, joints = run.Rate.Value, setpoints |> Array.map _.Joints
    Expect.isTrue (Array.last setpoints).IsDone "It arrives"
    Expect.isLessThanOrEqual (jointShare rate run.Arm joints) 1.0 "The joints keep their limits"
    Expect.isLessThanOrEqual (handShare rate run.Arm run.Limits joints) 1.0 "The hand keeps its limits"

    for setpoint in
        setpoints[.. setpoints.Length - 1]
        |> Array.chunkBySize 50
        |> Array.map Array.last do
        let gap =
            (position (run.Arm.Pose setpoint.Joints)).DistanceTo(position setpoint.Position)

        Expect.isLessThan gap 1e-12 "The hand is where the joints put it"

/// A model of a motion that goes through six postures in 6 s. A gripper closes at the third and opens at the fifth.
let jointModel (names: string list) (postures: State list) =
    let row (time: float) =
        let leg = min 4 (int (time / 1.2))
        let share = Math.Clamp((time - 1.2 * float leg - 0.15) / 0.9, 0.0, 1.0)

        let joints =
            postures[leg]
            + share * share * (3.0 - 2.0 * share) * (postures[leg + 1] - postures[leg])

        State.From(Seq.append joints [ (if time > 2.4 && time < 4.8 then 0.0 else 100.0) ])

    let times = [ for i in 0..180 -> float i / 30.0 ]
    let demo = Demonstration.From(List.map row times).WithTimes times

    Recording.From([ demo ]).WithColumns(names @ [ "gripper.pos" ]).Fit FitOptions.Task
    |> succeeded
