/// The pick and place of the examples, and loops that run it.
module StableGp.Tests.Tabletop

open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Loops
open StableGp.Tests.Picking

/// Three demonstrations in x, y, z, qw, qx, qy, qz. The gripper is open at 0.08, and holds the block at 0.03.
let tabletop =
    lazy
        let file = Path.Combine(__SOURCE_DIRECTORY__, "../../../examples/expecto/pick.csv")
        task (Recordings.Read([ file ], ReadOptions.Task) |> succeeded)

let keyPosition (number: int) =
    positionOf (tabletop.Value.KeyPoses().[0].[number - 1].Pose)

/// A controller at 100 Hz, placed for the first demonstration's start.
let onTable (limits: MotionLimits) =
    let placed =
        tabletop.Value.Place(Placement.Default, startOf tabletop.Value) |> succeeded

    Controller.Create(placed, 100.0, limits) |> succeeded

let isClosed (run: ControllerState) = run.Setpoint.Carried[0] < 0.055

let withHeight (z: float) (pose: State) =
    pose |> Seq.mapi (fun axis x -> if axis = 2 then z else x) |> State.From

/// The states of a run until it is done, or for so many ticks. Before each tick, a script may change the controller and
/// the run, and says what is measured.
let scripted (ticks: int) (first: Controller) (start: State) script =
    let states = ResizeArray [ first.Start start |> succeeded ]
    let mutable controller = first

    while states.Count <= ticks && states[states.Count - 1].Status <> ControlStatus.Done do
        let (next: Controller), run, (measured: State) =
            script (states.Count - 1) controller states[states.Count - 1]

        controller <- next
        states.Add(next.Tick(run, measured))

    states.ToArray()

/// The same from the first demonstration's start, for a robot that is a function of the tick and the run.
let measuredBy (ticks: int) (robot: int -> ControllerState -> State) (controller: Controller) =
    scripted ticks controller (startOf controller.Model) (fun tick same run -> same, run, robot tick run)

let obeyed (controller: Controller) =
    controller |> measuredBy 100_000 (fun _ run -> run.Setpoint.Position)

let expectDone (run: ControllerState[]) =
    Expect.equal (Array.last run).Status ControlStatus.Done "It ends"

let switchPositions (run: ControllerState[]) =
    switchesOf (rowsOf (run |> Seq.map _.Setpoint)) |> List.map positionOf
