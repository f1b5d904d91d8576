/// What fit says of data that the system preset cannot learn, or that another preset should not.
module StableGp.Tests.SystemWarningTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.KnownSystems

let private overruled (name: string) (rate: State -> State) (starts: (float * float) list) =
    test $"{name} is stable only by overruling the data, and says so" {
        let system = {
            pendulum with
                Rate = rate
                Duration = 12.0
                Interval = 0.2
        }

        let recording = Recording.From [ for x, y in starts -> run system (State.Of(x, y)) ]

        for noise in [ Noise.Learned; Noise.None ] do
            let model = fit (FitOptions.System.WithNoise noise) recording
            Expect.isTrue (model.Report().Value.IsOverruled) "The report"
            Expect.isMatch (warnings model) @"stability overrules the data: \d+% of the steps" "The warning"

            for result in model.Verify(VerifyOptions.Default.WithSamples 40).Results do
                Expect.notEqual result.Verdict Verdict.Fails $"{result}"
    }

let private warningsOfFits =
    testList "warnings" [
        test "a system that was read without its velocity says so" {
            let file =
                Written.clocked "x,vx" (fun s ->
                    Written.cells [ exp (-3.0 * s); -3.0 * exp (-3.0 * s) + 0.5 * exp (-9.0 * s) ])

            let warningsOf (options: ReadOptions) =
                Twins.readWith options file |> succeeded |> fit FitOptions.System |> warnings

            Expect.stringContains (warningsOf ReadOptions.Default) "reading left out vx" "The default options"
            Expect.isFalse ((warningsOf ReadOptions.System).Contains "left out") "Those for a system"
        }

        overruled "a limit cycle" (fun x -> State.Of(x[1], (1.0 - x[0] * x[0]) * x[1] - x[0])) [ 0.3, 0.0; 3.0, 1.0 ]
        overruled "a double well" (fun x -> State.Of(x[1], x[0] - x[0] ** 3.0 - 0.5 * x[1])) [
            1.5, 0.0
            -1.5, 0.1
            0.4, 0.0
        ]
        overruled "growth" (fun x -> State.Of(0.1 * x[0] + x[1], 0.1 * x[1] - x[0])) [ 0.3, 0.0; -0.1, 0.5 ]

        test "an error that noise does not explain gets a warning, and one that noise explains gets none" {
            let cooling (noise: float) (ends: (float * float) list) =
                let minutes = [ 0.0..0.5..30.0 ]

                Recording.From [
                    for first, room in ends ->
                        Demonstration.From([ for t in minutes -> State.Of(room + (first - room) * exp (-t / 8.0)) ])
                        |> _.WithTimes(minutes)
                ]
                |> noisy (Random 1) noise
                |> fit FitOptions.System

            let threeRooms = cooling 0.1 [ 90.0, 20.0; 80.0, 26.0; 60.0, 15.0 ]
            let noisySensor = cooling 3.0 [ 90.0, 20.0; 80.0, 20.0; 60.0, 20.0 ]

            for model in [ threeRooms; noisySensor ] do
                let error = model.Report().Value.HeldOutError
                Expect.isTrue (error > 20.0 && error < 50.0) $"Both have a middling error, but this is {error}"

            Expect.stringContains (warnings threeRooms) "predicts poorly" "Runs of three systems"
            Expect.equal (warnings noisySensor) "" "Noisy runs of one"
        }

        test "a field that magnifies round-off, as that of laps does, still agrees with its formula" {
            let laps = Testing.Scenario(Testing.ScenarioKind.Laps, 2, 4, 19, -4, 909502)
            let model = laps.Fit(FitOptions.System.WithNoise Noise.None) |> succeeded
            let result = Laws.NominalFormula.Check(model, VerifyOptions.Default.WithSamples 40)
            Expect.equal result.Verdict Verdict.Holds $"{result}"
        }

        test "runs that share their last samples keep the law of reproduction" {
            let merging = Testing.Scenario(Testing.ScenarioKind.Merging, 4, 3, 17, 0, 677424)
            let model = merging.Fit FitOptions.System |> succeeded
            let result = Laws.Reproduction.Check(model, VerifyOptions.Default.WithSamples 40)
            Expect.equal result.Verdict Verdict.Holds $"{result}"
        }

        test "the paper's preset says that it forgets a decay beside its data" {
            let options = FitOptions.Paper.WithPreparation(PrepareOptions.Default.WithStride 1)
            let model = runs pendulum (Random 1) 2 |> fit options
            Expect.isMatch (warnings model) "forgets everything beside its data.*FitOptions.System" "The warning"
            Expect.isFalse ((warnings Motions.paperSample.Value).Contains "forgets") "Not of handwriting"
        }

        test "the default preset knows a free decay from a demonstration" {
            let looksLikeDecay (recording: Recording) =
                (recording.Prepare PrepareOptions.Default |> succeeded).Notes
                |> Seq.exists _.Contains("FitOptions.System")

            for system in [ pendulum; duffing; drug; predator ] do
                Expect.isTrue (looksLikeDecay (runs system (Random 1) 4)) system.Name

            Expect.isFalse (looksLikeDecay (Sample.Strokes()) || looksLikeDecay (Sample.Loops())) "Strokes"
        }

        test "no recorded motion passes for a free decay" {
            for path in
                [ "lasa24"; "lasa30"; "robot" ]
                |> Seq.collect (fun name -> Directory.GetFiles(dataPath name, "*.mat")) do
                Expect.isNull (FreeDecay.Warning(Recordings.Read path |> succeeded)) path
        }
    ]

let private refusals =
    testList "refusals" [
        test "too few samples" {
            Recording.From([ run { pendulum with Duration = 0.5 } (State.Of(1.0, 0.0)) ]).Fit FitOptions.System
            |> refused [ "too few samples"; "has 6"; "at least 9" ]
        }

        test "one column that oscillates" {
            for deviation in [ 0.0; 0.05 ] do
                (angles swings.Value |> noisy (Random 1) deviation).Fit FitOptions.System
                |> refused [ "rises and falls"; "--order 2" ]
        }

        test "a leap is named with its place, whether an angle wraps, a dose is repeated or a sample is false" {
            let overTheTop = run pendulum (State.Of(0.0, 9.0))
            let beyond = overTheTop.States |> Seq.findIndex (fun x -> x[0] > Math.PI)

            let wrapped =
                Recording.From [ overTheTop ]
                |> mapStates (fun x -> State.Of(Math.IEEERemainder(x[0], Math.Tau), x[1]))

            wrapped.Prepare PrepareOptions.System
            |> refused [ $"run 1, sample {beyond + 1}"; "x1 leaps"; "--leaps keep" ]

            let decay (change: int -> float) =
                Recording.From [ Demonstration.From [ for i in 0..40 -> State.Of(0.9 ** float i + change i) ] ]
                |> noisy (Random 1) 0.01

            let redosed = decay (fun i -> if i < 20 then 0.0 else 0.9 ** float (i - 20))
            let spiked = decay (fun i -> if i = 20 then 0.7 else 0.0)

            for recording in [ redosed; spiked ] do
                recording.Prepare PrepareOptions.System |> refused [ "sample 21"; "x1 leaps" ]

            Expect.isTrue (spiked.Prepare(PrepareOptions.System.WithLeaps(Leaps.Keep).WithOrder 2)).IsSuccess "Kept"
        }

        test "a long step across a gap in time is no leap" {
            let times = [ 0.0..0.1..1.0 ] @ [ 5.0..0.1..6.0 ]

            let slow = {
                pendulum with
                    Rate = (fun x -> -0.3 * x)
            }

            let gap = Recording.From [ runAt slow times (State.Of 1.0) ]
            Expect.isLessThan (gap.Prepare PrepareOptions.System |> succeeded).Goal.Norm 0.01 "The equilibrium"
        }

        test "times that run backwards" {
            let run = swings.Value.Demonstrations[0]

            Recording.From([ run.WithTimes(run.Times |> Seq.updateAt 7 0.1) ]).Fit FitOptions.System
            |> refused [ "sample 8"; "before the previous" ]
        }

        test "more than six coordinates" {
            let wide count =
                mapStates (fun x -> State.From [ for i in 1..count -> x[0] + float i * x[1] ]) swings.Value

            (wide 7).Fit FitOptions.System |> refused [ "at most 6"; "are 7"; "--columns" ]

            (wide 4).Fit(preparing _.WithOrder(2))
            |> refused [ "at most 6"; "their rates are 8" ]
        }

        test "options of another preset" {
            swings.Value.Prepare(PrepareOptions.Default.WithOrder 2)
            |> refused [ "--order needs --preset system" ]

            swings.Value.Fit(preparing _.WithAngles([ "x1" ]))
            |> refused [ "no option for a task" ]
        }

        test "a recording that lacks a column, or has nothing to predict" {
            exactPendulum.Value.Predict(angles swings.Value)
            |> refused [ "needs the columns x1, x2"; "has x1" ]

            exactPendulum.Value.Predict(swings.Value, 61)
            |> refused [ "run 1"; "61 samples"; "--warm-up" ]
        }
    ]

[<Tests>]
let tests = testList "systems" [ warningsOfFits; refusals ]
