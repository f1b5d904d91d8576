module StableGp.Tests.LogFuzzTests

open System
open System.IO
open System.Text
open Expecto
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.RareFiles

/// Whatever is read must be a usable recording; whatever is not must say why on one line.
let private readSoundly (choices: ReadOptions list) (bytes: byte[]) =
    let outcome = readBytes choices[Array.sumBy int bytes % choices.Length] bytes

    if outcome.IsSuccess then
        for demo in outcome.Value.Demonstrations do
            Expect.equal demo.States.Dimension outcome.Value.Columns.Count "Each coordinate has a name"
            Expect.all (Seq.collect id demo.States |> Seq.append demo.Times) Double.IsFinite "All is finite"
    else
        refused [ "input" ] outcome

let private fuzzBytes (choices: ReadOptions list) (seeds: byte[] list) =
    Fuzzer.run 64_000_000L seeds (readSoundly choices)

let private fuzz (choices: ReadOptions list) (names: string list) =
    fuzzBytes choices (List.map logBytes names)

/// A definition, a zero byte, and a message that fits the definition in both encodings.
let private definedMessage (definition: string) =
    let body =
        "02000000"
        + "0400000061626300"
        + "0400000064656600"
        + "01000000"
        + "000000000000F83F"
        + "0100000002000000"

    Array.concat [ Encoding.UTF8.GetBytes definition; [| 0uy |]; Convert.FromHexString body ]

let private decode (encoding: string) (bytes: byte[]) =
    let cut = max 0 (Array.IndexOf(bytes, 0uy))

    let topic =
        Logs.Topic("/t", "lab/T", encoding, Encoding.UTF8.GetString(bytes, 0, cut))

    let message =
        Array.append (if encoding = "cdr" then [| 0uy; 1uy; 0uy; 0uy |] else [||]) bytes[cut + 1 ..]

    let kind = Logs.MessageType.Of topic
    Expect.equal (Logs.MessageReader.Read(message, kind, encoding)).Length kind.Fields.Length "Each field has a value"

[<Tests>]
let tests =
    testList "logs: fuzzing" [
        test "ROS 1 bags" {
            let status = logs.WithTopic("/status").WithColumns [ "arm.q" ]
            fuzz [ logs; taskLogs; status ] [ "pose_none.bag"; "pose_bz2.bag"; "publishers.bag"; "topics.bag" ]
        }

        test "MCAP" { fuzz [ logs; taskLogs ] [ "own.mcap"; "pose_bare.mcap"; "pose_zstd.mcap"; "pose_lz4.mcap" ] }

        test "compressed messages" { fuzzBytes [ logs ] [ bytesOf "message_zstd/msgzstd_0.mcap" ] }

        test "Parquet's types and compressions" {
            [ "clocks"; "codecs"; "duckdb"; "null_lists"; "repeated"; "rle_booleans" ]
            |> List.map (fun name -> bytesOf $"{name}.parquet")
            |> fuzzBytes [ logs; taskLogs ]
        }

        test "Parquet's encodings" {
            let columns = [ "split"; "deltas"; "wide_deltas"; "lengths"; "prefixes"; "half"; "pos" ]
            fuzzBytes [ logs.WithColumns columns ] [ bytesOf "encodings.parquet" ]
        }

        test "definitions and their messages" {
            let seeds =
                List.map definedMessage [
                    "string[] name\nfloat64[] position # m\nuint8 A=1\ntime stamp"
                    "string<=8[<=4] name\nArm[] arms\nint16[4] n\n====\nMSG: lab/Arm\nfloat64[1] q [0]"
                ]

            for encoding in [ "ros1"; "cdr" ] do
                List.iter (decode encoding) seeds

                Fuzzer.run 16_000_000L seeds (fun bytes ->
                    try
                        decode encoding bytes
                    with
                    | :? InvalidDataException
                    | :? NotSupportedException -> ())
        }
    ]
