/// The system preset, on generated systems whose true dynamics are known.
module StableGp.PropertyTests.SystemProperties

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open StableGp
open StableGp.Testing

let private forSystems name (body: SystemScenario -> unit) =
    Prop.forAll (Generators.Systems()) body |> slowProperty name

let private everySample =
    FitOptions.System.WithPreparation(PrepareOptions.System.WithStride 1)

/// The usual linear fit: least squares of each sample on the one before it and a constant.
let private linearStep (recording: Recording) =
    let steps =
        recording.Demonstrations |> Seq.collect (fun run -> Seq.pairwise run.States)

    let rows states =
        CreateMatrix.DenseOfRowArrays<float>(Seq.map Seq.toArray states)

    let before = rows (steps |> Seq.map (fun (x, _) -> Seq.append x [ 1.0 ]))
    let map = before.QR().Solve(rows (steps |> Seq.map (fun (_, y) -> y :> float seq)))
    fun (x: State) -> State.From(map.TransposeThisAndMultiply(CreateVector.DenseOfEnumerable(Seq.append x [ 1.0 ])))

/// The root mean square error of whole runs, with each coordinate in units of its range.
let private errorOf (step: State -> State) (truth: Recording) =
    let all = truth.Demonstrations |> Seq.collect _.States

    let ranges = [|
        for axis in 0 .. truth.Columns.Count - 1 ->
            let values = all |> Seq.map (fun x -> x[axis])
            Seq.max values - Seq.min values
    |]

    seq {
        for run in truth.Demonstrations do
            let predicted = Seq.unfold (fun x -> Some(x, step x)) run.States[0]

            for actual, guess in Seq.zip run.States predicted do
                yield! Seq.map2 (fun error range -> (error / range) ** 2.0) (actual - guess) ranges
    }
    |> Seq.average
    |> sqrt

let private expectLaws excused seed (model: StableModel) =
    let broken =
        brokenLaws excused (VerifyOptions.Default.WithSamples(40).WithSeed seed) model

    Expect.isEmpty broken $"{broken}"

[<Tests>]
let tests =
    testList "systems" [
        forSystems "every law holds, and prediction beats a linear fit on runs that were not recorded"
        <| fun system ->
            let recording, truth = system.ToRecording(), system.UnseenRuns()
            let model = (recording.Fit everySample).Value
            expectLaws [] system.Seed model
            Expect.isFalse (model.Report().Value.IsOverruled) "A stable system is not overruled"

            Expect.isLessThan
                (errorOf (fun x -> (model.Step x).Next) truth)
                (errorOf (linearStep recording) truth)
                "The error"

        Prop.forAll (Generators.Scenarios()) (fun scenario ->
            for noise in [ Noise.Learned; Noise.None ] do
                let outcome = scenario.Fit(FitOptions.System.WithNoise noise)

                if outcome.IsSuccess then
                    // Where the data is overruled, a run gains only the margin, and may need millions of steps.
                    let isOverruled = outcome.Value.Report().Value.IsOverruled
                    expectLaws (if isOverruled then [ Laws.Convergence ] else []) scenario.Seed outcome.Value)
        |> slowProperty "data that no system made is refused, or gives a model that keeps every law"

        test "runs of a field that blows up do not spoil V" {
            let laps = Scenario(ScenarioKind.Laps, 5, 4, 24, 4, 719674)
            expectLaws [ Laws.Convergence ] laps.Seed (laps.Fit FitOptions.System).Value
        }

        forSystems "a generated run moves at the true rate, which is zero at the equilibrium"
        <| fun system ->
            Expect.equal (system.Rate system.Equilibrium).Norm 0.0 "At rest"
            let run = system.UnseenRuns().Demonstrations[0]
            let x, interval = run.States, run.Times[1]

            // Simpson's rule for the integral of the rate over two samples.
            let expected =
                interval / 3.0
                * (system.Rate x[30] + 4.0 * system.Rate x[31] + system.Rate x[32])

            Expect.isLessThan (expected.DistanceTo(x[32] - x[30])) (1e-2 * expected.Norm) "The move"

        seeded "the flow's derivatives are those of finite differences"
        <| fun random ->
            let size = random.Next(1, 5)

            let covariance =
                Covariance(Kernel.SquaredExponential, State.From(Seq.replicate size 1.0))

            let centres = PointCloud(points random size 3)

            let fieldOf (weights: float[]) =
                let term (own: float[]) =
                    let sum = KernelSum.Of(covariance, centres, [| own[size + 1 ..] |])
                    FieldTerm(own[0], State.From own[1..size], ValueList [ sum ])

                VectorField(ValueList(weights |> Array.splitInto size |> Array.map term), 0, 0.2)

            let weights, start = numbers random (size * (size + 4)), numbers random size

            let byWeights, flow =
                Array.zeroCreate<float>(size * weights.Length), LinearisedFlow(fieldOf weights)

            flow.Advance(Span(Array.copy start), 0.5, Span byWeights)
            let byStart = flow.ByStart.ToArray()

            let expectSlopes (values: float[]) (derivatives: float[]) (endOf: float[] -> float[]) =
                for i in 0 .. values.Length - 1 do
                    let moved change =
                        endOf (Array.updateAt i (values[i] + change) values)

                    for axis in 0 .. size - 1 do
                        let slope = (moved 1e-6).[axis] - (moved -1e-6).[axis]
                        expectWithin 1e-7 "A derivative" derivatives[axis * values.Length + i] (slope / 2e-6)

            let endOf weights (start: float[]) =
                let x = Array.copy start
                (fieldOf weights).Advance(Span x, 0.5)
                x

            expectSlopes start byStart (endOf weights)
            expectSlopes weights byWeights (fun changed -> endOf changed start)

        seeded "normal equations that are gathered in parts give Math.NET's ridge regression"
        <| fun random ->
            let unknowns, count = random.Next(1, 30), random.Next(1, 250)

            let rows, targets =
                Array.init count (fun _ -> numbers random unknowns), numbers random count

            let parts = Array.init 2 (fun _ -> LeastSquares unknowns)

            for row, target in Array.zip rows targets do
                parts[random.Next 2].Add(ReadOnlySpan row, target, 0.5)

            let struct (actual, _) =
                LeastSquares.Sum(unknowns, parts).Solve(Array.create unknowns 3.0, Array.zeroCreate unknowns).Value

            let a = CreateMatrix.DenseOfRowArrays rows

            let normal =
                4.0 * a.TransposeThisAndMultiply a
                + 3.0 * CreateMatrix.DenseIdentity<float> unknowns

            let expected =
                normal.Solve(4.0 * a.TransposeThisAndMultiply(CreateVector.DenseOfArray targets))

            Seq.iter2 (expectWithin 1e-10 "A weight") actual expected

        seeded "the spectral radius is that of Math.NET's eigenvalues"
        <| fun random ->
            let size = random.Next(1, 7)
            let cells = numbers random (size * size)

            let eigenvalues =
                CreateMatrix.DenseOfColumnMajor(size, size, cells).Evd().EigenValues

            expectWithin
                1e-8
                "The radius"
                (SmallMatrix.SpectralRadius(ReadOnlySpan cells, size))
                (eigenvalues |> Seq.map _.Magnitude |> Seq.max)
    ]
