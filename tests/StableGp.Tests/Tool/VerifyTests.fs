/// What `verify` prints, and when it exits 1.
module StableGp.Tests.VerifyTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Shell

let private save folder name (model: StableModel) =
    ModelFile.Save(model, Path.Combine(folder, name)) |> succeeded |> ignore

[<Tests>]
let tests =
    testList "verify" [
        test "the manual lists every law, and quotes the example as it is" {
            let root = Path.Combine(__SOURCE_DIRECTORY__, "../../..")

            for name in [ "docs/verification.md"; "docs/checking.md" ] do
                for law in Laws.All do
                    Expect.stringContains (read root name) $"| `{law}` |" name

            let page = read root "docs/properties.md"
            let quoted = page.Substring(page.IndexOf "let approach").Split("```")[0]
            Expect.stringContains (read root "examples/fsharp/claim.fsx") quoted "In the example"
        }

        test "the table says what each law was checked on" {
            withSample (fun folder ->
                let ran =
                    run folder "verify model.json --samples 1000 --require-exact" |> expectDone

                let pairs = Motions.guidedSample.Value.Data.PairCount

                for law, cases in
                    [
                        "reproduction", $"all {pairs} training steps"
                        "replay", "all 5 demonstrations"
                        "equilibrium", "the goal"
                        "feasibility", "1000 sampled states"
                        "convergence", "2 sampled runs"
                    ] do
                    Expect.stringContains (lines ran.Out |> Array.find _.StartsWith(law + " ")) cases law

                Expect.equal (Array.last (lines ran.Out)) "stable and exact" "The summary")
        }

        test "--require-exact fails a model that is only stable" {
            inFolder (fun folder ->
                Sample.Strokes()
                |> Motions.fit (FitOptions.Paper.WithLyapunov LyapunovFamily.Quadratic)
                |> save folder "m.json"

                let ran = run folder "verify m.json --samples 20 --require-exact --json"
                let report = JsonNode.Parse ran.Out
                Expect.equal (ran.Code, report["passed"].GetValue<bool>()) (1, false) ran.Out
                Expect.stringStarts (string report["summary"]) "FAILED --require-exact: stable but not exact" "Why")
        }

        test "--require-exact fails a model whose whole runs drift, and shows where" {
            inFolder (fun folder ->
                // The logistic map is chaotic, so it multiplies the round-off of each step.
                let orbit = List.scan (fun x _ -> 3.9 * x * (1.0 - x)) 0.3 [ 1..70 ]
                let chain = StateList.From(orbit |> List.map (fun x -> State.Of [| x |]))

                (TrainingSet.Of([| chain |], Chart.Plain(State.Zero 1), 1.0) |> succeeded)
                    .Fit(FitOptions.Paper.WithLengthScaleChoice LengthScaleChoice.Likeliest)
                |> succeeded
                |> save folder "m.json"

                let ran = run folder "verify m.json --samples 20 --require-exact"
                Expect.equal ran.Code 1 ran.Out

                Expect.stringContains
                    ran.Out
                    "replay claims that whole runs stay on their demonstrations; see ("
                    "Where"

                Expect.stringContains ran.Out "FAILED --require-exact: stable and exact in single steps" "Why")
        }
    ]
