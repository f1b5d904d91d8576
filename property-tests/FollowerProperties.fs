/// What the path between the steps promises.
module StableGp.PropertyTests.Paths

open System
open Expecto
open StableGp
open StableGp.Testing

/// A few stretches under a speed limit that may or may not bind, pushed aside at each step if asked.
let private follow pushed (scenario: Scenario) =
    let random, model = Random scenario.Seed, scenario.Fit(FitOptions.Guided).Value
    let stride = model.Data.Points.StepLength
    let limit = stride / model.Data.TimeStep * 10.0 ** random.Between(-1.0, 1.0)
    let options = RunOptions.Default.WithMaxSpeed limit

    let measure (planned: State) =
        if pushed then
            planned.Plus(random.Direction scenario.Dimension, stride)
        else
            planned

    let advance (previous: Stretch) _ =
        Follower.Advance(model, previous, measure previous.Transition.Next, options)

    model, limit, List.scan advance (Follower.Start(model, (samples model scenario.Seed 1)[0], options)) [ 1..8 ]

let private within (stretch: Stretch) = [
    for i in 0..40 -> stretch.At(stretch.StartTime + float i / 40.0 * (stretch.EndTime - stretch.StartTime))
]

[<Tests>]
let tests =
    testList "follower" [
        forScenarios "velocity is continuous and keeps the limit, even when pushed"
        <| fun scenario ->
            let model, limit, stretches = follow true scenario

            for before, after in List.pairwise stretches do
                Expect.equal after.StartTime before.EndTime "No time is lost"
                Expect.equal after.Transition (model.Step after.Transition.From) "It travels the model's step"

                let jump =
                    after.At(after.StartTime).Velocity.DistanceTo(before.At(before.EndTime).Velocity)

                expectWithin (1e-12 * limit) "the jump in velocity" jump 0.0

            for point in List.collect within stretches do
                Expect.isLessThanOrEqual (Vec.Norm point.Velocity.Span) limit "The speed keeps the limit"

        forScenarios "undisturbed, each coordinate stays between its waypoints"
        <| fun scenario ->
            let _, _, stretches = follow false scenario

            for stretch in stretches do
                for point in within stretch do
                    for a, x, b in Seq.zip3 stretch.Transition.From point.Position stretch.Transition.Next do
                        let roundOff = 1e-14 * (abs a + abs b)
                        expectWithin (abs (b - a) / 2.0 + roundOff) "a coordinate" x ((a + b) / 2.0)

        forScenarios "the velocity is the derivative of the position"
        <| fun scenario ->
            let _, limit, stretches = follow true scenario

            for stretch in stretches do
                let duration = stretch.EndTime - stretch.StartTime
                let time, step = stretch.StartTime + 0.3 * duration, 1e-4 * duration

                let slope =
                    stretch.At(time + step).Position.Minus(stretch.At(time - step).Position).Times(0.5 / step)

                expectWithin (1e-6 * limit) "the difference" (slope.DistanceTo(stretch.At(time).Velocity)) 0.0
    ]
