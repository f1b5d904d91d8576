/// What must not change a model, and how near its corrections are.
module StableGp.PropertyTests.Models

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open StableGp
open StableGp.FSharp

let private fitted options (recording: Recording) = (recording.Fit options).Value

let private moved (change: State -> State) (recording: Recording) =
    recording.Demonstrations
    |> Seq.map (fun demo -> demo.States |> Seq.map change |> Demonstration.ofStates)
    |> Recording.ofDemonstrations

/// The model of the changed data must be the changed model: x ↦ factor · x + offset, and V ↦ factor · V.
let private expectEquivariant (factor: float) (offset: float -> State) seed (recording: Recording) =
    let model = fitted FitOptions.guided recording
    let diagonal = model.Data.Diagonal
    let change (x: State) = (offset diagonal).Plus(x, factor)
    let other = recording |> moved change |> fitted FitOptions.guided

    let largest =
        model.Data.Demonstrations
        |> Seq.map (fun path -> model.Value path[0])
        |> Seq.max

    for x in
        samples model seed 20
        |> Array.filter (fun x -> x.DistanceTo model.Data.Goal < 10.0 * diagonal) do
        let distance = other.NominalStep(change x).DistanceTo(change (model.NominalStep x))
        expectWithin (1e-6 * diagonal) $"μ at {x}" (distance / factor) 0.0
        expectWithin (1e-6 * max largest (model.Value x)) $"V at {x}" (other.Value(change x) / factor) (model.Value x)

/// The nearest point with zᵀPz ≤ level is (I + tP)⁻¹ target, for the t at which it is on the boundary.
let private project (matrix: Matrix<float>) level (target: Vector<float>) =
    let at (t: float) =
        (CreateMatrix.DenseIdentity<float> target.Count + t * matrix).Solve target

    let halve (low, high) _ =
        let middle = sqrt (low * high)
        let z = at middle

        if z * (matrix * z) > level then
            middle, high
        else
            low, middle

    List.fold halve (1e-12, 1e12) [ 1..60 ] |> snd |> at

[<Tests>]
let tests =
    testList "models" [
        forScenarios "saving and loading gives an equal model, which takes the same steps"
        <| fun scenario ->
            let random = Random scenario.Seed

            let options =
                (mixedParts random).WithNoise(pick random [| Noise.None; Noise.Learned |])

            let fitted =
                scenario.Fit(options.WithLyapunov(pick random [| families[0]; pick random families |])).Value

            let goal = pick random [| fitted.Data.Goal; (samples fitted scenario.Seed 1)[0] |]
            let model = StableModel.withGoal goal fitted
            let loaded = ModelFile.toJson model |> ModelFile.ofJson
            Expect.equal loaded (Ok model) "The models are equal"

            for x in samples model scenario.Seed 8 do
                Expect.equal (Result.map (StableModel.step x) loaded) (Ok(model.Step x)) "The steps are equal"

        forRecordings "the order of the demonstrations changes nothing"
        <| fun scenario ->
            let random, recording = Random scenario.Seed, scenario.ToRecording()
            let options = mixedParts random
            let model = fitted options recording

            let other =
                recording.Demonstrations
                |> Seq.randomShuffleWith random
                |> Recording.ofDemonstrations
                |> fitted options

            for x in samples model scenario.Seed 8 do
                Expect.equal (other.Step x) (model.Step x) "The steps are equal, bit for bit"

        forRecordings "metres and millimetres give the same μ and V"
        <| fun scenario ->
            scenario.ToRecording()
            |> expectEquivariant 1000.0 (fun _ -> State.Zero scenario.Dimension) scenario.Seed

        forRecordings "moving the data by 1000 diagonals gives the same μ and V"
        <| fun scenario ->
            let direction = Random(scenario.Seed).Direction scenario.Dimension

            scenario.ToRecording()
            |> expectEquivariant 1.0 (fun diagonal -> direction.Times(1000.0 * diagonal)) scenario.Seed

        forRecordings "preparation keeps recorded samples, then bridges straight to the goal"
        <| fun scenario ->
            let recording = scenario.ToRecording()
            let data = recording.Prepare(PrepareOptions.Default.WithGoal(scenario.Goal())).Value
            let recorded = recording.Demonstrations |> Seq.collect _.States |> Seq.toArray
            let ends = recording.Demonstrations |> Seq.map (fun demo -> Seq.last demo.States)

            let isOnBridge (x: State) =
                ends
                |> Seq.exists (fun last ->
                    last.DistanceTo x + x.DistanceTo data.Goal
                    <= last.DistanceTo data.Goal + 1e-12 * data.Diagonal)

            for path in data.Demonstrations do
                Expect.equal (Seq.last path) data.Goal "Each ends at the goal"
                Expect.all path (fun x -> Array.contains x recorded || isOnBridge x) "No sample was moved"

        test "regression: starts that tie to round-off are resolved the same way wherever the data lies" {
            Testing.Scenario(Testing.ScenarioKind.Crossing, 3, 3, 4, 0, 0).ToRecording()
            |> expectEquivariant 1.0 (fun diagonal -> (Random 0).Direction(3).Times(1000.0 * diagonal)) 0
        }

        test "regression: a step straight through the goal leaves the guided mean at rest there" {
            let pairs = [ state [ -1.0 ], state [ 1.0 ]; state [ 1.0 ], state [ 0.0 ] ]
            let data = TrainingSet.FromPairs(state [ 0.0 ], List.map Pair pairs).Value
            let mean = [| nan |]
            PriorMean.Guided.For(data).Evaluate(ReadOnlySpan [| 0.0 |], Span mean)
            Expect.equal mean [| 0.0 |] "m(0) = 0"
        }

        seeded "the correction for a quadratic V is the closed form's"
        <| fun random ->
            let dimension = random.Next(1, 7)
            let family = LyapunovFamily.Quadratic :?> ParametricFamily

            let lyapunov =
                family.At(numbers random (Square.TriangleSize dimension), dimension, 1.0) :?> SumOfSquares

            let target = State.From(numbers random dimension)
            let level = lyapunov.Value(target.Span, Span.Empty) * random.Between(0.01, 0.99)
            let found, origin = Array.zeroCreate dimension, State.Zero dimension

            let mutable set =
                LevelSet(lyapunov, Chart.Plain origin, level, target.Span, Span found)

            Correction.Search(&set, origin.Span)

            let expected =
                State.toVector target
                |> project (StateList.toMatrix lyapunov.Matrix) level
                |> State.ofVector

            let length = target.DistanceTo expected
            Expect.isLessThanOrEqual (lyapunov.Value(ReadOnlySpan found, Span.Empty)) level "It qualifies"
            expectWithin (1e-5 * length) "its length" (target.DistanceTo(state found)) length
    ]
