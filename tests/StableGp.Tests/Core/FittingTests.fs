module StableGp.Tests.FittingTests

open System
open System.Threading
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Testing
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private noisy (random: Random) deviation (x: State) =
    x.Plus(at (Seeded.Gaussian random) (Seeded.Gaussian random), deviation)

/// Pairs along which a random member of the family falls by 1% or more, though most of them move outwards for some.
let private pairsUnder (family: LyapunovFamily) dimension seed =
    let random, parametric = Random seed, family :?> ParametricFamily

    let parameters =
        parametric.Start(dimension, random)
        |> Array.map (fun x -> x + 0.7 * Seeded.Gaussian random)

    let known = parametric.At(parameters, dimension, 1.0)
    let value (x: State) = known.Value(x.Span, Span.Empty)

    Seq.initInfinite (fun _ ->
        let x = Seeded.Direction(random, dimension).Times(Seeded.Between(random, 0.2, 1.0))
        x, x.Plus(Seeded.Direction(random, dimension), 0.1))
    |> Seq.filter (fun (x, y) -> value y < 0.99 * value x)
    |> Seq.take 80
    |> Seq.toList

let private noise = [
    test "learning the noise runs closer to the clean strokes than the exact fit" {
        let clean, random = Sample.Strokes(), Random 1
        let deviation = 0.005 * guidedSample.Value.Data.Diagonal

        let recording =
            recordingOf [
                for demo in clean.Demonstrations -> [ for x in demo.States -> noisy random deviation x ]
            ]

        let error level =
            let model = fit (FitOptions.Guided.WithNoise level) recording
            expectLaws fewSamples model
            Expect.equal model.IsExact (level = Noise.None) "Only the exact fit says so"

            (model.Data.Demonstrations, clean.Demonstrations)
            ||> Seq.map2 (fun path demo ->
                Measures.PathDistance(model.Simulate(path[0], RunOptions.Default).Path(), demo.States, at 0.0 0.0))
            |> Seq.average

        let exact = error Noise.None
        Expect.isLessThan (error Noise.Learned) exact "Learned"
        Expect.isLessThan (error (Noise.Known deviation)) exact "Known"

        let struct (_, learned) =
            Smoothing.Smooth(recording, PrepareOptions.Default, Noise.Learned, CancellationToken.None)

        Expect.all learned (fun sigma -> abs (sigma / deviation - 1.0) < 0.1) "The deviation is found within 10%"
    }

    test "noisy loose pairs are smoothed by μ, and the goal stays an equilibrium" {
        let random = Random 3
        let inputs = [ for _ in 1..150 -> noisy random 1.0 (at 0.0 0.0) ]

        let data =
            loosePairs [ for x in inputs -> x, noisy random 0.05 (x.Times 0.5) ]
            |> succeeded

        let error level =
            let model = data.Fit(FitOptions.Paper.WithNoise level) |> succeeded
            expectLaws fewSamples model
            inputs |> List.averageBy (fun x -> model.NominalStep(x).DistanceTo(x.Times 0.5))

        Expect.isLessThan (error Noise.Learned) (0.4 * error Noise.None) "Nearer the true system"
    }
]

let private baselines = [
    for family in [ LyapunovFamily.Quadratic; LyapunovFamily.SumOfSquares; LyapunovFamily.Wsaqf ] do
        for dimension in 1..3 do
            test $"{family} reaches zero loss in {dimension}-D where one of its kind fits" {
                for seed in 1..5 do
                    let pairs = pairsUnder family dimension seed

                    let data =
                        TrainingSet.FromPairs(State.Zero dimension, List.map Pair pairs) |> succeeded

                    let model = data.Fit(FitOptions.Paper.WithLyapunov family) |> succeeded

                    let loss =
                        pairs |> List.sumBy (fun (x, y) -> max 0.0 (model.Value y - model.Value x))

                    Expect.equal loss 0.0 $"Seed {seed}"
            }

    test "a quadratic V that cannot follow the data counts the pairs, and stays stable" {
        let outAndBack = line 50 (at 5.0 4.0) (at 50.0 40.0) @ [ at 20.0 40.0; at 0.0 0.0 ]

        let options =
            FitOptions.Paper.WithPreparation(FitOptions.Paper.Preparation.WithLeaps Leaps.Keep)

        let model =
            fit (options.WithLyapunov LyapunovFamily.Quadratic) (recordingOf [ outAndBack ])

        let corrected =
            model.Data.Pairs()
            |> Seq.filter (fun pair -> model.Step(pair.From).Corrected)
            |> Seq.length

        Expect.isGreaterThan corrected 0 "No ellipse shrinks on the way out"
        Expect.equal (model.RejectedPairs()) corrected "The count is of the corrected pairs"
        Expect.equal (Laws.Reproduction.Check(model, fewSamples)).Verdict Verdict.NotPromised "Not exact"
        expectLaws fewSamples model
    }
]

let private fitting = [
    for name, options in [ "guided", FitOptions.Guided; "paper", FitOptions.Paper ] do
        test $"32 dimensions with the {name} preset" {
            let model =
                Scenario(ScenarioKind.Nonlinear, 32, 2, 60, 0, 1).Fit options |> succeeded

            expectLaws fewSamples model
        }

    test "progress rises to 1, and cancelling stops the fit" {
        let seen = ResizeArray()

        Expect.isOk
            (Sample.Strokes()
             |> StableModel.fitReporting seen.Add CancellationToken.None FitOptions.guided)
            "Fitted"

        Expect.isAscending seen "It never goes back"
        Expect.equal (Seq.last seen) 1.0 "It ends at 1"

        use source = new CancellationTokenSource()

        let cancelled () =
            Sample.Strokes()
            |> StableModel.fitReporting (fun _ -> source.Cancel()) source.Token FitOptions.guided

        Expect.throwsT<OperationCanceledException> (cancelled >> ignore) "Cancelled"
    }

    test "exactness comes from a continuous interpolant, not from looking states up" {
        let model = guidedSample.Value

        for pair in model.Data.Pairs() do
            let moved = model.NominalStep(pair.From.Plus(at 1e-9 1e-9)).DistanceTo pair.To
            Expect.isTrue (moved > 0.0 && moved < 1e-6) $"A nudge of 1e-9 at {pair.From} moves μ by {moved}"
    }

    test "densely sampled demonstrations are still valleys of V, so runs join them without a leap" {
        let reach k = [
            for i in 0 .. 200 + 30 * k ->
                State.Of((1.0 + 0.1 * float k) * (1.0 + cos (Math.PI * float i / float (200 + 30 * k))))
        ]

        let options = FitOptions.Guided.WithPreparation(PrepareOptions.Default.WithStride 1)

        let score =
            Following.Score(recordingOf (List.map reach [ 0..5 ]), options) |> succeeded

        Expect.isLessThan score.LongestStepRatio 2.0 "The longest step"
    }

    test "the mean at many states agrees with one at a time" {
        for model in [ guidedSample.Value; paperSample.Value.WithGoal(at 5.0 7.0) ] do
            let states = StateList.From(Subject.Of(model, fewSamples).Samples 9000)

            for x, mean in Seq.zip states (model.NominalSteps states) do
                Seq.iter2 (expectNear 1e-9 $"μ at {x}") mean (model.NominalStep x)
    }

    test "the variance is zero on the data and grows away from it" {
        for model in [ guidedSample.Value; paperSample.Value ] do
            let variance = StableModel.variance model >> Seq.sum

            let start =
                model.Data.Demonstrations |> Seq.map Seq.head |> Seq.maxBy (fun x -> x[1])

            let along = [ for offset in [ 0.0; 0.5; 2.0; 1e4 ] -> variance (start.Plus(at 0.0 offset)) ]
            Expect.isLessThan along.Head (1e-9 * List.last along) "Zero on the data"
            Expect.isTrue (List.pairwise along |> List.forall (fun (near, far) -> near < far)) $"Growing: {along}"
    }
]

[<Tests>]
let tests = testList "fitting" (noise @ baselines @ fitting)
