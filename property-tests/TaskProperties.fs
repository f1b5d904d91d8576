/// Progress, poses, placement and limits, on generated models and robots. Only the public test kit is used.
module StableGp.PropertyTests.Tasks

open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.IO
open StableGp.Testing

let private families = [
    "guided", FitOptions.Guided, Generators.Scenarios()
    "task", FitOptions.Task, Generators.Scenarios()
    "pose", FitOptions.Task, Generators.Poses()
]

let private startOf (model: StableModel) = model.Data.Demonstrations[0].[0]

let private everyLaw (model: StableModel) =
    let failed = brokenLaws [] (VerifyOptions.Default.WithSamples 40) model
    failed.IsEmpty |> Prop.label $"{failed}"

let private isSavedWhole (model: StableModel) =
    Prop.ofTestable (ModelFile.FromJson(ModelFile.ToJson model).Value = model)

[<Tests>]
let tests =
    testList "tasks" [
        for name, options, scenarios in families do
            let onModels (body: StableModel -> Property) =
                TaskProperties.OnModels(options, scenarios, body)

            let onPlaced (body: StableModel -> Property) =
                onModels (fun model -> TaskProperties.OnPlacements(model, body))

            if name <> "guided" then
                onModels everyLaw |> property $"every law holds on {name} models"

            onPlaced everyLaw |> property $"every law holds on placed {name} models"
            onPlaced isSavedWhole |> property $"a placed {name} model is saved whole"

            onPlaced (fun model ->
                TaskProperties.OnControllers(model, fun c -> TaskProperties.KeepsLimits(c, startOf model)))
            |> property $"controllers of placed {name} models keep their limits"

            onModels (fun model ->
                TaskProperties.OnControllers(model, fun c -> TaskProperties.Arrives(c, startOf model)))
            |> property $"controllers of {name} models arrive"

        Prop.forAll (Generators.Poses()) (fun scenario ->
            TaskProperties.TurnsWithTheWorld(scenario.ToRecording(), FitOptions.Task))
        |> property "a turned world gives the same motion, turned"
    ]
