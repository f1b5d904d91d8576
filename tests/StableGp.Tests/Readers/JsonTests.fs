/// Recordings in JSON and JSON Lines.
module StableGp.Tests.JsonTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Twins
open StableGp.Tests.Written

let private rows = [ for i, s in List.indexed eased -> cells (float i / 50.0 :: place s) ]
let private names = [ "t"; "x"; "y"; "z" ]
let private list (items: string seq) = "[" + String.Join(", ", items) + "]"

let private record (fields: (string * string) seq) =
    "{"
    + String.Join(", ", [ for name, value in fields -> $"\"{name}\": {value}" ])
    + "}"

let private samples = [ for row in rows -> record (List.zip names row) ]
let private columns = List.zip names (List.transpose rows)
let private ofLists = record [ for name, values in columns -> name, list values ]

let private layouts = [
    "a list of records", 1, list samples
    "a record a line", 1, String.Join("\r\n", samples) + "\n"
    "a record of lists", 1, "\uFEFF" + ofLists
    "nested records",
    1,
    list [
        for row in rows -> record [ "t", row.Head; "hand", record (List.zip names.Tail row.Tail) ]
    ]
    "a list in each record",
    1,
    list [
        for row in rows -> record [ "t", row.Head; "pos", list row.Tail; "note", "\"NaN\"" ]
    ]
    "a list of lists beside the times",
    1,
    record [
        "t", list (List.map List.head rows)
        "pos", list [ for row in rows -> list row.Tail ]
    ]
    "samples beside settings", 1, record [ "robot", "\"arm\""; "home", "[0, 1]"; "samples", list samples ]
    "pandas' columns",
    1,
    record [
        for name, values in columns -> name, record (List.mapi (fun i x -> string i, x) values)
    ]
    "pandas' split",
    1,
    record [
        "columns", list [ for name in names -> $"\"{name}\"" ]
        "index", list (List.map string [ 0..60 ])
        "data", list (List.map list rows)
    ]
    "bare rows", 1, list (List.map list rows)
    "a demonstration a line", 2, ofLists + "\n" + ofLists
    "a list of demonstrations", 2, record [ "demos", list [ list samples; list samples ] ]
    "demonstrations with their names",
    2,
    list [
        for name in [ "\"a\""; "\"b\"" ] -> record [ "name", name; "steps", list samples ]
    ]
]

let private readText (text: string) = readWith defaults (utf8 text)

[<Tests>]
let tests =
    testList "json" [
        for layout, count, text in layouts do
            test $"{layout} gives the samples and their times" {
                let demos = (readText text |> succeeded).Demonstrations
                Expect.hasLength demos count "Demonstrations"

                for demo in demos do
                    Expect.sequenceEqual demo.States [ for s in eased -> State.From(place s) ] "Every digit"
                    Expect.equal demo.Times[60] 1.2 "The time"
            }

        test "null, Python's NaN and a missing field are missing values" {
            for gap in [ "\"x\": null, "; "\"x\": NaN, "; "" ] do
                let row = rows[30]

                let text =
                    samples
                    |> List.updateAt 30 $"{{\"t\": {row[0]}, {gap}\"y\": {row[2]}, \"z\": {row[3]}}}"
                    |> list

                near (place eased[30]) (readText text |> succeeded).Demonstrations[0].States[30]
        }

        test "what is no table is refused with the cause" {
            readText (ofLists[.. ofLists.Length - 20]) |> refused [ "line 1"; "cut short" ]
            readText "{\"robot\": \"arm\"}" |> refused [ "no list of samples" ]

            readText (
                record [
                    "x", list (List.map List.head rows)
                    "y", list (List.map List.head rows.Tail)
                ]
            )
            |> refused [ "61 items"; "60" ]

            readText (ModelFile.ToJson Motions.guidedSample.Value)
            |> refused [ "model file" ]

            readText (String('[', 100)) |> refused [ "nested too deeply" ]
        }

        test "a folder's JSON is read only if it has no other recordings, and never a model" {
            inFolder (fun folder ->
                let count () =
                    (Recordings.Read folder |> succeeded).Demonstrations.Count

                for name, text in
                    [
                        "a.json", ofLists
                        "b.json", ofLists
                        "model.json", ModelFile.ToJson Motions.guidedSample.Value
                    ] do
                    File.WriteAllText(Path.Combine(folder, name), text)

                Expect.equal (count ()) 2 "The two recordings"
                File.WriteAllBytes(Path.Combine(folder, "c.csv"), textOf "t,x,y,z" rows)
                Expect.equal (count ()) 1 "The table")
        }

        test "inspect tells a recording from a model, in a file and on standard input" {
            inFolder (fun folder ->
                Shell.write folder "a.json" ofLists

                for ran in
                    [
                        Shell.run folder "inspect a.json --preset task"
                        Shell.runWith [] ofLists folder "inspect -"
                    ] do
                    Expect.stringContains (Shell.expectDone ran).Out "1 demonstration in 3 dimensions" "The report")
        }
    ]
