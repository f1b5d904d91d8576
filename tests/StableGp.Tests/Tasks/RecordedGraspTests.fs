/// Key poses and the controller's smoothness on other people's recordings.
module StableGp.Tests.RecordedGraspTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Picking

let private read (path: string) =
    Recordings.Read([ dataPath path ], ReadOptions.Task) |> succeeded

/// The shortest leash with which two walkers, who never go back, can walk two polylines point by point.
let private frechet (first: State[]) (second: State[]) =
    let row = Array.create second.Length infinity

    for i in 0 .. first.Length - 1 do
        let mutable diagonal = if i = 0 then 0.0 else infinity

        for j in 0 .. second.Length - 1 do
            let before = min (min diagonal row[j]) (if j = 0 then infinity else row[j - 1])
            diagonal <- row[j]
            row[j] <- max before (first[i].DistanceTo second[j])

    Array.last row

/// The direction of the last twentieth of a path's length.
let private approach (path: State[]) =
    let left =
        Array.scanBack (fun (a: State, b) sum -> sum + a.DistanceTo b) (Array.pairwise path) 0.0

    let way =
        Array.last path
        - path[Array.findIndexBack (fun length -> length >= left[0] / 20.0) left]

    way / way.Norm

[<Tests>]
let tests =
    testList "recorded grasps" [
        test "the recorded pick and place meets its key poses from random starts" {
            let model = task (read "pose/pick_place.npz")

            let miss, dip, angle =
                missesFromRandomStarts (if showsFigures then 200 else 5) 5.0 model

            expectAtMost "pick_place, miss of a key pose" 1.0 miss
            expectAtMost "pick_place, dip" 1.0 dip
            expectAtMost "pick_place, degrees" 1.0 angle
        }

        test "one reach predicts another whose target is moved and turned" {
            let frames = [|
                for line in File.ReadAllLines(dataPath "frames/frames.csv").[1..] -> line.Split ',' |> Array.map float
            |]

            let reaches = (read "frames/reach.csv").Demonstrations
            let startFrame k = at frames.[k].[1] frames.[k].[2]
            let target k = at frames.[k].[3] frames.[k].[4]

            let distances, angles =
                List.unzip [
                    for shown in 0..8 do
                        let model = task (Recording.From [ reaches[shown] ])

                        for other in List.except [ shown ] [ 0..8 ] do
                            let turn, offset =
                                frames.[other].[5] - frames.[shown].[5], model.Data.Goal - target shown

                            let struct (sine, cosine) = Math.SinCos(turn * Math.PI / 180.0)
                            let goal = target other + at cosine sine * offset[0] + at -sine cosine * offset[1]
                            let start = startOf model + startFrame other - startFrame shown

                            let placed =
                                model.Place(Placement.Default.WithKeyPose(KeyPose.End, goal, turn), start).Value

                            let run =
                                placed.Setpoints(start, 4.0, RunOptions.Default)
                                |> Seq.map _.Position
                                |> Seq.toArray

                            let real = Seq.toArray reaches[other].States
                            frechet run real, acos (min 1.0 ((approach run).Dot(approach real)))
                ]

            Expect.hasLength distances 72 "Pairs"
            expectAtMost "frames, Fréchet distance" 10.5 (List.average distances)
            expectAtMost "frames, angle of the approach" 0.13 (List.average angles)
        }

        for path, mostJerk, mostDistance in
            [
                "robot/3D-cube-pick.mat", 102.0, 0.023
                "robot/3D_sink.mat", 87.0, 0.055
                "robot/hammer", 37.0, 0.024
            ] do
            let name = Path.GetFileNameWithoutExtension path

            test $"under a Panda's limits {name} is run smoothly, closely and on time" {
                let recording = read path
                let model = task recording
                let data = model.Data

                let run (speed: float, acceleration: float, jerk: float) =
                    let limits =
                        (if data.Orientations.Count > 0 then
                             panda
                         else
                             MotionLimits.None)

                    let limits = limits.WithSpeed(speed).WithAcceleration(acceleration).WithJerk jerk
                    let controller = Controller.Create(model, 1000.0, limits).Value
                    let start = controller.Start(startOf model).Value

                    let setpoints = [|
                        for x in controller.Setpoints(start, RunOptions.Default) -> positionOf x.Position
                    |]

                    let needed =
                        data.Demonstrations[0]
                        |> Seq.pairwise
                        |> Seq.sumBy (fun (a, b) -> max data.TimeStep ((positionOf (a - b)).Norm / speed))

                    setpoints, float (setpoints.Length - 1) / 1000.0 / needed

                let setpoints, time = run (1.7, 13.0, 6500.0)

                let jerks =
                    setpoints
                    |> Array.windowed 4
                    |> Array.map (fun x -> 1e9 * (x[3] - x[0] + (x[1] - x[2]) * 3.0).Norm)

                let samples, coarse =
                    recording.Demonstrations[0].States, Array.chunkBySize 5 setpoints |> Array.map Array.last

                // A prime stride, so that these are not just the samples that were learned.
                let distance = [
                    for i in 0..7 .. samples.Count - 1 -> distanceTo coarse (positionOf samples[i])
                ]

                expectAtMost $"{name}, RMS jerk" mostJerk (sqrt (jerks |> Array.averageBy (fun x -> x * x)))

                expectAtMost
                    $"{name}, distance of the recording"
                    mostDistance
                    (100.0 * List.average distance / data.Diagonal)

                expectAtMost $"{name}, time over the demonstration's" 1.12 time
                report $"{name}, time over what 0.25 m/s needs" (snd (run (0.25, 1.0, 20.0)))
            }
    ]
