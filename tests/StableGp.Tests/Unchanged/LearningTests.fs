/// What the searches of a fit and of a step arrive at, and what the laws and scores report.
module StableGp.Tests.LearningTests

open System
open Expecto
open StableGp
open StableGp.Testing
open StableGp.Tests.Fingerprint
open StableGp.Tests.Motions

let private paper = FitOptions.Paper.WithPreparation PrepareOptions.Default

let private scenario (random: Random) =
    let kinds = [
        ScenarioKind.Nonlinear
        ScenarioKind.Spiral
        ScenarioKind.Crossing
        ScenarioKind.LoosePairs
    ]

    Scenario(random.Pick kinds, 2 + random.Next 2, 1 + random.Next 3, 5 + random.Next 10, random.Next 2, random.Next 99)

let private mixed (random: Random) =
    let kernel () =
        random.Pick [ Kernel.Matern12; Kernel.Matern32; Kernel.Matern52; Kernel.SquaredExponential ]

    let scales () =
        random.Pick [ LengthScales.Shared; LengthScales.PerAxis ]

    FitOptions.Guided
        .WithPriorMean(random.Pick [ PriorMean.Zero; PriorMean.Guided ])
        .WithDynamicsKernel(kernel (), scales ())
        .WithLyapunovKernel(kernel (), scales ())
        .WithStageCost(random.Pick [ StageCost.Norm; StageCost.Quadratic ])
        .WithDistanceWeight(random.Pick [ 0.0; 5.0; 20.0 ])
        .WithNoise(random.Pick [ Noise.None; Noise.None; Noise.Learned; Noise.Known 0.01 ])

let private near count (model: StableModel) =
    Subject.Of(model, fewSamples).Samples(count, 0)

let private learned (model: StableModel) =
    let field, makeUp = PredictiveVariance.Of model, model.Inspect()

    box (
        [ for found in makeUp.Dynamics -> found.LengthScales, log10 found.Nugget ],
        [ for x in near 8 model -> model.NominalStep x, model.Value x, field.At x ]
    )

/// The shares of a fit that are reported as done.
let private reports (options: FitOptions) (recording: Recording) =
    let shares = ResizeArray()

    let progress = {
        new IProgress<float> with
            member _.Report share = shares.Add share
    }

    recording.Fit(options, progress, Threading.CancellationToken.None)
    |> succeeded
    |> ignore

    shares

/// The search of a correction on a smooth V, with the number of evaluations that it took.
let private correction (random: Random) =
    let dimension = 2 + random.Next 3

    let family =
        random.Pick [ LyapunovFamily.SumOfSquares; LyapunovFamily.Wsaqf ] :?> ParametricFamily

    let parameters =
        family.Start(dimension, random)
        |> Array.map (fun x -> x + random.Between(-1.0, 1.0))

    let value = family.At(parameters, dimension, 1.0)
    let target = Array.ofSeq (random.Spread(0.3, 5.0) * random.Direction dimension)
    let level = random.Spread(0.001, 0.9) * value.Value(ReadOnlySpan target, Span.Empty)

    let best, anchor =
        Array.zeroCreate dimension, Array.ofSeq (0.01 * random.Direction dimension)

    let mutable set =
        LevelSet(value, Chart.Plain(State.Zero dimension), level, ReadOnlySpan target, Span best)

    Correction.Search(&set, ReadOnlySpan anchor)
    box (set.BestDistance, set.Evaluations)

/// Rosenbrock's valley in a box, with every point that the search tried.
let private minimum (random: Random) =
    let steepness, tried = random.Spread(1.0, 30.0), ResizeArray()

    let objective (p: float[]) (gradient: float[]) =
        let wall = p[1] - p[0] * p[0]
        gradient[0] <- -4.0 * steepness * wall * p[0] - 2.0 * (1.0 - p[0])
        gradient[1] <- 2.0 * steepness * wall
        tried.Add(State.From p)

        if p[1] < -1.5 then
            infinity
        else
            steepness * wall * wall + (1.0 - p[0]) ** 2.0

    let search =
        Minimizer([| -2.0; -2.0 |], [| random.Between(0.5, 2.0); 2.0 |], 10 + random.Next 30, 1e-3)

    search.Minimize(objective, [| random.Between(-2.0, 2.0); random.Between(-1.4, 2.0) |])
    |> ignore

    box tried

[<Tests>]
let tests =
    testList "unchanged" [
        mostlyUnchanged 6 "fits" 60 1e-4 (fun random ->
            (scenario random).Fit(random.Pick [ FitOptions.Guided; paper; mixed random; mixed random ])
            |> outcome learned)

        unchanged "a fit of several blocks" 1 1e-4 (fun _ ->
            let options = FitOptions.Guided.WithPreparation(PrepareOptions.Default.WithStride 2)
            learned (fit (options.WithPriorMean PriorMean.Zero) (Sample.Strokes())), learned guidedSample.Value)

        mostlyUnchanged 2 "progress of fits" 10 1e-8 (fun random ->
            let recording = Scenario(ScenarioKind.Spiral, 2, 2, 12, 0, 2).ToRecording()
            box (reports (random.Pick [ paper; paper.WithLyapunov LyapunovFamily.Wsaqf; mixed random ]) recording))

        mostlyUnchanged 2 "parametric fits" 30 1e-3 (fun random ->
            let family =
                random.Pick [ LyapunovFamily.Quadratic; LyapunovFamily.SumOfSquares; LyapunovFamily.Wsaqf ]

            Scenario(ScenarioKind.Nonlinear, 2, 2, 8, 1, random.Next 99).Fit(FitOptions.Guided.WithLyapunov family)
            |> outcome (fun model -> model.RejectedPairs(), near 8 model |> Array.map model.Value))

        mostlyUnchanged 1 "corrections" 200 1e-6 correction
        unchanged "minima" 30 1e-5 minimum

        mostlyUnchanged 1 "verification" 12 1e-4 (fun random ->
            let small options =
                Scenario(ScenarioKind.Linear, 2, 2, 8, 1, 1 + 2 * random.Next 9).Fit options
                |> succeeded

            let model =
                match random.Next 4 with
                | 0 -> Subjects.placedSample.Value
                | 1 ->
                    small (
                        FitOptions.Guided.WithLyapunov(
                            random.Pick [ LyapunovFamily.SumOfSquares; LyapunovFamily.Wsaqf ]
                        )
                    )
                | _ -> small (mixed random)

            let report, plain = model.Verify(fewSamples.WithSamples 40), PlainModel model
            let size (struct (_, size)) = size: float

            [
                for result in report.Results ->
                    result.Verdict, result.Cases, result.Worst, log (abs result.Tolerance + 1e-300)
            ],
            (report.Radius, report.StepBound, Subject.Of(model, fewSamples).Samples 16),
            [
                for x in near 4 model |> Array.map (model.Data.Chart.ToModel >> Array.ofSeq) ->
                    size (plain.Nominal x), size (plain.Value x)
            ])

        unchanged "scores" 1 1e-5 (fun _ ->
            let recording = Scenario(ScenarioKind.Nonlinear, 2, 3, 12, 1, 2).ToRecording()

            let poses =
                Scenario(ScenarioKind.Nonlinear, 3, 2, 10, 0, 2).WithHands(1).ToRecording()

            Following.Score(recording, FitOptions.Guided) |> outcome box,
            Robustness.Score(poses, FitOptions.Task) |> outcome box,
            Reproduction.ErrorBeside(fit FitOptions.Guided recording),
            Reproduction.Grid(Box(at 1.0 2.0, at 4.0 8.0)))
    ]
