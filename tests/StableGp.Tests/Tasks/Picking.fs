/// A pick and place, and what a run of one must do.
module StableGp.Tests.Picking

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops

/// One demonstration in x, y, z, qx, qy, qz, qw. It grasps at (0.5, −0.2, 0.05), and lets go at (0.5, 0.2, 0.05).
let picking =
    lazy task (Recordings.Read([ fixture "pick.csv" ], ReadOptions.Task) |> succeeded)

let grasp, release = state [ 0.5; -0.2; 0.05 ], state [ 0.5; 0.2; 0.05 ]

let panda =
    MotionLimits.None
        .WithSpeed(1.7)
        .WithAcceleration(13.0)
        .WithJerk(6500.0)
        .WithTurnSpeed(2.5)
        .WithTurnAcceleration(25.0)
        .WithTurnJerk
        12500.0

/// A pose, and the gripper's value there.
type Row = { Pose: State; Gripper: float }

let rowsOf (setpoints: Setpoint seq) = [|
    for x in setpoints ->
        {
            Pose = x.Position
            Gripper = x.Carried[0]
        }
|]

let stepsOf (model: StableModel) (start: State) = [|
    for x in model.Simulate(start, RunOptions.Default).Waypoints ->
        {
            Pose = x.State
            Gripper = x.Carried[0]
        }
|]

let ticksOf (rate: float) (model: StableModel) (start: State) =
    let controller = Controller.Create(model, rate, panda) |> succeeded

    let run =
        Seq.toArray (controller.Setpoints(controller.Start start |> succeeded, RunOptions.Default))

    Expect.isTrue (Array.last run).IsDone "It arrives"
    rowsOf run

/// The poses at which the gripper has just passed the middle of its range.
let switchesOf (rows: Row[]) =
    let values = rows |> Array.map _.Gripper
    let middle = (Array.min values + Array.max values) / 2.0

    [
        for before, after in Array.pairwise rows do
            if (before.Gripper < middle) <> (after.Gripper < middle) then
                after.Pose
    ]

let positionOf = part 0 3

/// A pose with its hand turned about an axis of the world, for a quaternion with w, x, y and z in these places.
let turned (places: int seq) (axis: State) (angle: float) (pose: State) =
    let at = Seq.toArray places

    let w, v =
        cos (angle * Math.PI / 360.0), axis * (sin (angle * Math.PI / 360.0) / axis.Norm)

    let a, u = pose[at[0]], state [ pose[at[1]]; pose[at[2]]; pose[at[3]] ]

    let cross =
        state [
            for i in 0..2 -> v[(i + 1) % 3] * u[(i + 2) % 3] - v[(i + 2) % 3] * u[(i + 1) % 3]
        ]

    let product = (w * a - v.Dot u) :: List.ofSeq (u * w + v * a + cross)

    pose
    |> Seq.mapi (fun i x -> Array.tryFindIndex ((=) i) at |> Option.fold (fun _ k -> product[k]) x)
    |> State.From

/// Starts in the data's box, widened by 10 cm and from 5 cm above its floor, with the wrist turned by up to 80°.
let randomStarts (count: int) (model: StableModel) =
    let random, all = Random 1, Seq.concat model.Data.Demonstrations |> Seq.toArray

    let coordinate axis =
        let values = all |> Array.map _.Item(axis)
        let low = Array.min values + (if axis = 2 then 0.05 else -0.1)
        low + random.NextDouble() * (Array.max values + 0.1 - low)

    List.init count (fun _ ->
        let axis = state [ for _ in 1..3 -> gaussian random ]

        state (List.init 3 coordinate @ List.ofSeq (part 3 4 (startOf model)))
        |> turned model.Data.Orientations[0] axis (80.0 * random.NextDouble()))

/// In % of the diagonal: the worst miss of a switch, and how far a run goes below the demonstrations. Then the worst
/// miss in degrees. The demonstrations' own switches are found here from their values.
let missesFromRandomStarts (count: int) (rate: float) (model: StableModel) =
    let data = model.Data

    let shown = [
        for path, values in Seq.zip data.Demonstrations data.Carried ->
            switchesOf [| for pose, row in Seq.zip path values -> { Pose = pose; Gripper = row[0] } |]
    ]

    let floor = Seq.concat data.Demonstrations |> Seq.map _.Item(2) |> Seq.min

    let misses, dips, angles =
        List.unzip3 [
            for start in randomStarts count model do
                for placement in [ Placement.Default; Placement.Default.WithKeptShape() ] do
                    let rows = ticksOf rate (model.Place(placement, start) |> succeeded) start
                    let made = switchesOf rows
                    Expect.hasLength made shown[0].Length $"The switches from {start}"

                    let worst (measure: State -> State -> float) =
                        shown |> List.map (List.map2 measure made >> List.max) |> List.min

                    worst (fun a b -> (positionOf a).DistanceTo(positionOf b)),
                    floor - (rows |> Seq.map _.Pose.Item(2) |> Seq.min),
                    worst (fun a b -> degrees (part 3 4 a) (part 3 4 b))
        ]

    100.0 * List.max misses / data.Diagonal, 100.0 * List.max dips / data.Diagonal, List.max angles
