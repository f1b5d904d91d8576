/// Valid files that use the rarer parts of their formats are read right.
module StableGp.Tests.DecodingTests

open System
open System.IO
open System.IO.Compression
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.NpyWriter
open StableGp.Tests.ParquetWriter
open StableGp.Tests.RareFiles
open StableGp.Tests.Twins

let private counts (demo: int) (step: int) = [ for x in position demo step -> truncate (1000.0 * x) - 300.0 ]
let private count (step: int) = (counts 0 step).Head
let private x (step: int) = (position 0 step).Head

let private partOf (bytes: byte[]) =
    Logs.ParquetPart("", (fun () -> new MemoryStream(bytes)), Source("input", logs))

/// The unit of a column of a Parquet file, and its cells with their rows and their places in their lists.
let private cellsOf (name: string) (bytes: byte[]) =
    let part = partOf bytes
    let struct (columns, rows) = part.Describe()
    let column = columns |> Array.find (fun column -> column.Name = name)
    let cells = ResizeArray()
    part.Read(column, [ 0 .. rows.Length - 1 ], fun _ row place value -> cells.Add(row, place, value.ToDouble null))
    column.Unit, List.ofSeq cells

let private hasValues (file: string) (name: string) (unit: string) (value: int -> float) =
    Expect.equal (cellsOf name (bytesOf file)) (unit, [ for step in steps -> step, 0, value step ]) name

/// Expects the 60 rows of a reach, or every second one. The three states are as DuckDB reads them.
let private isTheReach (stride: int) (seconds: float) (outcome: Outcome<Recording>) =
    let demo = Seq.exactlyOne (succeeded outcome).Demonstrations
    let rows = [ 0..stride..59 ]
    Expect.equal demo.Times.Count rows.Length "No row is lost"

    for row, time in Seq.zip rows demo.Times do
        Expect.floatClose Accuracy.veryHigh time (seconds * float row) "Each row has its time"

    for row, state in
        [
            0, [ 0.5; -0.2; 0.3 ]
            2, [ 0.49898918584665425; -0.19999545890998843; 0.30211700467770997 ]
            if stride = 1 then
                59, [ 0.2; 0.2; 0.3 ]
            else
                30, [ 0.34618680585648975; -0.09485111692164809; 0.4998405673144549 ]
        ] do
        Expect.equal (List.ofSeq demo.States[row / stride]) state $"Row {row}"

let private timedNpz (dtype: string) (time: int -> int64) =
    let times = steps |> List.map (time >> BitConverter.GetBytes) |> Array.concat

    read (
        npz [
            "t", rawNpy dtype false [ steps.Length ] times
            "pos", npyOfRows (List.map (position 0) steps)
        ]
    )

let private values =
    testList "values" [
        test "booleans in runs keep their values" {
            let closed = [ for row in 0..59 -> row, 0, (if row >= 31 then 1.0 else 0.0) ]
            Expect.equal (cellsOf "gripper" (bytesOf "rle_booleans.parquet")) ("", closed) "It closes in row 31"

            let states = decode taskLogs "rle_booleans.parquet" |> succeeded |> statesOf
            Expect.equal (List.map List.last states.Head) [ for _, _, value in closed -> value ] "A task gets it"
        }

        test "each compression of Parquet is undone" {
            for codec in [ "snappy"; "gzip"; "brotli"; "lz4"; "lz4_raw"; "zstd" ] do
                hasValues "codecs.parquet" codec "" x
        }

        test "each encoding and type of Parquet is decoded" {
            for name in [ "deltas"; "lengths"; "prefixes"; "small"; "half" ] do
                hasValues "encodings.parquet" name "" count

            hasValues "encodings.parquet" "split" "" x
            hasValues "encodings.parquet" "wide_deltas" "" (fun step -> count step * 2.0 ** 53.0)
            hasValues "encodings.parquet" "unsigned" "" (fun step -> count step + 4e9)

            for name in [ "narrow"; "wide"; "long" ] do
                hasValues "duckdb.parquet" name "" (fun step -> count step / 8.0)
        }

        test "an old list with old levels keeps its rows" {
            // Six entries with the repetitions 0 1 0 0 1 0 and the definitions 1 1 0 1 1 0, from the highest bit down.
            let file = {
                three with
                    Schema = [ listOf "pos"; leaf double repeated "array" ]
                    Rows = 4
                    Entries = 6
                    LevelEncoding = 4
                    Page = Array.append [| 0b01001000uy; 0b11011000uy |] (doubles [ 5; 6; 7; 8 ])
            }

            Expect.equal (cellsOf "pos" (parquet file)) ("", [ 0, 0, 5; 0, 1, 6; 2, 0, 7; 2, 1, 8 ]) "Two are empty"
        }

        test "integers of HDF5 that use only some of their bits keep their values" {
            for name in [ "bits12"; "bits24_shifted"; "records12" ] do
                array name |> holds counts [ 0 ] |> ignore
        }

        test "checksummed chunks of HDF5 do not overwrite one another" {
            array "checksummed" |> holds position [ 0 ] |> ignore
        }

        test "a page of Parquet is held to its checksum" {
            // The CRC-32 of the digits 1 to 8.
            let file = {
                three with
                    Rows = 1
                    Entries = 1
                    Page = "12345678"B
                    Checksum = [ 4, number 0x9AE0DAAF ]
            }

            Expect.equal (cellsOf "x" (parquet file)) ("", [ 0, 0, BitConverter.ToDouble "12345678"B ]) "It matches"

            Expect.throwsC (fun () -> cellsOf "x" (parquet { file with Page = "12345679"B }) |> ignore) (fun error ->
                Expect.stringContains error.Message "checksum" "One bit differs")
        }
    ]

let private times =
    testList "times" [
        test "a duration counts in its own unit" {
            decode logs "duration_ms.parquet" |> isTheReach 1 0.001

            decode (logs.WithColumns [ "pose.x"; "pose.y"; "pose.z" ]) "duckdb.parquet"
            |> holds position [ 0 ]
            |> every 20
        }

        test "so does each of Arrow's clocks" {
            for name, unit in [ "lag", "us"; "nanos", "ns"; "whole", "s"; "day", "ms" ] do
                hasValues "clocks.parquet" name unit (fun step -> float (20 * step))

            hasValues "clocks.parquet" "when" "s" (fun step -> float step * 20.0 + 1.7e9)
        }

        test "a duration may be a latency, and so is no clock by its type alone" {
            let struct (columns, _) = (partOf (bytesOf "clocks.parquet")).Describe()
            let clocks = columns |> Seq.filter _.IsTime |> Seq.map _.Name |> List.ofSeq
            Expect.equal clocks [ "t"; "when"; "day" ] "Dates and times of day are"
        }

        test "Spark's old time stamps are seconds since 1970" {
            let noon =
                Array.append (BitConverter.GetBytes 43_200_500_000_000L) (BitConverter.GetBytes 2_451_545)

            let file = {
                plain [ 0 ] with
                    Schema = [ leaf int96 required "x" ]
                    Page = noon
            }

            let expected =
                (DateTime(2000, 1, 1, 12, 0, 0, 500) - DateTime.UnixEpoch).TotalSeconds

            Expect.equal (cellsOf "x" (parquet file)) ("s", [ 0, 0, expected ]) "Julian day 2,451,545 began 2000"
        }

        test "NumPy's times count in their own unit, or a multiple of it" {
            for dtype, milliseconds in [ "<m8[ms]", 2; "<m8[10ms]", 20; "<M8[500us]", 1; "<m8[m]", 120_000 ] do
                timedNpz dtype (fun step -> 2L * int64 step) |> every milliseconds
        }

        test "so does a single time step" {
            npz [
                "dt", rawNpy "<m8[ms]" false [] (BitConverter.GetBytes 20L)
                "pos", npyOfRows (List.map (position 0) steps)
            ]
            |> read
            |> every 20
        }

        test "NaT is a missing time" {
            timedNpz "<m8[ms]" (fun step -> if step = 9 then Int64.MinValue else int64 step)
            |> refused [ "row 10"; "expected a time" ]
        }
    ]

let private valid =
    testList "valid files are read" [
        test "messages that are compressed one by one" {
            decode logs "message_zstd" |> isTheReach 1 0.02
            decode logs "message_zstd/msgzstd_0.mcap" |> isTheReach 1 0.02

            readLog (logs.WithColumns [ "arm.q" ]) "own.db3"
            |> holds position [ 0 ]
            |> every 20
        }

        test "lists in pages of version 2, or with no annotation" {
            decode logs "v2_lists.parquet" |> isTheReach 1 0.02

            decode (logs.WithColumns [ "pos" ]) "encodings.parquet"
            |> holds position [ 0 ]
            |> ignore

            decode logs "repeated.parquet" |> holds position [ 0 ] |> every 20
        }

        test "lists of which every other is missing" { decode logs "null_lists.parquet" |> isTheReach 2 0.02 }

        test "half floats beside the motion" { decode logs "unused_float16.parquet" |> isTheReach 1 0.02 }

        test "HDF5 after a long block of its user's" { decode logs "user_block.h5" |> holds position [ 0 ] |> ignore }

        test "NumPy arrays that the Finder zipped" {
            zip CompressionLevel.Optimal [
                "pos.npy", npyOfRows (List.map (position 0) steps)
                "__MACOSX/._pos.npy", Array.zeroCreate 120
            ]
            |> read
            |> holds position [ 0 ]
            |> ignore
        }
    ]

[<Tests>]
let tests = testList "logs: decoding" [ values; times; valid ]
