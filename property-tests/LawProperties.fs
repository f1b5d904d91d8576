/// The guarantees, on generated systems in 1 to 6 dimensions. It uses only what users have.
module StableGp.PropertyTests.Guarantees

open System
open Expecto
open FsCheck.FSharp
open StableGp
open StableGp.Testing

let private everyLaw name (options: Random -> FitOptions) =
    forScenarios name
    <| fun scenario ->
        let model = scenario.Fit(options (Random scenario.Seed)).Value

        let report =
            model.Verify(VerifyOptions.Default.WithSamples(40).WithSeed scenario.Seed)

        for result in report.Results do
            Expect.notEqual result.Verdict Verdict.Fails $"{result}"

let private invariants (preset: string, options) =
    [ Laws.Reproduction; Laws.Decrease; Laws.ZeroAtGoal; Laws.Feasibility ]
    |> List.map (fun law ->
        LawProperties.OnScenarios(law, options, Generators.Scenarios())
        |> property law.Statement)
    |> testList preset

[<Tests>]
let tests =
    testList "laws" [
        yield! List.map invariants [ "guided", FitOptions.Guided; "paper", paper ]

        everyLaw "all hold with the guided preset" (fun _ -> FitOptions.Guided)
        everyLaw "all hold with the paper's preset" (fun _ -> paper)
        everyLaw "all hold with any combination of the parts" mixedParts
        everyLaw "all that are promised hold with a parametric V" (fun random ->
            paper.WithLyapunov(pick random families[1..]))
        everyLaw "all that are promised hold with noise" (fun random -> (mixedParts random).WithNoise Noise.Learned)

        everyLaw "all hold on shifted demonstrations and scaled axes" (fun _ ->
            FitOptions.Guided.WithPreparation(
                PrepareOptions.Default.WithAlignment(Alignment.Shift).WithScaling Scaling.Axes
            ))

        everyLaw "all hold with a kernel and a prior mean of one's own" (fun _ ->
            let cauchy = Kernel.Create("cauchy", fun r -> 1.0 / (1.0 + r * r))

            FitOptions.Guided
                .WithDynamicsKernel(cauchy, LengthScales.Shared)
                .WithLyapunovKernel(Kernel.Create("exponential", fun r -> exp -r), LengthScales.Shared)
                .WithPriorMean(PriorMean.Create("halfway", fun x -> 0.5 * x)))

        let sample = lazy (Sample.Strokes().Fit FitOptions.Guided).Value

        Prop.forAll (Gen.constant () |> Arb.fromGen) (fun () ->
            Prop.forAll (Generators.StatesAround sample.Value) (fun state ->
                let step = sample.Value.Step state
                step.NextValue <= step.Value - sample.Value.RequiredFall state))
        |> property "a step from a generated state lowers V by its margin"

        forScenarios "a shrunk scenario is simpler, and still generates data"
        <| fun scenario ->
            let size (s: Scenario) =
                s.Dimension + s.Demonstrations + s.Samples + abs s.Magnitude + s.Seed

            for smaller in Generators.Scenarios().Shrinker scenario do
                Expect.isLessThan (size smaller) (size scenario) "Shrinking ends"
                Expect.equal (smaller.ToRecording().Columns.Count) smaller.Dimension "The data has its dimension"
    ]
