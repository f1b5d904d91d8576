/// The tuned arithmetic against plain formulas and Math.NET.
module StableGp.PropertyTests.Arithmetic

// The tile loops take pointers.
#nowarn "9"

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open System.Threading
open Expecto
open MathNet.Numerics.LinearAlgebra
open StableGp

let private correlation (kernel: Kernel) (r: float) =
    match kernel.Name with
    | "squared-exponential" -> exp (-r * r / 2.0)
    | "matern12" -> exp -r
    | "matern32" -> (1.0 + sqrt 3.0 * r) * exp (-sqrt 3.0 * r)
    | _ -> (1.0 + sqrt 5.0 * r + 5.0 * r * r / 3.0) * exp (-sqrt 5.0 * r)

let private anyCovariance random dimension =
    Covariance(pick random kernels, State.From(numbers random dimension |> Array.map (fun x -> 10.0 ** x)))

let private scalarKernel (covariance: Covariance) (x: State) (y: State) =
    Seq.map3 (fun a b length -> ((a - b) / length) ** 2.0) x y covariance.Lengths
    |> Seq.sum
    |> sqrt
    |> correlation covariance.Kernel

let private row (covariance: Covariance) (cloud: PointCloud) (x: State) =
    let values = Array.zeroCreate cloud.PaddedCount
    covariance.Row(x.Span, cloud, 0, Span values, Span.Empty)
    values[.. cloud.Count - 1]

let private segmentDistance (x: State) (start: State) (finish: State) =
    let along = finish.Minus start

    let share =
        Vec.Dot(x.Minus(start).Span, along.Span) / Vec.Dot(along.Span, along.Span)

    x.DistanceTo(start.Plus(along, Math.Clamp(share, 0.0, 1.0)))

/// Every length around the vector width, and some around the chunk size.
let private lengths = [ 1..40 ] @ [ 511..514 ] @ [ 1030 ]

let private factorise (matrix: Matrix<float>) =
    let upper = SymmetricMatrix matrix.RowCount

    for i in 0 .. matrix.RowCount - 1 do
        for j in i .. matrix.RowCount - 1 do
            upper[i, j] <- matrix[i, j]

    Cholesky.Of(upper, CancellationToken.None)

[<Tests>]
let tests =
    testList "arithmetic" [
        seeded "the vector exponential is within two units in the last place"
        <| fun random ->
            for _ in 1..200 do
                let x = 300.0 * random.NextDouble() ** 4.0

                let narrow =
                    Unsafe.BitCast<_, System.Numerics.Vector<float>>(Lanes.Decay(Narrow.op_Implicit x))

                let wide = Unsafe.BitCast<_, Vector512<float>>(Lanes.Decay(Wide.op_Implicit x))
                expectWithin (4.5e-16 * exp -x) $"exp -{x}" narrow[0] (exp -x)
                Expect.equal wide[7] narrow[0] "Both widths round alike"

        seeded "kernels are symmetric and positive semi-definite"
        <| fun random ->
            let dimension = random.Next(1, 7)

            let covariance, cloud =
                anyCovariance random dimension, PointCloud(points random dimension (random.Next(1, 40)))

            let gram =
                CreateMatrix.DenseOfRowArrays(Seq.map (row covariance cloud) cloud.Points)

            Expect.equal (gram.Transpose()) gram "K is symmetric, bit for bit"

            let least =
                gram.Evd(Symmetricity.Symmetric).EigenValues |> Seq.map _.Real |> Seq.min

            Expect.isGreaterThan least -1e-13 "No eigenvalue is negative beyond round-off"

        seeded "a vector kernel sum equals the scalar one at every length"
        <| fun random ->
            let dimension = pick random [| 1; 2; 3; 6; 32 |]

            let covariance, x =
                anyCovariance random dimension, State.From(numbers random dimension)

            for count in lengths do
                let centres, weights = points random dimension count, numbers random count
                let sum = KernelSum.Of(covariance, PointCloud centres, [| weights |])

                let expected =
                    Seq.map2 (fun centre w -> w * scalarKernel covariance centre x) centres weights
                    |> Seq.sum

                let outputs = [| nan |]
                sum.Evaluate(x.Span, Span outputs)
                expectWithin (1e-15 * float count) $"{count} centres" outputs[0] expected

                Expect.equal
                    (sum.Value(x.Span, Span(Array.zeroCreate dimension)))
                    outputs[0]
                    "The gradient leaves it alone"

        seeded "the vector distance to segments equals the scalar one at every length"
        <| fun random ->
            let dimension = random.Next(1, 7)
            let x = State.From(numbers random dimension)

            for count in lengths do
                let starts, ends = points random dimension count, points random dimension count
                let struct (_, square) = Segments(starts, ends).Nearest x.Span

                expectWithin
                    1e-14
                    $"{count} segments"
                    (sqrt square)
                    (Seq.map2 (segmentDistance x) starts ends |> Seq.min)

        seeded "tile products agree with a plain sum, in both vector widths"
        <| fun random ->
            let depth = random.Next(1, 150)
            let a, b = numbers random (12 * depth), numbers random (12 * depth)
            let start = numbers random 48
            let narrow, wide = Array.copy start, Array.copy start
            use pinnedA = fixed a
            use pinnedB = fixed b
            use pinnedNarrow = fixed narrow
            use pinnedWide = fixed wide
            Tile.SubtractByQuads(pinnedNarrow, pinnedA, pinnedB, depth)
            Tile.SubtractByOctets(pinnedWide, pinnedA, pinnedB, depth)

            for cell in 0..47 do
                let terms = Seq.init depth (fun k -> a[12 * k + cell / 12] * b[12 * k + cell % 12])
                expectWithin 1e-12 "four lanes" narrow[cell] (start[cell] - Seq.sum terms)
                expectWithin 1e-12 "eight lanes" wide[cell] (start[cell] - Seq.sum terms)

        seeded "Cholesky agrees with Math.NET"
        <| fun random ->
            let size =
                if random.Next 10 = 0 then
                    random.Next(140, 310)
                else
                    random.Next(1, 60)

            let root = CreateMatrix.Dense(size, size, numbers random (size * size))
            let matrix = root.TransposeAndMultiply root + CreateMatrix.DenseIdentity<float> size
            let ours, theirs = factorise matrix, matrix.Cholesky()
            let b = numbers random size
            let solution = CreateVector.Dense(ours.Solve(ReadOnlySpan b))
            expectWithin 1e-11 "solve" ((solution - theirs.Solve(CreateVector.Dense b)).InfinityNorm()) 0.0
            expectWithin 1e-10 "log determinant" (ours.LogDeterminant()) theirs.DeterminantLn
            let negated = ours.NegatedInverse()
            let inverse = CreateMatrix.Dense(size, size, (fun i j -> -negated[i, j]))

            expectWithin
                1e-11
                "inverse"
                ((inverse - theirs.Solve(CreateMatrix.DenseIdentity<float> size)).InfinityNorm())
                0.0

        seeded "Cholesky refuses a matrix that is not positive definite"
        <| fun random ->
            let size = random.Next(1, 160)
            let matrix, at = CreateMatrix.DenseIdentity<float> size, random.Next size
            matrix[at, at] <- pick random [| 0.0; -1.0; nan |]
            Expect.isNull (factorise matrix) "There is no factor"
    ]
