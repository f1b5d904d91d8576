/// stablegp inspect.
module StableGp.Tests.InspectCommandTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private inspect (flags: string) (model: StableModel) =
    inFolder (fun folder ->
        ModelFile.Save(model, Path.Combine(folder, "model.json")) |> succeeded |> ignore
        Shell.run folder $"inspect model.json{flags}")

let private numbers (node: JsonNode) = [ for item in node.AsArray() -> item.GetValue<float>() ]

[<Tests>]
let tests =
    testList "inspect" [
        test "the JSON has the length scales of the model file, and the library's likelihoods" {
            let model = paperSample.Value

            let shown, saved =
                JsonNode.Parse((inspect " --json" model).Out), JsonNode.Parse(ModelFile.ToJson model)

            let dynamics, lyapunov, parts =
                shown["dynamics"], shown["lyapunov"], model.Inspect()

            Expect.equal
                [ for row in dynamics["lengthScales"].AsArray() -> numbers row ]
                [
                    for found in (saved["dynamics"]["processes"]).AsArray() -> numbers found["lengthScales"]
                ]
                "A row for each coordinate of μ"

            Expect.equal (numbers lyapunov["lengthScales"]) (numbers (saved["lyapunov"]["lengthScales"])) "V's"

            Expect.equal
                (dynamics["logLikelihood"].GetValue<float>(), lyapunov["logLikelihood"].GetValue<float>())
                (parts.Dynamics |> Seq.sumBy _.LogLikelihood.Value, parts.CostToGo.LogLikelihood.Value)
                "The likelihoods"
        }

        test "the table has a row for each process, that of progress too" {
            let ran = inspect "" (fit FitOptions.Task (Sample.Strokes()))

            for row in
                [
                    "x, y, progress / 0"
                    "prior mean +guided"
                    "next x +matern"
                    "next progress +matern"
                    @"\nV +matern12"
                ] do
                Expect.isMatch ran.Out row ran.Error
        }

        test "both list the key poses" {
            let model = Picking.picking.Value
            let keys = JsonNode.Parse((inspect " --json" model).Out).["keyPoses"].AsArray()

            for key, (number, place) in Seq.zip keys [ 1, Picking.grasp; 2, Picking.release ] do
                Expect.equal (key["number"].GetValue<int>()) number "Its number"
                Expect.isLessThan (State.From(List.take 3 (numbers key["pose"])).DistanceTo place) 1e-6 "Its place"

            Expect.isGreaterThan keys.Count 1 "The grasp and the release"
            Expect.isMatch (inspect "" model).Out @"gripper 0 to 1[^\n]*\n[^\n]*gripper 1 to 0" "The table"
        }

        test "a model with a user's own kernel is refused with the remedy" {
            let cauchy = Kernel.Create("cauchy", (fun r -> 1.0 / (1.0 + r * r)))
            let options = FitOptions.Paper.WithDynamicsKernel(cauchy, LengthScales.Shared)
            let ran = inspect "" (fit options (Sample.Strokes()))
            Expect.equal (ran.Code, ran.Out) (2, "") "It is bad input"
            Expect.stringContains ran.Error "'cauchy' is a user's own" "The cause"
        }
    ]
