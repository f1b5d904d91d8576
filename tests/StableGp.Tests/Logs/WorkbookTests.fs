module StableGp.Tests.WorkbookTests

open Expecto
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.Twins

let private eighths (demo: int) (step: int) =
    position demo step |> List.map (fun x -> truncate (x * 8192.0) / 8.0)

[<Tests>]
let tests =
    testList "logs: workbooks" [
        inBothLocales "the one visible sheet of numbers is read like its CSV, with dates and quoted text" (fun () ->
            readLog logs "reach.xlsx"
            |> noted "sheet 'Reach'"
            |> named [ "x"; "y"; "z, up" ]
            |> holds eighths [ 0; 1 ]
            |> every 20)

        test "a sheet is chosen by its name" {
            readLog logs "sheets.xlsx"
            |> refused [ "Reach (70×3000)"; "Again (61×6)"; "--variable" ]

            readLog (logs.WithVariable "again") "sheets.xlsx"
            |> holds eighths [ 0; 1 ]
            |> every 20

            readLog (logs.WithVariable "Other") "sheets.xlsx"
            |> refused [ "no sheet 'Other'"; "About" ]
        }

        test "a star reads each sheet of numbers that it matches" {
            readLog (logs.WithVariable "*") "sheets.xlsx"
            |> holds eighths [ 0; 1; 0; 1 ]
            |> every 20

            readLog (logs.WithVariable("*").WithColumns [ "note" ]) "sheets.xlsx"
            |> refused [ "sheet 'Reach', line 2" ]
        }

        test "a real export has its numbers as text" {
            let options = logs.WithColumns [ "6"; "7"; "8" ]

            let states =
                Recordings.Read(dataPath "logs/markers.xlsx", options) |> succeeded |> statesOf

            Expect.equal states.Head.Head [ 32.5723; -243.141; 676.575 ] "The second marker begins there"
        }
    ]
