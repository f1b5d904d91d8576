/// The guarantees, on generated systems in 1 to 6 dimensions. It uses only what users have.
module StableGp.PropertyTests.Guarantees

open System
open Expecto
open FsCheck.FSharp
open StableGp
open StableGp.Testing

/// Every law is demanded, but for those that this kind of model does not promise. The paper's margin is in the data's
/// units, so on large numbers a run may need billions of steps. Its arrival is demanded of the same data at scale 1.
let private everyLawBut (unpromised: Law list) name (options: Random -> FitOptions) =
    forScenarios name
    <| fun scenario ->
        let chosen = options (Random scenario.Seed)
        let sampling = VerifyOptions.Default.WithSamples(40).WithSeed scenario.Seed

        let broken excused (it: Scenario) =
            brokenLaws excused sampling (it.Fit chosen).Value

        let unscaled =
            Scenario(scenario.Kind, scenario.Dimension, scenario.Demonstrations, scenario.Samples, 0, scenario.Seed)

        let failed =
            if scenario.Magnitude > 0 && chosen.Margin = paper.Margin then
                broken (Laws.Convergence :: unpromised) scenario @ broken unpromised unscaled
            else
                broken unpromised scenario

        Expect.isEmpty failed $"{failed}"

let private everyLaw = everyLawBut []

let private invariants (preset: string, options) =
    [ Laws.Reproduction; Laws.Decrease; Laws.ZeroAtGoal; Laws.Feasibility ]
    |> List.map (fun law ->
        LawProperties.OnScenarios(law.Demanded(), options, Generators.Scenarios())
        |> property law.Statement)
    |> testList preset

[<Tests>]
let tests =
    testList "laws" [
        yield! List.map invariants [ "guided", FitOptions.Guided; "paper", paper ]

        everyLaw "all hold with the guided preset" (fun _ -> FitOptions.Guided)
        everyLaw "all hold with the paper's preset" (fun _ -> paper)
        everyLaw "all hold with any combination of the parts" mixedParts
        everyLawBut
            [ Laws.Reproduction; Laws.Bellman; Laws.Decrease ]
            "all that are promised hold with a parametric V"
            (fun random -> paper.WithLyapunov(pick random families[1..]))
        everyLawBut [ Laws.Interpolation; Laws.Reproduction ] "all that are promised hold with noise" (fun random ->
            (mixedParts random).WithNoise Noise.Learned)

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
