module StableGp.Tests.EveryLogTests

open System
open System.IO
open Expecto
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

/// Whatever is read must be a usable recording; whatever is not must say why on one line, in our own words.
let private readSoundly (choices: ReadOptions list) (bytes: byte[]) =
    let outcome = readBytes choices[bytes.Length % choices.Length] bytes

    if outcome.IsSuccess then
        for demo in outcome.Value.Demonstrations do
            Expect.equal demo.States.Dimension outcome.Value.Columns.Count "Each coordinate has a name"
            Expect.all (Seq.collect id demo.States |> Seq.append demo.Times) Double.IsFinite "All is finite"
    else
        refused [ "input" ] outcome

let private fuzz (choices: ReadOptions list) (names: string list) =
    Fuzzer.run 64_000_000L (List.map logBytes names) (readSoundly choices)

[<Tests>]
let tests =
    testList "logs: every format" [
        test "goes through fit and verify" {
            inFolder (fun folder ->
                for name in oneOfEach do
                    File.Copy(logPath name, Path.Combine(folder, name))
                    Shell.run folder $"fit {name} -o model.json" |> Shell.expectDone |> ignore
                    Shell.run folder "verify model.json" |> Shell.expectDone |> ignore)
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

        test "fuzzing ROS 1 bags" {
            let status = logs.WithTopic("/status").WithColumns [ "arm.q" ]
            fuzz [ logs; taskLogs; status ] [ "pose_none.bag"; "pose_bz2.bag"; "publishers.bag"; "topics.bag" ]
        }

        test "fuzzing MCAP" {
            fuzz [ logs; taskLogs ] [ "own.mcap"; "pose_bare.mcap"; "pose_zstd.mcap"; "pose_lz4.mcap" ]
        }
    ]
