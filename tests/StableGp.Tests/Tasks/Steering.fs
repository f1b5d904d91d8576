/// A controller of the looping sample, and what its tests expect of a run.
module StableGp.Tests.Steering

open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Loops

/// In millimetres, and roomy for the looping sample, whose top speed is under 150.
let limits =
    MotionLimits.none
    |> MotionLimits.withSpeed [ 300.0 ]
    |> MotionLimits.withAcceleration [ 3000.0 ]
    |> MotionLimits.withJerk [ 100_000.0 ]
    |> MotionLimits.withLead 10.0

let under (limits: MotionLimits) =
    Controller.Create(oneLoop.Value, 200.0, limits) |> succeeded

let controller = lazy under limits

let shown () =
    Seq.toArray oneLoop.Value.Data.Demonstrations[0]

let calm = lazy control (fun _ setpoint -> setpoint) controller.Value
let diagonal () = oneLoop.Value.Data.Diagonal

let seconds (run: ControllerState[]) = (Array.last run).Setpoint.Time

let expectPath (run: ControllerState[]) =
    let path = shown ()
    let miss = run |> Seq.map (_.Setpoint.Position >> distanceTo path) |> Seq.max
    Expect.isLessThan miss (0.005 * diagonal ()) "It keeps to the path"

let expectArrival (controller: Controller) (run: ControllerState[]) =
    expectLimits controller (positions run)
    let last = (Array.last run).Setpoint
    Expect.equal (last.Position, last.Velocity.Norm, last.Progress) (controller.Model.Data.Goal, 0.0, 1.0) "The end"

/// A robot that does as it is told, but from one tick to another is measured at a function of where it then was.
let troubled first last (measure: State -> State) =
    let stopped = calm.Value[first].Setpoint.Position

    controller.Value
    |> control (fun tick setpoint ->
        if tick >= first && tick < last then
            measure stopped
        else
            setpoint)
