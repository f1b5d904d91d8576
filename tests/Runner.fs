/// The entry point of both Expecto suites.
module StableGp.Runner

open Expecto
open Expecto.Impl

/// Runs the tests and ends with their counts. Running none is a failure.
let run (arguments: string[]) : int =
    let ran = ref 0
    let counts = ref "0 passed, 0 failed, 0 skipped"

    let withCounts (printer: TestPrinters) =
        printer
        |> TestPrinters.withSummary (fun config summary ->
            async {
                do! printer.summary config summary
                let failed = summary.failed.Length + summary.errored.Length
                ran.Value <- summary.passed.Length + failed
                counts.Value <- $"{summary.passed.Length} passed, {failed} failed, {summary.ignored.Length} skipped"
            })

    let code =
        runTestsInAssemblyWithCLIArgs
            [ Printer(withCounts TestPrinters.defaultPrinter); Fail_On_Focused_Tests ]
            arguments

    printfn $"{counts.Value}"
    if code = 0 && ran.Value = 0 then 1 else code
