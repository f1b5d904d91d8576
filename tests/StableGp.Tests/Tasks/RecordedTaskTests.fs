/// The task preset, placement and the controller on other people's recordings.
module StableGp.Tests.RecordedTaskTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops

let private read (path: string) =
    Recordings.Read([ dataPath path ], ReadOptions.Task) |> succeeded

let private all folder =
    Directory.GetFileSystemEntries(dataPath folder) |> Array.map read

let private scores folder =
    all folder
    |> Array.map (fun recording ->
        Robustness.Score(recording, FitOptions.Task) |> succeeded, Following.Score(recording, FitOptions.Task).Value)

/// The worst distance of a step from the setpoints in % of the diagonal, and the seconds that the run takes.
let private tracking (model: StableModel) (speed, acceleration, jerk) (lag: int) (noise: float) =
    let limits =
        MotionLimits.None.WithSpeed([| speed |]).WithAcceleration([| acceleration |]).WithJerk [| jerk |]

    let controller = Controller.Create(model, 1000.0, limits) |> succeeded

    let random, seen =
        Random 1, Collections.Generic.Queue(List.replicate lag (startOf model))

    let robot _ setpoint =
        seen.Enqueue setpoint
        shaken (noise / model.Data.Diagonal) random model.Data (seen.Dequeue())

    let run = positions (control robot controller)
    expectLimits controller run
    let path = model.Data.Demonstrations[0] |> Seq.map (part 0 3) |> Seq.toArray

    let setpoints = [| for i in 0..10 .. run.Count - 1 -> part 0 3 run[i] |]
    let miss = path |> Seq.map (distanceTo setpoints) |> Seq.max

    100.0 * miss / model.Data.Diagonal, float (run.Count - 1) / 1000.0

[<Tests>]
let tests =
    testList "recorded tasks" [
        test "shaken runs of the crossing sets lose no loop" {
            let robustness, following = Array.unzip (scores "crossing")
            Expect.equal (robustness |> Array.sumBy _.Runs, robustness |> Array.sumBy _.LostRuns) (500, 0) "Runs, lost"

            robustness
            |> Array.averageBy _.ShakenError
            |> expectAtMost "crossing, shaken error" 0.9

            following
            |> Array.averageBy _.StrayNear
            |> expectAtMost "crossing, stray at 2%" 0.7
        }

        test "the 24 shapes are followed when shaken, and predicted from an unseen start" {
            let robustness, following = Array.unzip (scores "lasa24")

            robustness
            |> Array.averageBy _.ShakenError
            |> expectAtMost "lasa24, shaken error" 0.5

            following
            |> Array.averageBy _.StrayNear
            |> expectAtMost "lasa24, stray at 2%" 0.7

            robustness
            |> Array.averageBy _.KeptShapeError.Value
            |> expectAtMost "lasa24, kept shape" 3.0
        }

        test "the task preset replays every recording and keeps every law" {
            let poses = [|
                "robot/hammer"
                "robot/pouring.npy"
                "pose/scoop.npy"
                "pose/bottle2shelf.npy"
            |]

            for recording in Array.concat [ all "crossing"; all "lasa24"; Array.map read poses ] do
                let model = task recording
                Expect.isLessThan (worst Laws.Replay model) 1e-9 "Whole runs"
                expectLaws fewSamples model
        }

        for path, distance, angle in
            [
                "robot/pouring.npy", 2.87, 11.6
                "pose/bottle2shelf.npy", 3.24, 6.7
                "pose/scoop.npy", 2.45, 6.8
            ] do
            let name = Path.GetFileNameWithoutExtension path

            test $"{name} stays near its poses when shaken, and is predicted better than by a DMP" {
                let score = Robustness.Score(read path, FitOptions.Task) |> succeeded
                expectAtMost $"{name}, shaken distance" 0.8 score.ShakenPose.Distance
                expectAtMost $"{name}, shaken degrees" 1.2 score.ShakenPose.Degrees
                expectAtMost $"{name}, left-out distance" distance score.KeptShapePose.Distance
                expectAtMost $"{name}, left-out degrees" angle score.KeptShapePose.Degrees
            }

        test "on the 24 shapes a moved goal and a via-point are reached with short steps" {
            let ratios = [
                for model in Array.map task (all "lasa24") do
                    let shown, diagonal = model.Data.Demonstrations[0], model.Data.Diagonal

                    for angle in 0.0 .. 5.0 do
                        let way = at (cos angle) (sin angle) * diagonal
                        let goal, via = model.Data.Goal + way * 0.18, shown[shown.Count / 2] + way * 0.08

                        for placement, point in
                            [
                                Placement.Default.WithKeptShape().WithGoal goal, goal
                                Placement.Default.WithViaPoint via, via
                            ] do
                            let path =
                                model.Place(placement, shown[0]).Value.Simulate(shown[0], RunOptions.Default).Path()

                            Expect.exists path (fun x -> x.DistanceTo point < 1e-6 * diagonal) "A step is on it"
                            longestStep path / longestStep shown
            ]

            List.max ratios |> expectAtMost "longest step over the undisturbed one" 2.0
        }

        test "on the 24 shapes a ball of 5% on the middle of the path is cleared, also when shaken" {
            let distances = [
                for model in Array.map task (all "lasa24") do
                    let shown, diagonal = model.Data.Demonstrations[0], model.Data.Diagonal

                    let placed =
                        model.Place(Placement.Default.WithObstacle(shown[shown.Count / 2], 0.05 * diagonal)).Value

                    let controller =
                        Controller.Create(placed, 50.0 / model.Data.TimeStep, MotionLimits.None).Value

                    let start = controller.Start(shown[0]).Value

                    for deviation in [ 0.0; 0.005 * diagonal ] do
                        let options = RunOptions.Default.WithDisturbance(deviation, 1)
                        let run = StateList.From(controller.Setpoints(start, options) |> Seq.map _.Position)
                        expectLimits controller run
                        Expect.equal (Seq.last run) model.Data.Goal "It arrives"
                        100.0 * Measures.PathDistance(run, shown, model.Data.Goal) / diagonal
            ]

            List.average distances |> expectAtMost "path distance from the plain run" 1.2
        }

        test "at 1 kHz the setpoints keep to the 3-D paths and their time, with lag and noise" {
            let misses, times =
                List.unzip [
                    for path in [ "robot/3D-cube-pick.mat"; "robot/3D_sink.mat"; "robot/hammer" ] do
                        for model in
                            [
                                task (read path)
                                fit FitOptions.Guided (Recordings.Read(dataPath path).Value)
                            ] do
                            for limits in [ 1.7, 13.0, 6500.0; 0.25, 1.0, 20.0 ] do
                                let miss, time = tracking model limits 0 0.0
                                let laggingMiss, laggingTime = tracking model limits 50 0.0002
                                max miss laggingMiss, laggingTime / time
                ]

            List.max misses |> expectAtMost "distance of a step from the setpoints" 0.5
            List.max times |> expectAtMost "time with lag and noise, over that without" 1.01
        }
    ]
