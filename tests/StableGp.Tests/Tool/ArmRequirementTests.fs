/// Requirements on the runs of an arm, whose starts are joint values.
module StableGp.Tests.ArmRequirementTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Testing
open StableGp.Tests.Chains
open StableGp.Tests.Driving
open StableGp.Tests.Shell
open StableGp.Tests.Stating

let private verify (flags: string) (body: string -> Ran -> JsonNode -> unit) =
    inFolder (fun folder ->
        File.Copy(pandaPath, Path.Combine(folder, "panda.urdf"))

        ModelFile.Save(pick.Value, Path.Combine(folder, "pick.json"))
        |> succeeded
        |> ignore

        let ran =
            run folder $"verify pick.json --samples 10 --rate 25 --robot panda.urdf --runs 4 --json {flags}"

        Expect.isNotEmpty ran.Out ran.Error
        body folder ran (JsonNode.Parse ran.Out).["requirements"].[0])

let private onPanda () =
    RunConditions.Default.WithSpecification((specify pick.Value panda.Value).WithRate 25.0)

let private fewRuns = VerifyOptions.Default.WithRuns 6

[<Tests>]
let tests =
    testList "requirements on an arm" [
        test "a witness over named grasps and lags replays, and a log of its joints alone gives the hand" {
            verify "--key grasp=0.45..0.55,-0.2,0.03:-20..20 --lag 0..0.05 --require z>=0.1" (fun folder ran found ->
                let replayed =
                    run folder ((string found["replay"]).Replace("stablegp ", "")) |> expectDone

                let header, rows = table replayed.Out

                let place name =
                    Array.findIndex ((=) name) (header.Split ',')

                let lowest = rows |> Array.map (fun row -> row[place "z"]) |> Array.min
                Expect.equal (ran.Code, found["value"].GetValue<float>()) (1, lowest) "To the digit"

                let kept = place "t" :: [ for joint in 1..7 -> place $"joint{joint}" ]

                let cut (line: string) =
                    String.concat "," [ for column in kept -> line.Split(',')[column] ]

                write folder "log.csv" (String.concat "\n" (Array.map cut (lines replayed.Out)))

                let logged =
                    run
                        folder
                        "verify pick.json --samples 10 --rate 25 --robot panda.urdf --on log.csv --require z>=0.1"

                let height = string found["value"]
                Expect.stringContains logged.Out $"z is {height}" "The same height")
        }

        test "a grasp out of reach breaks a requirement" {
            verify "--key grasp=1.5,0,0.03 --require z>=0" (fun _ ran found ->
                Expect.equal (ran.Code, found["arrived"].GetValue<bool>()) (1, false) ran.Out)
        }

        test "a region is of the hand, or of the joints if it has a range for each" {
            let lowest (region: StartRegion) text =
                (stated ((onPanda ()).WithStarts region) text).Check(pick.Value, fewRuns)

            let ofHand =
                lowest (StartRegion.box [ 0.3, 0.35; 0.0, 0.0; 0.45, 0.45 ]) "always[0,0] x < 0"

            let hand = panda.Value.Pose ofHand.Witness
            Expect.isTrue (hand[0] > 0.3 && hand[0] < 0.35 + 1e-6 && abs (hand[2] - 0.45) < 1e-6) $"The hand: {hand}"

            let swing = State.Of(0.2, 0, 0, 0, 0, 0, 0)

            let ofJoints =
                lowest (StartRegion.Box(home - swing, home + swing)) "always[0,0] joint1 < -1"

            Expect.equal (List.tail (List.ofSeq ofJoints.Witness)) (List.tail (List.ofSeq home)) "The others stay"
            Expect.equal ofJoints.Margin (-1.0 - ofJoints.Witness[0]) "The first is searched"
        }

        test "the test kit's robots drive an arm" {
            let run = (specify pick.Value panda.Value).WithRate 25.0
            let started = run.Start home |> succeeded

            for kind in [ RobotKind.Lagging; RobotKind.Noisy; RobotKind.Stuck; RobotKind.Failing ] do
                let robot = Robot(kind, 3)
                let hands = robot.Follow(started.Controller, started.State)
                Expect.isLessThan (run.Model.Data.Chart.Distance(Seq.last hands, run.Model.Data.Goal)) 1e-6 $"{kind}"

                let trial =
                    (onPanda ()).WithSimulatedRobot(robot).Run(pick.Value, home) |> succeeded

                Expect.isTrue trial.RobotArrived $"{kind}: {trial}"
        }
    ]
