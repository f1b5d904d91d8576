/// Runs the tool as a process, as a script would.
module StableGp.Tests.Shell

open System
open System.Diagnostics
open System.Globalization
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support

type Ran = {
    Code: int
    Out: string
    Error: string
}

/// The precompiled copy of the tool, which build/TestedTool.targets makes.
let toolPath = Path.Combine(AppContext.BaseDirectory, "tool", "StableGp.Cli.dll")

let start (environment: (string * string) list) (folder: string) (arguments: string) =
    let host =
        Environment.GetEnvironmentVariable "DOTNET_HOST_PATH"
        |> Option.ofObj
        |> Option.defaultValue "dotnet"

    let info =
        ProcessStartInfo(
            host,
            toolPath :: List.ofArray (arguments.Split ' '),
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    for name, value in environment do
        info.Environment[name] <- value

    Process.Start info

let runWith environment (input: string) folder arguments =
    use tool = start environment folder arguments

    let out, error =
        tool.StandardOutput.ReadToEndAsync(), tool.StandardError.ReadToEndAsync()

    tool.StandardInput.Write input
    tool.StandardInput.Close()
    tool.WaitForExit()

    {
        Code = tool.ExitCode
        Out = out.Result
        Error = error.Result
    }

let run = runWith [] ""

let expectDone (ran: Ran) =
    Expect.equal ran.Code 0 $"It should succeed, but said: {ran.Error}{ran.Out}"
    ran

let lines (text: string) =
    text.Split('\n', StringSplitOptions.RemoveEmptyEntries)

/// The header of a table, and its numbers.
let table (text: string) =
    let all = lines text

    all[0],
    [|
        for line in all[1..] ->
            line.Split ','
            |> Array.map (fun cell -> Double.Parse(cell, CultureInfo.InvariantCulture))
    |]

let write folder name (text: string) =
    File.WriteAllText(Path.Combine(folder, name), text)

let read folder name =
    File.ReadAllText(Path.Combine(folder, name))

let private sample =
    lazy
        [
            for index, demo in Seq.indexed (Sample.Strokes().Demonstrations) do
                for time, x in Seq.zip demo.Times demo.States ->
                    FormattableString.Invariant $"{index + 1},{time},{x[0]},{x[1]}"
        ]

/// A folder that holds the built-in sample as strokes.csv, and its model as model.json.
let withSample (body: string -> unit) =
    inFolder (fun folder ->
        write folder "strokes.csv" (String.Join('\n', "demo,t,x,y" :: sample.Value))

        ModelFile.Save(Motions.guidedSample.Value, Path.Combine(folder, "model.json"))
        |> succeeded
        |> ignore

        body folder)
