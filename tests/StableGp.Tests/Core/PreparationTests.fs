module StableGp.Tests.PreparationTests

open System
open Expecto
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private origin = at 0.0 0.0
let private defaults = PrepareOptions.Default
let private everySample = defaults.WithStride 1

let private arc count = [
    for i in count .. -1 .. 0 -> at (float i / float count) (sin (3.0 * float i / float count) / 3.0)
]

let private prepare (options: PrepareOptions) paths =
    (recordingOf paths).Prepare options |> succeeded

let private steps (data: TrainingSet) = [ for pair in data.Pairs() -> pair.From.DistanceTo pair.To ]

/// The prepared set must also give a model that replays it.
let private replayed options paths =
    let model = recordingOf paths |> fit (FitOptions.Guided.WithPreparation options)
    expectLaws fewSamples model
    Expect.isLessThan (worst Laws.Replay model) 1e-9 "Whole runs stay on the demonstrations"
    model.Data

let private time = [
    test "without times, t counts steps" {
        let data = prepare defaults [ arc 200 ]
        Expect.equal (data.TimeStep, data.PairCount) (1.0, 50) "About 50 steps of 1"
    }

    test "demonstrations at different rates get one time step" {
        let demo count =
            Demonstration.From(arc count).WithSampleInterval(2.0 / float count)

        let data = Recording.From([ demo 200; demo 1000 ]).Prepare defaults |> succeeded
        Expect.equal data.TimeStep 0.04 "2 s in 50 steps"
        Expect.all data.Demonstrations (fun path -> path.Count = 51) "Both take as long"
    }

    test "one sparse demonstration does not thin the others" {
        let demo count =
            Demonstration.From(arc count).WithSampleInterval(2.0 / float count)

        let data = Recording.From([ demo 200; demo 2 ]).Prepare defaults |> succeeded
        Expect.equal data.Demonstrations[0].Count 51 "The dense one keeps its steps"
        expectNote "demonstration 2 is sampled too sparsely" data
    }

    test "irregular timestamps pick the samples nearest each tick" {
        let random = Random 1

        let times =
            List.scan (+) 0.0 [ for _ in 1..600 -> 0.002 + 0.016 * random.NextDouble() ]

        let demo =
            Demonstration.From([ for t in times -> at (t - List.last times) 0.0 ]).WithTimes times

        let data = Recording.From([ demo ]).Prepare defaults |> succeeded

        for step, x in Seq.indexed data.Demonstrations[0] |> Seq.take (data.PairCount - 1) do
            expectNear 0.009 "its time" (x[0] + List.last times - float step * data.TimeStep) 0.0
    }

    test "a sample interval replaces the file's times" {
        let recording =
            Recording.From [ Demonstration.From(arc 200).WithSampleInterval 1.0 ]

        Expect.equal (recording.Prepare(defaults.WithSampleInterval 0.01) |> succeeded).TimeStep 0.04 "Four samples"
    }

    test "many demonstrations stay near 1,500 pairs" {
        let data =
            prepare defaults [ for k in 1..100 -> line 200 (at (cos (float k)) (sin (float k))) origin ]

        Expect.isLessThanOrEqual data.PairCount 1500 "Fewer steps each"
    }

    test "rests at the start, middle and end are dropped, with or without jitter" {
        for jitter in [ 0.0; 0.002 ] do
            let random, moving = Random 2, arc 200

            let shaken (x: State) =
                x.Plus(at (random.NextDouble() - 0.5) (random.NextDouble() - 0.5), jitter)

            let rest = List.replicate 500

            let path =
                rest moving[0] @ moving[..99] @ rest moving[100] @ moving[100..] @ rest origin

            let data = replayed defaults [ List.map shaken path ]
            expectNote "rests" data
            Expect.isGreaterThan data.PairCount 40 "The moving part keeps its steps"
            Expect.isLessThan (steps data |> List.filter (fun s -> s < 0.005)).Length 3 "Next to no step stands still"
    }
]

let private goal = [
    test "the goal is the mean of the ends, which are bridged with ordinary steps" {
        let data =
            replayed defaults [
                line 100 (at 10.0 90.0) (at 100.0 110.0)
                line 100 (at 10.0 70.0) (at 100.0 70.0)
            ]

        Expect.equal data.Goal (at 100.0 90.0) "The mean"
        Expect.isLessThan (List.max (steps data)) 1.9 "No long step"
        expectNote "bridged 2 ends" data
        expectNote "hardly share a goal" data
    }

    test "shifting moves each whole demonstration to the goal" {
        let data =
            prepare (everySample.WithGoal(at 5.0 5.0).WithAlignment Alignment.Shift) [ line 2 (at 2.0 0.0) origin ]

        Expect.sequenceEqual data.Demonstrations[0] (line 2 (at 7.0 5.0) (at 5.0 5.0)) "Translated"
    }

    test "mixed units get a suggestion, and scaled axes make the units immaterial" {
        let stretched factor = [ arc 100 |> List.map (fun x -> at x[0] (factor * x[1])) ]
        prepare defaults (stretched 1e4) |> expectNote "--scale axes"
        let options = FitOptions.Guided.WithPreparation(defaults.WithScaling Scaling.Axes)

        let plain, mixed =
            fit options (recordingOf (stretched 1.0)), fit options (recordingOf (stretched 1e4))

        let a, b = plain.Step(at 0.5 0.1).Next, mixed.Step(at 0.5 1e3).Next
        expectNear 1e-9 "the same step" (a.DistanceTo(at b[0] (b[1] / 1e4))) 0.0
    }

    test "an axis that only jitters is not taken for another unit" {
        let random = Random 5

        let planar = [
            [
                for x in arc 100 -> State.Of(x[0], x[1], 0.3 + 1e-5 * Seeded.Gaussian random)
            ]
        ]

        Expect.all (prepare defaults planar).Notes (fun note -> not (note.Contains "Scaling")) "No suggestion"
        Expect.equal (prepare (defaults.WithScaling Scaling.Axes) planar).Chart.Units[2] 1.0 "Not magnified"
    }

    test "a goal far from the ends gets a warning" {
        prepare (defaults.WithGoal(at -2.0 0.0)) [ arc 100 ]
        |> expectNote "warning: the goal is"
    }

    test "a constant axis stays constant, and pulls a state back to its plane" {
        let path = [ for x in arc 100 -> State.Of(x[0], x[1], 0.7) ]
        Expect.all (Seq.concat (replayed defaults [ path ]).Demonstrations) (fun x -> x[2] = 0.7) "Planar"

        let run =
            (fit FitOptions.Guided (recordingOf [ path ])).Simulate(State.Of(1.0, 0.0, 0.9), RunOptions.Default)

        Expect.equal run.End RunEnd.ReachedGoal "From off the plane"
    }
]

let private repeats = [
    test "a shared home position" {
        let home = at 1.0 1.0

        let paths = [
            for via in [ at 1.0 0.0; at 0.0 1.0; at 0.8 0.3 ] -> line 50 home via @ (line 50 via origin).Tail
        ]

        let data = replayed defaults paths
        Expect.equal (data.Demonstrations |> Seq.distinctBy Seq.head |> Seq.length) 3 "Three different starts"
        expectNote "2 by taking a neighbouring sample" data
    }

    test "a crossing at a sample" {
        let path start via =
            line 4 start via @ (line 4 via origin).Tail

        replayed everySample [
            path (at 2.0 6.0) (at 6.0 2.0)
            path (at 6.0 6.0) (at 2.0 2.0) |> List.distinct
        ]
        |> expectNote "repeated state"
    }

    test "a closed loop that starts at the goal" {
        let circle = [
            for i in 1..199 -> at (sin (float i * Math.Tau / 200.0)) (1.0 - cos (float i * Math.Tau / 200.0))
        ]

        let data = replayed defaults [ origin :: circle @ [ origin ] ]
        Expect.equal data.Demonstrations[0].[0] circle[0] "It starts one sample later"
    }

    test "a pass through the goal" {
        let path =
            line 4 (at 4.0 0.0) origin @ [ at -1.0 0.0; at -1.5 1.0; at -0.5 1.0; origin ]

        let data = replayed everySample [ path ]
        Expect.equal (Seq.length data.Demonstrations[0]) 8 "It goes on, without that sample"
    }

    test "a common tail is shared" {
        let tail = line 5 (at 5.0 0.0) origin
        let data = replayed everySample [ at 6.0 1.0 :: tail; at 6.0 -1.0 :: tail ]
        Expect.equal data.PairCount 7 "Once"
        expectNote "merged 5 steps" data
    }

    test "a way out and back that nearly coincide" {
        let random = Random 4
        let out i = sin (Math.PI * float i / 499.0)

        let path () = [
            for i in 0..499 -> at (out i + 1e-4 * Seeded.Gaussian random) (out i / 2.0 + 1e-4 * Seeded.Gaussian random)
        ]

        Expect.equal (replayed defaults [ path (); path (); path () ]).Demonstrations.Count 3 "Each stays whole"
    }

    test "a retraced stretch is not leapt over" {
        let path = [ for x in [ 8..-1..-4 ] @ [ -3 .. 0 ] -> State.Of(float x) ]
        let data = replayed everySample [ path ]
        Expect.all (steps data) (fun length -> length = 1.0) "Every step is as recorded"
        expectNote "cut demonstration 1 into 2" data
    }
]

let private refusals = [
    for name, paths, words in
        [
            "one point", [ arc 5; [ origin ] ], [ "demonstration 2"; "1 point" ]
            "NaN", [ [ at 1.0 1.0; at nan 0.0; origin ] ], [ "demonstration 1, sample 2"; "NaN" ]
            "mixed dimensions",
            [ arc 5; [ State.Of 1.0; State.Of 0.0 ] ],
            [ "demonstration 2"; "expected 2 coordinates" ]
            "33 dimensions", [ [ State.From(Array.create 33 1.0); State.Zero 33 ] ], [ "1 to 32" ]
            "no motion", [ [ origin; origin ] ], [ "nothing moves" ]
            "no demonstration", [], [ "no demonstration" ]
            "too many pairs", [ arc 100_001 ], [ "100,000"; "--stride" ]
        ] do
        test $"refuses {name}" { (recordingOf paths).Prepare everySample |> refused words }

    test "refuses a goal that no bridge reaches" {
        (recordingOf [ arc 50 ]).Prepare(defaults.WithGoal(at 1e9 0.0))
        |> refused [ "the goal"; "--align shift" ]
    }

    test "refuses time that runs backwards" {
        let demo = Demonstration.From(arc 2).WithTimes [ 0.0; 2.0; 1.0 ]
        Recording.From([ demo ]).Prepare defaults |> refused [ "sample 3"; "before" ]
    }
]

[<Tests>]
let tests = testList "preparation" (time @ goal @ repeats @ refusals)
