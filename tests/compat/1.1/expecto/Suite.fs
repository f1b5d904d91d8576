module Suite

open Expecto
open StableGp
open StableGp.Testing

let model = Sample.Strokes().Fit(FitOptions.Default).Value

let config = {
    FsCheckConfig.defaultConfig with
        maxTest = 20
        replay = Some(1UL, 3UL, None)
}

let tests =
    testList "stable motion" [
        for law in Laws.All do
            LawProperties.OnModel(law, model)
            |> testPropertyWithConfig config $"my model: {law.Name}"

        LawProperties.OnScenarios(Laws.Reproduction, FitOptions.Default, Generators.Scenarios())
        |> testPropertyWithConfig config "my options reproduce any generated data"
    ]

[<EntryPoint>]
let main (arguments: string[]) : int = runTestsWithCLIArgs [] arguments tests
