/// Motions with memory, followed in a closed loop.
module StableGp.Tests.ProgressTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops

let private laps =
    recorded "x,y" (fun k u -> [
        (1.0 + 0.02 * k) * (cos (3.0 * Math.Tau * u) - 1.0)
        sin (3.0 * Math.Tau * u)
    ])

let private outAndBack =
    recorded "x,y" (fun k u -> [ sin (Math.PI * u); (0.3 + 0.02 * k) * sin (Math.PI * u) ])

/// It stands still at x = 0.5 from 1.4 s to 2.6 s.
let private pausing =
    recorded "x,y" (fun k u ->
        let x = (min u 0.35 + max 0.0 (u - 0.65)) / 0.7
        [ x; 0.02 * k * (1.0 - x) ])

let private turnsAround (centre: State) (path: Setpoint list) =
    path
    |> List.map (fun point -> atan2 (point.Position[1] - centre[1]) (point.Position[0] - centre[0]))
    |> List.pairwise
    |> List.sumBy (fun (a, b) -> Math.IEEERemainder(b - a, Math.Tau) / Math.Tau)

/// The robot passes every part of the demonstration, and ends at the goal.
let private expectWholePath (model: StableModel) (run: (Setpoint * State) list) =
    let path = Array.ofList (startOf model :: List.map snd run)

    let missed = model.Data.Demonstrations[0] |> Seq.map (distanceTo path) |> Seq.max

    Expect.isLessThan missed (0.03 * model.Data.Diagonal) "Nothing is left out"
    Expect.equal (fst (List.last run)).Position model.Data.Goal "It ends at the goal"

let private warns (recording: Recording) =
    (recording.Prepare PrepareOptions.Default |> succeeded).Notes
    |> Seq.exists (fun note -> note.StartsWith "warning:" && note.Contains "FitOptions.Task")

[<Tests>]
let tests =
    testList "progress" [
        test "an undisturbed run is the demonstration, with its times and its progress" {
            let model = loops.Value
            let run = follow obedient model |> List.map fst
            let shown = Seq.tail model.Data.Demonstrations[0] |> Seq.toList
            Expect.equal run.Length shown.Length "Step for step"

            for step, (point, expected) in List.indexed (List.zip run shown) do
                expectNear 1e-9 "the miss" (point.Position.DistanceTo expected) 0.0
                expectNear 1e-9 "progress" point.Progress (float (step + 1) / float run.Length)
                expectNear 1e-12 "the time" point.Time (float (step + 1) * model.Data.TimeStep)
        }

        test "three laps of one circle stay three under noise" {
            for run in noisyRuns (task laps) do
                expectNear 0.02 "turns" (turnsAround (at -1.0 0.0) run) 3.0
        }

        test "an out-and-back reaches its far end under noise" {
            for run in noisyRuns (task outAndBack) do
                Expect.isGreaterThan (run |> List.map _.Position[0] |> List.max) 0.98 "The far end is at 1"
        }

        test "a pause keeps its length under noise" {
            let model = task pausing

            let waited (run: Setpoint list) =
                run
                |> List.filter (fun point -> abs (point.Position[0] - 0.5) < 0.02)
                |> List.length

            let calm = follow obedient model |> List.map fst |> waited
            Expect.isGreaterThanOrEqual (float calm * model.Data.TimeStep) 1.2 "The whole pause is kept"

            for run in noisyRuns model do
                Expect.isLessThanOrEqual (abs (float (waited run) / float calm - 1.0)) 0.15 "Within 15%"
        }

        test "a robot that is held for 100 steps makes the run wait" {
            let run =
                oneLoop.Value
                |> follow (fun step at setpoint -> if step > 30 && step <= 130 then at else setpoint)

            let progress step = (fst run[step]).Progress
            Expect.isLessThan (progress 129 - progress 30) 0.02 "Progress is no clock"
            expectWholePath oneLoop.Value run
        }

        test "a robot that is pushed by 10%, at any time and in any direction, leaves nothing out" {
            let model = oneLoop.Value

            for pushed in 5..9..95 do
                for angle in 0.0 .. 5.0 do
                    let push = at (cos angle) (sin angle) * (0.1 * model.Data.Diagonal)

                    model
                    |> follow (fun step _ setpoint -> if step = pushed then setpoint + push else setpoint)
                    |> expectWholePath model
        }

        test "the setpoint does not sink after an arm that sags" {
            let model = oneLoop.Value
            let path, diagonal = Seq.toArray model.Data.Demonstrations[0], model.Data.Diagonal

            for share in [ 0.02; 0.03; 0.039; 0.05; 0.2 ] do
                let sag = at 0.0 (share * diagonal)

                let run =
                    model
                    |> follow (fun step _ setpoint -> if step > 10 && step < 300 then setpoint - sag else setpoint)

                let miss = run |> Seq.map (fst >> _.Position >> distanceTo path) |> Seq.max
                Expect.isLessThan miss (1.5 * sag.Norm + 0.05 * diagonal) $"It keeps near the path, at {share}"
        }

        test "a robot that covers half of each step is not rushed" {
            let model = oneLoop.Value
            let run = model |> follow (fun _ at setpoint -> (at + setpoint) * 0.5)
            let longest = model.Data.Demonstrations |> Seq.map longestStep |> Seq.max
            Expect.isLessThan (longestStep (List.map snd run)) (0.6 * longest) "Its steps stay half as long"
            expectWholePath model run
        }

        for name, model in [ "with progress", loops; "without", guidedSample ] do
            test $"a run {name} is a value, its progress never falls, and done stays whatever is measured" {
                let random, data = Random 3, model.Value.Data

                let advance (run: LiveRun, sent: Setpoint) _ =
                    let measured = shaken 0.005 random data sent.Position
                    Expect.equal (run.Next measured) (run.Next measured) "The same run gives the same answer"
                    LiveRun.next measured run

                let sent =
                    List.scan advance (LiveRun.start (startOf model.Value) model.Value) [ 1..200 ]
                    |> List.map snd

                let progress = sent |> List.map _.Progress
                Expect.equal progress (List.sort progress) "It only rises"
                Expect.isTrue (progress[0] < 0.1 && progress[25] > 0.1 && progress[25] < 0.95) "From near 0"
                let ended = sent |> List.skipWhile (fun point -> not point.IsDone)
                Expect.isNonEmpty ended "It ends"
                Expect.all ended (fun x -> x.IsDone && x.Progress = 1.0 && x.Position = data.Goal) "At rest at the goal"
            }

        test "a run begins at progress 0, unless a later point is far nearer than every start" {
            let model = loops.Value
            let path, progress = model.Data.Demonstrations[0], model.Data.Progress[0]
            Expect.equal (model.Step(path[0] + at 5.0 5.0)).Progress 0.0 "Beside a start"
            Expect.equal (model.Step path[8]).Progress 0.0 "Just after it"
            expectNear 1e-9 "far along" (model.Step path[80]).Progress progress[80]
            Expect.equal (model.Step(state [ 0.0; 0.0; 0.25 ])).Progress 0.25 "Or as given"
        }

        test "an orbit carries its progress" {
            let model = task laps

            for x, expected in Seq.zip (StableModel.orbit (startOf model) model) model.Data.Demonstrations[0] do
                expectNear 1e-9 "the miss" (x.DistanceTo expected) 0.0
        }

        test "a default fit warns of laps, retracing, crossings and pauses, and not of a plain stroke" {
            let all = [ laps; outAndBack; Sample.Loops(); pausing; Sample.Strokes() ]
            Expect.equal (List.map warns all) [ true; true; true; true; false ] "In that order"
        }

        test "rests are trimmed at the ends, and steps are as many as the shape needs" {
            let steps (recording: Recording) =
                (recording.Prepare PrepareOptions.Task |> succeeded).Demonstrations[0].Count - 1

            let stroke = recorded "x,y" (fun k u -> [ u; 0.02 * k * (1.0 - u) ])

            let resting =
                recorded "x,y" (fun _ u -> [ Math.Clamp(2.0 * u - 0.5, 0.0, 1.0); 0.0 ])

            Expect.equal (steps stroke) 50 "A straight line"
            Expect.isGreaterThan (steps laps) 75 "Three laps"
            expectNear 0.05 "seconds" (float (steps resting) * (task resting).Data.TimeStep) 2.0
        }

        test "a disturbance has its deviation, and its seed decides it" {
            let model = task (recorded "x,y" (fun _ u -> [ 100.0 * u; 0.0 ]))

            let path seed =
                model.Simulate(startOf model, RunOptions.defaults |> RunOptions.withDisturbance 0.5 seed)

            Expect.equal (path 1) (path 1) "The same seed"
            Expect.notEqual (path 1) (path 2) "Another"

            let squares = [
                for seed in 1..20 do
                    Expect.equal (path seed).End RunEnd.ReachedGoal "It arrives"

                    for point in (path seed).Waypoints do
                        if point.Step > 0 && point.State[0] < 90.0 then
                            point.State[1] ** 2.0
            ]

            // A step takes back four fifths of an offset, so the variance is 1 / (1 − 0.2²) times the noise's.
            expectNear 0.04 "the deviation" (sqrt (List.average squares)) (0.5 / sqrt 0.96)
        }
    ]
