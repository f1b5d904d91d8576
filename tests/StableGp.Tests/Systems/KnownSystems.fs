/// Systems with known equations, and their runs.
module StableGp.Tests.KnownSystems

open System
open StableGp

type KnownSystem = {
    Name: string
    Rate: State -> State
    Lowest: float list
    Highest: float list
    Duration: float
    Interval: float
}

let pendulum = {
    Name = "pendulum"
    Rate = fun x -> State.Of(x[1], -9.81 * sin x[0] - x[1])
    Lowest = [ -2.2; -2.0 ]
    Highest = [ 2.2; 2.0 ]
    Duration = 12.0
    Interval = 0.1
}

let duffing = {
    Name = "Duffing"
    Rate = fun x -> State.Of(x[1], -x[0] - x[0] ** 3.0 - 0.6 * x[1])
    Lowest = [ -1.5; -1.5 ]
    Highest = [ 1.5; 1.5 ]
    Duration = 20.0
    Interval = 0.2
}

/// A dose in the gut, the blood and the tissue, with an elimination that saturates.
let drug = {
    Name = "drug"
    Rate =
        fun x ->
            let eliminated, exchanged = 3.0 * x[1] / (2.0 + abs x[1]), 0.5 * x[1] - 0.4 * x[2]
            State.Of(-1.2 * x[0], 1.2 * x[0] - eliminated - exchanged, exchanged)
    Lowest = [ 2.0; 0.0; 0.0 ]
    Highest = [ 10.0; 2.0; 2.0 ]
    Duration = 30.0
    Interval = 0.5
}

/// Prey and predator, less their populations at rest.
let predator = {
    Name = "predator"
    Rate = fun x -> State.Of((x[0] + 1.0) * (-0.5 * x[0] - x[1]), 0.8 * x[0] * (x[1] + 1.0))
    Lowest = [ -0.6; -0.6 ]
    Highest = [ 1.2; 1.2 ]
    Duration = 28.0
    Interval = 0.4
}

/// The state after a time, by Kutta's 3/8 rule, which the library does not use.
let after (system: KnownSystem) (time: float) (start: State) =
    let count = max 1 (int (ceil (time / 0.01)))
    let h = time / float count

    let step (x: State) _ =
        let a = system.Rate x
        let b = system.Rate(x + h / 3.0 * a)
        let c = system.Rate(x + h * (b - a / 3.0))
        let d = system.Rate(x + h * (a - b + c))
        x + h / 8.0 * (a + 3.0 * b + 3.0 * c + d)

    Seq.fold step start (seq { 1..count })

let runAt (system: KnownSystem) (times: float list) (start: State) =
    let states =
        List.pairwise times
        |> List.scan (fun x (from, until) -> after system (until - from) x) start

    Demonstration.From(states).WithTimes times

let run (system: KnownSystem) (start: State) =
    runAt
        system
        [
            for i in 0 .. int (round (system.Duration / system.Interval)) -> float i * system.Interval
        ]
        start

let runs (system: KnownSystem) (random: Random) (count: int) =
    let start () =
        State.From(List.map2 (fun low high -> Seeded.Between(random, low, high)) system.Lowest system.Highest)

    Recording.From [ for _ in 1..count -> run system (start ()) ]

let mapStates (change: State -> State) (recording: Recording) =
    Recording.From [
        for demo in recording.Demonstrations -> Demonstration.From(Seq.map change demo.States).WithTimes demo.Times
    ]

let noisy (random: Random) (deviation: float) =
    mapStates (fun x -> State.From(x |> Seq.map (fun value -> value + deviation * Seeded.Gaussian random)))

let diagonalOf (recording: Recording) =
    let all = recording.Demonstrations |> Seq.collect _.States |> Seq.toArray

    State
        .From(
            seq {
                for axis in 0 .. all[0].Dimension - 1 ->
                    let values = all |> Array.map (fun x -> x[axis])
                    Array.max values - Array.min values
            }
        )
        .Norm

/// The mean over runs of the root mean square distance from the truth, in percent of a length.
let errorIn (length: float) (prediction: Prediction) =
    prediction.Runs
    |> Seq.averageBy (fun predicted ->
        Seq.map2 (fun (a: State) b -> a.DistanceTo b ** 2.0) predicted.Predicted predicted.Measured
        |> Seq.average
        |> sqrt)
    |> fun error -> 100.0 * error / length

/// Four swings that surround the equilibrium.
let swings =
    lazy
        Recording.From [
            for angle, rate in [ 2.2, 0.0; -2.0, 1.0; 0.5, 4.5; -1.0, -3.0 ] ->
                run { pendulum with Duration = 6.0 } (State.Of(angle, rate))
        ]

let exactPendulum =
    lazy (swings.Value.Fit(FitOptions.System.WithNoise Noise.None)).Value

let noisyPendulum =
    lazy ((noisy (Random 1) 0.03 swings.Value).Fit FitOptions.System).Value

let unseenSwings =
    lazy
        Recording.From [
            for angle, rate in [ 1.0, 0.5; -1.7, -1.0 ] -> run { pendulum with Duration = 4.0 } (State.Of(angle, rate))
        ]

let fit (options: FitOptions) (recording: Recording) = (recording.Fit options).Value

let preparing (change: PrepareOptions -> PrepareOptions) =
    FitOptions.System.WithPreparation(change PrepareOptions.System)

let warnings (model: StableModel) =
    model.Data.Notes |> Seq.filter _.StartsWith("warning:") |> String.concat "\n"

let angles = mapStates (fun x -> State.Of x[0])

/// The concentration in the blood after a unit dose that is injected and spreads to a second compartment.
let injected (hours: float) =
    0.77 * exp (-1.5 * hours) + 0.23 * exp (-0.08 * hours)

/// The concentration in the blood after a unit dose that is swallowed.
let swallowed (hours: float) = exp (-0.2 * hours) - exp (-1.5 * hours)

/// Four doses, sampled ever more rarely as in a clinical study, with noise of 3% of each value.
let doses (curve: float -> float) (random: Random) =
    let hours = [ 0.0; 0.083; 0.25; 0.5; 1.0; 1.5; 2.0; 3.0; 4.0; 6.0; 8.0; 12.0; 18.0; 24.0 ]

    let measured dose time =
        State.Of(dose * curve time * (1.0 + 0.03 * Seeded.Gaussian random))

    Recording.From [
        for dose in [ 5.0; 10.0; 20.0; 40.0 ] -> Demonstration.From(List.map (measured dose) hours).WithTimes hours
    ]
