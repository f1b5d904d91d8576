/// The commands make one and the same run, and follow takes changes to it.
module StableGp.Tests.OneRunTests

open System
open System.IO
open System.Text.Json
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Shell

let private row (numbers: float seq) =
    String.Join(',', numbers |> Seq.map (fun x -> FormattableString.Invariant $"{x}"))

let private case name body =
    test name {
        inFolder (fun folder ->
            ModelFile.Save(Tabletop.tabletop.Value, Path.Combine(folder, "pick.json"))
            |> succeeded
            |> ignore

            body folder)
    }

/// Some columns of a table, by their names.
let private columns (names: string list) (text: string) =
    let header, rows = table text
    let places = names |> List.map (fun name -> Array.IndexOf(header.Split ',', name))
    [ for cells in rows -> [ for place in places -> cells[place] ] ]

let private pose = [ "x"; "y"; "z"; "qw"; "qx"; "qy"; "qz" ]
let private answer = pose @ [ "t"; "progress"; "gripper"; "velocity_x" ]

let private drawOptions (random: Random) =
    let between low high =
        row [ Math.Round(Seeded.Between(random, low, high), 3) ]

    [
        $"--max-speed {between 0.2 1.0}"
        $"--max-acceleration {between 1.0 9.0}"
        $"--max-turn-speed {between 0.3 2.0}"
        $"--max-lead {between 0.02 0.1}"
        $"--speed-scale {between 0.5 4.0}"
        $"--key-tolerance {between 0.002 0.02}"
        $"--key 1={between 0.4 0.6},{between -0.3 -0.1},0.025:{between -40.0 40.0}"
        $"--avoid 0.47,{between -0.1 0.1},0.28:0.04"
    ]
    |> List.filter (fun _ -> random.Next 2 = 0)
    |> List.append [ $"--rate {between 10.0 100.0}" ]
    |> String.concat " "

/// The lines that a robot which obeys would send for a run with some lines of options at some ticks.
let private conversation (states: ControllerState[]) (changes: (int * string) list) =
    String.concat "\n" [
        for tick, state in Array.indexed states[.. states.Length - 2] do
            yield! changes |> List.filter (fst >> (=) tick) |> List.map snd
            yield row state.Setpoint.Position
    ]

[<Tests>]
let tests =
    testList "one run" [
        case "verify, simulate and follow give the same setpoints for the same options" (fun folder ->
            let random = Random 1

            for options in "--rate 100 --max-speed 0.3" :: List.init 3 (fun _ -> drawOptions random) do
                let verified =
                    run folder $"verify pick.json --samples 1 --runs 1 --json --require t<=0 --require x<=0 {options}"

                let found = JsonDocument.Parse(verified.Out).RootElement.GetProperty "requirements"

                let start =
                    row [ for x in found[0].GetProperty("start").EnumerateArray() -> x.GetDouble() ]

                let simulated =
                    (run folder $"simulate pick.json --from {start} {options}" |> expectDone).Out

                let measured = start :: (columns pose simulated |> List.tail |> List.map row)
                let input = String.concat "\n" (List.take (measured.Length - 1) measured)

                let followed =
                    (runWith [] input folder $"follow pick.json {options}" |> expectDone).Out

                Expect.equal (columns answer followed) (List.tail (columns answer simulated)) $"follow {options}"

                for index, name in [ 0, "t"; 1, "x" ] do
                    let greatest = columns [ name ] simulated |> List.concat |> List.max
                    Expect.equal (found[index].GetProperty("value").GetDouble()) greatest $"verify's {name}, {options}")

        case "verify fails a deadline that follow would miss" (fun folder ->
            let ran =
                run folder "verify pick.json --samples 1 --runs 20 --rate 100 --max-speed 0.3 --require t<=9.3"

            Expect.equal ran.Code 1 ran.Out)

        case "lines of options change follow's run as the library does, and get no answer" (fun folder ->
            let place = state [ 0.55; -0.2; 0.025 ]

            let expected =
                Tabletop.scripted
                    5000
                    (Tabletop.onTable MotionLimits.None)
                    (startOf Tabletop.tabletop.Value)
                    (fun tick c run ->
                        let scale = [ 0, 2.0; 20, 0.0; 60, 1.0 ] |> List.tryFind (fst >> (=) tick)

                        (if tick = 60 then
                             c.WithKeyPose(run, 1, place, 10.0).Value
                         else
                             c),
                        scale |> Option.fold (fun run (_, x) -> c.WithSpeedScale(run, x)) run,
                        run.Setpoint.Position)

            let input =
                conversation expected [
                    0, "--speed-scale 2"
                    20, "  --speed-scale=0"
                    60, "--key 1=0.55,-0.2,0.025:10 --speed-scale 1"
                    400, "--key 1=0.5,-0.2,0.025"
                    410, "--key 1=0.5,-0.2,0.025"
                ]

            let ran =
                runWith [] input folder "follow pick.json --rate 100 --status" |> expectDone

            let answers = lines ran.Out |> Array.tail |> Array.map _.Split(',')

            Expect.equal
                [ for cells in answers -> String.Join(',', cells[1..7]) ]
                [ for x in expected[1..] -> row x.Setpoint.Position ]
                "Setpoints"

            Expect.equal (Array.last answers[50], Array.last (Array.last answers)) ("paused", "done") "Statuses"
            Expect.hasCountOf (lines ran.Error) 1u _.StartsWith("late at t = 4: key pose 1 stays") "It is told once")

        case "a bad line of options ends follow at that line" (fun folder ->
            let start = row (startOf Tabletop.tabletop.Value)

            for options, line, words in
                [
                    "--rate 100", "--speed-scale 5", "from 0 to 4"
                    "--rate 100", "--max-speed 1", "only --key, --goal and --speed-scale"
                    "--rate 100", "--key 9=0,0,0", "key pose 9"
                    "--rate 100 --bounds :,:,0:", "--goal 0.3,0.2,-1", "outside the bounds"
                    "--status", "--speed-scale 1", "--rate"
                ] do
                let ran =
                    runWith [] $"{start}\n{line}\n{start}\n" folder $"follow pick.json {options}"

                Expect.equal (ran.Code, (lines ran.Out).Length) (2, 2) $"{line}: the code, and the lines before it"
                Expect.stringContains ran.Error "standard input, line 2" line
                Expect.stringContains ran.Error words line)

        case "a simulated run cannot be paused for good, and a scale needs a rate" (fun folder ->
            for options, words in
                [
                    "--rate 100 --speed-scale 0", "--speed-scale"
                    "--speed-scale 2", "needs --rate"
                ] do
                let ran = run folder $"simulate pick.json {options}"
                Expect.equal ran.Code 2 options
                Expect.stringContains ran.Error words options)
    ]
