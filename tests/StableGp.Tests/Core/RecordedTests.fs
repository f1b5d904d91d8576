/// The promises and the accuracy, on other people's recordings.
module StableGp.Tests.RecordedTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions

let private read folder =
    Directory.GetFileSystemEntries(dataPath folder)
    |> Array.map (fun path -> Path.GetFileNameWithoutExtension path, Recordings.Read path |> succeeded)

let private shapes () =
    let all = read "lasa24"
    Expect.hasLength all 24 "All of the paper's shapes"
    all

let private expectReplay name (model: StableModel) =
    Expect.isLessThan (worst Laws.Replay model) 1e-9 $"Whole runs of {name}"

[<Tests>]
let tests =
    testList "recordings" [
        test "the paper's preset keeps every law on the 24 shapes, after saving and loading" {
            for _, recording in shapes () do
                let loaded =
                    fit FitOptions.Paper recording
                    |> ModelFile.ToJson
                    |> ModelFile.FromJson
                    |> succeeded

                expectLaws VerifyOptions.Default loaded
        }

        test "NP reproduces the shapes better than the baselines and the paper's figures" {
            let scores =
                shapes ()
                |> Array.map (fun (name, r) -> name, Reproduction.Compare(r, TimeProvider.System) |> succeeded)

            let mean kind =
                scores
                |> Array.averageBy (fun (_, row) -> (row |> Seq.find (fun s -> s.Name = kind)).Area.Value)

            Expect.isLessThan (mean "np") (List.min [ 415.6; mean "sos"; mean "wsaqf" ]) "All 24"
            Expect.isLessThan ((Map scores)["Sshape"]).[2].Area.Value 280.99 "The S shape"
        }

        test "the default replays every recording and keeps every law" {
            for name, recording in Array.collect read [| "lasa24"; "lasa30"; "robot" |] do
                let model = fit FitOptions.Default recording
                expectReplay name model
                expectLaws (VerifyOptions.Default.WithSamples 1000) model
        }

        test "the default replays every sample of the 24 shapes" {
            for name, recording in shapes () do
                recording
                |> fit (FitOptions.Default.WithPreparation(PrepareOptions.Default.WithStride 1))
                |> expectReplay name
        }

        test "the default follows the 24 shapes from beside them" {
            let scores =
                shapes ()
                |> Array.map (fun (_, recording) -> Following.Score(recording, FitOptions.Default) |> succeeded)

            Expect.isLessThan (scores |> Array.averageBy _.StrayNear) 0.61 "Stray at 2%"
            Expect.isLessThan (scores |> Array.averageBy _.StrayFar) 1.22 "Stray at 10%"
            Expect.isLessThan (scores |> Array.averageBy _.HeldOutError.Value) 5.0 "Held-out error"
            Expect.isLessThan (scores |> Array.averageBy _.RawArea.Value) 200.0 "Δraw"
            Expect.all scores (fun score -> score.LongestStepRatio <= 2.0 && score.RunsAtGoal = score.Runs) "Every run"
        }
    ]
