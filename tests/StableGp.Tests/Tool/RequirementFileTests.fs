/// `verify --requirements`, `--junit` and `--on`, and the simulated robot of the tool.
module StableGp.Tests.RequirementFileTests

open System.IO
open System.Text.Json.Nodes
open System.Xml.Linq
open Expecto
open StableGp.IO
open StableGp.Tests.Picking
open StableGp.Tests.Shell

let private withPick (body: string -> unit) =
    inFolder (fun folder ->
        ModelFile.Save(picking.Value, Path.Combine(folder, "model.json"))
        |> succeeded
        |> ignore

        body folder)

let private verify folder (file: string) (flags: string) =
    write folder "r.txt" file
    run folder ($"verify model.json --samples 10 --requirements r.txt {flags}".TrimEnd())

let private requirements (ran: Ran) =
    Expect.isNotEmpty ran.Out ran.Error
    List.ofSeq ((JsonNode.Parse ran.Out).["requirements"].AsArray())

let private results ran = [
    for one in requirements ran -> string one["requirement"], string one["result"]
]

let private tray =
    """# Every object in the tray.
--rate 50 --max-speed 0.5 --runs 8
--key '1=0.4..0.6,-0.3..-0.1,0.05:-45..45' --lag 0..0.05 --delay 0.01..0.03  # and every robot
--from 0.28..0.32,0,0.4

above the table: z >= 0.02
slow [m/s] & "<sure>": speed <= 0.2 or setpoint_z > 9  # too slow
never: gripper < -1 implies speed < 0.001
eventually[0:30] done
"""

let private simulated = [
    test "a file's ranges give a witness that simulate replays, and that verify finds again in its table" {
        withPick (fun folder ->
            let ran = verify folder tray "--json --junit out.xml"
            let slow = "slow [m/s] & \"<sure>\""

            let expected = [
                "above the table", "holds"
                slow, "fails"
                "never", "never applied"
                "eventually[0:30] done", "holds"
            ]

            Expect.equal (ran.Code, results ran) (1, expected) "The results"

            let found = (requirements ran)[1]
            let replay = (string found["replay"]).Replace("stablegp ", "")

            Expect.isMatch
                replay
                @"--key 1=0\.\d+,-0\.\d+,0\.05:-?[\d.]+ --lag [\d.E-]+ --delay 0\.\d+ --from 0\.\d+,0,0\.4,"
                "Numbers"

            run folder $"{replay} -o run.csv" |> expectDone |> ignore

            let recorded = verify folder tray "--json --on run.csv"
            Expect.equal (recorded.Code, results recorded) (1, expected) "The same results"

            for field in [ "margin"; "time"; "values" ] do
                Expect.equal (string (requirements recorded).[1].[field]) (string found[field]) $"The {field}"

            let cases = XDocument.Load(Path.Combine(folder, "out.xml")).Descendants "testcase"
            let failed = cases |> Seq.filter (fun one -> not (isNull (one.Element "failure")))
            Expect.equal [ for one in failed -> one.Attribute("name").Value ] [ slow; "never" ] "Names stay text"
            Expect.stringContains (Seq.head failed).Value replay "The witness"
            Expect.contains [ for one in cases -> one.Attribute("name").Value ] "convergence" "The laws too")
    }

    test "the tutorial's file holds" {
        inFolder (fun folder ->
            ModelFile.Save(Driving.pick.Value, Path.Combine(folder, "model.json"))
            |> succeeded
            |> ignore

            let file =
                File.ReadAllText(Path.Combine(Chains.repository, "examples/arm/requirements.txt"))

            let ran = verify folder file "--runs 4 --json" |> expectDone
            Expect.equal (List.map snd (results ran)) (List.replicate 7 "holds") "Each of its formulas")
    }

    test "the answer over ranges is the same on any number of cores" {
        withPick (fun folder ->
            write folder "r.txt" "--rate 20 --lag 0..0.1 --key 1=0.4..0.6,-0.2,0.05 --runs 24\nx <= 0.55"

            let on (cores: int) =
                "verify model.json --samples 10 --requirements r.txt"
                |> runWith [ "DOTNET_PROCESSOR_COUNT", string cores ] "" folder

            let alone = on 1
            Expect.equal (alone.Code, alone) (1, on 5) "One and five")
    }

    test "the command line's options take the place of the file's, and balls add up" {
        withPick (fun folder ->
            let file = "--key 1=0.7,-0.2,0.05 --avoid 2,2,2:0.1 --runs 50\nx <= 0.6"

            let ran =
                verify folder file "--key 1=0.55,-0.2,0.05 --avoid 3,3,3:0.1 --from 0.3..0.31,0,0.4 --runs 4 --json"

            let found = List.exactlyOne (requirements (expectDone ran))

            Expect.stringContains
                (string found["replay"])
                "--avoid 2,2,2:0.1 --key 1=0.55,-0.2,0.05 --avoid 3,3,3:0.1"
                "Both"

            Expect.equal (string found["runs"]) "4" "The runs")
    }

    test "a start on the command line takes the place of the file's box of starts, and a box that of its start" {
        withPick (fun folder ->
            let box, start = "--starts-in 0.3:0.3,0:0,0.4:0.4", "--from 0.35,0,0.4"

            for file, options, x in [ $"{box} --starts-turned 5", start, 0.35; start, box, 0.3 ] do
                let ran = verify folder $"{file}\nz >= -1" $"{options} --runs 2 --json"
                let found = List.exactlyOne (requirements (expectDone ran))
                Expect.equal (float (string (found["start"][0]))) x options)
    }

    test "skipping most starts is no pass" {
        withPick (fun folder ->
            let ran =
                verify folder "--starts-in 1:1.2,0:0,0.4:0.4 --avoid 1,0,0.4:0.16 --runs 20\nz >= 0" ""

            Expect.equal (ran.Code, Array.last (lines ran.Out)) (1, "FAILED: z >= 0 (mostly skipped)") ran.Out)
    }

    test "plot shades where a run breaks a formula, and nothing if none does" {
        withPick (fun folder ->
            let shaded (formula: string) =
                run folder $"plot model.json --rate 20 --lag 0.05 --require {formula} -o -"
                |> expectDone
                |> _.Out.Contains("requirement broken")

            Expect.equal (shaded "z>0.1", shaded "z>0") (true, false) "Low, and never so low")
    }

    for file, cause in
        [
            "\n\nlow: z >= and", "r.txt, line 3, column 11: expected a column, a number or '(', but found 'and'"
            "a: height > 1", "r.txt, line 1: there is no column 'height'; the columns are step, t, x, y, z,"
            "a: z > 0\na: z > 1", "r.txt, line 2: the name 'a' is taken by r.txt, line 1"
            "z > 0\n--requirements r.txt", "r.txt, line 2: unknown option '--requirements'"
            "--rate 9\n--lag 0.1..0", "r.txt, line 2: --lag: expected a finite range LO..HI with LO at most HI"
            "--rate 9 --lag -1..3", "r.txt, line 1: --lag: expected seconds, from 0 to 3600, but got '-1'"
            "--lag 0.1", "need --rate"
            "--goal '1,2", "r.txt, line 1, column 8: expected a closing quote"
            "# nothing", "r.txt: holds no requirement"
            "z > 0\n--junit r.txt", "is also an input"
        ] do
        test $"refuses a file: {cause}" {
            withPick (fun folder ->
                let ran = verify folder file ""
                Expect.equal (ran.Code, ran.Out, read folder "r.txt") (2, "", file) "Bad input, and nothing lost"
                Expect.stringContains ran.Error cause "The cause")
        }
]

let private recorded = [
    test "a robot's log is read as it stands: its clock, its own columns, its speed and its arrival" {
        withPick (fun folder ->
            let goal = picking.Value.Data.Goal

            let row (run: int) (time: int) (height: float) =
                System.FormattableString.Invariant $"{run},{time},{goal[0]},{goal[1]},{goal[2] + height},0,{run}"

            let rows = [
                for run in 1..2 do
                    for i, height in List.indexed [ 0.5; 0.5 - 0.1 * float run; 0.25; 0.001; 0.0 ] ->
                        row run (9000 + 500 * i) height
            ]

            write folder "log.csv" (String.concat "\n" ("run,time_ms,x,y,z,velocity_z,force (N)" :: rows))

            let file =
                "speed <= 0.45\neventually[0,1.5] done\neventually[0,1] done\n\"force (N)\" < 2"

            let ran = verify folder file "--on log.csv --json"
            let said = [ for one in requirements ran -> string one["result"], string one["time"] ]
            Expect.equal (ran.Code, said) (1, [ "fails", "1.5"; "holds", "1.5"; "fails", "1"; "fails", "0" ]) ran.Out
            Expect.equal (string (requirements ran).[3].["run"]) "2" "The run that breaks it")
    }

    for log, cause in
        [
            "t,x\n0,1\n1,1", "log.csv: there is no column 'z'; the columns are t, x"
            "t,z\n0,1\n1,\n2,1", "log.csv, line 3, column 2: expected a number for z"
            "t,z\n0,1\n2,1\n1,1", "log.csv, line 4, column 1: the time goes back"
            "x,z\n0,1\n1,1", "log.csv: has no column of times"
        ] do
        test $"refuses a table: {cause}" {
            withPick (fun folder ->
                write folder "log.csv" log
                let ran = verify folder "z >= 0" "--on log.csv"
                Expect.equal (ran.Code, ran.Out) (2, "") "Bad input"
                Expect.stringContains ran.Error cause "The cause")
        }
]

[<Tests>]
let tests = testList "files of requirements" (simulated @ recorded)
