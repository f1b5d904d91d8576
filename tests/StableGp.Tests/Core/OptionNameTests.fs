/// The library's messages name the library's options, and the tool's name its flags.
module StableGp.Tests.OptionNameTests

open System
open System.IO
open System.Reflection
open System.Reflection.Metadata
open System.Reflection.Metadata.Ecma335
open System.Reflection.PortableExecutable
open System.Runtime.CompilerServices
open System.Text
open System.Text.RegularExpressions
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions

/// Every string in the sources of these projects, but for the table of options itself.
let private texts (projects: string list) = [
    for project in projects do
        let folder = Path.Combine(__SOURCE_DIRECTORY__, "../../../src", project)

        for file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories) do
            if Path.GetFileName file <> "Option.cs" then
                for line in
                    File.ReadLines file
                    |> Seq.filter (fun line -> not (line.TrimStart().StartsWith "//")) do
                    yield! line.Split '"' |> Array.tail
]

let private libraries = [ "StableGp"; "StableGp.IO"; "StableGp.IO.Logs" ]

let private hasFlag (text: string) = Regex.IsMatch(text, @"(?<!\w)--[a-z]")

let private options () = [
    for field in typeof<StableGp.Option>.GetFields(BindingFlags.Public ||| BindingFlags.Static) ->
        field.GetValue null :?> StableGp.Option
]

/// The types that an assembly puts into the holes of ordinary interpolated strings.
let private interpolated (name: string) =
    let assembly = Assembly.Load name
    use file = new PEReader(File.OpenRead assembly.Location)

    let tryMethod row =
        let handle = MetadataTokens.EntityHandle(TableIndex.MethodSpec, row)

        try
            Some(assembly.ManifestModule.ResolveMethod(MetadataTokens.GetToken handle))
        with :? ArgumentException ->
            // It depends on the type parameters of its caller.
            None

    [ 1 .. file.GetMetadataReader().GetTableRowCount TableIndex.MethodSpec ]
    |> List.choose tryMethod
    |> List.filter (fun called -> called.DeclaringType.Name = nameof DefaultInterpolatedStringHandler)
    |> List.map (fun called -> called.GetGenericArguments()[0])

let private read (text: string) =
    Recordings.Read(new MemoryStream(Encoding.UTF8.GetBytes text), "a", ReadOptions.Default)

let private twice = "x,y,x,y\n1,2,3,4\n5,6,7,8\n"

[<Tests>]
let tests =
    testList "names of options" [
        test "no string of the libraries holds a flag" {
            Expect.exists (texts [ "StableGp.Cli" ]) hasFlag "The search finds flags"

            // That is a flag of another program.
            let ours = texts libraries |> List.map _.Replace("ros2 topic echo --csv", "")
            Expect.isEmpty (List.filter hasFlag ours) "They are in Option"
        }

        test "no option, message or problem is flattened into an ordinary string" {
            for name in "StableGp.Cli" :: libraries do
                let types = interpolated name
                Expect.contains types typeof<int> "The search finds holes"

                for lossy in [ typeof<StableGp.Option>; typeof<Message>; typeof<Problem> ] do
                    Expect.isFalse (List.contains lossy types) $"{name} needs Message.Of or ForTool for a {lossy.Name}"
        }

        test "every flag is the tool's, and every name is the library's" {
            let flags = set (texts [ "StableGp.Cli"; "RunFlags" ])
            Expect.isGreaterThan (options ()).Length 40 "The search finds them"

            for option in options () do
                Expect.all (option.ForTool.Split ' ') flags.Contains option.ForTool

                for found in Regex.Matches(option.Name, @"(\w+)\.(\w+)") do
                    let owner =
                        Surface.exported |> List.find (fun kind -> kind.Name = found.Groups[1].Value)

                    Expect.isNonEmpty (owner.GetMember found.Groups[2].Value) option.Name
        }

        test "a problem and the notes name options" {
            Expect.stringEnds (read twice).Problem.Cause "with ReadOptions.WithColumns" "Problem"
            Expect.stringEnds (ToolWording.ForTool (read twice).Problem) "with --columns" "The tool's problem"

            let commas = (read "x;y\n1,5;2,5\n3,5;4,5\n").Value
            Expect.stringContains (string commas.Notes) "WithDecimalMark" "Reader's note"

            let flat = recordingOf [ line 10 (at 1e5 1.0) (at 0.0 0.0) ]
            Expect.stringContains (string (flat.Prepare PrepareOptions.Default).Value.Notes) "(Scaling.Axes)" "Note"

            let still =
                recordingOf [ line 40 (at 0.0 0.0) (at 1.0 1.0) @ line 40 (at 1.0 0.9) (at 0.0 0.0) ]

            let screened = string (still.Screen PrepareOptions.Default |> succeeded).Notes
            Expect.stringContains screened "ReadOptions.WithColumns" "Screening's note"
        }

        test "a problem is its place and its cause, whoever made it" {
            let problem = (read twice).Problem
            let copy = Problem(problem.Place, problem.Cause)
            Expect.equal (copy, copy.GetHashCode()) (problem, problem.GetHashCode()) "Equal"

            // This is what C# does for `with`.
            let changed =
                typeof<Problem>.GetMethod("<Clone>$").Invoke(problem, [||]) :?> Problem

            typeof<Problem>.GetProperty("Cause").SetValue(changed, "another")
            Expect.equal (string changed, ToolWording.ForTool changed) ("a: another", "a: another") "Both faces"
        }

        test "a user's own words stay as they are" {
            for words in [ "--goal"; "PrepareOptions.WithGoal" ] do
                let cause = $"give {words} now"
                let own = (Outcome<int>.op_Implicit(Problem("", cause))).Problem
                Expect.equal (own.Cause, ToolWording.ForTool own) (cause, cause) "A problem of their own"

                let table = $"x,y,note {words} status\n1,2,up\n3,5,down\n4,9,up\n"
                let name = $"note {words} status"
                Expect.stringContains (string (read table).Value.Notes) name "A column in the library's note"

                inFolder (fun folder ->
                    Shell.write folder "a.csv" table
                    let ran = Shell.run folder "prepare a.csv" |> Shell.expectDone
                    Expect.stringContains ran.Error $"ignored text and labels: {name}" "And in the tool's")
        }
    ]
