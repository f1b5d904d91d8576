module StableGp.Tests.FuzzTests

open System
open System.IO
open System.IO.Compression
open System.Text
open Expecto
open StableGp.IO
open StableGp.Tests.MatWriter
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins

// Short seeds, so that most mutations hit structure rather than numbers.
let private short = [ for demo in both -> demo[..5] ]
let private mostBytes = 8_000_000L

let private options = [
    defaults
    defaults.WithColumns [ "2"; "1" ]
    defaults.WithSamplesIn(SampleLayout.Columns).WithVariable "demos"
    defaults.WithDecimalMark(DecimalMark.Comma).WithTimeColumn("2").WithDemoColumn "1"
]

/// Whatever is read must be a usable recording; whatever is not must say why on one line.
let private readSoundly (bytes: byte[]) =
    for choice in [ defaults; options[1 + bytes.Length % 3] ] do
        let outcome = readWith choice bytes

        if outcome.IsSuccess then
            for demo in outcome.Value.Demonstrations do
                Expect.isGreaterThan demo.States.Count 1 "A demonstration moves"
                Expect.equal demo.States.Dimension outcome.Value.Columns.Count "Each coordinate has a name"
                Expect.contains [ 0; demo.States.Count ] demo.Times.Count "Each sample has a time, or none has"
                Expect.all (Seq.collect id demo.States |> Seq.append demo.Times) Double.IsFinite "All is finite"
        else
            refused [ "input" ] outcome

let private matSeeds =
    let fields demo = [ "pos", ofColumns (points demo); "t", ofRows [ List.map _.T demo ] ]

    [
        for writer in [ Writer(false, false); Writer(true, false); Writer(false, true) ] do
            writer.File [
                "demos", Cell [ for demo in short -> ofRows (points demo) ]
                "dt", scalar 0.125
            ]

            writer.File [ "f", Foreign 17; "demos", Structs(List.map fields short) ]
            writer.File [ "a", Numbers(snd storages[3], [ 6; 2; 2 ], [ 1.0 .. 24.0 ]) ]
    ]

let private npySeeds =
    let stack = typedNpy "<f4" true [ 2; 6; 2 ] [ 1.0 .. 24.0 ]

    let columns = [
        "run", DataFrame.Words(Array.create 8 "a")
        "t", DataFrame.Dates [| 1L .. 8L |]
        "x", DataFrame.Doubles [| 1.0 .. 8.0 |]
        "y", DataFrame.Integers(Array.rev [| 1L .. 8L |])
        "on", DataFrame.Truths(Array.create 8 true)
    ]

    [
        stack
        Saving.asNpyRecords columns
        Saving.asNpzVectors columns
        npyOfRows (withVelocities short.Head)
        typedNpy ">i2" false [ 6; 1; 2 ] [ 1.0 .. 12.0 ]
        npz [ "demos", stack; "t", npy [ 6 ] [ 1.0 .. 6.0 ] ]
        zip CompressionLevel.NoCompression [ "arr_0.npy", stack; "dt.npy", npy [] [ 0.5 ] ]
    ]

let private textSeeds =
    let plain = table [ "demo,t,x,y" ] short (fun s -> $"{s.Demo},{s.T},{s.X},{s.Y}")

    [
        utf8 plain
        Encoding.Unicode.GetBytes("\uFEFF" + plain.Replace(',', '\t'))
        utf8 ("Title\r\n# note\r\n" + plain.Replace(',', ';').Replace('.', ','))
        utf8 (table [] short (fun s -> $"{s.Demo} {s.Step} {s.T} {s.X} {s.Y}"))
        utf8 (table [] short (fun s -> $"{s.X},{s.Y}"))
        utf8 (table [ ",time,x,y,note"; ",s,m,m," ] short (fun s -> $"{s.Step},{s.T},{s.X},{s.Y},\"a,\nb\""))
        utf8 (table [ "Date;Time;x" ] short (fun s -> $"0{s.Demo}/02/2024;1:00:0{s.Step}.5 PM +01:00;{s.X}"))
        utf8 (
            table [ "%time,field.seq,field.position.x" ] short (fun s -> $"168129235461635801{s.Step},{s.Step},{s.X}")
        )
    ]

let private jsonSeeds =
    let each (write: Sample -> string) =
        String.Join(",", List.map write short.Head)

    let samples =
        each (fun s -> $"""{{"t": {s.T}, "pos": [{s.X}, {s.Y}], "at": {{"day": "2024-03-1{s.Step}", "é": NaN}}}}""")

    [
        $"[{samples}]"
        samples.Replace("},{", "}\n{")
        $"""{{"t": [{each (fun s -> $"{s.T}")}], "x": [{each (fun s -> $"[{s.X}, {s.Y}]")}], "name": "\u00e9"}}"""
        $"""{{"columns": ["x", "y"], "data": [{each (fun s -> $"[{s.X}, {s.Y}]")}]}}"""
        $"""{{"demos": [[{samples}], [{samples}]], "x": {{"0": 1, "1": 2}}}}"""
    ]
    |> List.map utf8

[<Tests>]
let tests =
    testList "Fuzzing the readers" [
        test "MAT" { Fuzzer.run mostBytes matSeeds readSoundly }
        test "NumPy" { Fuzzer.run mostBytes npySeeds readSoundly }
        test "text" { Fuzzer.run mostBytes textSeeds readSoundly }
        test "JSON" { Fuzzer.run mostBytes jsonSeeds readSoundly }

        test "state tables" {
            Fuzzer.run mostBytes textSeeds (fun bytes ->
                use stream = new MemoryStream(bytes)

                for state in streamStates stream "input" [| "x"; "y" |] do
                    if state.IsSuccess then
                        Expect.equal (Seq.filter Double.IsFinite state.Value |> Seq.length) 2 "Two finite numbers"
                    else
                        refused [ "input" ] state)
        }
    ]
