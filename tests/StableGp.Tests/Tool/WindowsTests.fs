/// What the shells of Windows leave to the program. build/platforms.sh checks the same there.
module StableGp.Tests.WindowsTests

open System
open System.IO
open Expecto
open StableGp.IO
open StableGp.Tests.Shell

/// Writes a demonstration of three samples that begins at so many units from the goal.
let private reach (folder: string) (name: string) (start: int) =
    Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, name)))
    |> ignore

    write folder name $"t,x,y\n0,{start},2\n0.1,{start / 2},1\n0.2,0,0\n"

/// Where each demonstration that `prepare` reads begins.
let private starts (folder: string) (inputs: string) =
    let header, rows = (run folder $"prepare {inputs}" |> expectDone).Out |> table
    let column (name: string) = Array.IndexOf(header.Split ',', name)

    rows
    |> Seq.filter (fun row -> row[column "step"] = 0.0)
    |> Seq.map (fun row -> row[column "x"])
    |> List.ofSeq

[<Tests>]
let tests =
    testList "tool: as on Windows" [
        test "a pattern gives its files in the order of their numbers, without hidden ones" {
            inFolder (fun folder ->
                for name, start in [ "d10.csv", 6; "d2.csv", 4; "._d2.csv", 8; "d3.csvx", 8; "run1/a.txt", 2 ] do
                    reach folder name start

                Expect.equal (starts folder "*.csv r?n*/a.txt") [ 4; 6; 2 ] "Folders match too")
        }

        test "a pattern that matches nothing is named" {
            inFolder (fun folder ->
                Expect.stringContains (run folder "prepare *.bag").Error "*.bag" "The refusal names it")
        }

        test "the value of an option is no pattern of files" {
            inFolder (fun folder ->
                File.Copy(LogFiles.logPath "sheets.xlsx", Path.Combine(folder, "sheets.xlsx"))
                Expect.isGreaterThan (starts folder "* --variable *").Length 1 "Every sheet is read")
        }

        test "NUL names the null device in any of its spellings, and only on Windows" {
            Expect.all [ "NUL"; "nul"; "Nul:"; @"\\.\NUL"; "./nul" ] AtomicFile.IsNullDeviceOfWindows "The device"
            Expect.isEmpty (List.filter AtomicFile.IsNullDeviceOfWindows [ "null"; "nul.csv"; "annul" ]) "Files"
            Expect.equal (AtomicFile.IsDiscarded "NUL") (OperatingSystem.IsWindows()) "Elsewhere it is a file"
        }
    ]
