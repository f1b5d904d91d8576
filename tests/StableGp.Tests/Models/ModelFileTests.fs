module StableGp.Tests.ModelFileTests

open System
open System.Globalization
open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private released = [ "np-guided"; "np-paper"; "quadratic"; "sos"; "wsaqf" ]

let private tasks = [ "pose"; "placed" ]

let private content name =
    File.ReadAllText(fixture $"version-{if List.contains name tasks then 2 else 1}/{name}.json")

let private numbers (file: string) = [
    for row in File.ReadAllLines(fixture file)[1..] ->
        row.Split ','
        |> Array.map (fun cell -> Double.Parse(cell, CultureInfo.InvariantCulture))
]

let private edited name (change: JsonNode -> unit) =
    let root = JsonNode.Parse(content name)
    change root
    ModelFile.FromJson(root.ToJsonString())

let private damages: (string * (JsonNode -> unit) * string list) list = [
    "np-guided", (fun root -> root["version"] <- 4), [ "version 4"; "upgrade" ]
    "np-guided", (fun root -> root["format"] <- "other"), [ "format"; "stablegp-model" ]
    "np-guided", (fun root -> root.AsObject().Remove "margin" |> ignore), [ "'margin' is missing" ]
    "np-guided", (fun root -> root["goal"].AsArray().Add 1.0), [ "goal"; "expected 2 items, but got 3" ]
    "np-guided", (fun root -> root["lyapunov"].["weights"].AsArray().RemoveAt 0), [ "lyapunov.weights"; "items" ]
    "np-guided", (fun root -> root["lyapunov"].["weights"].[3] <- "NaN"), [ "lyapunov.weights[3]"; "finite" ]
    "np-guided", (fun root -> root["lyapunov"].["kernel"] <- "cubic"), [ "lyapunov.kernel"; "'cubic'" ]
    "np-guided", (fun root -> root["lyapunov"].["lengthScales"].[0] <- 0.0), [ "lengthScales[0]"; "at least" ]
    "np-guided", (fun root -> root["lyapunov"].["distanceSlope"] <- -1.0), [ "distanceSlope" ]
    "np-guided", (fun root -> root["margin"].["rate"] <- 0.0), [ "margin.rate" ]
    "np-guided", (fun root -> root["demonstrations"].[0].[1].[0] <- 7.0), [ "demonstrations"; "not the pairs" ]
    "np-guided", (fun root -> root["demonstrations"].AsArray().RemoveAt 0), [ "demonstrations"; "not the pairs" ]
    "np-paper", (fun root -> root["dynamics"].["processes"].AsArray().RemoveAt 0), [ "expected 2 outputs" ]
    "sos", (fun root -> root["lyapunov"].["matrix"].[0].[0] <- -1.0), [ "lyapunov.matrix"; "eigenvalues" ]
    "wsaqf", (fun root -> root["lyapunov"].["matrices"].[1].[0].[1] <- 0.123), [ "matrices[1]"; "symmetric" ]
    "pose", (fun root -> root["task"].["angles"].[0].["axis"] <- 3), [ "angles[0].axis"; "no other role" ]
    "pose", (fun root -> root["demonstrations"].[0].[2].[7] <- 0.0), [ "demonstrations[0]"; "rises" ]
    "pose", (fun root -> root["task"].["carried"].["values"].AsArray().RemoveAt 0), [ "carried.values" ]
    "placed", (fun root -> root["placement"].["obstacles"].[0].["reach"] <- 0.05), [ "obstacles[0].reach" ]
    "placed", (fun root -> root["placement"].["start"].[2] <- 3.0), [ "placement.start"; "norm" ]
]

[<Tests>]
let tests =
    testList "model file" [
        for name in released do
            test $"version 1 of {name} loads whole and takes its recorded steps" {
                let model = ModelFile.FromJson(content name) |> succeeded
                Expect.equal (ModelFile.FromJson(ModelFile.ToJson model) |> succeeded) model "Nothing is lost"
                expectLaws fewSamples model
                let rows = numbers $"version-1/{name}.steps.csv"
                Expect.isNonEmpty rows "There are steps"

                for cells in rows do
                    let row = $"%A{cells}"
                    let step = model.Step(State.From cells[0..1])
                    Expect.equal step.Corrected (cells[8] = 1.0) row
                    Seq.iter2 (expectNear 1e-9 row) [ yield! step.Nominal; step.Value ] cells[4..6]

                    // A correction is a search that stops at a precision of its own.
                    Seq.iter2 (expectNear (if step.Corrected then 1e-4 else 1e-9) row) step.Next cells[2..3]
            }

        for name in tasks do
            test $"version 2 of {name} loads whole and makes its recorded run" {
                let model = ModelFile.FromJson(content name) |> succeeded
                Expect.equal (ModelFile.FromJson(ModelFile.ToJson model) |> succeeded) model "Nothing is lost"
                expectLaws fewSamples model
                let rows = numbers $"version-2/{name}.run.csv"

                // Step by step, since a whole run of a model with a gripper is now bent through its key poses.
                for before, cells in List.pairwise rows do
                    let step = model.Step(State.From [ yield! before[..6]; before[8] ])

                    let there =
                        model.Simulate(step.Next, RunOptions.Default.WithMaxSteps 0).Waypoints[0]

                    [
                        yield! Seq.take 7 step.Next
                        step.NextValue
                        step.NextProgress
                        yield! there.Carried
                    ]
                    |> Seq.iter2 (expectNear 1e-7 $"the step from {step.From}") cells
            }

        test "a model is written in the earliest version that can hold it" {
            let version (model: StableModel) =
                JsonNode.Parse(ModelFile.ToJson model).["version"].GetValue<int>()

            let plain = guidedSample.Value
            let moved = plain.Place(Placement.Default.WithGoal(at 1.0 1.0)).Value
            let fenced = plain.Place(Placement.Default.WithObstacle(at 0.0 50.0, 5.0)).Value
            let task = ModelFile.FromJson(content "pose").Value
            Expect.equal (List.map version [ plain; moved; fenced; task ]) [ 1; 1; 2; 2 ] "In that order"
        }

        for index, (name, change, words) in List.indexed damages do
            test $"damage {index} is refused: {List.head words}" { edited name change |> refused words }

        test "a file cut short anywhere is refused" {
            let text = (content "quadratic").TrimEnd()

            for length in 1..37 .. text.Length - 1 do
                ModelFile.FromJson text[.. length - 1] |> refused [ "cut short"; "line" ]
        }

        test "numbers that are not finite, other files and broken text are refused" {
            let replaced (value: string) =
                ModelFile.FromJson((content "sos").Replace("\"rate\": 0.01", $"\"rate\": {value}"))

            replaced "NaN" |> refused [ "NaN" ]
            replaced "1e999" |> refused [ "margin.rate"; "finite" ]
            ModelFile.FromJson "x,y\n1,2" |> refused [ "not a model file" ]

            ModelFile.FromJson((content "sos").Replace("\"sos\"", "\"\\ud800\""))
            |> refused [ "Unicode" ]

            ModelFile.Load "no-such-model.json"
            |> refused [ "no-such-model.json"; "no such file" ]
        }

        test "cancelling a write removes its temporary file at once, and keeps the old one" {
            inFolder (fun folder ->
                let path = Path.Combine(folder, "model.json")
                File.WriteAllText(path, "old")
                use source = new Threading.CancellationTokenSource()

                let interrupted (_: Stream) =
                    source.Cancel()
                    Expect.equal (Directory.GetFiles folder) [| path |] "Gone before the process would end"

                Expect.throwsT<OperationCanceledException>
                    (fun () -> AtomicFile.Write(path, interrupted, source.Token) |> ignore)
                    "Cancelled"

                Expect.equal (File.ReadAllText path) "old" "Whole")
        }

        test "saving replaces a file whole, or leaves it as it was" {
            inFolder (fun folder ->
                let path = Path.Combine(folder, "model.json")
                ModelFile.Save(paperSample.Value, path) |> succeeded |> ignore

                let failing (stream: Stream) =
                    stream.WriteByte 1uy
                    raise (IOException "disk full")

                AtomicFile.Write(path, failing, Threading.CancellationToken.None)
                |> refused [ "disk full" ]

                Expect.equal (ModelFile.Load path |> succeeded) paperSample.Value "Still whole"
                Expect.equal (Directory.GetFiles folder) [| path |] "Nothing is left behind"

                ModelFile.Save(paperSample.Value, Path.Combine(folder, "none", "m.json"))
                |> refused [ "folder" ])
        }

        test "damaged files never crash the reader, and one that loads still steps" {
            Fuzzer.run
                20_000_000L
                [ for name in released @ tasks -> Text.Encoding.UTF8.GetBytes(content name) ]
                (fun bytes ->
                    let loaded = ModelFile.FromBytes bytes

                    if loaded.IsSuccess then
                        let model = loaded.Value

                        let from =
                            if model.Data.HasProgress then
                                model.Data.Demonstrations[0].[0]
                            else
                                at 3.0 -2.0

                        Expect.all (model.Step from).Next Double.IsFinite "A finite step")
        }
    ]
