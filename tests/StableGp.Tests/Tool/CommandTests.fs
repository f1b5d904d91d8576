module StableGp.Tests.CommandTests

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp.Tests.Support
open StableGp.Tests.Shell

let private case name body = test name { withSample body }

/// Multiplies the number of greatest magnitude under a node by 1.01.
let private raiseLargest (weights: JsonNode seq) =
    let numbers (node: JsonNode) =
        node.AsArray()
        |> Seq.collect (fun item ->
            if item :? JsonArray then
                item.AsArray() :> JsonNode seq
            else
                [ item ])

    let largest =
        Seq.collect numbers weights
        |> Seq.maxBy (fun number -> abs (number.GetValue<float>()))

    largest.ReplaceWith(1.01 * largest.GetValue<float>())

let private commands = [
    test "demo writes its files and passes" {
        inFolder (fun folder ->
            Expect.stringContains (run folder "demo --out made" |> expectDone).Out "stable and exact" "The verdict"

            let names =
                Directory.GetFiles(Path.Combine(folder, "made"))
                |> Array.map Path.GetFileName
                |> Array.sort

            Expect.equal
                names
                (("figure.svg loops-guided.json loops-task.json loops.csv loops.svg model.json pendulum-predicted.csv "
                  + "pendulum-unseen.csv pendulum.csv pendulum.json pendulum.svg runs.csv strokes.csv")
                    .Split
                    ' ')
                "Its files")
    }

    case "fit says what it read, and simulate replays what prepare prints" (fun folder ->
        let said = (run folder "fit strokes.csv -o m.json" |> expectDone).Error

        for words in
            [
                "5 demonstrations"
                "1026 samples"
                "x, y"
                "time step 0.08 s"
                "stable and exact"
            ] do
            Expect.stringContains said words "The summary"

        let prepared, simulated =
            table (run folder "prepare strokes.csv" |> expectDone).Out,
            table (run folder "simulate m.json" |> expectDone).Out

        Expect.equal (fst prepared, fst simulated) ("demo,step,t,x,y", "run,step,t,x,y,V,corrected") "The columns"
        Expect.equal (snd prepared).Length (snd simulated).Length "Row for row"

        for expected, actual in Array.zip (snd prepared) (snd simulated) do
            Seq.iter2 (Motions.expectNear 1e-9 "a cell") actual expected
            Expect.equal actual[6] 0.0 "No correction")

    case "what prepare and simulate print reads back in" (fun folder ->
        let prepared = (run folder "prepare strokes.csv" |> expectDone).Out

        Expect.equal
            (runWith [] prepared folder "prepare -" |> expectDone).Out
            prepared
            "Preparing again changes nothing"

        for command in [ "simulate model.json"; "simulate model.json --rate 50" ] do
            let again = runWith [] (run folder command).Out folder "prepare -" |> expectDone
            Expect.stringContains again.Error "5 demonstrations" command
            Expect.equal (fst (table again.Out)) "demo,step,t,x,y" command)

    case "step has its columns, with round-trip precision in any locale" (fun folder ->
        let ran =
            runWith [ "LC_ALL", "de_DE.UTF-8" ] "y,x\n0.1,-3\n" folder "step model.json --variance"
            |> expectDone

        let header, rows = table ran.Out

        Expect.equal
            header
            "x,y,next_x,next_y,nominal_x,nominal_y,V,V_next,corrected,variance_x,variance_y"
            "The header"

        let step = StableGp.Stabilizer.Step(Motions.guidedSample.Value, Motions.at -3.0 0.1)

        Expect.sequenceEqual
            rows[0].[..7]
            [
                yield! step.From
                yield! step.Next
                yield! step.Nominal
                step.Value
                step.NextValue
            ]
            "The library's step")

    case "step warns of a header that does not name the model's columns" (fun folder ->
        let ran = runWith [] "a,b\n1,2\n" folder "step model.json" |> expectDone
        Expect.stringContains ran.Error "columns a, b, in that order, for the model's x, y" "The warning")

    case "step answers each line at once, and ends quietly when its pipe closes" (fun folder ->
        use tool = start [] folder "step model.json"

        for x in 1..3 do
            tool.StandardInput.WriteLine $"{x},5"

            if x = 1 then
                tool.StandardOutput.ReadLine() |> ignore

            Expect.stringStarts (tool.StandardOutput.ReadLine()) $"{x},5," "Answered before the next is sent"

        tool.StandardOutput.Close()
        tool.StandardInput.WriteLine "4,5"
        Expect.equal (tool.StandardError.ReadToEnd()) "" "Quiet"
        tool.WaitForExit()
        Expect.equal tool.ExitCode 0 "Done, with its input still open")

    case "simulate takes negative starts, a table of starts, a goal, a rate and a speed limit" (fun folder ->
        write folder "starts.csv" "x,y\n20,30\n"

        let starts = "--from -3,4 --from -50,-1 --starts starts.csv"

        let ran =
            run folder $"simulate model.json {starts} --goal -7,2 --rate 100 --max-speed 30"

        let header, rows = table (expectDone ran).Out
        Expect.equal header "run,step,t,x,y,V,corrected,velocity_x,velocity_y" "The header"
        let runs = rows |> Array.groupBy Array.head |> Array.map snd

        Expect.equal
            [ for path in runs -> path[0].[3..4] ]
            [ [| -3.0; 4.0 |]; [| -50.0; -1.0 |]; [| 20.0; 30.0 |] ]
            "The starts"

        Expect.all runs (fun path -> abs ((Array.last path)[3] + 7.0) < 1e-3) "The goal"
        Expect.all rows (fun row -> Double.Hypot(row[7], row[8]) <= 30.0) "The speed")

    case "simulate exits 1 when a run does not arrive" (fun folder ->
        let ran = run folder "simulate model.json --from 50,50 --max-steps 2"
        Expect.equal (ran.Code, (lines ran.Out).Length) (1, 4) "The run so far is printed"
        Expect.stringContains ran.Error "run 1 did not reach the goal" "And named")

    case "fit and verify say when a model is not exact" (fun folder ->
        write folder "loop.csv" "x,y\n1,0\n5,1\n4,4\n1,2\n0,0\n"

        for options, words in
            [
                "loop.csv --lyapunov quadratic", "of 4 pairs"
                "strokes.csv --noise 0.5", "no longer exact"
            ] do
            Expect.stringContains (run folder $"fit {options} -o m.json" |> expectDone).Error words options

            let report =
                JsonNode.Parse (run folder "verify m.json --json --samples 100 --seed 4" |> expectDone).Out

            Expect.stringContains (string report["summary"]) "stable but not exact" options
            Expect.isFalse (report["exact"].GetValue<bool>()) options

            Expect.containsAll
                [ for law in report["laws"].AsArray() -> string law["name"] ]
                [ "reproduction"; "convergence" ]
                "A row for a law, whether it is promised or not")

    for preset in [ "guided"; "paper" ] do
        case $"verify exits 1 when the largest weight of μ or of V is changed by 1%% ({preset})" (fun folder ->
            run folder $"fit strokes.csv -o m.json --preset {preset}"
            |> expectDone
            |> ignore

            for law, weights in
                [
                    "interpolation",
                    (fun (root: JsonNode) ->
                        root["dynamics"].["processes"].AsArray() |> Seq.map (fun p -> p["weights"]))
                    "bellman", (fun root -> Seq.singleton root["lyapunov"].["weights"])
                ] do
                let root = JsonNode.Parse(read folder "m.json")
                raiseLargest (weights root)
                write folder "changed.json" (root.ToJsonString())
                let ran = run folder "verify changed.json --samples 100"
                Expect.equal ran.Code 1 ran.Out
                Expect.stringContains (Array.last (lines ran.Out)) law "The law is named")

    case "a machine with no vector unit fits, verifies and agrees" (fun folder ->
        let scalar = runWith [ "DOTNET_EnableHWIntrinsic", "0" ]
        scalar "" folder "fit strokes.csv -o scalar.json" |> expectDone |> ignore

        scalar "" folder "fit strokes.csv -o paper.json --preset paper"
        |> expectDone
        |> ignore

        for model in [ "scalar.json"; "paper.json"; "model.json" ] do
            scalar "" folder $"verify {model} --samples 100" |> expectDone |> ignore

        let nominalAndValue (ran: Ran) = (snd (table ran.Out)).[0].[4..6]
        let expected = runWith [] "10,50\n" folder "step model.json" |> nominalAndValue

        Seq.iter2
            (Motions.expectNear 1e-9 "μ and V")
            (scalar "10,50\n" folder "step scalar.json" |> nominalAndValue)
            expected)

    case "the model does not depend on the number of threads" (fun folder ->
        let fitted count =
            (runWith [ "DOTNET_PROCESSOR_COUNT", count ] "" folder "fit strokes.csv --stride 1 -o -"
             |> expectDone)
                .Out

        Expect.isTrue (fitted "1" = fitted "5") "Byte for byte")

    case "bench names a bad file and goes on" (fun folder ->
        write folder "broken.csv" "x,y\n1,2\n3,oops\n0,0\n"
        let ran = run folder "bench . --json" |> expectDone
        let report = JsonNode.Parse ran.Out
        Expect.stringContains ran.Error "broken.csv" "Named"

        Expect.equal
            (string report["skipped"].[0].["name"], string report["motions"].[0].["name"])
            ("broken.csv", "strokes")
            "Listed"

        let area (kind: string) =
            report["overall"].[kind].["deltaRep"].GetValue<float>()

        Expect.isLessThanOrEqual (area "np") (area "sos" + 1e-6) "Measured")

    case "an interrupted fit leaves the model file whole" (fun folder ->
        if OperatingSystem.IsWindows() then
            skiptest "There are no signals to send"

        let before = read folder "model.json"
        use tool = start [] folder "fit - -o model.json"

        // More than a pipe holds, so the tool is reading by the time that this returns.
        tool.StandardInput.Write(String.replicate 100_000 "1,2\n")
        use signal = Diagnostics.Process.Start("sh", [ "-c"; $"kill -TERM {tool.Id}" ])
        tool.WaitForExit()
        Expect.notEqual tool.ExitCode 0 "It did not finish"
        Expect.equal (read folder "model.json", (Directory.GetFiles folder).Length) (before, 2) "Nothing changed")

    case "a name that looks like a formula stays text, and reads back" (fun folder ->
        write folder "odd.csv" ((read folder "strokes.csv").Replace("x,y", "=1+1,@y"))
        let prepared = (run folder "prepare odd.csv" |> expectDone).Out
        Expect.equal (lines prepared).[0] "demo,step,t,'=1+1,'@y" "Guarded"
        Expect.equal (runWith [] prepared folder "prepare -").Out prepared "Not guarded twice")
]

let private refusals = [
    for arguments, words in
        [
            "fit missing.csv -o model.json", "missing.csv"
            "fit nan.csv -o model.json", "line 3"
            "fit point.csv -o model.json", "only one sample"
            "fit strokes.csv -o model.json --goal 1,2,3", "dimension 2"
            "fit strokes.csv -o model.json --stride 0", "--stride"
            "fit strokes.csv -o model.json --preset best", "guided|task|paper"
            "fit strokes.csv -o model.json --noise -1", "--noise"
            "fit strokes.csv -o model.json --strid 2", "--strid"
            "fit strokes.csv -o strokes.csv", "also an input"
            "fit strokes.csv -o nowhere/m.json", "folder does not exist"
            "fit strokes.csv", "--output"
            "simulate model.json --from 1,2,3", "dimension 2"
            "simulate model.json --from 1,NaN", "finite"
            "simulate model.json --rate 0", "--rate"
            "step model.json --points nan.csv -o strokes.csv", "line 3"
            "verify strokes.csv", "not a model file"
            "plot model.json -o figure.png", "SVG"
            "bench nowhere", "no such folder"
            "frobnicate", "frobnicate"
        ] do
        case $"`{arguments.Replace('.', '_')}` gets one line and exit 2, and touches nothing" (fun folder ->
            write folder "nan.csv" "x,y\n1,2\nNaN,1\n0,0\n"
            write folder "point.csv" "demo,t,x,y\n1,0,1,2\n"

            let files () =
                Directory.GetFiles folder
                |> Array.sort
                |> Array.map (fun path -> path, File.ReadAllText path)

            let before = files ()
            let ran = run folder arguments
            Expect.equal (ran.Code, ran.Out, (lines ran.Error).Length) (2, "", 1) ran.Error
            Expect.stringContains ran.Error words "The cause"
            Expect.isTrue (files () = before) "No file changed")
]

[<Tests>]
let tests = testList "tool" (commands @ refusals)
