/// The formulas against their values in 60-digit arithmetic.
module StableGp.Tests.GoldenTests

open System
open System.IO
open System.Text.Json.Nodes
open System.Threading
open Expecto
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private golden = JsonNode.Parse(File.ReadAllText(fixture "golden.json"))
let private number (node: JsonNode) = node.GetValue<float>()

let private vector (node: JsonNode) =
    State.From(node.AsArray() |> Seq.map number)

let private rows (node: JsonNode) =
    StateList.From(node.AsArray() |> Seq.map vector)

let private pairs =
    let steps = golden["demonstrations"].AsArray() |> Seq.collect (rows >> Seq.pairwise)
    PairSet(StateList.From(Seq.map fst steps), StateList.From(Seq.map snd steps))

let private queries, matrix = rows golden["queries"], rows golden["P"]
let private signal = number golden["signalStandardDeviation"] ** 2.0
let private never = CancellationToken.None

let private expectAll what (actual: float seq) (expected: float seq) =
    Expect.equal (Seq.length actual) (Seq.length expected) $"The count of {what}"
    Seq.iter2 (expectNear 1e-11 what) actual expected

let private forKernel (kernel: Kernel) =
    let expected = golden["kernels"][kernel.Name]
    let covariance = Covariance(kernel, vector golden["lengthScales"])
    let all = pairs.WithEquilibrium()
    let centres, differences = PointCloud all.Inputs, Differences pairs
    let targets = Array.init 2 (fun axis -> [| for y in all.Outputs -> y[axis] |])
    let costs = [| for y in pairs.Outputs -> QuadraticCost(matrix).Value(y.Span, Span.Empty) |]

    let kappa () =
        Cholesky.Of(differences.Kappa(covariance, 0.0, never), never)

    let nominal () =
        let fitted = NominalFit.Condition(covariance, centres, targets, 0.0, 1e-12, never)
        NominalModel(ZeroMean(), ValueList [ Process(fitted.Sum, at signal signal, fitted.Nugget) ])

    let expectEvidence (node: JsonNode) (score: float) (gradient: float[]) =
        expectAll "log likelihood" [ score ] [ number node["logLikelihood"] ]
        expectAll "gradient" gradient (vector node["gradientByLogLengthScale"])

    testList kernel.Name [
        test "mean" { expectAll "μ" (Seq.collect (nominal ()).At queries) (Seq.concat (rows expected["mean"])) }

        test "variance" {
            let uncertainty = Uncertainty.Of(nominal (), pairs)[0]
            expectAll "σ²" [ for x in queries -> uncertainty.At(x)[1] ] (vector expected["variance"])
        }

        test "likelihood of μ" {
            for axis in 0..1 do
                let factor = Cholesky.Of(covariance.Gram(centres, 0.0, never), never)
                let evidence = Evidence.Of(factor, [| targets[axis] |], signal, infinity)

                covariance.LengthGradient(centres, evidence.ByMatrix)
                |> expectEvidence (expected["dynamicsEvidence"][axis]) evidence.Score
        }

        test "λ" {
            expectAll
                "λ"
                (kappa().Solve(ReadOnlySpan costs) |> Seq.map (fun x -> x / signal))
                (vector expected["lambda"])
        }

        test "V" {
            let lyapunov =
                NonparametricFamily.Condition(pairs, covariance, QuadraticCost matrix, never)

            expectAll "V" (lyapunov.Values(queries, never)) (vector expected["V"])
        }

        test "likelihood of V" {
            let evidence = Evidence.Of(kappa (), [| costs |], signal, infinity)

            covariance.LengthGradient(differences.Centres, differences.Spread evidence.ByMatrix)
            |> expectEvidence expected["lyapunovEvidence"] evidence.Score
        }
    ]

[<Tests>]
let tests =
    testList "golden values" [
        yield! List.map forKernel [ Kernel.SquaredExponential; Kernel.Matern12; Kernel.Matern32; Kernel.Matern52 ]

        test "projections" {
            for case in golden["projections"].AsArray() do
                let lyapunov =
                    SumOfSquares(LyapunovFamily.Quadratic :?> SumOfSquaresFamily, matrix, 1.0)

                let found, origin = Array.zeroCreate 2, at 0.0 0.0

                let mutable set =
                    LevelSet(
                        lyapunov,
                        Chart.Plain origin,
                        number case["level"],
                        (vector case["nominal"]).Span,
                        Span found
                    )

                Correction.Search(&set, origin.Span)
                Seq.iter2 (expectNear 1e-6 "the nearest point") found (vector case["nearest"])
        }
    ]
