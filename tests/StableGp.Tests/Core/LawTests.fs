/// A law that cannot fail checks nothing: each is shown to fail on a model broken for it.
module StableGp.Tests.LawTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Motions
open StableGp.Tests.Subjects

let private nudge = at 1e-3 0.0
let private model () = guidedSample.Value
let private isGoal (x: State) = x.Equals(at 0.0 0.0)

let private isQuaternion axis = axis >= 2 && axis <= 5

let private moved (state: State) =
    changing (fun axis x -> if axis = 0 then x + 1e-3 else x) state

/// Obstacles that are too close together: one pushes states into the other, from where there is no way back.
let private withBrokenChart (intact: StableModel) =
    let balls = ValueList [ Ball(at 8.0 16.0, 3.0, 3.6); Ball(at 8.0 8.0, 3.0, 30.0) ]

    let data =
        intact.Data.Placed(intact.Data.Chart.Goal, null, Obstacles(intact.Data.Space, balls))

    intact.Placed(intact.Placement, null, data) |> withNext _.Next

let private broken: (Law * Lazy<StableModel> * (StableModel -> Subject)) list = [
    Laws.Interpolation, guidedSample, withNominal moved
    Laws.Reproduction, guidedSample, withNext (_.Next >> moved)
    Laws.Replay, guidedSample, withNext (_.Next >> moved)
    Laws.Bellman, guidedSample, withValue (fun _ value -> 1.001 * value)
    Laws.Decrease, guidedSample, withValue (fun x _ -> x.Norm)
    Laws.ZeroAtGoal, guidedSample, withValue (fun _ value -> value + 1e-12)
    Laws.Positivity, guidedSample, withValue (fun x value -> if x[0] < -30.0 then 0.0 else value)
    Laws.RadialGrowth, guidedSample, withValue (fun _ value -> min value 1e9)
    Laws.Equilibrium, guidedSample, withNext (fun step -> if isGoal step.From then nudge else step.Next)
    Laws.Feasibility, guidedSample, withNext _.Nominal
    Laws.NoNeedlessCorrection, guidedSample, withNext (fun _ -> at 0.0 0.0)
    Laws.Convergence, guidedSample, withNext (fun step -> if step.From.Norm < 3.0 then step.From else step.Next)
    Laws.RoundTrip, placedSample, withBrokenChart
    Laws.UnitNorm,
    poseSample,
    withNext (_.Next >> changing (fun axis x -> if isQuaternion axis then 1.000001 * x else x))
    Laws.SignFree, poseSample, withNext (fun step -> if step.From[2] < 0.0 then moved step.Next else step.Next)
    Laws.ViaPoints, placedSample, withNext (_.Next >> moved)
    Laws.Obstacles, placedSample, withNext (_.Next >> changing (fun axis x -> if axis < 2 then 9.4 else x))
    Laws.NominalFormula, guidedSample, withNominal (fun next -> next + at 0.0 1e-7)
    Laws.ValueFormula, guidedSample, withValue (fun _ value -> (1.0 + 1e-9) * value)
    Laws.KeyPoses, Picking.picking, withNext (_.Next >> changing (fun axis x -> if axis = 0 then x + 0.02 else x))
]

[<Tests>]
let tests =
    testList "laws" [
        test "every law has a broken model" {
            Expect.sequenceEqual [ for law, _, _ in broken -> law ] Laws.all "In order"
        }

        for law, intact, breaking in broken do
            test $"{law.Name} holds on the model and not on the broken one" {
                let before = intact.Value |> Laws.check fewSamples law
                Expect.equal (before.Verdict, before.Applies) (Verdict.Holds, true) $"{before}"
                let result = law.Check(breaking intact.Value)
                Expect.equal result.Verdict (if law = Laws.Replay then Verdict.Warning else Verdict.Fails) $"{result}"
                Expect.isFalse (result.Worst <= result.Tolerance) "The worst case shows it"
            }

        test "all hold on a model of poses, as learned and as placed" {
            for intact in [ poseSample.Value; placedSample.Value ] do
                for result in intact.Verify(fewSamples).Results do
                    Expect.equal result.Verdict Verdict.Holds $"{result}"
        }

        test "a law about what the model lacks shows that it did not apply" {
            let idle =
                model().Verify(fewSamples).Results
                |> Seq.filter (fun result -> not result.Applies)

            let names = set [ for result in idle -> result.Law ]
            Expect.isTrue (names.IsSupersetOf(set [ "unit-norm"; "sign-free"; "via-points"; "obstacles" ])) $"{names}"

            for result in idle do
                Expect.equal result.Verdict Verdict.Holds "It is not broken either"
                Expect.stringContains (result.Describe()) "does not apply" "In words"
        }

        for name, intact, margin in
            [
                "proportional", guidedSample, (fun factor -> Margin.Proportional(0.1 * factor))
                "logarithmic", paperSample, (fun factor -> Margin.Logarithmic(0.01 * factor))
            ] do
            test $"a step that keeps half the {name} margin fails, and so does one that insists on far more" {
                let verdict (law: Law) factor =
                    let other = withMargin (margin factor) intact.Value
                    law.Check(withNext (fun step -> other.Step(step.From).Next) intact.Value).Verdict

                Expect.equal (verdict Laws.Feasibility 0.5) Verdict.Fails "Too little"
                Expect.equal (verdict Laws.NoNeedlessCorrection 9.0) Verdict.Fails "Too much"
            }

        test "a leap to the goal from further than 1e-7 of the extent is a needless correction" {
            let leaping =
                withNext (fun step -> if step.From.Norm < 1e-3 then at 0.0 0.0 else step.Next)

            Expect.equal (Laws.NoNeedlessCorrection.Check(leaping (model ())).Verdict) Verdict.Fails "At 1e-5"
        }

        test "a run that gains its margin and does not arrive is a warning" {
            let report = creeping.Value.Verify fewSamples
            let result = report.Results |> Seq.find (fun result -> result.Law = "convergence")
            Expect.equal (result.Verdict, report.Passed) (Verdict.Warning, true) $"{result}"
        }

        test "a wrong weight shows on a placed model, at a placed state" {
            let placed = placedSample.Value
            let fitted = placed.Nominal.Processes[0]
            let weights = PointCloud(fitted.Sum.Weights.Points.Map(fun row -> 1.01 * row))
            let sum = KernelSum(fitted.Sum.Covariance, fitted.Sum.Centres, weights)

            let nominal =
                NominalModel(placed.Nominal.Prior, ValueList [ Process(sum, fitted.SignalVariances, 0.0) ])

            let wrong =
                StableModel(placed.Data, nominal, placed.Function, placed.Margin, Smoothed.Nothing)

            let result = Laws.check fewSamples Laws.Interpolation wrong
            Expect.equal result.Verdict Verdict.Fails $"{result}"
            Expect.contains (placed.Data.Pairs() |> Seq.map _.From) result.Witness "The witness"
        }

        test "a step that is not finite fails, and its state is the witness" {
            let result =
                model ()
                |> withNext (fun step -> if step.From[0] > 80.0 then at nan nan else step.Next)
                |> Laws.Feasibility.Check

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
    ]
