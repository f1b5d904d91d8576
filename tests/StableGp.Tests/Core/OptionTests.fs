/// Options can be read back and print their content, and mean the same by either way to a model.
module StableGp.Tests.OptionTests

open Expecto
open StableGp
open StableGp.Tests.Motions
open StableGp.Tests.Surface

let private optionTypes =
    exported
    |> List.filter (fun kind ->
        kind.Name.EndsWith "Options"
        || kind = typeof<MotionLimits>
        || kind = typeof<Placement>)

/// Arguments that differ from those of every preset.
let private unusual: obj list = [
    PrepareOptions.Default.WithStride 7
    2
    Noise.Learned
    PriorMean.Zero
    Kernel.Matern52
    LyapunovFamily.Wsaqf
    StageCost.Quadratic
    Margin.Proportional 0.3
]

[<Tests>]
let tests =
    testList "options" [
        for kind in optionTypes do
            test $"whatever is set on {kind.Name} shows in a property and in print" {
                let start = example kind

                let properties =
                    kind.GetProperties() |> Array.filter (fun p -> not p.GetMethod.IsStatic)

                for setter in kind.GetMethods declared |> Array.filter _.Name.StartsWith("With") do
                    let arguments = [|
                        for p in setter.GetParameters() ->
                            unusual
                            |> List.tryFind p.ParameterType.IsInstanceOfType
                            |> Option.defaultWith (fun () -> argumentFor p)
                    |]

                    let changed = setter.Invoke(start, arguments)
                    Expect.exists properties (fun p -> p.GetValue changed <> p.GetValue start) setter.Name
                    Expect.notEqual (string changed) (string start) setter.Name
                    Expect.isFalse ((string changed).Contains "StableGp.") $"{changed} shows values, not their types"
            }

        for name, preset in
            [
                "guided", FitOptions.Guided
                "paper", FitOptions.Paper
                "task", FitOptions.Task
            ] do
            for noise in [ Noise.None; Noise.Known 0.25; Noise.Learned ] do
                test $"preparing and then fitting is fitting: {name}, noise {(string noise).Replace('.', '_')}" {
                    let recording = Recording.From(Seq.take 2 (Sample.Strokes().Demonstrations))
                    let options = preset.WithNoise noise

                    let inTwo =
                        (recording.Prepare options.Preparation |> succeeded).Fit options |> succeeded

                    Expect.equal inTwo (fit options recording) "The same model"
                    Expect.equal inTwo.IsExact (noise = Noise.None) "Exact unless smoothed"
                }
    ]
