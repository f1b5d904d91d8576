/// What a user gets of a file, in a form that can be compared between formats.
module StableGp.Tests.Seeing

open System.IO
open System.Text.RegularExpressions
open Expecto
open StableGp
open StableGp.IO

/// All that a user gets of a file. Numbers are apart from words, since a format may round a clock's last digit.
type Seen = {
    Roles: (string * ChannelRole * bool) list
    Columns: string list
    Guesses: string list
    Notes: string list
    /// The columns of the training set, or why there is none.
    Prepared: Result<string list, string>
    /// Each column of the recording, the times, and the training set's goal and time step.
    Numbers: Map<string, float list>
}

/// Each format has its own words for a row and for an index without a name.
let inCommonWords (text: string) =
    Regex.Replace(text, @"__index_level_0__|\bindex\b|(log, )?(line|row|sample|column) \d+|(?<!\w)-?\d[\d.E+-]*", "#")

/// Parquet has that index in another place, and so lists it in another.
let private inAnyOrder (note: string) =
    note.Split([| ' '; ',' |]) |> Array.sort |> String.concat " "

let private numbersOf (recording: Recording) = [
    for k, name in Seq.indexed recording.Columns do
        name,
        [
            for demo in recording.Demonstrations do
                for state in demo.States -> state[k]
        ]
    "the lengths", [ for demo in recording.Demonstrations -> float demo.States.Count ]
    "the times",
    [
        for demo in recording.Demonstrations do
            yield! demo.Times
    ]
]

let see (reading: ReadOptions, preparation: PrepareOptions) (file: byte[]) =
    inFolder (fun folder ->
        let path = Path.Combine(folder, "table")
        File.WriteAllBytes(path, file)

        let recording, report =
            Recordings.Read(path, reading), Recordings.Inspect([ path ], reading, preparation)

        let worded (lines: string seq) = [ for line in lines -> inCommonWords (line.Replace(path, "")) ]

        {
            Roles =
                List.sort [
                    for each in report.Channels -> inCommonWords each.Name, each.Role, each.IsGuess
                ]
            Columns =
                if recording.IsSuccess then
                    List.ofSeq recording.Value.Columns
                else
                    []
            Guesses = worded report.Guesses
            Notes = worded report.Notes
            Prepared =
                if report.Result.IsSuccess then
                    Ok(List.ofSeq report.Result.Value.Columns)
                else
                    Error (worded [ report.Result.Problem.Cause ]).Head
            Numbers =
                Map [
                    if recording.IsSuccess then
                        yield! numbersOf recording.Value
                    if report.Result.IsSuccess then
                        let data = report.Result.Value
                        yield! Seq.map2 (fun name x -> $"the goal of {name}", [ x ]) data.Columns data.Goal
                ]
        })

/// The last bit of a spreadsheet's day is 6.3e-7 s, and a time is the difference of two such cells.
let expectClose (what: string) (expected: float list) (actual: float list) =
    let isClose (a: float) (b: float) = a.Equals b || abs (a - b) <= 1.3e-6

    if not (expected.Length = actual.Length && List.forall2 isClose expected actual) then
        failtest $"{what}: expected %A{expected}, but got %A{actual}"

let expectSame (format: string) (expected: Seen) (actual: Seen) =
    let words (seen: Seen) =
        seen.Roles, seen.Columns, seen.Guesses, List.map inAnyOrder seen.Notes, seen.Prepared

    Expect.equal (words actual) (words expected) $"{format} is read as CSV is"
    Expect.sequenceEqual actual.Numbers.Keys expected.Numbers.Keys $"{format} gives the same numbers"

    for KeyValue(name, values) in expected.Numbers do
        expectClose $"{name} in {format}" values actual.Numbers[name]

/// Without what a file leaves unused, and the notes on that.
let essentials (seen: Seen) = {
    seen with
        Roles = seen.Roles |> List.filter (fun (_, role, _) -> role <> ChannelRole.Unused)
        Notes = seen.Notes |> List.filter _.StartsWith("warning")
}
