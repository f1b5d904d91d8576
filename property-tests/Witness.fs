/// What an onlooker can check of a run, from its setpoints, its gripper and the robot alone.
module StableGp.PropertyTests.Witness

open System
open Expecto
open StableGp

/// The distance between the positions of two states.
let private distance (axes: int[]) (first: float[]) (second: float[]) =
    let mutable square = 0.0

    for axis in axes do
        square <- square + (first[axis] - second[axis]) * (first[axis] - second[axis])

    sqrt square

/// The angle between two orientations.
let private angle (hand: int[]) (first: float[]) (second: float[]) =
    let mutable apart, opposite = 0.0, 0.0

    for axis in hand do
        apart <- apart + (first[axis] - second[axis]) * (first[axis] - second[axis])
        opposite <- opposite + (first[axis] + second[axis]) * (first[axis] + second[axis])

    4.0 * asin (min 1.0 (sqrt (min apart opposite) / 2.0))

/// Measures how far a setpoint is from its robot, as a share of the lead.
type Leash(controller: Controller) =
    let data = controller.Model.Data

    let positions, hands =
        Seq.toArray data.Positions, [| for hand in data.Orientations -> Seq.toArray hand |]

    // The manual's rule: the angle of equal weight, and at least 0.2 rad beside a position.
    let turnLeads = [|
        for hand in hands ->
            max (controller.Lead / data.Chart.Weights[hand[1]]) (if positions.Length > 0 then 0.2 else 0.0)
    |]

    member _.Share(setpoint: float[], robot: float[]) =
        let mutable share = distance positions setpoint robot / controller.Lead

        for i in 0 .. hands.Length - 1 do
            share <- max share (angle hands[i] setpoint robot / turnLeads[i])

        share

/// The key poses of the demonstration that a controller's run follows.
let keysOf (controller: Controller) =
    let followed = Placing.BentDemonstration controller.Model
    Seq.toArray (controller.Model.KeyPoses().[followed.GetValueOrDefault()])

/// Follows the gripper of a run, and fails if it switches while the hand is not at the key pose that is due.
type Gripper(first: StartedRun) =
    let keys, tolerance = keysOf first.Controller, first.Controller.KeyTolerance
    let positions = Seq.toArray first.Controller.Model.Data.Positions

    /// For each key pose in turn, the states at which the gripper may switch.
    let places = keys |> Array.map (fun key -> [ Seq.toArray key.Pose ])

    let mutable switches =
        keys
        |> Seq.filter (fun key -> key.Progress < first.State.Setpoint.Progress)
        |> Seq.length

    /// How much of its next swing the gripper has made. After the last, that would be the way back.
    let swung (value: float) =
        let key = keys[min switches (keys.Length - 1)]
        let share = (value - key.Before) / (key.After - key.Before)
        if switches < keys.Length then share else 1.0 - share

    /// Whether the latest swing is over, so that a value on the way means the next.
    let mutable isSettled = swung first.State.Setpoint.Carried[0] < 0.35

    member _.SwitchesLeft = keys.Length - switches

    /// Also allows the key poses of another placement.
    member _.Allow(controller: Controller) =
        keysOf controller
        |> Array.iteri (fun i key -> places[i] <- Seq.toArray key.Pose :: places[i])

    /// Allows only this position for a key pose.
    member _.Demand(index: int, position: State) =
        let state = Seq.toArray keys[index].Pose
        positions |> Array.iteri (fun i axis -> state[axis] <- position[i])
        places[index] <- [ state ]

    member _.See(value: float, hand: float[]) =
        if swung value >= (if isSettled then 0.4 else 0.8) then
            if switches = keys.Length then
                failtest "the gripper makes a switch that was not shown"

            let miss = places[switches] |> List.map (distance positions hand) |> List.min
            switches <- switches + 1
            isSettled <- false

            if miss > tolerance * (1.0 + 1e-6) then
                failtest $"switch {switches} is {miss} from its key pose; the tolerance is {tolerance}"

        isSettled <- isSettled || swung value < 0.35
