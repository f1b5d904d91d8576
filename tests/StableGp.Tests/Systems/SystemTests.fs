/// The system preset, from the library.
module StableGp.Tests.SystemTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.KnownSystems

let private predicted (model: StableModel) (recording: Recording) = model.Predict recording |> succeeded

let private expectLaws (model: StableModel) =
    for result in model.Verify(VerifyOptions.Default.WithSamples 500).Results do
        Expect.equal result.Verdict Verdict.Holds $"{result}"

let private learning =
    testList "learning" [
        test "without noise it repeats each recorded step, and V falls along them" {
            let model = exactPendulum.Value
            Expect.isTrue model.IsExact "The promise"

            for run in swings.Value.Demonstrations do
                for x, y in Seq.pairwise run.States do
                    Expect.isLessThan ((model.Step x).Next.DistanceTo y) 1e-12 "The step"
                    Expect.isLessThan (model.Value y) (model.Value x) "V"
        }

        test "a step from a state that was never recorded is the pendulum's own" {
            let start = State.Of(1.0, 0.5)
            let step = exactPendulum.Value.Step start
            Expect.isLessThan (step.Next.DistanceTo(after pendulum 0.1 start)) 1e-4 "The next state"
            Expect.isFalse step.Corrected "No correction"
        }

        test "every law holds, with noise and without, and nothing warns" {
            for model in [ exactPendulum.Value; noisyPendulum.Value ] do
                expectLaws model
                Expect.equal (warnings model) "" "Warnings"
        }

        test "it finds the sensor's noise, and an equilibrium at which no run has arrived" {
            let report = noisyPendulum.Value.Report() |> succeeded
            Expect.all report.SensorNoise (fun deviation -> abs (deviation - 0.03) < 0.005) $"{report.SensorNoise}"
            Expect.isLessThan noisyPendulum.Value.Data.Goal.Norm 0.02 "The equilibrium"
            Expect.isLessThan report.HeldOutError (report.LinearError / 3.0) "The errors on what was left out"
        }

        test "units and offsets change nothing" {
            let convert = mapStates (fun x -> State.Of(1e3 * x[0] + 5e4, 1e-4 * x[1] - 2.0))
            let model = noisy (Random 1) 0.03 swings.Value |> convert |> fit FitOptions.System
            let expected = (predicted noisyPendulum.Value unseenSwings.Value).Error
            Expect.isLessThan (abs ((predicted model (convert unseenSwings.Value)).Error / expected - 1.0)) 0.01 "Error"
        }

        test "uneven times and missing cells need no option" {
            let random = Random 2

            let sparse =
                Recording.From [
                    for run in swings.Value.Demonstrations ->
                        let times = List.scan (+) 0.0 [ for _ in 1..50 -> 0.02 + 0.2 * random.NextDouble() ]
                        runAt pendulum times run.States[0]
                ]
                |> mapStates (fun x -> State.From [ for value in x -> if random.Next 4 = 0 then nan else value ])

            let model = fit FitOptions.System sparse
            Expect.isLessThan (predicted model unseenSwings.Value).Error 0.1 "The error in percent"
            Expect.equal (ModelFile.FromJson(ModelFile.ToJson model) |> succeeded) model "Missing cells are saved"

            let exact = fit (FitOptions.System.WithNoise Noise.None) sparse
            Expect.isFalse exact.IsExact "Its steps do not end on the samples"
        }

        test "a run may come to rest between two samples that are far apart" {
            let twoRates (dose: float) =
                let times = [ 0.0; 0.01; 0.03; 0.1; 0.3; 1.0; 3.0; 10.0; 30.0; 100.0; 300.0 ]

                let level t =
                    dose * (exp (-2.0 * t) + 0.3 * exp (-0.05 * t))

                Demonstration.From([ for t in times -> State.Of(level t) ]).WithTimes times

            for noise in [ Noise.Learned; Noise.None ] do
                let model =
                    Recording.From(List.map twoRates [ 1.0; 2.0; 5.0 ])
                    |> fit (FitOptions.System.WithNoise noise)

                Expect.isTrue (model.Verify(VerifyOptions.Default.WithSamples 40)).Passed "The laws"
        }

        test "a linear system with long gaps and proportional noise is predicted as well as by a linear fit" {
            // The noise of seed 3 tempts the field to bend, and that of seed 11 tempts it to become unstable.
            for seed in [ 3; 11 ] do
                for curve in [ injected; swallowed ] do
                    let model = doses curve (Random seed) |> fit (preparing _.WithOrder(2))
                    let report = model.Report() |> succeeded
                    Expect.isLessThan report.LinearError 100.0 $"The linear fit of seed {seed} beats the mean"
                    Expect.isLessThan report.HeldOutError (1.2 * report.LinearError) $"The model of seed {seed}"
                    Expect.isLessThan (abs model.Data.Goal[0]) 0.2 "All of the drug leaves the blood"
                    Expect.equal (ModelFile.FromJson(ModelFile.ToJson model) |> succeeded) model "It is saved whole"
        }

        test "with order 2 it learns the rate that was not measured" {
            let model =
                angles swings.Value
                |> _.WithColumns([ "angle" ])
                |> fit (preparing _.WithOrder(2))

            Expect.sequenceEqual model.Data.Columns [ "angle"; "angle_rate" ] "The state"
            let start = State.Of(1.0, 0.5)
            let expected = after pendulum model.Data.TimeStep start
            Expect.isLessThan ((model.Step start).Next.DistanceTo expected) 1e-3 "A step"

            let prediction =
                predicted model ((angles unseenSwings.Value).WithColumns [ "angle" ])

            Expect.isLessThan prediction.Error 0.1 "The error in percent"
            expectLaws model
        }

        test "a given goal and a given noise are kept" {
            let goal = State.Of(0.0, 0.0)
            let options = (preparing _.WithGoal(goal)).WithNoise(Noise.Known 0.03)
            let model = noisy (Random 3) 0.03 swings.Value |> fit options
            Expect.equal model.Data.Goal goal "The goal"
            Expect.isLessThan (model.Report().Value.SensorNoise.DistanceTo(State.Of(0.03, 0.03))) 1e-12 "The noise"
            Expect.isLessThan (predicted model unseenSwings.Value).Error 5.0 "The error in percent"
        }

        test "the time step is a stride of samples, and by default longer than a fast sensor's" {
            let fast =
                Recording.From [
                    run
                        {
                            pendulum with
                                Interval = 0.01
                                Duration = 5.0
                        }
                        (State.Of(2.0, 0.0))
                ]

            let timeStep (options: PrepareOptions) =
                (fast.Prepare options |> succeeded).TimeStep

            Expect.floatClose Accuracy.high (timeStep (PrepareOptions.System.WithStride 3)) 0.03 "A stride"

            // A swing takes 2 s.
            Expect.isTrue (timeStep PrepareOptions.System > 0.05 && timeStep PrepareOptions.System < 0.2) "By default"
        }

        test "a column that is constant in each run is left out" {
            let withMass =
                Recording.From [
                    for index, run in Seq.indexed swings.Value.Demonstrations ->
                        Demonstration.From([ for x in run.States -> State.Of(x[0], float index, x[1]) ]).WithTimes
                            run.Times
                ]

            let data =
                withMass.WithColumns([ "angle"; "mass"; "rate" ]).Prepare PrepareOptions.System
                |> succeeded

            Expect.sequenceEqual data.Columns [ "angle"; "rate" ] "The state"
            Expect.contains data.Notes "left out mass: constant in each run" "The note"
        }

        test "a run that is too short to predict does not lower the error on the others" {
            let model = noisyPendulum.Value
            let run = model.Data.System.Measurements[0]
            let alone = Forecast.Error(model, [ run ])
            Expect.isGreaterThan alone 1.0 "The noise, in percent"
            Expect.equal (Forecast.Error(model, [ run; run.Slice(0, 1) ])) alone "With a run of one sample"
        }

        test "fitting twice gives equal models" {
            Expect.equal (fit (FitOptions.System.WithNoise Noise.None) swings.Value) exactPendulum.Value "Models"
        }
    ]

let private band =
    testList "the band" [
        test "it holds about 95% of new measurements" {
            let random = Random 4

            let gentle = {
                pendulum with
                    Lowest = [ -1.8; -1.0 ]
                    Highest = [ 1.8; 1.0 ]
                    Duration = 4.0
            }

            let prediction =
                runs gentle random 30 |> noisy random 0.03 |> predicted noisyPendulum.Value

            let inside = [
                for run in prediction.Runs do
                    for measured, guess, deviation in Seq.zip3 run.Measured run.Predicted run.Deviations do
                        for axis in 0..1 ->
                            if abs (measured[axis] - guess[axis]) <= 1.96 * deviation[axis] then
                                1.0
                            else
                                0.0
            ]

            Expect.floatClose Accuracy.high prediction.Coverage (List.average inside) "The share"
            Expect.isTrue (prediction.Coverage > 0.88 && prediction.Coverage < 0.99) $"{prediction.Coverage}"
        }

        test "it is zero at a known start, and wider far from the data" {
            let model = noisyPendulum.Value

            let deviations (start: State) =
                model.Simulate(start, RunOptions.Default.WithMaxSteps 3).Path()
                |> model.Band
                |> Seq.toArray

            let near, far = deviations (State.Of(1.0, 0.0)), deviations (State.Of(5.0, 9.0))
            Expect.equal (near.Length, near[0].Norm) (4, 0.0) "The start"
            Expect.isGreaterThan far[3].Norm (20.0 * near[3].Norm) "Far away"
        }

        test "a path that can be read only once has the same band" {
            let model = noisyPendulum.Value

            let path =
                model.Simulate(State.Of(1.0, 0.0), RunOptions.Default.WithMaxSteps 5).Path()

            let unread = Collections.Generic.Queue path

            let once =
                seq {
                    while unread.Count > 0 do
                        unread.Dequeue()
                }

            Expect.sequenceEqual (model.Band once |> Seq.toList) (model.Band path) "The deviations"
        }

        test "a longer warm-up narrows it" {
            let unseen = noisy (Random 5) 0.03 unseenSwings.Value

            let after samples =
                (noisyPendulum.Value.Predict(unseen, samples) |> succeeded).Runs[0]

            Expect.floatClose Accuracy.high (after 10).Times[0] 1.0 "The rest begins after the warm-up"
            Expect.isLessThan (after 10).Deviations[0].Norm (after 1).Deviations[9].Norm "At the same time"
        }

        test "a model of another preset has none" {
            let model = Motions.guidedSample.Value
            model.Predict(Sample.Strokes()) |> refused [ "--preset system" ]
            Expect.throwsT<InvalidOperationException> (fun () -> model.Band [ State.Of(1.0, 1.0) ] |> ignore) "Band"
        }
    ]

[<Tests>]
let tests = testList "systems" [ learning; band ]
