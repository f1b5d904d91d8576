[<AutoOpen>]
module StableGp.Tests.Support

open System
open System.IO
open Expecto
open StableGp

/// The value of an outcome that must be a success.
let succeeded (outcome: Outcome<'T>) =
    if outcome.IsSuccess then
        outcome.Value
    else
        failtest $"Expected success, but got: {outcome.Problem}"

/// Expects a failure whose one line, as the tool words it, holds every one of the words.
let refused (words: string list) (outcome: Outcome<'T>) =
    Expect.isFalse outcome.IsSuccess "It should be refused"
    let line = outcome.Problem.Line.ForTool()
    Expect.isFalse (line.Contains '\n') "The message is one line"

    for word in words do
        Expect.stringContains line word "The message names the cause and the place"

/// A path under STABLEGP_DATA. Without that folder the test is skipped.
let dataPath (relative: string) =
    match Environment.GetEnvironmentVariable "STABLEGP_DATA" with
    | folder when Directory.Exists folder -> Path.Combine(folder, relative)
    | _ -> skiptest "STABLEGP_DATA does not name the folder of recordings"

/// The whole number in a variable of the environment.
let setting (name: string) (fallback: int) =
    match Int32.TryParse(Environment.GetEnvironmentVariable name) with
    | true, value -> value
    | _ -> fallback

let fixture (name: string) =
    Path.Combine(AppContext.BaseDirectory, "Fixtures", name)

/// Runs the body with a new, empty folder.
let inFolder (body: string -> 'T) =
    let folder = Directory.CreateTempSubdirectory "stablegp-"

    try
        body folder.FullName
    finally
        folder.Delete true
