/// One test for each place where the paper's formulas, taken literally, go wrong. docs/method.md lists them.
module StableGp.Tests.DepartureTests

open System
open System.Threading
open Expecto
open MathNet.Numerics.LinearAlgebra
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private lyapunovOf (model: StableModel) =
    model.Function :?> NonparametricLyapunov

let private fitPairs pairs =
    (loosePairs pairs |> succeeded).Fit FitOptions.Paper |> succeeded

let private scaled factor =
    recordingOf [
        for demo in Sample.Strokes().Demonstrations -> [ for x in demo.States -> x.Times factor ]
    ]

/// A smooth system, on which the likelihood grows with the length scale for as long as arithmetic allows.
let private smoothPairs = [
    for x in -3.0 .. 3.0 do
        for y in -3.0 .. 3.0 -> at x y, at (0.6 * x + 0.2 * sin y) (0.7 * y)
]

[<Tests>]
let tests =
    testList "departures from the paper" [
        test "V∞(0) is subtracted, not added" {
            let model = paperSample.Value
            let atGoal = (lyapunovOf model).CostToGo.Value((at 0.0 0.0).Span, Span.Empty)
            Expect.isLessThan atGoal -1.0 "V∞(0) is far from zero, so its sign matters"
            Expect.equal (model.Value model.Data.Goal) 0.0 "V(0) = 0"
            Expect.isLessThan (worst Laws.Bellman model) 1e-9 "V falls by l along the data"
        }

        test "the likelihood is maximised" {
            let pairs = paperSample.Value.Data.Points
            let search = LikelihoodSearch(Kernel.Matern12, LengthScales.Shared, pairs)
            let targets = [| [| for y in pairs.Outputs -> y[0] |] |]

            let best =
                NominalFit.Search(search, pairs.Inputs, targets, Noise.None, FitContext.Silent)[0]

            let score x =
                NominalLikelihood(search, PointCloud pairs.Inputs, targets, Noise.None).Score([| x |], [| 0.0 |])

            Expect.isGreaterThan (score best) (max (score (best - 0.2)) (score (best + 0.2))) "It beats its neighbours"
        }

        test "thinning keeps the last sample, and a chain that stops short is closed in κ only" {
            let thinned =
                (recordingOf [ line 25 (at 25.0 5.0) (at 0.0 0.0) ]).Prepare FitOptions.Paper.Preparation

            let kept = [ for x in (succeeded thinned).Demonstrations[0] -> round x[0] ]
            Expect.equal kept [ 25.0; 15.0; 5.0; 0.0 ] "Every 10th and the last"

            let model =
                fitPairs [ at 4.0 4.0, at 3.0 5.0; at 3.0 5.0, at 2.0 4.0; at -1.0 0.0, at 0.0 0.0 ]

            Expect.isLessThan (worst Laws.Bellman model) 1e-9 "The max does not act on the data"
            Expect.equal model.Nominal.Processes[0].Sum.Centres.Count 4 "μ has the three pairs and the goal's"
        }

        test "the goal's own pair is for μ only" {
            let model =
                fitPairs [ at 2.0 1.0, at 1.0 1.0; at 1.0 1.0, at 0.0 0.0; at 0.0 0.0, at 0.0 0.0 ]

            Expect.equal model.Data.PairCount 2 "It is no training pair"
            Expect.equal (lyapunovOf model).Regularizer 1e-14 "κ has no zero row to make up for"
            Expect.contains model.Nominal.Processes[0].Sum.Centres.Points (at 0.0 0.0) "μ is conditioned on it"
        }

        test "identical pairs are merged; a cycle, or two successors, is refused by name" {
            let a, b, c = at 3.0 0.0, at 2.0 1.0, at 1.0 0.0
            Expect.equal (fitPairs [ a, b; a, b; b, c ]).Data.PairCount 2 "Merged"

            loosePairs [ at 5.0 5.0, a; a, b; b, c; c, a ]
            |> refused [ "pairs 2, 3, 4"; "cycle" ]

            loosePairs [ a, b; c, c ] |> refused [ "pair 2"; "cycle" ]
            loosePairs [ a, b; b, c; a, c ] |> refused [ "pairs 1 and 3"; "two successors" ]
            loosePairs [ a, b; at 0.0 0.0, c ] |> refused [ "pair 2"; "leaves the goal" ]
        }

        test "the regulariser is relative, and raised only as needed" {
            for factor in [ 1e-6; 1e6 ] do
                let model = fit FitOptions.Paper (scaled factor)
                Expect.equal model.Nominal.Processes[0].Nugget 1e-14 "The same in any unit"
                Expect.isLessThan (worst Laws.Reproduction model) 1e-9 "And exact"

            let singular =
                Func<float, SymmetricMatrix>(fun nugget ->
                    let matrix = SymmetricMatrix 1
                    matrix[0, 0] <- nugget - 1e-11
                    matrix)

            let struct (_, regularizer) =
                Interpolation.Factorise(singular, CancellationToken.None).Value

            Expect.equal regularizer 1e-10 "The first that works is recorded"
        }

        test "the search stays where the fit interpolates" {
            let model = fitPairs smoothPairs

            for axis in 0..1 do
                let weights = Vec.Norm model.Nominal.Processes[axis].Sum.Weights.Points.Span
                let targets = sqrt (smoothPairs |> List.sumBy (fun (_, y) -> y[axis] ** 2.0))
                Expect.isLessThan (weights / targets) 1e6 "The weights stay moderate"

            Expect.isLessThan (worst Laws.Interpolation model) 1e-10 "The regulariser does not act as noise"
        }

        test "refinement removes the regulariser's bias" {
            let centres = PointCloud(StateList.From [ for i in 0..19 -> State.Of(float i) ])

            let covariance, targets =
                Covariance(Kernel.SquaredExponential, State.Of 2.0), [| Array.init 20 (float >> cos) |]

            let factor =
                Cholesky.Of(covariance.Gram(centres, 1e-8, CancellationToken.None), CancellationToken.None)

            let solve (y: float[]) = factor.Solve(ReadOnlySpan y)

            let predict weights =
                Interpolation.AtCentres(KernelSum.Of(covariance, centres, weights), CancellationToken.None)

            let plain =
                Array.map2 (fun a b -> abs (a - b)) (predict [| solve targets[0] |]).[0] targets[0]
                |> Array.max

            let struct (_, refined) =
                Interpolation.Refine(targets, Func<_, _>(Array.map solve), Func<_, _> predict, 0.0)

            Expect.isLessThan refined (1e-4 * plain) "Refinement gains four digits or more"
        }

        test "length scales are shortened where a whole run would amplify round-off" {
            let model = paperSample.Value

            let replay runError =
                let recipe =
                    NominalRecipe(PriorMean.Zero, Kernel.SquaredExponential, LengthScales.PerAxis, runError)

                let nominal = NominalFit.Fit(model.Data, recipe, Noise.None, FitContext.Silent)

                worst Laws.Replay (StableModel(model.Data, nominal, model.Function, model.Margin, Smoothed.Nothing))

            Expect.isGreaterThan (replay infinity) 1e-8 "The likeliest ones drift"
            Expect.isLessThan (replay 1e-10) 1e-9 "Shorter ones do not"
        }

        test "the stage cost has det P = 1 and eigenvalues of at least 0.01" {
            let flat =
                recordingOf [ line 60 (at 60.0 0.0) (at 0.0 0.0); line 60 (at 50.0 0.1) (at 0.0 0.0) ]

            for model in [ paperSample.Value; fit FitOptions.Paper flat ] do
                let matrix = StateList.toMatrix ((lyapunovOf model).Cost :?> QuadraticCost).Matrix
                expectNear 1e-9 "det P" (matrix.Determinant()) 1.0
                Expect.all (matrix.Evd Symmetricity.Symmetric).EigenValues (fun value -> value.Real >= 0.01) "The floor"
        }

        test "the margin never rejects a training pair" {
            // This path starts near the goal, where l is small, and goes far, so V is large.
            let start, far = at 0.001 0.0, at 5.0 5.0
            let model = fitPairs [ start, far; far, at 0.0 0.0 ]
            let fall = model.Value start - model.Value far
            Expect.isLessThan fall (0.01 * log (1.0 + model.Value start)) "The paper's margin would"
            Expect.isFalse (model.Step start).Corrected "The capped one does not"
        }
    ]
