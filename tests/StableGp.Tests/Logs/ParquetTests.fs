module StableGp.Tests.ParquetTests

open System.IO
open Expecto
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.Twins

let private joints = [ "shoulder"; "elbow"; "wrist" ]
let private frames = timedBy (fun step -> float (float32 (float step / 50.0)))
let private second = "lerobot2/data/chunk-000/episode_000001.parquet"

[<Tests>]
let tests =
    testList "logs: Parquet" [
        test "a LeRobot 2 folder gives the state, with its names, episodes and times" {
            readLog logs "lerobot2" |> named joints |> holds rounded [ 0; 1; 2 ] |> frames
        }

        test "so does a LeRobot 3 folder, whose episodes share files and row groups" {
            readLog logs "lerobot3"
            |> named [ for joint in joints -> $"{joint}.pos" ]
            |> holds rounded [ 0; 1; 2 ]
            |> frames
        }

        test "a file finds its names if it lies in its folder" {
            readLog logs second |> named joints |> holds rounded [ 1 ] |> frames

            readBytes logs (logBytes second)
            |> named [ for i in 0..2 -> $"observation.state_{i}" ]
            |> holds rounded [ 1 ]
            |> frames
        }

        test "episodes are chosen by numbers and ranges" {
            for folder in [ "lerobot2"; "lerobot3" ] do
                readLog (logs.WithEpisodes "1") folder |> holds rounded [ 1 ] |> frames
                readLog (logs.WithEpisodes "2-9, 0") folder |> holds rounded [ 0; 2 ] |> frames

                readLog (logs.WithEpisodes "1,7") folder
                |> refused [ "no episode 7"; "0, 1, 2" ]

                readLog (logs.WithEpisodes "2-1") folder |> refused [ "--episodes"; "0-9,12" ]

            readLog (logs.WithEpisodes "1") "table.parquet" |> refused [ "no episodes" ]
        }

        test "the state's quaternion is kept for a task only, and its gripper always, as in text" {
            let pose (turn: int -> float list) demo step =
                position demo step @ turn step @ [ (if step < 15 then 1.0 else 0.0) ]

            readLog logs "lerobot_pose" |> holds (pose (fun _ -> [])) [ 0 ] |> frames
            readLog taskLogs "lerobot_pose" |> holds (pose quaternion) [ 0 ] |> frames
        }

        test "another feature is chosen by its name" {
            readLog (logs.WithColumns [ "action" ]) "lerobot3"
            |> holds rounded [ 1; 2; 3 ]
            |> frames
        }

        test "a plain table is read by its names, and its dates keep their nanoseconds" {
            readLog logs "table.parquet"
            |> named [ "x"; "y"; "z" ]
            |> holds position [ 0; 1 ]
            |> timedBy (fun step -> float (20_000_001 * step) / 1e9)
        }

        test "a long text is not read, and the index of pandas is no state" {
            readLog logs "table.parquet" |> noted "counters: __index_level_0__" |> ignore

            readLog (logs.WithColumns [ "picture" ]) "table.parquet"
            |> refused [ "no column 'picture'" ]
        }

        test "several lists are an open choice" {
            readLog logs "gaps.parquet" |> refused [ "pos (3)"; "ragged (3)"; "--columns" ]
        }

        test "a missing list moves no other row" {
            let demo =
                (readLog (logs.WithColumns [ "pos" ]) "gaps.parquet" |> succeeded).Demonstrations[0]

            let found = [ for time, x in Seq.zip demo.Times demo.States -> time, List.ofSeq x ]

            for step in List.except [ 12 ] steps do
                Expect.contains found (float step / 50.0, position 0 step) "Each row keeps its time"
        }

        test "lists of several lengths are refused" {
            readLog (logs.WithColumns [ "ragged" ]) "gaps.parquet"
            |> refused [ "'ragged' differ in length" ]
        }

        test "a damaged file of a folder is named" {
            inFolder (fun folder ->
                for name, content in
                    [
                        "meta/info.json", "{}"B
                        "data/chunk-000/a.parquet", (logBytes second)[..999]
                    ] do
                    let path = Path.Combine(folder, name)
                    Directory.CreateDirectory(Path.GetDirectoryName path) |> ignore
                    File.WriteAllBytes(path, content)

                Recordings.Read(folder, logs) |> refused [ "a.parquet"; "truncated" ])
        }

        test "a damaged page is refused without the library's words" {
            let outcome =
                readBytes logs (logBytes "table.parquet" |> replacing "\031\139\008" "\031\139\009")

            Expect.equal outcome.Problem.Cause "is truncated or damaged" "gzip has no method 9"
        }

        test "a real episode is read" {
            let recording = Recordings.Read(dataPath "logs/lerobot", logs) |> succeeded
            Expect.equal (recording.Columns.Count, recording.Columns[0]) (26, "kLeftShoulderPitch") "It has 26 joints"
            Expect.equal [ for demo in recording.Demonstrations -> demo.Times.Count ] [ 290 ] "It has 290 frames"
        }
    ]
