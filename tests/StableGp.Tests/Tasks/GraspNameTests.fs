/// Which switches of a gripper are grasps and releases, and what is said when that cannot be told.
module StableGp.Tests.GraspNameTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Testing
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Predicting

let private prepareWith (reading: ReadOptions) (preparation: PrepareOptions) (name: string) =
    (Recordings.Read(fixture $"grasps/{name}", reading.WithLogs().For preparation)
     |> succeeded)
        .Prepare
        preparation
    |> succeeded

let private learnWith reading preparation name =
    (prepareWith reading preparation name).Fit FitOptions.Task |> succeeded

let private learn = learnWith ReadOptions.Default PrepareOptions.Task
let private keysDiffer = lazy learn "keys_differ.csv"
let private none = Placement.Default

let private namesOf (data: TrainingSet) = [ for keys in GripperKeys.Of data -> [ for key in keys -> key.Name ] ]

/// A hand that goes from place to place in (x, z), and rests at each while the gripper takes its value.
let private visiting (column: string) (demos: (float * float * float) list list) =
    let samples (stops: (float * float * float) list) = [
        for (x, z, held), (nextX, nextZ, value) in List.pairwise stops do
            for i in 0..9 ->
                State.Of(Double.Lerp(x, nextX, float i / 10.0), Double.Lerp(z, nextZ, float i / 10.0), held)

            if held <> value then
                for i in 0..5 -> State.Of(nextX, nextZ, (if i < 3 then held else value))
        yield (let x, z, value = List.last stops in State.Of(x, z, value))
    ]

    (recordingOf (List.map samples demos)).WithColumns [ "x"; "z"; column ]

let private prepared (options: PrepareOptions) (recording: Recording) = recording.Prepare options |> succeeded

/// Down to an object and up again, with the gripper's values before and after.
let private dip x before after = [ x, 0.2, before; x, 0.0, after; x, 0.2, after ]

let private pickOnly = (0.0, 0.3, 0.0) :: dip 0.3 0.0 1.0
let private once = pickOnly @ dip 0.7 1.0 0.0

[<Tests>]
let tests =
    testList "grasp names" [
        test "a number that is a grasp in one demonstration and a release in another is refused, and the names work" {
            let model, place = keysDiffer.Value, State.Of(0.55, -0.25, 0.03)

            model.Place(none.WithKeyPose(2, place))
            |> refused [ "grasp in demonstration 1"; "release in demonstration 2"; "grasp, release" ]

            let placement =
                none.WithKeyPose(KeyPose.Grasp, place).WithKeyPose(KeyPose.Release, State.Of(0.4, 0.3, 0.04))

            for path in model.Data.Demonstrations do
                let placed = model.Place(placement, path[0]) |> succeeded
                let run = placed.Simulate(path[0], RunOptions.Default).Waypoints

                let holding =
                    run |> Seq.filter (fun x -> abs (x.Carried[0] - 12.0) < 0.01) |> Seq.toList

                expectNear 1e-3 "it closes there" (holding.Head.State.DistanceTo place) 0.0
                expectNear 1e-3 "it opens there" ((List.last holding).State.DistanceTo(State.Of(0.4, 0.3, 0.04))) 0.0
                Expect.equal (ModelFile.FromJson(ModelFile.ToJson placed).Value) placed "The names are saved"
        }

        test "a model file without the new fields has the names" {
            let json = Text.Json.Nodes.JsonNode.Parse(ModelFile.ToJson keysDiffer.Value)
            Expect.isTrue (json.["task"].["carried"].AsObject().Remove "recordedKeyPoses") "The field was there"
            let model = ModelFile.FromJson(json.ToJsonString()) |> succeeded
            Expect.equal (namesOf model.Data) [ [ ""; "grasp"; "release" ]; [ "grasp"; "release"; "" ] ] "Names"
        }

        test "generated picks are named whatever else the gripper does" {
            let counts = [
                for seed in 0..47 do
                    let objects = 1 + seed / 8 % 2

                    let scenario =
                        Scenario(ScenarioKind.Picking, 3, 1 + seed % 3, 120 * objects, 0, seed)
                            .WithHands(seed / 16 % 2)
                            .WithSwitches(2 * objects)

                    let data = prepared PrepareOptions.Task (scenario.ToRecording())

                    for demo, keys in Seq.indexed (GripperKeys.Of data) do
                        let named = keys |> Seq.filter (fun key -> key.Name <> "") |> Seq.toList
                        let expected = List.take (2 * objects) [ "grasp"; "release"; "grasp2"; "release2" ]
                        Expect.equal (List.map (fun (key: KeyPose) -> key.Name) named) expected $"{scenario}"

                        for key, contact in Seq.zip named (scenario.Contacts demo) do
                            Expect.isLessThan (placeOf (key.Pose - contact)).Norm 1e-3 $"{key.Name} of {scenario}"

                        yield keys.Count - named.Length
            ]

            Expect.containsAll counts [ 0..4 ] "Early openings, late closings and second tries are all generated"
        }

        test "the option outranks the name, and the name the motion" {
            let namesWith options column =
                namesOf (prepared options (visiting column [ once ]))

            let task = PrepareOptions.Task
            Expect.equal (namesWith task "gripper") [ [ "grasp"; "release" ] ] "By the motion"
            Expect.equal (namesWith task "gripper_open").[0].[0] "release" "By the name"

            Expect.equal
                (namesWith (task.WithGripper([ "gripper_open" ], ClosedEnd.High)) "gripper_open")
                [ [ "grasp"; "release" ] ]
                "By the option"
        }

        test "where the closed end cannot be told, the name is refused and the option is offered" {
            let opensAbove = [ 0.0, 0.3, 1.0; 0.3, 0.1, 0.0; 0.3, 0.0, 1.0; 0.3, 0.2, 1.0; 0.7, 0.3, 1.0 ]

            for stops in [ pickOnly; opensAbove ] do
                let recording, placement =
                    visiting "gripper" [ stops ], none.WithKeyPose(KeyPose.Grasp, at 0.4 0.0)

                (task recording).Place placement
                |> refused [ "key pose grasp"; "--gripper gripper:low or :high" ]

                let told = recording |> taskWith _.WithGripper([ "gripper" ], ClosedEnd.High)

                let moved =
                    (told.Place placement |> succeeded).KeyPoses().[0]
                    |> Seq.find (fun key -> key.Name = "grasp")

                expectNear 1e-9 "the grasp" (moved.Pose.DistanceTo(at 0.4 0.0)) 0.0
                Expect.equal (ModelFile.FromJson(ModelFile.ToJson told).Value) told "The option is saved"
        }

        test "a task may end with an object in the hand, or put one back where it was" {
            let names stops =
                namesOf (prepared (PrepareOptions.Task.WithGripper([ "g" ], ClosedEnd.High)) (visiting "g" [ stops ]))

            Expect.equal (names (once @ dip 1.0 0.0 1.0)) [ [ "grasp"; "release"; "grasp2" ] ] "It keeps the second"
            Expect.equal (names (pickOnly @ [ 0.7, 0.3, 1.0 ] @ dip 0.3 1.0 0.0)) [ [ "grasp"; "release" ] ] "Pouring"
        }

        test "a demonstration with a further pick is not the one that is bent" {
            let twice =
                [ 0.01, 0.3, 0.0 ]
                @ dip 0.35 0.0 1.0
                @ dip 0.7 1.0 0.0
                @ dip 1.1 0.0 1.0
                @ dip 0.7 1.0 0.0

            let again = [ for x, z, value in once -> 0.02 + x * 0.68 / 0.7, z, value ]
            let model = task (visiting "gripper" [ once; twice; again ])
            expectNote "warning: the grasps and releases of demonstration 2 are not those" model.Data

            let placed =
                model.Place(none.WithKeyPose(KeyPose.Grasp, at 0.35 0.0), at 0.01 0.3)
                |> succeeded

            Expect.equal (Placing.BentDemonstration(placed)) (Nullable 2) "The nearest of the others"

            model.Place(none.WithKeyPose(KeyPose.NthGrasp 2, at 1.0 0.0))
            |> refused [ "none with that name" ]
        }

        test "one key pose cannot be given two places" {
            (task (visiting "gripper" [ once ]))
                .Place(none.WithKeyPose(1, at 0.3 0.0).WithKeyPose(KeyPose.Grasp, at 0.4 0.0))
            |> refused [ "twice"; "grasp" ]
        }

        test "words stand for keys" {
            for word, key in
                [
                    "grasp", KeyPose.Grasp
                    "Release1", KeyPose.Release
                    "grasp3", KeyPose.NthGrasp 3
                    "end", KeyPose.End
                    "12", 12
                ] do
                Expect.equal (KeyPose.KeyOf word) (Nullable key) word

            for word in [ ""; "-1"; "grasp0"; "end2"; "grip"; "grasp99999999999" ] do
                Expect.isFalse (KeyPose.KeyOf word).HasValue word

            Expect.equal
                (KeyPose.NameOf(KeyPose.NthGrasp 3), KeyPose.NameOf(KeyPose.NthRelease 2))
                ("grasp3", "release2")
                "And back"
        }

        for name, reading, columns in
            [
                "hand", ReadOptions.Default, "right_hand*"
                "rtde.csv", ReadOptions.Default.WithColumns [ "actual_TCP_pose_*" ], "actual_digital_output_bits"
            ] do
            test $"{name} is advised to name its gripper, and then has a grasp and a release" {
                prepareWith reading PrepareOptions.Task name
                |> fun data ->
                    if name = "hand" then
                        expectNote "give --gripper right_hand.joint_1.pos," data

                let carried = learnWith reading (PrepareOptions.Task.WithCarried [ columns ]) name

                let position =
                    State.From [ for axis in carried.Data.Positions -> carried.Data.Goal[axis] ]

                carried.Place(none.WithKeyPose(1, position))
                |> refused [ $"--gripper {columns.TrimEnd '*'}" ]

                let data =
                    prepareWith reading (PrepareOptions.Task.WithGripper([ columns ], ClosedEnd.Detect)) name

                Expect.all (namesOf data) ((=) [ "grasp"; "release" ]) "Names"
            }

        test "the law of key poses holds if only one demonstration has one" {
            let result = Laws.KeyPoses.Check(learn "one_switch.csv", VerifyOptions.Default)
            Expect.equal result.Verdict Verdict.Holds $"{result}"
        }

        test "a fit says how far apart the grasps lie, and which columns only describe a demonstration" {
            let all = prepareWith ReadOptions.Default PrepareOptions.Task "five_places.csv"
            expectNote "warning: object_x, object_y are constant in each demonstration" all
            expectNote "--columns x,y,z,qw,qx,qy,qz,gripper" all

            let chosen =
                prepareWith
                    (ReadOptions.Default.WithColumns("x,y,z,qw,qx,qy,qz,gripper".Split ','))
                    PrepareOptions.Task
                    "five_places.csv"

            // From (0.400, −0.351) to (0.621, −0.102).
            expectNote "places of grasp lie up to 0.333 apart" chosen
            Expect.isFalse (Seq.exists (fun (note: string) -> note.Contains "constant") chosen.Notes) "No other warning"
        }
    ]
