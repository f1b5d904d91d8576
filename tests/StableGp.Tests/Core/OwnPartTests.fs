/// Users' own kernels and prior means.
module StableGp.Tests.OwnPartTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private cauchy = Kernel.create "cauchy" (fun r -> 1.0 / (1.0 + r * r))
let private shrink = PriorMean.create "shrink" (fun x -> 0.9 * x)

let private own =
    lazy
        (Sample.Strokes()
         |> fit (
             FitOptions.Paper
                 .WithPriorMean(shrink)
                 .WithDynamicsKernel(cauchy, LengthScales.Shared)
                 .WithLyapunovKernel(cauchy, LengthScales.PerAxis)
         ))

let private expectError (words: string) (action: unit -> 'T) =
    Expect.throwsC (action >> ignore) (fun error -> Expect.stringContains error.Message words "The cause is named")

[<Tests>]
let tests =
    testList "own parts" [
        test "k(r) is the formula in the manual" {
            let a, b = sqrt 3.0 * 0.7, sqrt 5.0 * 0.7

            for kernel, expected in
                [
                    Kernel.SquaredExponential, exp -0.245
                    Kernel.Matern12, exp -0.7
                    Kernel.Matern32, (1.0 + a) * exp -a
                    Kernel.Matern52, (1.0 + b + b * b / 3.0) * exp -b
                    cauchy, 1.0 / 1.49
                ] do
                expectNear 1e-15 kernel.Name (Kernel.at 0.7 kernel) expected
                Expect.equal (kernel.At 0.0) 1.0 "k(0)"
        }

        test "a copy of a built-in kernel learns the built-in one's model" {
            let copy = Kernel.Create("copy", (fun r -> exp -r))

            let fitWith kernel =
                Sample.Strokes()
                |> fit (
                    FitOptions.Paper
                        .WithDynamicsKernel(kernel, LengthScales.PerAxis)
                        .WithLyapunovKernel(kernel, LengthScales.PerAxis)
                )

            let mine, theirs = fitWith copy, fitWith Kernel.Matern12

            for state in Following.StrayStarts(mine.Data.Demonstrations, 0.1 * mine.Data.Diagonal) do
                expectNear 1e-6 "V" (mine.Value state) (theirs.Value state)
                Seq.iter2 (expectNear 1e-6 "μ") (mine.NominalStep state) (theirs.NominalStep state)
        }

        test "a model of own parts keeps the laws, and far from the data steps by its prior mean" {
            expectLaws fewSamples own.Value
            let goal, away = own.Value.Data.Goal, at 1e7 -2e7
            Seq.iter2 (expectNear 1e-4 "μ") (own.Value.NominalStep(goal + away)) (goal + 0.9 * away)
        }

        test "a batch of states gets the same μ as each alone" {
            let states =
                own.Value.Data.Demonstrations[0]
                |> Seq.map ((+) (at 1.0 -2.0))
                |> StateList.From

            for state, next in Seq.zip states (own.Value.NominalSteps states) do
                Seq.iter2 (expectNear 1e-9 "μ") next (own.Value.NominalStep state)
        }

        test "a saved model loads whole when its parts are supplied" {
            inFolder (fun folder ->
                let path = ModelFile.Save(own.Value, Path.Combine(folder, "own.json")) |> succeeded
                Expect.equal (OwnParts.load [ Kernel.Matern12; cauchy ] [ shrink ] path) (Ok own.Value) "Equal")
        }

        test "any one own part makes the file version 2" {
            for options, version in
                [
                    FitOptions.Paper, 1
                    FitOptions.Paper.WithPriorMean shrink, 2
                    FitOptions.Paper.WithDynamicsKernel(cauchy, LengthScales.Shared), 2
                    FitOptions.Paper.WithLyapunovKernel(cauchy, LengthScales.Shared), 2
                ] do
                let model = fit options (Sample.Strokes())
                let json = ModelFile.ToJson model
                Expect.stringContains json $"\"version\": {version}," "The version"
                Expect.equal (OwnParts.ofJson [ cauchy ] [ shrink ] json) (Ok model) "It loads"
        }

        test "a part that is missing, or that has changed, is refused by name" {
            let load (kernels: Kernel list) (priors: PriorMean list) =
                ModelFile.FromJson(ModelFile.ToJson own.Value, kernels, priors)

            load [] [ shrink ]
            |> refused [ "dynamics.processes[0]"; "kernel 'cauchy'"; "ModelFile.Load" ]

            load [ cauchy ] [] |> refused [ "dynamics.priorMean"; "prior mean 'shrink'" ]

            load [ Kernel.create "cauchy" (fun r -> 1.0 / (1.0 + 1.001 * r * r)) ] [ shrink ]
            |> refused [ "kernel 'cauchy'"; "other values" ]

            load [ cauchy ] [ PriorMean.create "shrink" (fun x -> 0.9001 * x) ]
            |> refused [ "prior mean 'shrink'"; "other values" ]
        }

        test "a prior mean that is not finite away from the data cannot make a step fail" {
            let wild =
                PriorMean.Create("wild", (fun x -> if x.Norm > 1e4 then at nan infinity else x))

            let model = fit (FitOptions.Paper.WithPriorMean wild) (Sample.Strokes())
            Expect.equal (model.Step(at 1e5 0.0)).Next model.Data.Goal "It steps to the goal"
        }

        test "a function that is no correlation or no mean is refused, with the reason" {
            expectError "k(0) to be 1" (fun () -> Kernel.Create("twice", (fun r -> exp -r + exp -r)))
            expectError "from -1 to 1" (fun () -> Kernel.Create("growing", (fun r -> 1.0 + r)))
            expectError "from -1 to 1" (fun () -> Kernel.Create("root", (fun r -> sqrt (1.0 - r))))
            expectError "near 0" (fun () -> Kernel.Create("flat", (fun _ -> 1.0)))
            expectError "built-in name" (fun () -> Kernel.Create("matern12", (fun r -> exp -r)))
            expectError "built-in name" (fun () -> PriorMean.Create("guided", id))

            let fitWith (mean: State -> State) () =
                Sample.Strokes().Fit(FitOptions.Paper.WithPriorMean(PriorMean.Create("odd", mean)))

            expectError "2 coordinates from the prior mean 'odd'" (fitWith (fun _ -> State.Of 1.0))
            expectError "'odd' is not finite at (0, 0)" (fitWith (fun x -> x / x.Norm))
        }

        test "the likeliest length scales are kept however far a run would drift" {
            let data = paperSample.Value.Data

            let lengths choice =
                let recipe =
                    NominalRecipe(
                        PriorMean.Zero,
                        Kernel.SquaredExponential,
                        LengthScales.Shared,
                        1e-14,
                        Choice = choice
                    )

                let nominal = NominalFit.Fit(data, recipe, Noise.None, FitContext.Silent)
                nominal.Processes[0].Sum.Covariance.Lengths[0]

            Expect.isGreaterThanOrEqual
                (lengths LengthScaleChoice.Likeliest)
                (2.0 * lengths LengthScaleChoice.Replay)
                "Only replay shortens them"
        }
    ]
