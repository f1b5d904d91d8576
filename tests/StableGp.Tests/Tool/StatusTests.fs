/// What the tool says of a run that waits or is blocked, and its options for key poses.
module StableGp.Tests.StatusTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Shell

let private models =
    lazy
        [
            "line.json", task (recorded "x,y" (fun _ u -> [ 0.6 * u; 0.1 ]))
            "untimed.json", task (recordingOf [ line 20 (at 1.0 1.0) (at 0.0 0.0) ])
            "pick.json", Picking.picking.Value
        ]

let private case name body =
    test name {
        inFolder (fun folder ->
            for file, model in models.Value do
                ModelFile.Save(model, Path.Combine(folder, file)) |> succeeded |> ignore

            body folder)
    }

let private standing count = String.replicate count "0,0.1\n"

let private statuses (ran: Ran) =
    lines ran.Out
    |> Array.map (fun row -> Array.last (row.Split ','))
    |> Array.distinct

let private ball = "--rate 100 --avoid 0.3,0.11:0.06"

[<Tests>]
let tests =
    testList "tool with statuses and key poses" [
        case "follow --status shows that it waits, and it says why once" (fun folder ->
            let ran =
                runWith [] (standing 300) folder "follow line.json --rate 100 --max-lead 0.02 --status"
                |> expectDone

            Expect.equal (statuses ran) [| "status"; "moving"; "waiting" |] "The column"
            Expect.hasCountOf (lines ran.Error) 1u _.StartsWith("waiting") "Once"
            Expect.isMatch ran.Error @"the robot is 0\.01\d* from the setpoint; the lead is 0\.02" "The reason")

        case "a ball near a bound is passed, and one that leaves no way is named" (fun folder ->
            let _, rows =
                table (run folder $"simulate line.json {ball} --bounds :,0.08:" |> expectDone).Out

            Expect.isGreaterThan (rows |> Seq.map (Array.item 4) |> Seq.max) 0.17 "Over the top"

            let refusal = run folder $"simulate line.json {ball} --bounds :,0.08:0.15"
            Expect.equal (refusal.Code, refusal.Out) (2, "") "It is refused"

            let ran =
                runWith [] (standing 5) folder $"follow line.json {ball} --bounds :,0.08:0.15 --status"

            Expect.equal (statuses ran) [| "status"; "blocked" |] "The column"

            for error in [ refusal.Error; ran.Error ] do
                Expect.hasCountOf (lines error) 1u _.Contains("blocked") "Once"

                Expect.stringContains
                    error
                    "radius is 0.06, and its centre is 0.03 from the nearest bound"
                    "The reason")

        case "--stop-radius holds under limits" (fun folder ->
            let ran =
                run folder "simulate line.json --rate 100 --max-acceleration 1 --stop-radius 0.2"
                |> expectDone

            let x = (Array.last (snd (table ran.Out))).[3]
            Expect.isTrue (x > 0.4 && x < 0.55) $"It stops at {x}")

        case "each command says that a step counts as a second" (fun folder ->
            for command in [ "simulate"; "follow"; "plot -o figure.svg" ] do
                let ran =
                    run folder $"{command} untimed.json --rate 5 --max-acceleration 1" |> expectDone

                Expect.stringContains ran.Error "one second" command)

        case "a note says what makes the setpoints, and what it does not keep" (fun folder ->
            for arguments, words in
                [
                    "simulate line.json --max-speed 1", "own steps, with no limit on acceleration"
                    "simulate line.json --rate 10 --max-speed 1", "the controller makes the setpoints"
                    "simulate line.json --rate 10 --max-jerk 1", "not set: --max-speed, --max-acceleration, --bounds"
                    "follow line.json --rate 10 --max-speed 1", "the controller makes the setpoints"
                    "follow line.json", "a whole step of the model, with no limits"
                ] do
                Expect.stringContains (runWith [] (standing 1) folder arguments |> expectDone).Error words arguments)

        test "--help shows an example and a handful of options, and --help-all every one" {
            let options (page: string) =
                lines page |> Array.filter _.StartsWith("  -") |> Array.length

            inFolder (fun folder ->
                for command in [ "inspect"; "fit"; "verify"; "simulate"; "follow"; "plot"; "prepare"; "step" ] do
                    let short, whole =
                        (run folder $"{command} -h").Out, (run folder $"{command} --help-all").Out

                    Expect.stringContains short $"Example: stablegp {command} " "The example"
                    Expect.isLessThanOrEqual (options short) 8 command
                    Expect.stringContains short $"shows {options whole - options short} more" "Each is in a group")
        }

        case "simulate says how long a run under limits takes, beside the demonstration" (fun folder ->
            let ran = run folder "simulate line.json --rate 100 --max-speed 0.05" |> expectDone
            let _, rows = table ran.Out
            let longest = rows |> Array.map (Array.item 2) |> Array.max
            Expect.isGreaterThanOrEqual longest 12.0 "0.6 m at 0.05 m/s"

            Expect.stringContains
                ran.Error
                $"takes {Math.Round(longest, 3)} s, and the longest demonstration 4.0 s"
                "The note")

        case "--key moves a grasp, and a wrong one is refused" (fun folder ->
            let header, rows =
                table (run folder "simulate pick.json --key 1=0.55,-0.1,0.05:30" |> expectDone).Out

            let gripper = Array.IndexOf(header.Split ',', "gripper")
            let closes = rows |> Array.find (fun row -> row[gripper] = 1.0)
            expectNear 1e-6 "the miss" (State.From(closes[3..5]).DistanceTo(state [ 0.55; -0.1; 0.05 ])) 0.0

            for option, words in
                [
                    "3=0.5,0,0.1", "the key poses are 1 at"
                    "0=0.5,0,0.1", "the key poses are 1 at"
                    "first=0.5,0,0.1", "grasp, release, end or a number"
                    "1=0.5,0,0.1:left", "degrees"
                    "1=0.5,0", "key pose 1"
                ] do
                let ran = run folder $"simulate pick.json --key {option}"
                Expect.equal ran.Code 2 option
                Expect.stringContains ran.Error words option)
    ]
