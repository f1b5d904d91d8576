/// Systems that are solved without storing their matrix.
module StableGp.Tests.LargeTests

open System
open System.Threading
open Expecto
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions

/// Twenty-six spirals of a hundred steps: just past the size at which the matrix is no longer stored.
let private spirals =
    lazy
        (let random = Random 1

         loosePairs [
             for _ in 1..26 do
                 let phase, size = 0.4 * random.NextDouble(), 1.0 + 0.2 * random.NextDouble()

                 yield!
                     List.pairwise [
                         for k in 100..-1..0 do
                             let r = float k / 100.0
                             size * r * at (cos (phase + 5.0 * r)) (sin (phase + 5.0 * r))
                     ]
         ]
         |> succeeded)

let private reporting (report: float -> unit) = {
    new IProgress<float> with
        member _.Report value = report value
}

let private fitted =
    lazy
        (let reports = ResizeArray()

         let model =
             spirals.Value.Fit(FitOptions.Guided, reporting reports.Add, CancellationToken.None)

         succeeded model, List.ofSeq reports)

let private never = CancellationToken.None

[<Tests>]
let tests =
    testList "large systems" [
        test "the model reproduces every pair, and V falls by l along each" {
            let model = fst fitted.Value
            Expect.equal (model.Function :?> NonparametricLyapunov).Regularizer 0.0 "Nothing was factorised"

            for pair in model.Data.Pairs() do
                let step = model.Step pair.From
                Expect.isFalse step.Corrected "No correction is needed"
                Expect.isLessThan (step.Next.DistanceTo pair.To) 1e-14 "The step"
                Expect.isLessThan (abs (step.Value - step.NextValue - pair.From.Norm)) 1e-8 "The fall"
        }

        test "beside the data, V∞ is that of the factorised κ" {
            let sum = ((fst fitted.Value).Function :?> NonparametricLyapunov).CostToGo
            let all = Differences spirals.Value.Points
            let factor = Cholesky.Of(all.Kappa(sum.Covariance, 0.0, never), never)
            let costs = [| for y in all.Pairs.Outputs -> y.Norm |]

            let dense =
                KernelSum.Of(sum.Covariance, all.Centres, [| all.Fold(factor.Solve(ReadOnlySpan costs)) |])

            for x in [ at 0.0 0.0; at 0.3 0.2; at -0.8 0.1; at 5.0 -3.0 ] do
                expectNear 1e-7 $"At {x}" (sum.Value(x.Span, Span.Empty)) (dense.Value(x.Span, Span.Empty))
        }

        test "the values that corrections start from are V's own" {
            let lyapunov, inputs = (fst fitted.Value).Function, spirals.Value.Points.Inputs
            Seq.iter2 (expectNear 1e-8 "V") (lyapunov.IntendedValues inputs) (lyapunov.Values(inputs, never))
        }

        test "progress rises through the solve, and cancelling there stops it" {
            let reports = snd fitted.Value
            Expect.sequenceEqual reports (List.sort reports) "It never falls"

            let during =
                reports
                |> List.filter (fun share -> share > 0.6 && share < 0.9)
                |> List.distinct

            Expect.isGreaterThan during.Length 4 "V's solve reports as it goes"
            use source = new CancellationTokenSource()
            let latest = ref 0.0

            let stopping share =
                latest.Value <- share

                if share > 0.6 then
                    source.Cancel()

            Expect.throwsT<OperationCanceledException>
                (fun () -> spirals.Value.Fit(FitOptions.Guided, reporting stopping, source.Token) |> ignore)
                "It is cancelled"

            Expect.equal latest.Value during.Head "No further product is made"
        }

        test "with noise, the weights of μ are those of the factorised K" {
            let pairs = spirals.Value.Points

            let centres, covariance =
                PointCloud pairs.Inputs, Covariance(Kernel.Matern32, at 0.05 0.08)

            let targets = Array.init 2 (fun axis -> [| for y in pairs.Outputs -> y[axis] |])

            let solved =
                NominalFit.Condition(covariance, centres, targets, 0.01, 1e-11, FitContext.Silent)

            let factor = Cholesky.Of(covariance.Gram(centres, 0.01, never), never)

            for axis in 0..1 do
                let weights = [ for row in solved.Sum.Weights.Points -> row[axis] ]
                Seq.iter2 (expectNear 1e-8 "A weight") weights (factor.Solve(ReadOnlySpan targets[axis]))
        }

        test "a system that cannot be solved is given up" {
            let centres, random = PointCloud spirals.Value.Points.Inputs, Random 1
            let targets = [| Array.init centres.Count (fun _ -> random.NextDouble()) |]
            let flat = Covariance(Kernel.Matern32, at 1e6 1e6)
            Expect.isNull (NominalFit.Condition(flat, centres, targets, 0.0, 1e-11, FitContext.Silent)) "No process"
        }

        test "past 10,000 pairs the variance comes from the nearest states" {
            let pairs =
                PairSet.From([ for i in 1..10_050 -> struct (State.Of(float i), State.Of(float i - 1.0)) ]).Value

            let centres = PointCloud(pairs.WithEquilibrium().Inputs)

            let sum =
                KernelSum.Of(Covariance(Kernel.Matern12, State.Of 2.0), centres, [| Array.zeroCreate 10_051 |])

            let model = NominalModel(ZeroMean(), ValueList [ Process(sum, State.Of 3.0, 0.0) ])
            let variance = Uncertainty.Of(model, pairs)[0]

            // On a line this kernel is Markov: midway between states h length scales apart, it leaves tanh(h/2).
            for x, share in [ 7000.0, 0.0; 7000.5, tanh 0.25; -2.0, 1.0 - exp -2.0; 1e6, 1.0 ] do
                expectNear 1e-12 $"At {x}" (variance.At(State.Of x)[0]) (3.0 * share)
        }
    ]
