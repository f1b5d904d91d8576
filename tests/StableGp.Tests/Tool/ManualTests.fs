/// The manual must show what CI runs, and its links must lead somewhere.
module StableGp.Tests.ManualTests

open System.IO
open System.Text.RegularExpressions
open Expecto

let private root = Path.Combine(__SOURCE_DIRECTORY__, "../../..")

let private read path =
    File.ReadAllText(Path.Combine(root, path))

let private anchors (page: string) = [
    for heading in Regex.Matches(File.ReadAllText page, "^#+ (.*)", RegexOptions.Multiline) ->
        Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
]

[<Tests>]
let tests =
    testList "manual" [
        test "the library page shows the examples as they are" {
            for example in [ "fsharp/reach.fsx"; "csharp/Program.cs" ] do
                Expect.stringContains (read "docs/library.md") (read $"examples/{example}") example
        }

        test "every link leads to a file and a heading" {
            for page in
                Path.Combine(root, "README.md")
                :: List.ofArray (Directory.GetFiles(Path.Combine(root, "docs"), "*.md")) do
                for link in Regex.Matches(File.ReadAllText page, @"\]\(([\w./-]*)(?:#([\w-]+))?\)") do
                    let file, anchor = link.Groups[1].Value, link.Groups[2].Value

                    let target =
                        if file = "" then
                            page
                        else
                            Path.Combine(Path.GetDirectoryName page, file)

                    Expect.isTrue
                        (File.Exists target && (anchor = "" || List.contains anchor (anchors target)))
                        $"{page}: {link}"
        }
    ]
