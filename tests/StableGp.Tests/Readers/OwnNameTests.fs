/// Files whose columns, clocks and parts are easily taken for something else.
module StableGp.Tests.OwnNameTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Twins
open StableGp.Tests.Written

let private path (name: string) = fixture $"reading/{name}"
let private plain = PrepareOptions.Default
let private task = PrepareOptions.Task

let private readAs (options: ReadOptions) (name: string) =
    Recordings.Read(path name, options) |> succeeded

let private ofBytes (preparation: PrepareOptions) (bytes: byte[]) =
    withFiles [ bytes ] (prepared anyFormat preparation)

let private notesOf (bytes: byte[]) =
    ToolWording.NotesForTool(readWith ReadOptions.Task bytes |> succeeded)

let private expectInterval (seconds: float) (recording: Recording) =
    for demo in recording.Demonstrations do
        Expect.floatClose Accuracy.medium (demo.Times[1] - demo.Times[0]) seconds "The time between samples"

let private closing (s: float) = if s > 0.3 && s < 0.8 then 1.0 else 0.0

/// A gripper's column that goes from one value to another and back.
let private between (opened: float) (closed: float) (s: float) = Double.Lerp(opened, closed, closing s)

let private gripping (header: string) (measured: float -> float) (command: float -> float) =
    clocked $"x,y,z,{header}" (fun s -> cells (place s @ [ measured s; command s ]))

let private leastCarried (data: TrainingSet) =
    data.Carried[0] |> Seq.map _.Item(0) |> Seq.min

[<Tests>]
let tests =
    testList "look-alikes" [
        for name, options, goal in
            [
                "named_joints", anyFormat, [ 0.0; 0.07; 0.14 ]
                "map_joints", anyFormat, [ 0.0; 0.07; 0.14 ]
                "same_name.parquet", anyFormat.WithColumns [ "2"; "3" ], [ 0.0; 0.07 ]
                "virus.csv", anyFormat, [ 0.980745; 0.002929 ]
                "columns.json", anyFormat, [ 0.45; 0.2; 0.24976 ]
            ] do
            test $"{name} ends at its goal, without a guess" {
                near goal (prepared options (plain.WithStrict()) (path name) |> succeeded).Goal
            }

        for name, seconds in
            [
                "saved_at.parquet", 1.0 / 30.0
                "time_index.parquet", 1.0 / 30.0
                "spark", 1.0 / 30.0
                "since_boot.csv", 2e-4
            ] do
            test $"{name} is one demonstration with its own clock" {
                let recording = readAs anyFormat name
                Expect.hasLength recording.Demonstrations 1 "Demonstrations"
                Expect.containsAll [ "x"; "y"; "z" ] recording.Columns "No clock is state"
                expectInterval seconds recording
            }

        test "dates under another name give way to t in text too, and days stay days" {
            let saved i = $"2024-03-13T10:00:00.{i:D3}"

            textOf "saved,t,x,y,z" [
                for i, s in List.indexed eased -> saved i :: cells (float i / 50.0 :: place s)
            ]
            |> readWith defaults
            |> succeeded
            |> expectInterval 0.02

            textOf "timestamp,x,y,z" [
                for i, s in List.indexed eased -> cells (45100.25 + float i / 8640.0 :: place s)
            ]
            |> readWith defaults
            |> succeeded
            |> expectInterval 10.0
        }

        test "a clock in the last column is treated alike wherever it starts" {
            let rows =
                File.ReadAllLines(path "clock_last.txt")
                |> Array.map (fun line -> line.Split '\t')

            let fromZero =
                rows
                |> Array.mapi (fun i row ->
                    String.Join('\t', Array.append row[..2] [| invariant $"{float i / 100.0}" |]))

            for bytes in [ File.ReadAllBytes(path "clock_last.txt"); utf8 (String.Join('\n', fromZero)) ] do
                ofBytes (plain.WithStrict()) bytes |> refused [ "--time-column 4" ]
        }

        test "R's row names are no coordinate, and T beside a motion's coordinates is none either" {
            let table =
                textOf "rownames,time,conc" [
                    for i, s in List.indexed eased -> cells [ float (i + 1); float i; 1.0 - s ]
                ]

            Expect.sequenceEqual (readWith defaults table |> succeeded).Columns [ "conc" ] "R"
            let warm = clocked "x,y,z,T" (fun s -> cells (place s @ [ 20.0 + s ]))
            Expect.sequenceEqual (readWith defaults warm |> succeeded).Columns [ "x"; "y"; "z" ] "A temperature"
        }

        test "R's indometh has one coordinate" {
            Expect.sequenceEqual
                (Recordings.Read(dataPath "systems/indometh.csv") |> succeeded).Columns
                [ "conc" ]
                "Columns"
        }

        test "columns named as increments are called that, even if they only jitter" {
            (prepared anyFormat task (path "delta_names.csv") |> succeeded).Notes
            |> says "look like increments"
        }

        test "rot_xyzw is an orientation with its scalar part last" {
            Expect.sequenceEqual
                (prepared anyFormat task (path "rot_xyzw.npz") |> succeeded).Orientations[0]
                [ 6; 3; 4; 5 ]
                "w, x, y, z"
        }

        test "LeRobot's names may be keys with their places" {
            let data = prepared anyFormat task (path "names_by_index") |> succeeded
            Expect.equal data.Columns[4] "wrist_roll.pos" "The last joint"
            Expect.sequenceEqual data.CarriedColumns [ "gripper.pos" ] "The gripper"
        }

        test "text parts with Spark's marker are one table" {
            inFolder (fun folder ->
                let rows = [ for i, s in List.indexed eased -> cells (float i / 50.0 :: place s) ]
                File.WriteAllBytes(Path.Combine(folder, "part-00000-a.csv"), textOf "t,x,y,z" rows[..29])
                File.WriteAllBytes(Path.Combine(folder, "part-00001-a.csv"), textOf "t,x,y,z" rows[30..])
                File.WriteAllBytes(Path.Combine(folder, "_SUCCESS"), [||])
                let demos = (Recordings.Read folder |> succeeded).Demonstrations
                Expect.sequenceEqual [ for demo in demos -> demo.States.Count ] [ 61 ] "Samples")
        }

        test "the gripper closes to its command, under its own name, unless it is carried by name" {
            let squeeze = fixture "grasps/squeeze"

            for data in
                [
                    prepared anyFormat task squeeze
                    (Recordings.Read(squeeze, anyFormat) |> succeeded).Prepare task
                ] do
                Expect.sequenceEqual (succeeded data).CarriedColumns [ "gripper.pos" ] "The name"
                Expect.equal (leastCarried data.Value) 0.0 "The command"

            (Recordings.Read(squeeze, anyFormat.For task) |> succeeded).Notes
            |> says "its command, action.gripper.pos"

            Expect.equal
                (leastCarried (prepared anyFormat (task.WithCarried [ "gripper.pos" ]) squeeze |> succeeded))
                12.0
                "Measured"
        }

        test "so it does in text and in arrays" {
            let measured, command = between 0.08 0.07, between 0.08 0.0

            let arrays =
                NpyWriter.npz [
                    "pos", NpyWriter.npyOfRows (List.map place eased)
                    "gripper", vectorOf (List.map measured eased)
                    "gripper_cmd", vectorOf (List.map command eased)
                ]

            for bytes in [ gripping "gripper_width,gripper_target" measured command; arrays ] do
                Expect.equal (leastCarried (ofBytes task bytes |> succeeded)) 0.0 "The command"
        }

        test "so it does in ALOHA's layout" {
            (Recordings.Read(evidence "aloha", anyFormat.For task) |> succeeded).Notes
            |> says "right_gripper has the values of its command"
        }

        test "a command on another scale is not carried in place of the measurement" {
            for command in [ between 1.0 0.0; between 0.0 0.08; between -1.0 1.0; between 80.0 0.0 ] do
                let table = gripping "gripper,gripper_cmd" (between 0.08 0.005) command
                notesOf table |> says "warning: the command gripper_cmd"
                near [ 0.005 ] [ leastCarried (ofBytes task table |> succeeded) ]
        }

        test "no table has a name twice, and it reads back" {
            inFolder (fun folder ->
                File.Copy(path "virus.csv", Path.Combine(folder, "virus.csv"))
                Shell.run folder "fit virus.csv -o model.json" |> Shell.expectDone |> ignore
                let table = (Shell.run folder "simulate model.json" |> Shell.expectDone).Out
                Expect.stringStarts table "run,step,t,T,V,V_2,corrected" "The header"
                Expect.sequenceEqual (readWith defaults (utf8 table) |> succeeded).Columns [ "T"; "V" ] "The state")
        }
    ]
