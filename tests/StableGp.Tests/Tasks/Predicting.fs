/// How well a run with a moved grasp and release predicts a demonstration that was left out.
module StableGp.Tests.Predicting

open System
open StableGp
open StableGp.Testing
open StableGp.Tests.Support

/// A demonstration whose states begin with x, y and z and end with a gripper, and the poses of its grasp and release.
type Shown = {
    Samples: Demonstration
    Grasp: State
    Release: State
}

let placeOf (state: State) = State.From(Seq.take 3 state)

let private poseOf (sample: State) =
    State.From(Seq.take (sample.Dimension - 1) sample)

/// The distance of a point from a polyline.
let distanceFrom (path: State[]) (point: State) =
    path
    |> Seq.pairwise
    |> Seq.map (fun (a, b) ->
        let way = b - a
        let share = Math.Clamp(way.Dot(point - a) / max 1e-300 (way.Dot way), 0.0, 1.0)
        point.DistanceTo(a + way * share))
    |> Seq.min

let private lengths (path: State[]) =
    path
    |> Array.pairwise
    |> Array.scan (fun sum (a, b) -> sum + a.DistanceTo b) 0.0

/// The mean distance of each path from the other, taken evenly along their lengths.
let private apart (first: State[]) (second: State[]) =
    let from (path: State[]) other =
        (path
         |> Array.pairwise
         |> Array.sumBy (fun (a, b) -> a.DistanceTo b * distanceFrom other ((a + b) / 2.0)))
        / Array.last (lengths path)

    (from first second + from second first) / 2.0

let private pathOf (shown: Shown) =
    shown.Samples.States |> Seq.map placeOf |> Seq.toArray

/// The baseline: the demonstration with the nearest grasp and release, and the offsets of its start, grasp, release and
/// end blended along its length.
let private replay (known: Shown list) (wanted: Shown) =
    let square (a: State) (b: State) = (placeOf (a - b)).Norm ** 2.0

    let nearest =
        known
        |> List.minBy (fun x -> square x.Grasp wanted.Grasp + square x.Release wanted.Release)

    let path, along = pathOf nearest, lengths (pathOf nearest)

    let knot (own: State) (target: State) =
        along[Seq.minBy (fun i -> path[i].DistanceTo(placeOf own)) (seq { 0 .. path.Length - 1 })],
        placeOf (target - own)

    let knots = [
        0.0, (pathOf wanted).[0] - path[0]
        knot nearest.Grasp wanted.Grasp
        knot nearest.Release wanted.Release
        Array.last along, path[0] * 0.0
    ]

    path
    |> Array.mapi (fun i point ->
        let (from, first), (until, second) =
            List.pairwise knots |> List.find (fun (_, (until, _)) -> along[i] <= until)

        point + first + (second - first) * ((along[i] - from) / (until - from)))

/// The errors of the run and of the replay.
let errors (model: StableModel) (known: Shown list) (wanted: Shown) =
    let start = poseOf wanted.Samples.States[0]

    let placement =
        Placement.Default.WithKeyPose(KeyPose.Grasp, wanted.Grasp).WithKeyPose(KeyPose.Release, wanted.Release)

    let run =
        (model.Place(placement, start) |> succeeded).Simulate(start, RunOptions.Default)

    apart (run.Path() |> Seq.map placeOf |> Seq.toArray) (pathOf wanted), apart (replay known wanted) (pathOf wanted)

let learn (columns: string seq) (known: Shown list) =
    Recording.From(known |> Seq.map _.Samples).WithColumns(columns).Fit FitOptions.Task
    |> succeeded

/// Generated demonstrations of one object, which lies elsewhere in each.
let generated (set: int) (count: int) =
    let scenario =
        Scenario(ScenarioKind.Picking, 3, count, 120, 0, 8 * set + 4 + set % 4).WithHands(1).WithSwitches 2

    let recording = scenario.ToRecording()

    recording.Columns,
    [
        for index, samples in Seq.indexed recording.Demonstrations do
            let contacts = Seq.toArray (scenario.Contacts index)

            {
                Samples = samples
                Grasp = contacts[0]
                Release = contacts[1]
            }
    ]

/// The five demonstrations of the fixture, in which the gripper jumps while the hand rests.
let fivePlaces () =
    let options =
        IO.ReadOptions.Task.WithColumns [ "3"; "4"; "5"; "6"; "7"; "8"; "9"; "10" ]

    let recording =
        IO.Recordings.Read(fixture "grasps/five_places.csv", options) |> succeeded

    recording.Columns,
    [
        for samples in recording.Demonstrations do
            let switches =
                samples.States
                |> Seq.pairwise
                |> Seq.filter (fun (a, b) -> a[7] <> b[7])
                |> Seq.map (snd >> poseOf)
                |> Seq.toArray

            {
                Samples = samples
                Grasp = switches[0]
                Release = switches[1]
            }
    ]

let subsets (size: int) (items: 'T list) =
    let withOrWithout item (smaller: 'T list list) = [
        for others in smaller do
            if others.Length < size then
                item :: others

        yield! smaller
    ]

    List.foldBack withOrWithout items [ [] ]
    |> List.filter (fun subset -> subset.Length = size)
