module StableGp.Tests.EveryLogTests

open System.IO
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Tests.LogFiles

let private oneOfEach = [
    "robomimic.hdf5"
    "cell_v73.mat"
    "table.parquet"
    "pose_bz2.bag"
    "pose_zstd.mcap"
    "own.db3"
    "reach.xlsx"
]

[<Tests>]
let tests =
    testList "logs: every format" [
        test "is fitted and verified, as a task too" {
            for name in oneOfEach do
                for reading, recipe in [ logs, FitOptions.Guided; taskLogs, FitOptions.Task ] do
                    let model = (readLog reading name |> succeeded).Fit recipe |> succeeded
                    let report = model.Verify(VerifyOptions.Default.WithSamples 20)
                    Expect.isTrue (model.IsExact && report.Passed) name
        }

        test "reaches the tool, where a task carries the gripper" {
            inFolder (fun folder ->
                File.Copy(logPath "robomimic.hdf5", Path.Combine(folder, "lift.hdf5"))

                Shell.run folder "prepare lift.hdf5 --episodes 2 --preset task -o out.csv"
                |> Shell.expectDone
                |> ignore

                let header = File.ReadLines(Path.Combine(folder, "out.csv")) |> Seq.head

                Expect.stringEnds
                    header
                    "quat_w,progress,robot0_gripper_qpos_0,robot0_gripper_qpos_1"
                    "The pose, then the gripper")
        }

        test "is read from F#, and without the package the refusal names it" {
            for name in oneOfEach do
                let read = Recordings.readWith (ReadOptions.Default.WithLogs()) [ logPath name ]
                Expect.equal (read |> Result.map _.Columns.Count) (Ok 3) name
                readLog ReadOptions.Default name |> refused [ "StableGp.IO.Logs"; "WithLogs" ]
        }

        test "refuses the options of other formats" {
            readLog (logs.WithTopic "/pose") "groups.h5" |> refused [ "--topic is for" ]
            readLog (logs.WithEpisodes "1") "groups.h5" |> refused [ "--episodes is for" ]
            readLog (logs.WithEpisodes "1") "split" |> refused [ "--episodes is for" ]

            readLog (logs.WithVariable "pos") "joints.bag"
            |> refused [ "no variables"; "--topic" ]

            readLog (logs.WithVariable "pos") "lerobot2"
            |> refused [ "no variables"; "--columns" ]
        }
    ]
