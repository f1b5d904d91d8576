/// What a model shows of itself, against formulas that use only public members.
module StableGp.Tests.InspectionTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions

/// A rough kernel keeps the matrices well conditioned, so that another factorisation agrees closely.
let private rough =
    lazy
        (let options =
            FitOptions.Paper
            |> FitOptions.withDynamicsKernel Kernel.Matern12 LengthScales.PerAxis
            |> FitOptions.withLyapunovKernel Kernel.Matern12 LengthScales.PerAxis

         fit options (Sample.Strokes()))

let private covariance (found: Hyperparameters) (x: State) (y: State) =
    let distance = State.From(Seq.map2 (/) (x - y) found.LengthScales).Norm
    found.SignalVariance * found.Kernel.At distance

let private expectLikelihood (found: Hyperparameters) (entry: int -> int -> float) (targets: float[]) =
    let matrix, y =
        CreateMatrix.Dense(targets.Length, targets.Length, entry), CreateVector.Dense targets

    let factor, count = matrix.Cholesky(), float targets.Length
    let fit = y.DotProduct(factor.Solve y)
    expectNear 1e-7 "σ_f² is the likeliest" fit count

    -0.5 * (fit + factor.DeterminantLn + count * log Math.Tau)
    |> expectNear 1e-7 "The log likelihood" (Inspect.tryLogLikelihood found).Value

let private expectGradient (model: StableModel) (state: State) =
    let gradient = Inspect.gradient state model
    Expect.equal gradient.Dimension state.Dimension "One slope for each coordinate"

    for axis in 0 .. state.Dimension - 1 do
        let step =
            State.From(Seq.init state.Dimension (fun i -> if i = axis then 1e-5 else 0.0))

        let slope = (model.Value(state + step) - model.Value(state - step)) / 2e-5

        // Expect.isLessThan would let NaN pass.
        Expect.isTrue (abs (gradient[axis] - slope) < 1e-5 * gradient.Norm) $"Axis {axis}: {gradient}, {slope}"

[<Tests>]
let tests =
    testList "inspection" [
        test "the likelihood of μ is that of its hyperparameters" {
            let data = rough.Value.Data
            let pairs = [| yield! TrainingSet.pairs data; data.Goal, data.Goal |]

            for axis, found in Seq.indexed (Inspect.makeUp rough.Value).Dynamics do
                [| for _, y in pairs -> y[axis] - data.Goal[axis] |]
                |> expectLikelihood found (fun m n -> covariance found (fst pairs[m]) (fst pairs[n]))
        }

        test "the likelihood of V is that of its hyperparameters and l" {
            let found = (Inspect.makeUp rough.Value |> Inspect.tryCostToGo).Value
            let pairs, k = Array.ofSeq (TrainingSet.pairs rough.Value.Data), covariance found

            let kappa m n =
                let (a, b), (c, d) = pairs[m], pairs[n]
                k a c - k b c - k a d + k b d

            expectLikelihood found kappa [| for _, y in pairs -> Inspect.stageCost y rough.Value |]
        }

        test "the default model names its parts" {
            let model = guidedSample.Value
            let parts = model.Inspect()
            Expect.equal (parts.PriorMean, parts.StageCost) (PriorMean.Guided, StageCost.Norm) "The kinds"
            Expect.equal (parts.Dynamics[1].Kernel, parts.CostToGo.Kernel) (Kernel.Matern32, Kernel.Matern12) "Kernels"
            expectNear 1e-12 "l is the distance" (model.StageCostAt(model.Data.Goal + at 3.0 4.0)) 5.0
            let rise = model.Value(at 1e6 0.0) / 1e6
            expectNear 1e-3 "Far away, V rises by 1 + c" rise (1.0 + parts.DistanceSlope)
            Expect.equal parts (model.Inspect()) "It is a value"
        }

        test "a parametric V has no process, and a constant axis no likelihood" {
            let options = FitOptions.Paper.WithLyapunov LyapunovFamily.Quadratic

            let parts =
                (fit options (recordingOf [ line 100 (at 9.0 0.0) (at 0.0 0.0) ])).Inspect()

            Expect.isNone (Inspect.tryCostToGo parts) "V"
            Expect.equal [ for found in parts.Dynamics -> found.LogLikelihood.HasValue ] [ true; false ] "μ"
        }

        test "a task's model coordinates follow from its goal and axis scales" {
            let model = fit FitOptions.Task (Sample.Strokes())

            let state, goal =
                State.Of(-20.0, 7.0, 0.4), State.From [ yield! model.Data.Goal; 1.0 ]

            let point = State.From(Seq.map2 (/) (state - goal) (model.Inspect().AxisScales))
            expectNear 1e-12 "l is the norm there" (model.StageCostAt state) point.Norm

            // The pull takes most of an offset of 1% away, with or without progress.
            for each in [ model; guidedSample.Value ] do
                let error = Reproduction.ErrorBeside each
                Expect.isTrue (error > 0.1 && error < 1.0) $"The error beside the data is {error}"
        }

        test "∇V is finite at the goal" {
            for model in [ guidedSample.Value; paperSample.Value ] do
                Expect.all
                    (Inspect.gradient model.Data.Goal model)
                    System.Double.IsFinite
                    "A kink has slopes on both sides"
        }

        test "∇V is the slope of V in the user's coordinates" {
            let scaled =
                FitOptions.Guided
                |> FitOptions.preparing (PrepareOptions.withScaling Scaling.Axes)

            expectGradient paperSample.Value (at -20.0 7.0)
            expectGradient ((fit scaled (Sample.Strokes())).WithGoal(at 5.0 3.0)) (at -20.0 7.0)
            expectGradient (fit FitOptions.Task (Sample.Strokes())) (State.Of(-20.0, 7.0, 0.4))
        }
    ]
