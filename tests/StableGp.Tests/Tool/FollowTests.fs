/// The task preset, follow, limits and placement from the command line.
module StableGp.Tests.FollowTests

open System
open System.IO
open System.Xml.Linq
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Shell

let private picking =
    recorded "x,y,z,qx,qy,qz,qw,gripper" (fun k u ->
        let q = aboutZ (90.0 * u)

        [ u; 0.05 * k * (1.0 - u); 0.2 * sin (Math.PI * u) ]
        @ q.Tail
        @ [ q.Head; (if u < 0.5 then 0.0 else 1.0) ])

let private pick = lazy task picking
let private pose = "x,y,z,qx,qy,qz,qw"

let private velocities =
    "velocity_x,velocity_y,velocity_z,angular_velocity_x,angular_velocity_y,angular_velocity_z"

let private row (numbers: float seq) =
    String.Join(',', numbers |> Seq.map (fun x -> FormattableString.Invariant $"{x}"))

/// The folder also holds the models loops.json and pick.json.
let private case name body =
    test name {
        withSample (fun folder ->
            for file, model in [ "loops.json", loops; "pick.json", pick ] do
                ModelFile.Save(model.Value, Path.Combine(folder, file)) |> succeeded |> ignore

            body folder)
    }

let private output folder arguments =
    table (run folder arguments |> expectDone).Out

[<Tests>]
let tests =
    testList "tool with tasks" [
        case "follow answers each line at once, as the library does, until its input ends" (fun folder ->
            let random, model = Random 1, loops.Value

            let expected =
                follow (fun _ _ setpoint -> shaken 0.005 random model.Data setpoint) model

            use tool = start [] folder "follow loops.json"
            tool.StandardInput.WriteLine $"x,y\n{row (startOf model)}"
            Expect.equal (tool.StandardOutput.ReadLine()) "t,x,y,progress,done" "The header"

            for sent, measured in expected do
                let cells = [
                    sent.Time
                    yield! sent.Position
                    sent.Progress
                    (if sent.IsDone then 1.0 else 0.0)
                ]

                Expect.sequenceEqual (snd (table $"header\n{tool.StandardOutput.ReadLine()}")).[0] cells "The answer"
                tool.StandardInput.WriteLine(row measured)

            tool.StandardInput.Close()
            Expect.stringEnds (tool.StandardOutput.ReadToEnd()) ",0,0,1,1\n" "It goes on answering"
            tool.WaitForExit()
            Expect.equal tool.ExitCode 0 "Done")

        case "a bad line ends follow with exit 2 and its number, and gets no setpoint" (fun folder ->
            for arguments, good, bad in
                [
                    "model.json", "1,2", "1,2,3"
                    "loops.json", "1,2", "1"
                    "loops.json --rate 100", "1,2", "1,NaN"
                    "model.json --rate 100", "1,2", "x,y"
                    "pick.json", "0,0,0,0,0,0,1", "0,0,0,0,0,0,0.5"
                ] do
                let ran = runWith [] $"{good}\n{good}\n{bad}\n{good}\n" folder $"follow {arguments}"
                Expect.equal (ran.Code, (lines ran.Out).Length) (2, 3) $"{bad}: {ran.Out}"
                Expect.stringContains ran.Error "line 3" bad)

        case "every table of a pose task has its columns" (fun folder ->
            let rows = [
                for number, demo in Seq.indexed picking.Demonstrations do
                    for time, x in Seq.zip demo.Times demo.States -> row [ float number; time; yield! x ]
            ]

            write folder "pick.csv" (String.Join('\n', $"demo,t,{pose},gripper" :: rows))
            let prepared = output folder "prepare pick.csv --preset task"
            let simulated = output folder "simulate pick.json"
            Expect.equal (fst prepared) $"demo,step,t,{pose},progress,gripper" "prepare"
            Expect.equal (fst simulated) $"run,step,t,{pose},V,corrected,progress,gripper" "simulate"

            for shown, ran in Array.zip (snd prepared) (snd simulated) do
                Seq.iter2 (expectNear 1e-9 "a cell") (Array.append ran[..9] ran[12..]) shown

            let header, ticks = output folder "simulate pick.json --rate 20"
            Expect.equal header $"{fst simulated},{velocities}" "simulate with a rate"
            expectNear 1e-3 "a quarter turn in 4 s" ticks[20].[19] (Math.PI / 8.0)

            let answer input arguments =
                table (runWith [] input folder arguments |> expectDone).Out

            let followed =
                answer "0,0,0,0,0,0,-1\n" "follow pick.json --rate 100 --progress 0.75"

            Expect.equal (fst followed) $"t,{pose},progress,done,gripper,{velocities}" "follow"
            Seq.iter2 (expectNear 0.003 "progress, done and gripper") (snd followed).[0].[8..10] [ 0.75; 0.0; 1.0 ]
            let stepped = answer "x,y,progress\n-80,30,0.25\n" "step loops.json"
            Expect.stringEnds (fst stepped) "V,V_next,corrected,progress,next_progress" "step"
            let step = loops.Value.Step(State.Of(-80.0, 30.0, 0.25))
            Expect.equal (snd stepped).[0].[9..] [| 0.25; step.NextProgress |] "Its progress")

        case "simulate passes its limits and its placement to the controller" (fun folder ->
            let _, rows =
                "simulate loops.json --from -115,-10 --rate 100 --max-speed 60,50 --max-acceleration 400 "
                + "--max-jerk 9000 --max-lead 7 --bounds -150:,:70 --keep-shape --goal 5,-5 "
                + "--via -60,50@0.5 --avoid -20,40:4"
                |> output folder

            let placement =
                Placement.Default.WithKeptShape().WithGoal(at 5.0 -5.0).WithViaPoint(at -60.0 50.0, 0.5)

            let limits =
                MotionLimits.None.WithSpeed(60.0, 50.0).WithAcceleration(400.0).WithJerk(9000.0).WithLead 7.0

            let placed =
                loops.Value.Place(placement.WithObstacle(at -20.0 40.0, 4.0), at -115.0 -10.0).Value

            let bounded = limits.WithBounds([ -150.0; -infinity ], [ infinity; 70.0 ])
            let controller = Controller.Create(placed, 100.0, bounded).Value

            let expected =
                controller.Setpoints(controller.Start(at -115.0 -10.0).Value, RunOptions.Default)

            Expect.sequenceEqual
                [ for cells in rows -> at cells[3] cells[4] ]
                (expected |> Seq.map _.Position)
                "Each tick"

            Expect.equal (Array.last rows).[3..4] [| 5.0; -5.0 |] "The goal")

        case "a seed decides a disturbed run" (fun folder ->
            let shaken seed =
                output folder $"simulate loops.json --disturb 0.7 --seed {seed}"

            let first = shaken 1
            Expect.isTrue (first = shaken 1 && first <> shaken 2) "The same for the same seed only")

        case "figures show the hand's frame, the limits, via-points and obstacles" (fun folder ->
            for arguments, expected in
                [
                    "pick.json --rate 100 --max-jerk 50 --max-turn-speed 1",
                    [
                        "hand's x"
                        "gripper"
                        "speed"
                        "acceleration (data unit/s²)"
                        "turn acceleration (rad/s²)"
                        "jerk"
                        "turn speed"
                        "limit"
                    ]
                    "loops.json --via -60,50 --avoid -20,40:4", [ "via-point"; "obstacle"; "√V" ]
                ] do
                run folder $"plot {arguments} -o f.svg" |> expectDone |> ignore

                Expect.containsAll
                    [
                        for node in XDocument.Parse(read folder "f.svg").Descendants() do
                            node.Value
                            node.Value.Split(" (")[0]
                    ]
                    expected
                    "Texts")

        case "one limit for lengths and angles together gets a warning" (fun folder ->
            let rows = [ for i in 0..40 -> row [ float i; float i / 40.0; 2.0 * float i ] ]
            write folder "turn.csv" (String.Join('\n', "t,x,yaw_deg" :: rows))

            run folder "fit turn.csv --preset task --angles yaw_deg -o turn.json"
            |> expectDone
            |> ignore

            let warns limits =
                (runWith [] "0,0\n" folder $"follow turn.json --rate 10 --max-speed 1 {limits}").Error.Contains
                    "angles"

            Expect.equal
                (warns "--max-jerk 9", warns "--max-turn-speed 1")
                (true, false)
                "Only without a limit on turning")

        case "options that cannot hold get one line and exit 2, before any setpoint" (fun folder ->
            for arguments, words in
                [
                    "follow loops.json --rate 100 --max-jerk 0", "--max-jerk"
                    "follow loops.json --rate 100 --max-speed 1,2,3", "--max-speed needs one number or 2"
                    "follow loops.json --max-acceleration 1", "--rate"
                    "follow loops.json --rate 100 --bounds -200:50,-20:60", "the start"
                    "follow model.json --keep-shape", "--preset task"
                    "follow model.json --progress 0.5", "--preset task"
                    "simulate loops.json --avoid 0,1:5", "inside obstacle 1"
                    "simulate loops.json --via 1,2@3", "--via"
                ] do
                let ran = runWith [] "0,99\n" folder arguments
                Expect.equal (ran.Code, ran.Out, (lines ran.Error).Length) (2, "", 1) $"{arguments}: {ran.Error}"
                Expect.stringContains ran.Error words arguments)
    ]
