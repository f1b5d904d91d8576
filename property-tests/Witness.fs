/// What an onlooker can check of a run, from its setpoints, its gripper and the robot alone.
module StableGp.PropertyTests.Witness

open System
open Expecto
open StableGp

/// The distance between the positions of two states.
let private distance (axes: int[]) (first: float[]) (second: float[]) =
    let mutable square = 0.0

    for axis in axes do
        square <- square + (first[axis] - second[axis]) ** 2.0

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

/// Follows the gripper of a run, and fails if it switches while the hand is not at the key pose that is due.
type Gripper(first: Controller, value: float) =
    let data = first.Model.Data
    let positions = Seq.toArray data.Positions

    let values = [|
        for rows in data.Carried do
            for row in rows -> row[0]
    |]

    let low, high = Array.min values, Array.max values
    let beginsLow = value < (low + high) / 2.0

    /// For each key pose in turn, the places at which the gripper may switch.
    let places = Collections.Generic.Dictionary<int, float[] list>()

    let mutable switches, isSettled = 0, true

    /// How much of its next swing the gripper has made.
    let swung (value: float) =
        let share = (value - low) / (high - low)

        if (switches % 2 = 0) = beginsLow then
            share
        else
            1.0 - share

    member _.Switches = switches

    /// Also allows the key poses of a model.
    member _.Allow(model: StableModel) =
        for key in Seq.concat (model.KeyPoses()) do
            let known =
                places.TryGetValue key.Number
                |> fun (isKnown, all) -> if isKnown then all else []

            places[key.Number] <- Seq.toArray key.Pose :: known

    /// Allows only this position for a key pose.
    member _.Demand(number: int, position: State) =
        let state = Array.zeroCreate data.Dimension
        positions |> Array.iteri (fun i axis -> state[axis] <- position[i])
        places[number] <- [ state ]

    /// A resumed run may take back a switch that was less than half made.
    member _.Resume(before: float, after: float) =
        if not isSettled && swung after > 0.8 && swung before > 0.45 then
            switches <- switches - 1
            isSettled <- true

    member _.See(value: float, hand: float[]) =
        if swung value >= (if isSettled then 0.4 else 0.8) then
            switches <- switches + 1
            isSettled <- false

            if not (places.ContainsKey switches) then
                failtest $"the gripper makes switch {switches}, which was not shown"

            let miss = places[switches] |> List.map (distance positions hand) |> List.min

            if miss > first.KeyTolerance * (1.0 + 1e-6) then
                failtest $"switch {switches} is {miss} from its key pose; the tolerance is {first.KeyTolerance}"

        isSettled <- isSettled || swung value < 0.35
