/// The library's messages name the library's options, and the tool's name its flags.
module StableGp.Tests.OptionNameTests

open System.IO
open System.Text
open System.Text.RegularExpressions
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Motions

/// Every string in the sources of these projects, but for the table of names itself.
let private texts (projects: string list) = [
    for project in projects do
        let folder = Path.Combine(__SOURCE_DIRECTORY__, "../../../src", project)

        for file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories) do
            if Path.GetFileName file <> "OptionNames.cs" then
                for line in
                    File.ReadLines file
                    |> Seq.filter (fun line -> not (line.TrimStart().StartsWith "//")) do
                    yield! line.Split '"' |> Array.tail
]

let private hasFlag (text: string) = Regex.IsMatch(text, @"(?<!\w)--[a-z]")

[<Tests>]
let tests =
    testList "names of options" [
        test "every flag in a message of the libraries has a name, and comes back from it" {
            let messages =
                texts [ "StableGp"; "StableGp.IO"; "StableGp.IO.Logs" ] |> List.filter hasFlag

            Expect.isGreaterThan messages.Length 50 "The search finds them"

            for message in messages do
                let named = OptionNames.ForLibrary message
                Expect.isFalse (hasFlag named) $"OptionNames lacks a flag of: {named}"
                Expect.equal (OptionNames.ForTool named) message "The tool's wording"
        }

        test "every flag is the tool's, and every name is the library's" {
            let flags = set (texts [ "StableGp.Cli"; "RunFlags" ])

            for struct (flag, name) in OptionNames.All do
                Expect.all (flag.Split ' ') flags.Contains flag

                for found in Regex.Matches(name, @"(\w+)\.(\w+)") do
                    let owner =
                        Surface.exported |> List.find (fun kind -> kind.Name = found.Groups[1].Value)

                    Expect.isNonEmpty (owner.GetMember found.Groups[2].Value) name
        }

        test "a problem and the notes name options" {
            let read (text: string) =
                Recordings.Read(new MemoryStream(Encoding.UTF8.GetBytes text), "a", ReadOptions.Default)

            Expect.stringContains (read "x,y,x,y\n1,2,3,4\n5,6,7,8\n").Problem.Cause "ReadOptions.WithColumns" "Problem"

            Expect.stringContains
                (string (read "x;y\n1,5;2,5\n3,5;4,5\n").Value.Notes)
                "WithDecimalMark"
                "Reader's note"

            let flat = recordingOf [ line 10 (at 1e5 1.0) (at 0.0 0.0) ]
            Expect.stringContains (string (flat.Prepare PrepareOptions.Default).Value.Notes) "(Scaling.Axes)" "Note"
        }

        test "a user's own words stay as they are" {
            for text in [ "there is no '--goal'"; "runs/--dt"; "see --goals"; "--rows.csv" ] do
                Expect.equal (OptionNames.ForLibrary text) text "Unchanged"
        }
    ]
