/// Whole runs and their laws, on generated models.
module StableGp.PropertyTests.Runs

open System
open Expecto
open FsCheck.FSharp
open StableGp
open StableGp.FSharp
open StableGp.Testing

let private fewRuns (scenario: Scenario) =
    VerifyOptions.Default.WithRuns(8).WithSeed scenario.Seed

[<Tests>]
let tests =
    testList "runs" [
        Prop.forAll (Generators.Poses()) (fun scenario ->
            let model = scenario.Fit(FitOptions.Task).Value
            let region = StartRegion.around model

            let law =
                Law.always "low" RunConditions.defaults (fun moment -> -moment.Position[0])

            let result = law.Check(model, fewRuns scenario)
            let run = model.Simulate(result.Witness, RunOptions.Default)
            Expect.equal run.End RunEnd.ReachedGoal "It arrives"
            Expect.equal (run.Path() |> Seq.map (fun x -> x[0]) |> Seq.max) result.Worst "The same, to the digit"

            for axis, low, high in Seq.zip3 model.Data.Positions region.Low region.High do
                Expect.isTrue (result.Witness[axis] >= low && result.Witness[axis] <= high) "In the region")
        |> property "the witness of a law about runs is a start of its region, and replays"

        forRecordings "never is the opposite of eventually, and a later deadline never lowers a margin"
        <| fun scenario ->
            let model = scenario.Fit(FitOptions.Guided).Value

            let start, deadline =
                model.Data.Demonstrations[0].[0], Random(scenario.Seed).Between(0.0, 10.0)

            let wave (moment: Moment) =
                sin (moment.Position.Norm / model.Data.Diagonal + 3.0 * moment.Time)

            let margin (law: Law) = (Laws.checkAt start law model).Margin
            let eventually = margin (Law.eventually "e" RunConditions.defaults wave)

            let by time =
                margin (Law.by "b" time RunConditions.defaults wave)

            Expect.equal eventually -(margin (Law.always "a" RunConditions.defaults (wave >> (~-)))) "Opposites"
            Expect.isAscending [ by 0.0; by deadline; by (2.0 * deadline); eventually ] "Deadlines"

        forRecordings "a moved goal moves the whole run with it"
        <| fun scenario ->
            let model = scenario.Fit(FitOptions.Task).Value
            let data = model.Data

            let start, shift =
                data.Demonstrations[0].[0], data.Diagonal * Random(scenario.Seed).Direction data.Dimension

            let moved = model.Place(Placement.Default.WithGoal(data.Goal + shift)).Value

            let steps (from: State) (one: StableModel) =
                StableModel.orbit from one |> Seq.take 10

            for here, there in Seq.zip (steps start model) (steps (start + shift) moved) do
                expectWithin (1e-6 * data.Diagonal) "The distance" (there.DistanceTo(here + shift)) 0.0

        seeded "a correction on a smooth V ends on the edge of the level set, with the target straight ahead"
        <| fun random ->
            let dimension = 2 + random.Next 3
            let family = LyapunovFamily.SumOfSquares :?> ParametricFamily

            let parameters =
                family.Start(dimension, random)
                |> Array.map (fun x -> x + random.Between(-0.3, 0.3))

            let lyapunov = family.At(parameters, dimension, 1.0)
            let target = Array.ofSeq (random.Between(0.3, 3.0) * random.Direction dimension)

            let level =
                random.Between(0.1, 0.9) * lyapunov.Value(ReadOnlySpan target, Span.Empty)

            let best, normal = Array.zeroCreate dimension, Array.zeroCreate dimension

            let mutable set =
                LevelSet(lyapunov, Chart.Plain(State.Zero dimension), level, ReadOnlySpan target, Span best)

            Correction.Search(&set, ReadOnlySpan(Array.map ((*) 0.01) target))

            // At a nearest point of {V ≤ level}, V = level and target − point is parallel to ∇V.
            let value = lyapunov.Value(ReadOnlySpan best, Span normal)
            let ahead, uphill = State.From target - State.From best, State.From normal
            Expect.isTrue (value <= level && value > 0.999 * level) $"V is {value} of {level}"
            expectWithin 1e-3 "The cosine" (ahead.Dot uphill / (ahead.Norm * uphill.Norm)) 1.0
    ]
