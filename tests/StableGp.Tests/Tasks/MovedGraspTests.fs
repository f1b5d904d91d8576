/// What a run does when its grasp and release are moved, and what thinning leaves of them.
module StableGp.Tests.MovedGraspTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Testing
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Predicting

let private none = Placement.Default

let private preopen =
    lazy task (Recordings.Read(fixture "grasps/preopen.csv", ReadOptions.Task) |> succeeded)

let private five = lazy fivePlaces ()
let private fiveModel = lazy learn (fst five.Value) (snd five.Value)

/// Twice the angle of a quaternion's (w, z) or (x, y), which is a hand's turn about z up to a constant.
let private yaw (pose: State) =
    2.0
    * (if Double.Hypot(pose[3], pose[6]) > Double.Hypot(pose[4], pose[5]) then
           atan2 pose[6] pose[3]
       else
           atan2 pose[5] pose[4])

/// The points of a path within its last 5 cm before a step, with the point at 5 cm.
let private lastFiveCentimetres (path: State[]) (step: int) =
    let behind = path[..step] |> Array.rev

    let travelled =
        Array.pairwise behind
        |> Array.scan (fun sum (later: State, earlier) -> sum + later.DistanceTo earlier) 0.0

    let beyond = travelled |> Array.findIndex (fun length -> length >= 0.05)

    let share =
        (0.05 - travelled[beyond - 1]) / (travelled[beyond] - travelled[beyond - 1])

    [
        yield! behind[.. beyond - 1]
        behind[beyond - 1] + share * (behind[beyond] - behind[beyond - 1])
    ]

/// The greatest distance of a run's approaches, by steps and by ticks, from those of its demonstration, moved rigidly.
let private approachMiss (model: StableModel) (random: Random) =
    let moves = [
        for key, name in [ KeyPose.Grasp, "grasp"; KeyPose.Release, "release" ] do
            let reference =
                model.KeyPoses()
                |> Seq.concat
                |> Seq.find (fun pose -> pose.Name = name && pose.IsReference)

            let offset =
                State.Of(
                    Seeded.Between(random, -0.15, 0.15),
                    Seeded.Between(random, -0.15, 0.15),
                    Seeded.Between(random, 0.0, 0.05)
                )

            key, name, placeOf reference.Pose + offset, Seeded.Between(random, -60.0, 60.0)
    ]

    let placement =
        moves
        |> List.fold (fun (sum: Placement) (key, _, place, turn) -> sum.WithKeyPose(key, place, turn)) none

    let start =
        startOf model
        |> Seq.mapi (fun i x -> if i < 3 then x + Seeded.Between(random, -0.1, 0.1) else x)
        |> State.From

    let placed = model.Place(placement, start) |> succeeded
    let run = placed.Simulate(start, RunOptions.Default).Path() |> Seq.toArray
    let controller = Controller.Create(placed, 100.0, MotionLimits.None) |> succeeded

    let ticks =
        controller.Setpoints(controller.Start start |> succeeded, RunOptions.Default)
        |> Seq.toArray

    let demo = (Placing.BentDemonstration placed).Value
    let progress = model.Data.Progress[demo]
    let shown = model.Data.Demonstrations[demo] |> Seq.map placeOf |> Seq.toArray

    List.max [
        for _, name, place, turn in moves do
            let own = model.KeyPoses().[demo] |> Seq.find (fun pose -> pose.Name = name)

            let step = progress |> Seq.findIndex (fun at -> at >= own.Progress)

            let angle =
                if start.Dimension > 3 then
                    yaw run[step] - yaw own.Pose
                else
                    turn * Math.PI / 180.0

            let setpoints = [|
                for tick in ticks do
                    if tick.Progress <= progress[step] then
                        placeOf tick.Position
            |]

            for point in lastFiveCentimetres shown step do
                let d = point - placeOf own.Pose

                let turned =
                    State.Of(cos angle * d[0] - sin angle * d[1], sin angle * d[0] + cos angle * d[1], d[2])

                distanceFrom (Array.map placeOf run[..step]) (place + turned)
                distanceFrom setpoints (place + turned)
    ]

/// The mean errors of the run and of the replay, in millimetres.
let private compare (name: string) (cases: (float * float) list) =
    let run, replay =
        1000.0 * List.averageBy fst cases, 1000.0 * List.averageBy snd cases

    report $"{name}, run" run
    report $"{name}, replay" replay
    Expect.isLessThan run replay $"{name}: the run is nearer than the replay"
    run

/// So many picks in a row at 50 Hz, each taking 6 s, and where the gripper switches.
let private manyPicks (count: int) =
    let random = Random 1

    let places =
        Array.init (2 * count + 2) (fun _ ->
            State.Of(Seeded.Between(random, 0.3, 0.6), Seeded.Between(random, -0.3, 0.3), 0.03))

    let samples = [
        for k in 0 .. 2 * count do
            for i in 0..149 do
                let u = Math.Clamp((float i - 15.0) / 120.0, 0.0, 1.0)
                let s = u ** 3.0 * (10.0 - 15.0 * u + 6.0 * u * u)

                let lifted =
                    places[k]
                    + (places[k + 1] - places[k]) * s
                    + State.Of(0.0, 0.0, 0.6 * s * (1.0 - s))

                State.From(Seq.append lifted [ float (k % 2) ])
    ]

    Recording.From([ Demonstration.From(samples).WithSampleInterval 0.02 ]).WithColumns [ "x"; "y"; "z"; "gripper" ],
    places[1 .. 2 * count]

let private keysOf (data: TrainingSet) = GripperKeys.Of(data, 0)

[<Tests>]
let tests =
    testList "moved grasps" [
        test "the last 5 cm of each approach are the demonstrated ones, moved rigidly" {
            let random = Random 1

            let models = [
                preopen.Value
                for seed in 0 .. (if showsFigures then 99 else 7) do
                    task (
                        Scenario(ScenarioKind.Picking, 3, 1 + seed % 3, 120, 0, seed)
                            .WithHands(seed / 2 % 2)
                            .WithSwitches(2)
                            .ToRecording()
                    )
            ]

            let misses = [
                for model in models ->
                    List.max [
                        for _ in 1 .. (if showsFigures then 20 else 3) -> 1000.0 * approachMiss model random
                    ]
            ]

            expectAtMost "approach on preopen.csv, mm" 2.0 misses.Head
            expectAtMost "approach on generated picks, mm" 2.0 (List.max misses.Tail)
        }

        test "a turned grasp is one pose from every start, on the demonstration with the nearest grasp" {
            let model = fiveModel.Value

            let reference =
                model.KeyPoses()
                |> Seq.concat
                |> Seq.find (fun key -> key.Name = "grasp" && key.IsReference)

            for key, place, demo in
                [
                    1, State.Of(0.55, -0.2, 0.025), 4
                    KeyPose.Grasp, State.Of(0.41, -0.12, 0.025), 2
                ] do
                for start in
                    State.Of(0.33, -0.068, 0.45, 0.0, 1.0, 0.0, 0.0)
                    :: [ for path in model.Data.Demonstrations -> path[0] ] do
                    let placed = model.Place(none.WithKeyPose(key, place, 30.0), start) |> succeeded

                    let closed =
                        placed.Simulate(start, RunOptions.Default).Waypoints
                        |> Seq.find (fun x -> x.Carried[0] < 0.05)

                    Expect.equal (Placing.BentDemonstration(placed)) (Nullable demo) "The demonstration"
                    expectNear 1e-4 "the place" ((placeOf closed.State).DistanceTo place) 0.0

                    expectNear
                        1e-3
                        "the turn"
                        (Math.IEEERemainder(yaw closed.State - yaw reference.Pose, Math.Tau))
                        (Math.PI / 6.0)
        }

        test "a grasp moves during a run, by either of its keys, and the early opening moves with it" {
            let model = preopen.Value
            let first, second = State.Of(0.45, -0.3, 0.025), State.Of(0.6, -0.1, 0.025)

            let specification =
                RunSpecification.Of(model).WithRate(100.0).WithPlacement(none.WithKeyPose(2, first))

            let started = specification.Start(startOf model) |> succeeded

            let go (controller: Controller) =
                Seq.unfold (fun state -> Some(state, controller.Tick(state, state.Setpoint.Position)))

            let early = go started.Controller started.State |> Seq.item 30

            let changed =
                started.Controller.WithChange(early, none.WithKeyPose(KeyPose.Grasp, second))
                |> succeeded

            let run =
                go changed early
                |> Seq.takeWhile (fun state -> state.Status <> ControlStatus.Done)
                |> Seq.truncate 5000
                |> Seq.toList

            let switches = [
                for before, after in List.pairwise run do
                    if before.Setpoint.Carried <> after.Setpoint.Carried then
                        after
            ]

            let opening, closing = switches[0].Setpoint.Position, switches[1].Setpoint.Position
            expectNear 0.005 "it opens above the object" ((at opening[0] opening[1]).DistanceTo(at 0.6 -0.1)) 0.0
            expectNear 1e-3 "it closes on it" ((placeOf closing).DistanceTo second) 0.0

            let late =
                changed.WithChange(switches[0], none.WithKeyPose(KeyPose.Grasp, first))
                |> succeeded

            Expect.sequenceEqual late.Ignored [ "key pose grasp stays where it was: its approach has begun" ] "Too late"
        }

        test "the tool takes the names, lists them with their reasons, and marks them" {
            inFolder (fun folder ->
                let run = Shell.run folder >> Shell.expectDone
                IO.File.Copy(fixture "grasps/preopen.csv", IO.Path.Combine(folder, "pick.csv"))
                run "fit pick.csv --preset task --gripper gripper:low -o pick.json" |> ignore
                let listing = (run "inspect pick.json").Out

                for words in
                    [
                        "grasp *"
                        "closes on an object"
                        "opens on no object"
                        "low end, as --gripper says"
                    ] do
                    Expect.stringContains listing words "inspect"

                let _, rows = Shell.table (run "simulate pick.json --key grasp=0.6,-0.1,0.025").Out
                let opened = rows |> Array.skipWhile (fun row -> Array.last row < 0.05)
                let closed = opened |> Array.find (fun row -> Array.last row < 0.05)
                expectNear 1e-3 "the grasp" (State.From(closed[3..5]).DistanceTo(State.Of(0.6, -0.1, 0.025))) 0.0
                run "plot pick.json -o pick.svg" |> ignore

                for words in [ ">grasp<"; ">release<"; "closed at its low end" ] do
                    Expect.stringContains (Shell.read folder "pick.svg") words "plot")
        }

        test "a demonstration's own start, grasp and release give it back" {
            let model = fiveModel.Value

            for path, keys in Seq.zip model.Data.Demonstrations (model.KeyPoses()) do
                let placement =
                    none.WithKeyPose(KeyPose.Grasp, keys[0].Pose).WithKeyPose(KeyPose.Release, keys[1].Pose)

                let run =
                    (model.Place(placement, path[0]) |> succeeded).Simulate(path[0], RunOptions.Default).Path()

                Expect.isLessThan (Seq.map2 (fun (a: State) b -> a.DistanceTo b) run path |> Seq.max) 1e-6 "Every step"
        }

        test "a start at just the progress of a key pose still has it ahead" {
            let model = fiveModel.Value

            for demo, keys in Seq.indexed (model.KeyPoses()) do
                let start = State.From(Seq.append (startOf model) [ keys[0].Progress ])
                let grasp = (model.Place(none, start) |> succeeded).KeyPoses().[demo].[0]
                expectNear 1e-9 "the grasp" (grasp.Pose.DistanceTo keys[0].Pose) 0.0
        }

        test "five places: more demonstrations predict a left-out one better, and better than a replay" {
            let columns, all = five.Value

            let errorsOf count =
                compare $"five places, {count} known" [
                    for known in subsets count all do
                        let model = learn columns known
                        for wanted in List.except known all -> errors model known wanted
                ]

            Expect.isDescending (List.map errorsOf [ 1; 3; 4 ]) "The errors"
        }

        test "generated sets: more demonstrations predict a left-out one better, and better than a replay" {
            // Each demonstration is predicted from those after it, in a ring of eleven.
            let errorsOf count =
                compare $"generated, {count} known" [
                    for set in 0 .. (if showsFigures then 9 else 1) do
                        let columns, all = generated set 11

                        for left in 0 .. (if showsFigures then 10 else 1) do
                            let known = [ for k in 1..count -> all[(left + k) % 11] ]
                            errors (learn columns known) known all[left]
                ]

            Expect.isDescending (List.map errorsOf [ 1; 3; 10 ]) "The errors"
        }

        test "thinning keeps each of 150 picks in its place, and the time that they take" {
            let recording, places = manyPicks 150
            let data = recording.Prepare PrepareOptions.Task |> succeeded
            Expect.equal (Seq.last (keysOf data)).Name "release150" "All are there"

            for key, place in Seq.zip (keysOf data) places do
                Expect.isLessThan (key.Pose.DistanceTo place) 1e-3 key.Name

            expectNear 0.01 "seconds" (float data.PairCount * data.TimeStep) 903.0
        }

        test "a gripper that switches on the move does so in its recorded place, whatever the stride" {
            for gripper in
                [
                    (fun u -> if u < 0.3325 then 0.0 else 1.0)
                    (fun u -> Math.Clamp((u - 0.3125) / 0.04, 0.0, 1.0) + 1e-6 * u)
                ] do
                for options in
                    [
                        PrepareOptions.Task
                        PrepareOptions.Task.WithStride 7
                        PrepareOptions.Task.WithStride 40
                    ] do
                    let data =
                        (recorded "x,y,gripper" (fun k u -> [ u; k * (1.0 - u) / 10.0; gripper u ])).Prepare options
                        |> succeeded

                    Expect.isLessThan (abs ((keysOf data).[0].Pose[0] - 0.3325)) 1.1e-3 $"With {options.Stride}"
        }

        test "the law of key poses compares with the recording" {
            let model = task (fst (manyPicks 2))
            let json = Text.Json.Nodes.JsonNode.Parse(ModelFile.ToJson model)
            let pose = json.["task"].["carried"].["recordedKeyPoses"].[0].[2]
            pose[2] <- Text.Json.Nodes.JsonValue.Create 0.06
            let check model = Laws.KeyPoses.Check(model, fewSamples)
            Expect.equal (check model).Verdict Verdict.Holds "As it was fitted"
            let result = check (ModelFile.FromJson(json.ToJsonString()) |> succeeded)
            Expect.equal result.Verdict Verdict.Fails "With a recorded grasp 3 cm higher"
            expectNear 1e-3 "the miss" (result.Worst * model.Data.Diagonal) 0.03
        }
    ]
