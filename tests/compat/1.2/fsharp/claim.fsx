#r "nuget: StableGp.FSharp"
#r "nuget: StableGp.Testing"

open FsCheck
open StableGp
open StableGp.FSharp
open StableGp.Testing

let cauchy = Kernel.create "cauchy" (fun r -> 1.0 / (1.0 + r * r))

let model =
    Recording.sample ()
    |> StableModel.fit (FitOptions.guided |> FitOptions.withDynamicsKernel cauchy LengthScales.Shared)
    |> Result.defaultWith (string >> failwith)

// Every step lowers V, so it is tempting to think that every step also ends nearer the goal.
let approach =
    Law.forStates "approach" "no step leads away from the goal" 0.0 (fun model x ->
        State.distance (StableModel.next x model) model.Data.Goal
        - State.distance x model.Data.Goal)

let report =
    model |> Laws.verify (VerifyOptions.defaults |> Laws.including approach)

for result in report.Results do
    if result.Verdict <> Verdict.Holds then
        printfn $"{result.Law} is off by up to {result.Worst:F1} mm"

// As a property, the law shrinks its counterexample. The claim is false, so this reports a failure.
Check.One(Config.Quick.WithReplay(1UL, 3UL), LawProperties.OnModel(approach, model))
