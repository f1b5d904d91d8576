/// `verify --require`: what it finds, that `simulate` shows the same, and what it refuses.
module StableGp.Tests.RequirementTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Shell

let private verify folder (flags: string) =
    run folder $"verify model.json --samples 10 {flags}"

let private requirements (ran: Ran) =
    List.ofSeq ((JsonNode.Parse ran.Out).["requirements"].AsArray())

/// A hand in the plane that turns and works a gripper.
let private task =
    lazy
        let path (offset: float) = [
            for i in 0..40 do
                let u = 1.0 - float i / 40.0
                let grip = if u < 0.5 then 1.0 else 0.0
                State.Of((30.0 + offset) * u, 12.0 * sin (3.0 * u), cos u, 0.0, 0.0, sin u, grip)
        ]

        (Motions.recordingOf [ path 0.0; path 4.0 ]).WithColumns("x,y,qw,qx,qy,qz,gripper".Split ',')
        |> Motions.fit (FitOptions.Task.WithPreparation(PrepareOptions.Task.WithSampleInterval 0.05))

let private withTask (body: string -> unit) =
    inFolder (fun folder ->
        ModelFile.Save(task.Value, Path.Combine(folder, "model.json"))
        |> succeeded
        |> ignore

        body folder)

/// Runs the command of a requirement COLUMN >= 1000, and finds its margin, time and value in the table.
let private expectReplay folder (found: JsonNode) =
    let column = (string found["requirement"]).Split(' ')[0]

    let ran =
        run folder ((string found["replay"]).Replace("stablegp ", "")) |> expectDone

    let header, rows = table ran.Out

    let cell name (row: float[]) =
        row[Array.findIndex ((=) name) (header.Split ',')]

    let least = rows |> Array.minBy (fun row -> cell column row - 1000.0)
    let number (name: string) = found[name].GetValue<float>()

    Expect.equal
        (number "value", number "time", number "margin")
        (cell column least, cell "t" least, cell column least - 1000.0)
        $"{column}, to the digit"

[<Tests>]
let tests =
    testList "requirements" [
        for name, flags, columns in
            [
                "steps", "--max-speed 9 --key 1=16,13:10", [ "y"; "V" ]
                "a path", "--rate 30 --keep-shape --goal -1,1", [ "angular_velocity_z"; "qz" ]
                "a controller", "--rate 30 --max-acceleration 90 --avoid 20,11:1", [ "velocity_x"; "gripper" ]
            ] do
            test $"simulate replays a witness to the digit: {name}" {
                withTask (fun folder ->
                    let bounds =
                        String.concat " " [ for column in columns -> $"--require {column}>=1000" ]

                    let starts = "--starts-in 28:36,-2:4 --starts-turned 20 --runs 8"
                    let ran = verify folder $"{bounds} {starts} {flags} --json"
                    Expect.equal (ran.Code, (requirements ran).Length) (1, 2) ran.Error
                    List.iter (expectReplay folder) (requirements ran))
            }

        test "a pass from one start says so, and offers a box round it" {
            inFolder (fun folder ->
                write folder "line.csv" (String.concat "\n" ("x,y" :: [ for i in 0..20 -> $"{3 * i},{4 * i}" ]))
                run folder "fit line.csv -o model.json" |> expectDone |> ignore
                let ran = verify folder "--require x<=70" |> expectDone
                Expect.stringEnds (Array.last (lines ran.Out)) "from the one start that was tried" "The summary"
                Expect.stringContains ran.Out "--starts-in -5:5,-5:5\n" "A twentieth of the diagonal to each side")
        }

        test "the table gives the least margin and the confidence, or the command that shows the break" {
            withTask (fun folder ->
                let kept =
                    verify folder "--require gripper<=1.5 --require speed<=1e3 --runs 60"
                    |> expectDone

                Expect.isMatch kept.Out @"gripper <= 1\.5 +holds +0\.5 " "The margin"
                Expect.stringContains kept.Out "none of 30 random runs broke it, so under 10% of the starts" "3/n"

                Expect.stringContains
                    kept.Out
                    "Nor did 30 runs that searched for the worst start."
                    "The rest of the 60"

                Expect.equal (Array.last (lines kept.Out)) "stable and exact; the requirements hold" "The summary"

                let broken = verify folder "--require x<=35 --starts-in 30:36,1:1 --runs 60"
                Expect.equal (broken.Code, Array.last (lines broken.Out)) (1, "FAILED: x <= 35") broken.Out
                Expect.stringContains broken.Out "x is 36 at t = 0" "The value and the time"
                Expect.stringContains broken.Out "stablegp simulate model.json --from 36,1," "The command")
        }

        test "the answer is the same on any number of cores" {
            withSample (fun folder ->
                let on (cores: int) =
                    "verify model.json --samples 10 --require speed<=1 --runs 100 --json"
                    |> runWith [ "DOTNET_PROCESSOR_COUNT", string cores ] "" folder

                let alone = on 1
                Expect.equal (alone.Code, alone) (1, on 5) "One and five")
        }

        test "without a requirement, the placed model is verified and its runs must arrive" {
            withTask (fun folder ->
                let placed = verify folder "--avoid 20,11:1 --via 10,12" |> expectDone
                Expect.isMatch placed.Out @"(?s)via-points +holds.*obstacles +holds" "The laws of a placement"
                Expect.isFalse (placed.Out.Contains "requirement") "No runs were asked for"

                let ran =
                    verify folder "--rate 20 --bounds :35,: --starts-in 30:37,1:2 --runs 40 --json"
                    |> expectDone

                let found = List.exactlyOne (requirements ran)
                Expect.equal (string found["requirement"], string found["runs"]) ("every run arrives", "40") "Runs"
                Expect.isGreaterThan (found["skipped"].GetValue<int>()) 0 "Part of the box is outside the bounds")
        }

        test "a start that simulate refuses breaks a requirement" {
            withTask (fun folder ->
                let ran =
                    verify folder "--require t<=99 --via 20,14 --rate 20 --bounds :,:13 --json"

                let found = List.exactlyOne (requirements ran)
                Expect.equal (ran.Code, found["arrived"].GetValue<bool>()) (1, false) ran.Out
                Expect.stringContains (string found["fault"]) "outside the bounds" "Why")
        }

        for flags, cause in
            [
                "--require z>=0", "there is no column 'z'; the columns are step, t, x, y, V, corrected, speed"
                "--require velocity_x<=1", "'velocity_x' needs --rate"
                "--require x=1", "--require, line 1, column 2: expected a comparison"
                "--starts-in 0:1", "got 1 range; give a range LO:HI for each of x, y"
                "--starts-in 0:1,3:2", "the range '3:2' is empty; give a range LO:HI for each of x, y"
                "--starts-in 90:91,0:1 --avoid 90,0:5", "is empty: every start is inside a ball"
                "--starts-turned 10", "the model has no orientation or angle"
                "--max-jerk 10", "need --rate"
                "--rate 10 --bounds 5:6,:", "the goal: x = 0 is outside the bounds"
            ] do
            test $"refuses {flags}" {
                withSample (fun folder ->
                    let ran = verify folder flags
                    Expect.equal (ran.Code, ran.Out) (2, "") "Bad input, and no report"
                    Expect.stringContains ran.Error cause "The cause")
            }
    ]
