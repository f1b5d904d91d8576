/// What screening, preparation and the evidence about columns make of flawed data.
module StableGp.Tests.PreparingTests

open System
open Expecto
open StableGp
open StableGp.Tests.Fingerprint

/// Several cases for each seed, which keeps the list of fingerprints short.
let private several count (case: Random -> obj) (random: Random) =
    box (List.init count (fun _ -> case random))

let private screened (random: Random) =
    let recording = Flawed.recording random 0.45

    let leaps =
        random.Pick [
            Leaps.Detect
            Leaps.Detect
            Leaps.Detect
            Leaps.Bridge
            Leaps.Bridge
            Leaps.Split
            Leaps.Keep
        ]

    recording.Screen(
        random.Pick([ PrepareOptions.Default; PrepareOptions.Default; PrepareOptions.Task ]).WithLeaps leaps
    )
    |> outcome (fun seen -> seen.Notes, [ for demo in seen.Demonstrations -> demo.Times, demo.States ])

let private prepared (random: Random) =
    let recording = Flawed.recording random 0.25
    let isTask, last = random.Chance 0.5, Seq.last recording.Demonstrations[0].States
    let maybe share (change: PrepareOptions -> PrepareOptions) = random.Maybe share change
    let positions = recording.Columns |> Seq.filter "xyz".Contains |> Seq.length
    let goal = State.From(Seq.take (if isTask then positions else last.Dimension) last)

    let aim =
        goal
        + recording.Bounds().Diagonal
          * random.Spread(0.01, 0.5)
          * random.Direction goal.Dimension

    // A bridge of thousands of tiny steps would only cost time.
    let crawls (demo: Demonstration) =
        let steps = demo.States |> Seq.pairwise |> Seq.map (fun (a, b) -> a.DistanceTo b)
        demo.States.Count < 2 || 400.0 * Vec.Median steps < recording.Bounds().Diagonal

    let options =
        (if isTask then
             PrepareOptions.Task
         else
             PrepareOptions.Default)
        |> maybe 0.6 (fun options -> options.WithLeaps(random.Pick [ Leaps.Bridge; Leaps.Keep ]))
        |> maybe 0.2 (fun options -> options.WithStride(1 + random.Next 6))
        |> maybe
            (if Seq.exists crawls recording.Demonstrations then
                 1.0
             else
                 0.1)
            _.WithAlignment(Alignment.Shift)
        |> maybe 0.2 _.WithScaling(Scaling.Axes)
        |> maybe 0.1 _.WithSampleInterval(0.05)
        |> maybe 0.1 _.WithTurnWeight(0.7)
        |> maybe 0.15 _.WithGoal(aim)
        |> maybe
            (if isTask && Seq.contains "yaw" recording.Columns then
                 0.8
             else
                 0.01)
            _.WithAngles([ "yaw" ])
        |> maybe 0.05 (fun options -> options.WithCarried [ random.Pick [ "1"; "Y"; "g*h"; "rot"; "*" ] ])
        |> maybe 0.05 (fun options ->
            FitOptions.Guided
                .WithPreparation(options)
                .WithNoise(random.Pick [ Noise.Learned; Noise.Known 0.05 ])
                .Preparation)

    recording.Prepare options
    |> outcome (fun data ->
        (data.Notes, data.TimeStep, data.Diagonal, data.Paths, data.Carried),
        (data.Points.Extent, data.Points.StepLength, data.Chart.Axes.Scale, data.MeanStep, data.LongestStep))

let private view (rows: float[][]) =
    Samples(rows.Length, rows[0].Length, fun i axis -> rows[i][axis])

/// Columns between a label, a counter, a clock and a coordinate.
let private trend (random: Random) =
    let n, unit =
        3 + int (random.Spread(1.0, 80.0)), random.Pick [ 1.0; 1.0; 0.02; 3.0 ]

    let jitter, slowing =
        random.Pick [ 0.0; random.Between(0.0, 1.0) ], random.Pick [ 0.0; random.Between(-1.0, 1.0) ]

    let holds, restarts =
        random.Pick [ 0.0; random.Spread(0.03, 1.0) ], random.Pick [ 0.0; random.Spread(0.02, 0.5) ]

    let first = unit * random.Pick [ 0.0; 0.0; 1.0; 2.0; random.Between(-1.0, 3.0) ]

    let next x i =
        if random.Chance restarts then
            first + random.Pick [ 0.0; random.NextDouble() * (x - first) ]
        elif random.Chance holds then
            x
        else
            x
            + unit
              * (1.0 + jitter * random.Between(-1.0, 1.0))
              * (1.0 - slowing * float i / float n)

    let samples = view [| for x in List.scan next first [ 1..n ] -> [| x; sin x |] |]
    let column = Samples(samples.Count, 1, samples.At)

    box (
        (Trends.Of(samples, 0), Trends.StartsAtZero(samples, 0), Trends.IsUniform column),
        (Trends.LeapsAt(samples, [| 1 + random.Next n |]),
         samples.Extent(),
         samples.Slice(1, 2).Transpose().Distance(0, 1))
    )

/// Positions followed by something more or less like their velocities.
let private velocities (random: Random) =
    let size, blocks, n =
        1 + random.Next 3, 2 + random.Next 4, int (random.Spread(4.0, 250.0))

    let noise, skew, sway =
        random.Spread(1e-5, 0.05), random.Spread(0.01, 1.0), random.Spread(0.03, 2.0)

    let demonstration _ =
        let phase = random.Between(0.0, 6.0)

        view [|
            for t in Seq.init n (fun i -> 2.0 * float i / float n) ->
                Array.init (size * blocks) (fun k ->
                    let rate = float (1 + k % size)

                    if k < size then
                        sin (rate * t + phase) + noise * Seeded.Gaussian random
                    else
                        rate * cos (rate * t + phase + skew) * exp (sway * sin (5.0 * t)))
        |]

    let demonstrations = Array.init (1 + random.Next 2) demonstration
    let pair = Samples(n, 2, fun i axis -> demonstrations[0].At.Invoke(i, axis * size))
    let pause = random.Pick [ 0.0; random.Spread(0.01, 1.0); -1.0 ]

    let time i =
        2.0 * float i / float n + (if i > n / 2 then pause else 0.0)

    box (Velocities.CountPositions demonstrations |> outcome box, Velocities.IsRate(pair, fun a b -> time b - time a))

[<Tests>]
let tests =
    testList "unchanged" [
        unchanged "screening" 200 1e-6 (several 12 screened)
        unchanged "preparation" 200 1e-6 (several 4 prepared)
        unchanged "trends" 50 1e-8 (several 60 trend)
        unchanged "velocities" 50 1e-8 (several 12 velocities)
        unchanged "presets" 1 1e-9 (fun _ ->
            let recipe (options: FitOptions) =
                string options, log options.Nominal.RunError

            let printed: obj list = [
                RunOptions.Default
                VerifyOptions.Default
                MotionLimits.None
                Placement.Default
            ]

            List.map recipe [ FitOptions.Guided; FitOptions.Paper; FitOptions.Task ], List.map string printed)

        unchanged "samples" 1 1e-7 (fun _ -> Sample.Strokes(), Sample.Loops())

        unchanged "many demonstrations" 8 1e-6 (fun random ->
            let stroke k = [
                for u in Seq.init 101 (fun i -> 1.0 - float i / 100.0) ->
                    State.Of(u * (5.0 + 0.1 * float k), u * sin (9.0 * u * float (1 + k % 4)))
            ]

            (Motions.recordingOf (List.init (int (random.Spread(25.0, 200.0))) stroke))
                .Prepare(random.Pick [ PrepareOptions.Default; PrepareOptions.Task ])
            |> outcome (fun data -> data.Notes, data.PairCount))

        unchanged "surplus samples" 6 1e-8 (fun random ->
            let n = random.Pick [ 150; 350; 2000 ]

            let path =
                Demonstration.From([ for i in 0 .. n - 1 -> State.From(Array.create 30 (float i)) ])

            let recording =
                Recording.From(List.replicate (int (random.Between(3.8e6, 5.5e6)) / 30 / n) path)

            let options =
                random.Maybe
                    0.7
                    (fun (options: PrepareOptions) -> options.WithStride(random.Pick [ 6; 7; 20 ]))
                    PrepareOptions.Default

            let notes = ResizeArray()

            let struct (thinned, meant) =
                Surplus.Drop(recording, options.WithSampleInterval 0.01, notes)

            notes, meant.Stride, meant.SampleInterval, thinned.Demonstrations[0].States |> Seq.map Seq.head)
    ]
