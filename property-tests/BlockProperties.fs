/// The loops that go by blocks, and skip some, against plain formulas on more than one block.
module StableGp.PropertyTests.Blocks

open System
open System.Threading
open Expecto
open StableGp

/// k(r) and k′(r).
let private formula (kernel: Kernel) (r: float) =
    let a, b = sqrt 3.0 * r, sqrt 5.0 * r

    match kernel.Name with
    | "squared-exponential" -> exp (-r * r / 2.0), -r * exp (-r * r / 2.0)
    | "matern12" -> exp -r, -(exp -r)
    | "matern32" -> (1.0 + a) * exp -a, -3.0 * r * exp -a
    | _ -> (1.0 + b + b * b / 3.0) * exp -b, -5.0 / 3.0 * r * (1.0 + b) * exp -b

let private separation (covariance: Covariance) (x: State) (y: State) =
    let mutable square = 0.0

    for axis in 0 .. x.Dimension - 1 do
        square <- square + pown ((x[axis] - y[axis]) / covariance.Lengths[axis]) 2

    sqrt square

let private correlation (covariance: Covariance) x y =
    separation covariance x y |> formula covariance.Kernel |> fst

/// From length scales that reach every point to ones that reach a single shell.
let private anyCovariance (random: Random) dimension =
    let size = 10.0 ** random.Between(-2.7, 0.0)
    Covariance(pick random kernels, State.From(numbers random dimension |> Array.map (fun x -> size * 2.0 ** x)))

/// Past one, two or three blocks. Mostly sorted as pairs are, so that shells are skipped, and with the goal last.
let private anyPoints (random: Random) dimension block =
    let all = points random dimension (block * random.Next(1, 4) + random.Next 20)

    let ordered =
        if random.Next 4 = 0 then
            all :> State seq
        else
            Seq.sortBy (fun (x: State) -> x.Norm) all

    [| yield! ordered; State.Zero dimension |]

let private beside (random: Random) (states: State[]) =
    pick random states
    + 10.0 ** random.Between(-3.5, 0.0) * random.Direction states[0].Dimension

/// How far along a segment the point nearest x is, and the way from x to that point.
let private approach (x: State) (start: State) (finish: State) =
    let span = finish - start
    let share = Math.Clamp((x - start).Dot span / max 1e-300 (span.Dot span), 0.0, 1.0)
    share, start + share * span - x

/// Spirals that wind in to the goal.
let private anyPairs (random: Random) =
    let spiral steps =
        let phase, height = random.Between(0.0, 0.5), random.Between(-0.1, 0.1)

        List.pairwise [
            for k in steps .. -1 .. 0 do
                let r = float k / float steps
                r * State.Of(cos (phase + 6.0 * r), sin (phase + 6.0 * r), height)
        ]

    let steps = List.collect spiral [ for _ in 1..4 -> random.Next(33, 110) ]
    PairSet.From([ for x, y in steps -> struct (x, y) ]).Value

[<Tests>]
let tests =
    testList "blocks" [
        seeded "a kernel sum has the scalar value of each output, alone and in a batch, and the scalar gradient"
        <| fun random ->
            let dimension = random.Next(1, 5)

            let covariance, centres =
                anyCovariance random dimension, anyPoints random dimension Lanes.Chunk

            let weights = Array.init 2 (fun _ -> numbers random centres.Length)
            let sum = KernelSum.Of(covariance, PointCloud(StateList.From centres), weights)
            let states = Array.init (random.Next(1, 12)) (fun _ -> beside random centres)
            let batch = Array.create (Lanes.Pad states.Length) 1.0
            sum.AddTo(Span batch, 1, StateList.From states)

            let scalar output x =
                Array.fold2 (fun total c w -> total + w * correlation covariance c x) 0.0 centres weights[output]

            states
            |> Array.iteri (fun i x -> expectWithin 1e-12 "batch" batch[i] (1.0 + scalar 1 x))

            let x, outputs, gradient = states[0], [| nan; nan |], Array.create dimension nan
            sum.Evaluate(x.Span, Span outputs)

            outputs
            |> Array.iteri (fun output value -> expectWithin 1e-12 "output" value (scalar output x))

            expectWithin 1e-12 "value" (sum.Value(x.Span, Span gradient)) (scalar 0 x)

            for axis in 0 .. dimension - 1 do
                let term (centre: State) weight =
                    let r = separation covariance centre x
                    weight * snd (formula covariance.Kernel r) * (x[axis] - centre[axis]) / r

                let length = covariance.Lengths[axis]
                let expected = Array.sum (Array.map2 term centres weights[0]) / (length * length)
                expectWithin (1e-11 / length) "gradient" gradient[axis] expected

        seeded "the nearest segment is the one that a plain search finds"
        <| fun random ->
            let starts = anyPoints random (random.Next(2, 5)) Segments.Block
            let ends = starts |> Array.map (fun start -> beside random [| start |])
            let segments = Segments(StateList.From starts, StateList.From ends)

            for x in [ beside random starts; beside random ends; 0.5 * (starts[9] + ends[9]) ] do
                let distances = Array.map2 (fun a b -> (snd (approach x a b)).Norm) starts ends
                let struct (index, square) = segments.Nearest x.Span
                expectWithin 1e-14 "the distance" (sqrt square) (Array.min distances)
                Expect.equal index (Array.IndexOf(distances, Array.min distances)) "The index"

        seeded "the guided mean is the formula in the manual"
        <| fun random ->
            let pairs = anyPairs random
            let all = pairs.WithEquilibrium()
            let starts, ends = Array.ofSeq all.Inputs, Array.ofSeq all.Outputs
            let next, x = dict (Array.zip starts ends), beside random starts
            let width = pairs.StepLength * pick random [| 0.1; 3.0 |]
            let nearest = Array.map2 (approach x) starts ends
            let least = nearest |> Array.map (fun (_, way) -> way.Dot way) |> Array.min
            let precision = 1.0 / (width * width) + 1.0 / (0.09 * x.Dot x)
            let weights = [| for _, way in nearest -> exp ((least - way.Dot way) * precision / 2.0) |]

            let average (term: int -> State) =
                Array.reduce (+) (weights |> Array.mapi (fun m w -> w * term m))
                / Array.sum weights

            let step m =
                (1.0 - fst nearest[m]) * (ends[m] - starts[m])
                + fst nearest[m] * (next[ends[m]] - ends[m])

            let pull = 0.7 * average (fun m -> snd nearest[m])

            let expected, mean =
                x + average step + pull / sqrt (1.0 + pull.Dot pull / 0.0004), Array.create 3 nan

            GuidedMean(pairs, width, 0.3, 0.7, 0.02).Evaluate(x.Span, Span mean)
            expectWithin 1e-10 "m(x)" (expected.DistanceTo(State.Of mean)) 0.0

        seeded "a correction sets out from the nearest training state that is low enough"
        <| fun random ->
            let states = anyPoints random 3 128

            let identity =
                StateList.From [ State.Of(1.0, 0.0, 0.0); State.Of(0.0, 1.0, 0.0); State.Of(0.0, 0.0, 9.0) ]

            let lyapunov =
                SumOfSquares(LyapunovFamily.Quadratic :?> SumOfSquaresFamily, identity, 1.0)

            let target, level, found =
                beside random states, random.Between(0.0, 6.0), Array.create 3 nan

            Anchors(StateList.From states, lyapunov).Nearest(target.Span, level, Span found)
            let low = states |> Array.filter (fun x -> x.Dot x + 8.0 * x[2] * x[2] <= level)
            Expect.equal (State.Of found) (Array.minBy target.DistanceTo low) "The same state"

        seeded "the neighbours of a state are the nearest within reach"
        <| fun random ->
            let covariance, states = anyCovariance random 2, anyPoints random 2 Lanes.Chunk

            let x, among, wanted =
                beside random states, random.Next states.Length, random.Next(1, 40)

            let expected =
                [ 0 .. among - 1 ]
                |> List.map (fun i -> separation covariance x states[i], i)
                |> List.filter (fun (r, _) -> r * r <= covariance.Kernel.Reach)
                |> List.sort
                |> List.truncate wanted

            let found =
                covariance.Neighbours(x.Span, PointCloud(StateList.From states), among, wanted)

            Expect.sequenceEqual found (List.sort (List.map snd expected)) "The same indices"

        seeded "a product with K that never stores it has the scalar rows"
        <| fun random ->
            let covariance, states = anyCovariance random 2, anyPoints random 2 Lanes.Chunk
            let vectors = Array.init 2 (fun _ -> numbers random states.Length)
            let gram = GramProduct(covariance, PointCloud(StateList.From states))
            let products = gram.Times(vectors, CancellationToken.None)

            for row in
                [
                    0
                    Lanes.Chunk - 1
                    Lanes.Chunk
                    states.Length - 1
                    random.Next states.Length
                ] do
                let k = Array.map (correlation covariance states[row]) states

                for vector, product in Array.zip vectors products do
                    expectWithin 1e-11 $"row {row}" product[row] (Array.sum (Array.map2 (*) k vector))

        seeded "the closest inputs are those that a plain search finds"
        <| fun random ->
            let inputs = points random 2 40
            let pairs = PairSet.From([ for x in inputs -> struct (x, State.Zero 2) ]).Value
            let all = State.Zero 2 :: List.ofSeq inputs
            let struct (first, second, distance) = pairs.ClosestInputs()

            let least =
                List.min [
                    for a, b in List.allPairs all all do
                        if a <> b then
                            a.DistanceTo b
                ]

            Expect.equal (distance, first.DistanceTo second) (least, least) "The least distance, and its states"
    ]
