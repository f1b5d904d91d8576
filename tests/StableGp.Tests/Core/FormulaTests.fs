/// The fast paths against the laws' plain formulas, on either side of every block size.
module StableGp.Tests.FormulaTests

open System
open Expecto
open StableGp
open StableGp.Tests.Motions
open StableGp.Tests.Subjects

let private kernels = [|
    Kernel.SquaredExponential
    Kernel.Matern12
    Kernel.Matern32
    Kernel.Matern52
    Kernel.Create("cauchy", fun r -> 1.0 / (1.0 + r * r))
|]

/// A spiral of so many pairs with random weights, which no fit would leave so large, and length scales so short that
/// whole blocks are out of reach.
let private unfitted (pairs: int) (dimension: int) (kernel: Kernel) =
    let random = Random pairs

    let numbers low high =
        State.From(Array.init dimension (fun _ -> Seeded.Between(random, low, high)))

    let onSpiral i =
        let u = float i / float pairs
        State.From(Array.init dimension (fun axis -> u * (0.2 + cos (float (axis + 1) * (1.0 + 9.0 * u)))))

    let steps = [ for i in 1..pairs -> Pair(onSpiral i, onSpiral (i - 1)) ]
    let data = TrainingSet.FromPairs(State.Zero dimension, steps) |> succeeded
    let centres = PointCloud data.Points.Inputs

    let sum outputs =
        let weights =
            Array.init outputs (fun _ -> Array.init pairs (fun _ -> Seeded.Between(random, -0.2, 1.0)))

        KernelSum.Of(Covariance(kernel, numbers 0.01 0.04), centres, weights)

    let prior = PriorMean.Guided.For data

    let nominal =
        NominalModel(prior, ValueList [ Process(sum dimension, numbers 1.0 2.0, 0.0) ])

    let value =
        NonparametricLyapunov(data.Points, NormCost(), sum 1, 0.0, DistanceSlope = 3.0)

    StableModel(data, nominal, value, Margin.Proportional 0.1, Smoothed.Nothing)

/// States beside every stretch of the data, and drawn ones.
let private statesOf (model: StableModel) =
    let random = Random 1
    let inputs = model.Data.Points.Inputs

    let beside = [|
        for i in inputs.Count - 1 .. -(1 + inputs.Count / 24) .. 0 ->
            inputs[i] + 0.004 * Seeded.Direction(random, inputs.Dimension)
    |]

    Array.append beside (Subject.Of(model, fewSamples).Samples 12)

let private sizes = [
    for block in [ 8; 16; 64; Segments.Block; Lanes.Chunk; 2 * Lanes.Chunk ] do
        yield! [ block - 1; block; block + 1 ]
]

let private expectFormulas (options: VerifyOptions) (model: StableModel) =
    for law in
        [
            Laws.NominalFormula
            Laws.ValueFormula
            Laws.Feasibility
            Laws.NoNeedlessCorrection
        ] do
        let result = law.Check(model, options)
        Expect.equal result.Verdict Verdict.Holds $"{result}"

[<Tests>]
let tests =
    testList "plain formulas" [
        for index, pairs in List.indexed sizes do
            let dimension, kernel = 1 + (index + 1) % 4, kernels[index % kernels.Length]
            let model = lazy unfitted pairs dimension kernel
            let name = $"{pairs} pairs in {dimension} dimensions, {kernel}"

            test $"μ, V and the step agree: {name}" {
                expectFormulas (fewSamples.WithStates(statesOf model.Value)) model.Value
            }

            test $"the gradient is the slope of the plain V: {name}" {
                let plain = PlainModel model.Value

                for x in
                    statesOf model.Value
                    |> Array.filter (fun x -> x.Norm > 1e-3)
                    |> Array.truncate 24 do
                    let gradient = Array.zeroCreate dimension
                    model.Value.Function.Value(ReadOnlySpan(Array.ofSeq x), Span gradient) |> ignore

                    for axis in 0 .. dimension - 1 do
                        let valueAt shift =
                            let moved = changing (fun i v -> if i = axis then v + shift else v) x
                            let struct (value, _) = plain.Value(Array.ofSeq moved)
                            value

                        // At a kink the gradient lies between the slopes on either side.
                        let step = 1e-8 * max 1.0 x.Norm

                        let left, right =
                            (valueAt 0.0 - valueAt -step) / step, (valueAt step - valueAt 0.0) / step

                        let room = abs (left - right) + 1e-3
                        Expect.isLessThan (abs (gradient[axis] - (left + right) / 2.0)) room $"Axis {axis} at {x}"
            }

        for kernel in kernels do
            test $"μ of more states than a chunk at once agrees: {kernel}" {
                let model = unfitted 70 3 kernel
                let plain = PlainModel model
                let states = Subject.Of(model, fewSamples).Samples(Lanes.Chunk + 19, 0)

                for x, next in Seq.zip states (model.NominalSteps(StateList.From states)) do
                    let struct (expected, size) = plain.Nominal(Array.ofSeq x)
                    Expect.isLessThan (next.DistanceTo expected) (1e-13 * size) $"At {x}"
            }

        test "a correction sets out from the nearest training state that is low enough" {
            let model =
                fit (FitOptions.Guided.WithPreparation(PrepareOptions.Default.WithStride 3)) (Sample.Strokes())

            let heights = [ for x in model.Data.Points.Inputs -> x, model.Value x ]

            for index, x in Seq.indexed (Subject.Of(model, fewSamples).Samples(80, 0)) do
                let level = 1.0001 * snd heights[4 * index]

                let low =
                    at 0.0 0.0
                    :: [
                        for point, height in heights do
                            if height <= level then
                                point
                    ]

                let found = Array.zeroCreate 2
                model.Anchors.Nearest(ReadOnlySpan(Array.ofSeq x), level, Span found)
                Expect.equal (State.From found) (List.minBy x.DistanceTo low) $"From {x}"
        }

        for family in [ LyapunovFamily.Quadratic; LyapunovFamily.SumOfSquares; LyapunovFamily.Wsaqf ] do
            test $"the {family} function agrees" {
                Sample.Strokes()
                |> fit (FitOptions.Paper.WithLyapunov family)
                |> expectFormulas fewSamples
            }

        test "the margin is the manual's" {
            let x = at 30.0 40.0
            let guided, paper = guidedSample.Value, paperSample.Value
            expectNear 1e-15 "Proportional" (guided.RequiredFall x) 5.0
            expectNear 1e-14 "Logarithmic" (paper.RequiredFall x) (0.01 * log (1.0 + paper.Value x))
        }

        test "on scaled axes the step bound takes the radius along the longest axis" {
            let options =
                FitOptions.Guided.WithPreparation(PrepareOptions.Default.WithScaling Scaling.Axes)

            let model = recordingOf [ line 10 (at 1000.0 1.0) (at 0.0 0.0) ] |> fit options
            let start = at 500.0 2.0
            let least = min (model.RequiredFall(at 7.0 0.0)) (model.RequiredFall(at 0.0 7.0))
            expectNear 1e-4 "V over the least margin" (model.StepBound(start, 7.0)) (ceil (model.Value start / least))
        }

        test "the model leaps to the goal from within 1e-7 of the extent, and from no further" {
            let model =
                recordingOf [ line 10 (at 60.0 80.0) (at 0.0 0.0) ] |> fit FitOptions.Guided

            Expect.equal (model.Step(at -0.99e-5 0.0).Next) (at 0.0 0.0) "Within"
            Expect.equal (model.Step(at -1.01e-5 0.0).Next) (model.NominalStep(at -1.01e-5 0.0)) "Beyond"
            Expect.notEqual (model.NominalStep(at -1.01e-5 0.0)) (at 0.0 0.0) "μ does not leap"
        }

        test "a large model is compared at fewer states" {
            let cases samples =
                Laws.NominalFormula.Check(unfitted 500 1 Kernel.Matern12, fewSamples.WithSamples samples).Cases

            Expect.equal (List.map cases [ 50; 300; 600 ]) [ 50; 200; 300 ] "In proportion, but at least 200"
        }
    ]
