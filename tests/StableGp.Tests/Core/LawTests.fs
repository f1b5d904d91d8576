/// A law that cannot fail checks nothing: each is shown to fail on a model broken for it.
module StableGp.Tests.LawTests

open System
open Expecto
open FsCheck
open StableGp
open StableGp.FSharp
open StableGp.Testing
open StableGp.Tests.Motions

let private nudge = at 1e-3 0.0
let private model () = guidedSample.Value
let private isGoal (x: State) = x.Equals(at 0.0 0.0)

let private subject step nominal value =
    Subject(model (), VerifyOptions.Default.WithSamples 2000, Func<_, _> step, Func<_, _> nominal, Func<_, _> value)

let private withValue (change: State -> float -> float) =
    subject (fun x -> model().Step x) (model().NominalStep) (fun x -> change x (model().Value x))

let private withNext (change: Transition -> State) =
    let step (x: State) =
        let real = model().Step x
        Transition(x, change real, real.Nominal, real.Value, real.NextValue, real.Corrected)

    subject step (model().NominalStep) (model().Value)

let private broken: (Law * (unit -> Subject)) list = [
    Laws.Interpolation,
    (fun () -> subject (fun x -> model().Step x) (fun x -> model().NominalStep(x).Plus nudge) (model().Value))
    Laws.Reproduction, (fun () -> withNext (fun step -> step.Next.Plus nudge))
    Laws.Replay, (fun () -> withNext (fun step -> step.Next.Plus nudge))
    Laws.Bellman, (fun () -> withValue (fun _ value -> 1.001 * value))
    Laws.Decrease, (fun () -> withValue (fun x _ -> Vec.Norm x.Span))
    Laws.ZeroAtGoal, (fun () -> withValue (fun _ value -> value + 1e-12))
    Laws.Positivity, (fun () -> withValue (fun x value -> if x[0] < -30.0 then 0.0 else value))
    Laws.RadialGrowth, (fun () -> withValue (fun _ value -> min value 1e9))
    Laws.Equilibrium, (fun () -> withNext (fun step -> if isGoal step.From then nudge else step.Next))
    Laws.Feasibility, (fun () -> withNext _.Nominal)
    Laws.NoNeedlessCorrection, (fun () -> withNext (fun _ -> at 0.0 0.0))
    Laws.Convergence, (fun () -> withNext (fun step -> if step.From[1] < 50.0 then step.From else step.Next))
]

[<Tests>]
let tests =
    testList "laws" [
        test "every law has a broken model" { Expect.sequenceEqual (List.map fst broken) Laws.all "In order" }

        for law, breaking in broken do
            test $"{law.Name} holds on the model and not on the broken one" {
                Expect.equal (model () |> Laws.check fewSamples law).Verdict Verdict.Holds "Intact"
                let result = law.Check(breaking ())
                Expect.equal result.Verdict (if law = Laws.Replay then Verdict.Warning else Verdict.Fails) $"{result}"
                Expect.isFalse (result.Worst <= result.Tolerance) "The worst case shows it"
            }

        test "a step that is not finite fails, and its state is the witness" {
            let result =
                Laws.Feasibility.Check(withNext (fun step -> if step.From[0] > 80.0 then at nan nan else step.Next))

            Expect.equal (result.Verdict, result.Witness[0] > 80.0) (Verdict.Fails, true) $"{result}"
        }

        test "a wrong weight shows even where the prior mean leaves only tiny ones" {
            let good =
                fit
                    FitOptions.Guided
                    (recordingOf [ line 10 (at 3.0 9.0) (at 3.0 3.0) @ (line 10 (at 3.0 3.0) (at 9.0 3.0)).Tail ])

            let fitted = good.Nominal.Processes[0]

            let weights =
                fitted.Sum.Weights.Points
                |> Seq.mapi (fun i row -> if i = 0 then row.Plus(at 1e-10 0.0) else row)

            let changed =
                KernelSum(fitted.Sum.Covariance, fitted.Sum.Centres, PointCloud(StateList.From weights))

            let nominal =
                NominalModel(good.Nominal.Prior, ValueList [ Process(changed, fitted.SignalVariances, fitted.Nugget) ])

            let verdict mean =
                Laws.Interpolation
                    .Check(StableModel(good.Data, mean, good.Function, good.Margin, Smoothed.Nothing), fewSamples)
                    .Verdict

            Expect.equal (verdict good.Nominal, verdict nominal) (Verdict.Holds, Verdict.Fails) "Before and after"
        }

        test "the step bound holds for the demonstrations" {
            let report = model () |> Laws.verify fewSamples
            let longest = model().Data.Demonstrations |> Seq.map _.Count |> Seq.max
            Expect.isTrue (Double.IsFinite report.StepBound && report.StepBound >= float longest) $"{report.StepBound}"
        }

        test "a law as a property passes on the model, and fails with its name when μ is another model's" {
            let good = model ()

            let mixed =
                StableModel(good.Data, paperSample.Value.Nominal, good.Function, good.Margin, Smoothed.Nothing)

            let check subject =
                Check.One(
                    Config.QuickThrowOnFailure.WithMaxTest(3).WithQuietOnSuccess true,
                    LawProperties.OnModel(Laws.Reproduction, subject)
                )

            check good
            Expect.stringContains (Expect.throwsC (fun () -> check mixed) _.Message) "reproduction" "The label"

            Expect.equal
                (Laws.tryFindFailure fewSamples mixed |> Option.map _.Law)
                (Some "interpolation")
                "The first to fail"
        }
    ]
