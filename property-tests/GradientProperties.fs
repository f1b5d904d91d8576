/// Every analytic gradient against finite differences.
module StableGp.PropertyTests.Gradients

open System
open System.Threading
open Expecto
open StableGp

/// The derivative must match one of two differences. A wide one of fourth order is clear of the round-off that large
/// weights leave. A narrow one serves near a kink, where the derivative must lie between its two sides.
let private expectGradient (objective: float[] -> float[] -> float) (point: float[]) =
    let gradient = Array.zeroCreate point.Length
    let value = objective point gradient
    Expect.isTrue (Double.IsFinite value) "The objective is defined here"
    let wide, narrow = 1e-3, 1e-5
    let tolerance = 1e-5 * (Array.sumBy abs gradient + abs value) + 1e-12

    for i in 0 .. point.Length - 1 do
        let moved by =
            objective (Array.updateAt i (point[i] + by) point) (Array.zeroCreate point.Length)

        let central step =
            (moved step - moved -step) / (2.0 * step)

        let matchesWide =
            abs (gradient[i] - (4.0 * central wide - central (2.0 * wide)) / 3.0)
            <= tolerance

        if not matchesWide then
            let bend = abs (moved narrow - 2.0 * value + moved -narrow) / (2.0 * narrow)
            expectWithin (tolerance + bend) $"derivative {i}" gradient[i] (central narrow)

/// A contracting chain and a loose pair. Its states stay well apart, so that finite differences are not round-off.
let private anyPairs (random: Random) =
    let dimension = random.Next(1, 5)

    let at distance =
        let direction = random.Direction dimension
        direction.Times(distance + random.Between(0.0, 0.03))

    let chain =
        [ for k in random.Next(3, 8) .. -1 .. 1 -> at (0.15 * float k) ]
        @ [ State.Zero dimension ]

    let steps = (at 1.4, at 1.25) :: List.pairwise chain
    PairSet.From(steps |> List.map (fun (x, y) -> struct (x, y))).Value

let private anySearch (random: Random) pairs =
    let search =
        LikelihoodSearch(pick random kernels, pick random [| LengthScales.Shared; LengthScales.PerAxis |], pairs)

    search, Array.init search.LengthCount (fun _ -> random.Between(-3.5, -2.5))

let private parametric random =
    pick random families[1..] :?> ParametricFamily

let private anyParameters (random: Random) (family: ParametricFamily) dimension =
    family.Start(dimension, random)
    |> Array.map (fun x -> x + random.Between(-0.5, 0.5))

let private anyFunction (random: Random) (pairs: PairSet) : LyapunovFunction =
    if random.Next 2 = 0 then
        let family = parametric random
        family.At(anyParameters random family pairs.Dimension, pairs.Dimension, random.Between(0.5, 2.0))
    else
        let options = mixedParts random
        options.Lyapunov.Family.Fit(pairs, options.Lyapunov, FitContext.Silent)

let private expectValueGradient (random: Random) =
    let pairs = anyPairs random
    let lyapunov = anyFunction random pairs

    numbers random pairs.Dimension
    |> expectGradient (fun point gradient -> lyapunov.Value(ReadOnlySpan point, Span gradient))

[<Tests>]
let tests =
    testList "gradients" [
        seeded "of the likelihood of μ, with and without noise"
        <| fun random ->
            let pairs = anyPairs random
            let search, lengths = anySearch random pairs
            let noise = pick random [| Noise.None; Noise.Learned; Noise.Known 0.1 |]
            let targets = Array.init (random.Next(1, 4)) (fun _ -> numbers random pairs.Count)
            let likelihood = NominalLikelihood(search, PointCloud pairs.Inputs, targets, noise)

            let further =
                if noise = Noise.None then
                    [||]
                else
                    [| random.Between(-4.0, 0.0) |]

            expectGradient (fun point gradient -> likelihood.Score(point, gradient)) (Array.append lengths further)

        seeded "of the likelihood of V, by its length scales and its stage cost"
        <| fun random ->
            let pairs = anyPairs random
            let search, lengths = anySearch random pairs
            let cost = pick random [| StageCost.Norm; StageCost.Quadratic |]
            let block = Differences(pairs.WithEndsClosed())

            Array.append lengths (numbers random (Seq.length (cost.Parameters pairs.Dimension)))
            |> expectGradient (fun point gradient -> NonparametricFamily.Score(search, cost, block, point, gradient))

        seeded "of the penalty on large weights, by the length scales and the targets"
        <| fun random ->
            let pairs = anyPairs random
            let search, lengths = anySearch random pairs
            let cloud = PointCloud pairs.Inputs

            let score (point: float[]) (gradient: float[]) =
                let covariance = search.CovarianceAt point

                let factor =
                    Cholesky.Of(covariance.Gram(cloud, 0.0, CancellationToken.None), CancellationToken.None)

                let evidence = Evidence.Of(factor, [| point[lengths.Length ..] |], Nullable(), 0.01)
                search.AddLengthGradient(covariance.LengthGradient(cloud, evidence.ByMatrix), gradient)
                evidence.ByTargets[0].CopyTo(gradient, lengths.Length)
                evidence.Score

            expectGradient score (Array.append lengths (numbers random pairs.Count))

        seeded "of each kind of V, by the state" expectValueGradient

        testCase "of a V whose weights of 2e6 leave a narrow difference to round-off"
        <| fun () -> expectValueGradient (Random 54921214)

        testCase "of V on the last segment, far nearer the goal than the segment's start"
        <| fun () ->
            for seed in [ 247070421; 165464056; 663461375; 528761934 ] do
                expectValueGradient (Random seed)

        seeded "of the losses of the parametric functions"
        <| fun random ->
            let pairs, family = anyPairs random, parametric random
            let loss = DecreaseLoss(family, Differences pairs, CancellationToken.None)
            let objective = pick random [| loss.Shortfall 1.0; loss.Rounded 0.5 |]

            expectGradient
                (fun point gradient -> objective.Invoke(point, gradient))
                (anyParameters random family pairs.Dimension)
    ]
