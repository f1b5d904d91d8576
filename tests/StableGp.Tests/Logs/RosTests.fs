module StableGp.Tests.RosTests

open System
open System.IO
open Expecto
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.Twins

let private poses = [
    for compression in [ "none"; "bz2"; "lz4" ] do
        $"pose_{compression}.bag"
    for variant in [ "none"; "zstd"; "lz4"; "bare" ] do
        $"pose_{variant}.mcap"
]

let private topic (name: string) = readLog (logs.WithTopic name)

[<Tests>]
let tests =
    testList "logs: ROS" [
        test "the one series of poses is read by its stamps, in every container and across a split" {
            for name in "split" :: poses do
                readLog logs name
                |> noted "topic /pose"
                |> named [ for axis in "xyz" -> $"pose.position.{axis}" ]
                |> holds position [ 0 ]
                |> every 20
        }

        test "a task keeps the orientation" {
            readLog taskLogs "pose_lz4.bag"
            |> holds (fun demo step -> position demo step @ quaternion step) [ 0 ]
            |> every 20
        }

        test "the times of receipt stand in for stamps that are not set, and can be chosen" {
            topic "right" "topics.bag"
            |> noted "receipt"
            |> holds position [ 1 ]
            |> every 21

            topic "/late" "clocks.bag" |> noted "not set" |> every 21
            readLog (logs.WithTimeColumn "receive_time") "pose_zstd.mcap" |> every 21
        }

        test "joints are matched by name, and of many only those that move are read" {
            readLog logs "joints.bag"
            |> noted "of 44 joints"
            |> named [ "shoulder"; "elbow"; "wrist"; "left_finger" ]
            |> holds (fun demo step -> position demo step @ [ gripper step / 10.0 ]) [ 0 ]
            |> every 20
        }

        test "a joint that is still, and a velocity, can be chosen" {
            readLog (logs.WithColumns [ "leg7"; "velocity.elbow" ]) "joints.bag"
            |> holds (fun _ step -> [ 0.5; float step ]) [ 0 ]
            |> every 20
        }

        test "a gripper's own messages on the arm's topic add no samples" {
            readLog logs "publishers.bag" |> holds position [ 0 ] |> every 20
            let task = readLog taskLogs "publishers.bag" |> succeeded
            Expect.containsAll task.Columns [ "finger"; "elbow" ] "A task has both"
        }

        test "two publishers' definitions of one type are one topic, and markers are no rival" {
            readLog logs "nodes.bag" |> holds position [ 0 ] |> every 20
        }

        test "an open choice lists the topics with their sizes and types" {
            readLog logs "topics.bag"
            |> refused [ "/left (30 × PoseStamped)"; "/tf (60 × TFMessage)"; "--topic" ]

            topic "/pose" "topics.bag" |> refused [ "no '/pose'"; "/status (30 × Status)" ]

            topic "/chat" "pose_none.bag"
            |> refused [ "std_msgs/String"; "no real numbers" ]
        }

        test "one frame of tf is chosen" {
            topic "/tf" "topics.bag" |> refused [ "tool"; "cup"; "--rows" ]

            readLog (logs.WithTopic("/tf").WithRows "cup") "topics.bag"
            |> holds position [ 1 ]
            |> every 20
        }

        test "a robot's own ROS 1 type is decoded from its definition" {
            topic "/status" "topics.bag"
            |> refused [ "arm.q (3)"; "arm.load (2)"; "--columns" ]

            let fields demo step =
                position demo step
                @ [ float (float32 (float step / 3.0)); float -step; -3.0; -999_999_995.0 ]

            let columns = [ "arm.q"; "arm.load_0"; "arm.heat"; "mode"; "age" ]

            readLog (logs.WithTopic("/status").WithColumns columns) "topics.bag"
            |> holds fields [ 0 ]
            |> every 20
        }

        test "so is its ROS 2 type, with CDR's padding" {
            for name in [ "own.mcap"; "own.db3" ] do
                readLog logs name |> holds position [ 0 ] |> every 20
        }

        test "the standard types are known where a .db3 has no definitions" {
            for name in [ "/pose"; "/joints"; "/point"; "/odom"; "/amcl"; "/tf" ] do
                topic name "standard.db3" |> holds position [ 0 ] |> every 20

            topic "/array" "standard.db3" |> holds position [ 0 ] |> every 21
            topic "/status" "standard.db3" |> refused [ "lab/Status"; "ros2 bag convert" ]
        }

        test "a .db3 is read from a stream and under any name, and nothing is left beside it" {
            readBytes logs (logBytes "own.db3") |> holds position [ 0 ] |> every 20

            inFolder (fun folder ->
                let path = Path.Combine(folder, "run #1; 50% é.db3")
                File.Copy(logPath "own.db3", path)
                Recordings.Read(path, logs) |> holds position [ 0 ] |> every 20
                Expect.equal (Directory.GetFiles folder) [| path |] "Only the bag is there")
        }

        test "big-endian CDR is read" {
            let point =
                Logs.MessageType.Of(Logs.Topic("/p", "lab/msg/P", "cdr", "int16 a\nfloat64 b"))

            let message = Convert.FromHexString "00000000FFFE0000000000003FF8000000000000"
            Expect.equal (Logs.MessageReader.Read(message, point, "cdr")) [| -2.0; 1.5 |] "Both fields are read"
        }

        test "a message that does not fit its definition is refused" {
            readBytes logs (logBytes "pose_none.bag" |> replacing "float64 w" "float32 w")
            |> refused [ "/pose, message 1"; "4 bytes are left over" ]
        }

        test "other encodings are named" { readLog logs "protobuf.mcap" |> refused [ "'protobuf'"; "CSV" ] }

        test "a bag that is cut anywhere says that it is truncated" {
            for name in "own.db3" :: poses do
                let bytes = logBytes name

                for length in [ 20; 200; bytes.Length / 2; bytes.Length - 300; bytes.Length - 1 ] do
                    readBytes logs bytes[.. length - 1]
                    |> refused [ "is truncated"; "what it holds" ]
        }

        test "a changed number fails the chunk's checksum" {
            let latin (x: float) =
                Text.Encoding.Latin1.GetString(BitConverter.GetBytes x)

            let x = (position 0 25).Head

            readBytes logs (logBytes "pose_none.mcap" |> replacing (latin x) (latin (x + 1e-9)))
            |> refused [ "checksum" ]
        }

        test "a message that the index counts is not lost in silence" {
            let bytes = logBytes "pose_none.bag"

            bytes[Text.Encoding.Latin1.GetString(bytes).IndexOf("op=\002", StringComparison.Ordinal)
                  + 3] <- 9uy

            readBytes logs bytes |> refused [ "/pose has 29 of the 30 messages" ]
        }

        test "stamps order the messages that overtook each other, unless they come from two clocks" {
            topic "/swapped" "clocks.bag" |> holds position [ 0 ] |> every 20

            topic "/two_clocks" "clocks.bag"
            |> noted "one steady clock"
            |> holds position [ 0 ]
            |> every 21
        }

        test "a split bag that lacks a file is refused" {
            inFolder (fun folder ->
                for name in [ "metadata.yaml"; "split_0.mcap" ] do
                    File.Copy(logPath $"split/{name}", Path.Combine(folder, name))

                Recordings.Read(folder, logs) |> refused [ "split_1.mcap"; "missing" ])
        }

        test "an image is stepped over, not read" {
            for name in [ "pose_none.bag"; "pose_none.mcap" ] do
                use stream = new MeteredStream(logBytes name)
                Recordings.Read(stream, name, logs) |> every 20
                Expect.isLessThan (int64 stream.Count) stream.Length name
        }

        test "real bags are read" {
            let arms = Recordings.Read(dataPath "logs/arms_t.bag", logs)

            let joints = [
                for side in [ "left"; "right" ] do
                    for i in 1..4 -> $"arm_{side}_{i}_joint"
            ]

            Expect.equal
                (arms |> named joints |> succeeded |> timesOf)
                [ [ for i in 0..99 -> float i / 50.0 ] ]
                "Stamps"

            Recordings.Read(dataPath "logs/talker.mcap", logs)
            |> refused [ "no topic"; "/topic (10 × String)" ]
        }
    ]
