/// The system preset from the shell, and its model file.
module StableGp.Tests.SystemToolTests

open System
open System.IO
open System.Text.Json.Nodes
open System.Xml.Linq
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.KnownSystems

let private csv (header: string) (recording: Recording) =
    let cell (value: float) =
        if Double.IsNaN value then
            ""
        else
            FormattableString.Invariant $"{value}"

    String.concat "\n" [
        header
        for index, run in Seq.indexed recording.Demonstrations do
            for time, x in Seq.zip run.Times run.States do
                String.concat "," (Seq.map cell [ float (index + 1); time; yield! x ])
    ]

/// A folder with the noisy pendulum's model as model.json, and two other swings as unseen.csv.
let private withModel (body: string -> unit) =
    inFolder (fun folder ->
        ModelFile.Save(noisyPendulum.Value, Path.Combine(folder, "model.json"))
        |> succeeded
        |> ignore

        Shell.write folder "unseen.csv" (csv "run,t,x1,x2" unseenSwings.Value)
        body folder)

let private tool =
    testList "the tool" [
        test "fit takes a velocity as state and an empty cell as missing, and ends with its error" {
            inFolder (fun folder ->
                let random = Random 1

                let gaps =
                    swings.Value
                    |> mapStates (fun x -> if random.Next 5 = 0 then State.Of(x[0], nan) else x)

                Shell.write folder "swings.csv" (csv "run,t,x,vx" gaps)

                let said =
                    (Shell.run folder "fit swings.csv --preset system -o model.json"
                     |> Shell.expectDone)
                        .Error

                Expect.stringContains said "read 4 runs, 244 samples 0.1 apart in time; state columns: x, vx" "Read"
                Expect.isMatch said "found the equilibrium at x .*\nfound sensor noise" "What it found"
                Expect.isMatch (Array.last (Shell.lines said)) @"^error [\d.e-]+% .* left out.* linear fit" "The end"

                let model = ModelFile.Load(Path.Combine(folder, "model.json")) |> succeeded
                Expect.isLessThan (model.Predict(unseenSwings.Value.WithColumns [ "x"; "vx" ]).Value.Error) 0.1 "Error")
        }

        test "fit never calls an overruled system stable and exact" {
            inFolder (fun folder ->
                let growing = {
                    pendulum with
                        Rate = (fun x -> 0.2 * x)
                        Duration = 4.0
                }

                Shell.write folder "growth.csv" (csv "run,t,x" (Recording.From [ run growing (State.Of 1.0) ]))

                let ran =
                    Shell.run folder "fit growth.csv --preset system --noise 0 -o model.json"
                    |> Shell.expectDone

                Expect.stringContains ran.Error "warning: stability overrules the data: 100%" "The warning"
                Expect.isFalse (ran.Error.Contains "stable and exact") ran.Error)
        }

        test "predict prints each measurement with its prediction and deviation, and sums them up" {
            withModel (fun folder ->
                let ran = Shell.run folder "predict model.json unseen.csv" |> Shell.expectDone
                let header, rows = Shell.table ran.Out
                Expect.equal header "run,t,x1,predicted_x1,sd_x1,x2,predicted_x2,sd_x2" "The header"
                Expect.equal rows.Length 80 "All but each run's first sample"

                // The error by its definition, from the table.
                let squares = [
                    for index, run in Seq.indexed unseenSwings.Value.Demonstrations do
                        for axis in 0..1 do
                            let values = run.States |> Seq.map (fun x -> x[axis])

                            let variance =
                                values |> Seq.averageBy (fun value -> (value - Seq.average values) ** 2.0)

                            for row in rows |> Array.filter (fun row -> row[0] = float (index + 1)) ->
                                (row[2 + 3 * axis] - row[3 + 3 * axis]) ** 2.0 / variance
                ]

                let json =
                    JsonNode.Parse (Shell.run folder "predict model.json unseen.csv --json").Out

                let number (name: string) = json[name].GetValue<float>()
                Expect.floatClose Accuracy.high (number "error") (100.0 * sqrt (List.average squares)) "The error"
                Expect.isGreaterThan (number "linearError") (3.0 * number "error") "A linear fit's"
                Expect.stringContains ran.Error "inside the 95% band" "The summary")
        }

        test "predict keeps the recording's own times" {
            withModel (fun folder ->
                let run = unseenSwings.Value.Demonstrations[0]
                let later = Recording.From [ run.WithTimes(run.Times |> Seq.map ((+) 2.5)) ]
                Shell.write folder "later.csv" (csv "run,t,x1,x2" later)

                let _, rows =
                    Shell.table (Shell.run folder "predict model.json later.csv" |> Shell.expectDone).Out

                Expect.sequenceEqual (rows |> Seq.map (Array.item 1)) (Seq.tail later.Demonstrations[0].Times) "Times")
        }

        test "simulate --band appends the deviations" {
            withModel (fun folder ->
                let ran =
                    Shell.run folder "simulate model.json --from 1,0.5 --band" |> Shell.expectDone

                let header, rows = Shell.table ran.Out
                Expect.equal header "run,step,t,x1,x2,V,corrected,sd_x1,sd_x2" "The header"

                for row in rows[1..20] do
                    let truth = after pendulum row[2] (State.Of(1.0, 0.5))
                    Expect.isLessThan (abs (row[3] - truth[0])) (4.0 * row[7]) "The truth is near"
                    Expect.isLessThan row[7] 0.03 "And the band is narrow")
        }

        test "verify checks a formula on a system's runs" {
            withModel (fun folder ->
                // The true pendulum, let go at rest from 0.9 to 1 rad, swings furthest back from 1 rad.
                let furthest =
                    (run { pendulum with Interval = 0.01 } (State.Of(1.0, 0.0))).States
                    |> Seq.map (fun x -> x[0])
                    |> Seq.min

                let formulas = "--require x1>=-0.7 --require x1>=-0.5"

                let ran =
                    Shell.run folder $"verify model.json --samples 10 --json --from 0.9..1,0 {formulas}"

                let found = (JsonNode.Parse ran.Out).["requirements"]
                Expect.equal ran.Code 1 "One of the two is broken"

                for index, limit in [ 0, -0.7; 1, -0.5 ] do
                    let margin = found.[index].["margin"].GetValue<float>()
                    Expect.isLessThan (abs (margin - (furthest - limit))) 0.02 $"The margin to {limit}")
        }

        test "plot draws the measurements, the prediction and its band" {
            withModel (fun folder ->
                for inputs, runs in [ "model.json", 4; "model.json unseen.csv --from 1,0", 3 ] do
                    Shell.run folder $"plot {inputs} -o figure.svg" |> Shell.expectDone |> ignore

                    let parts =
                        XDocument.Parse(Shell.read folder "figure.svg").Descendants() |> Seq.toList

                    let named name =
                        parts |> List.filter (fun part -> part.Name.LocalName = name)

                    Expect.containsAll (named "text" |> List.map _.Value) [ "measured"; "predicted"; "95% band" ] "Key"

                    Expect.isGreaterThanOrEqual
                        (named "polygon").Length
                        (2 * runs)
                        "A band for each column of each run")
        }
    ]

let private file =
    testList "the model file" [
        test "a system is saved whole, as version 3" {
            let json = ModelFile.ToJson noisyPendulum.Value
            Expect.equal ((JsonNode.Parse json).["version"].GetValue<int>()) 3 "The version"
            Expect.equal (ModelFile.FromJson json |> succeeded) noisyPendulum.Value "The model"
        }

        test "a file of version 3 opens, keeps its laws and predicts" {
            let model = ModelFile.Load(fixture "version-3/pendulum.json") |> succeeded
            Expect.isTrue (model.Verify(VerifyOptions.Default.WithSamples 200)).Passed "The laws"
            let start = State.Of(1.0, 0.5)
            let expected = after pendulum model.Data.TimeStep start
            Expect.isLessThan ((model.Step start).Next.DistanceTo expected) 0.02 "The pendulum's step"
        }

        test "parts that do not fit together are refused with their place" {
            let damaged (place: string) (change: JsonNode -> unit) =
                let root = JsonNode.Parse(ModelFile.ToJson noisyPendulum.Value)
                change root["system"]
                ModelFile.FromJson(root.ToJsonString()) |> refused [ place ]

            damaged "system" (fun system -> system["order"] <- JsonValue.Create 3)
            damaged "system.covarianceRoot" (fun system -> system["covarianceRoot"].AsArray().RemoveAt 0)
            damaged "system.field.rates" (fun system -> system.["field"].["rates"].AsArray().RemoveAt 0)
            damaged "system.measurements" (fun system -> system["measurements"].AsArray().Clear())
            damaged "dynamics.priorMean" (fun system -> system.Parent.AsObject().Remove "system" |> ignore)
        }

        test "a model that is moved to another goal predicts the moved runs" {
            let shift = State.Of(3.0, -1.0)
            let moved = noisyPendulum.Value.WithGoal(noisyPendulum.Value.Data.Goal + shift)

            Expect.floatClose
                Accuracy.medium
                (moved.Predict(mapStates ((+) shift) unseenSwings.Value).Value.Error)
                (noisyPendulum.Value.Predict(unseenSwings.Value).Value.Error)
                "The error"
        }

        test "the controller runs a system to its equilibrium" {
            let model = noisyPendulum.Value
            let controller = Controller.Create(model, 100.0, MotionLimits.None) |> succeeded

            let run =
                (controller.Start(State.Of(1.0, 0.5)) |> succeeded, Seq.init 20_000 id)
                ||> Seq.scan (fun state _ -> controller.Tick(state, state.Setpoint.Position))
                |> Seq.find (fun state -> state.Status = ControlStatus.Done)

            Expect.equal run.Setpoint.Position model.Data.Goal "The end"
        }
    ]

[<Tests>]
let tests = testList "systems" [ tool; file ]
