namespace StableGp.FSharp

open System.IO
open StableGp
open StableGp.IO

/// Reads demonstrations from delimited text, MAT and NumPy files.
[<RequireQualifiedAccess>]
module Recordings =
    /// Reads files and folders into one recording.
    let readWith (options: ReadOptions) (paths: string seq) : Result<Recording, Problem> =
        Recordings.Read(paths, options) |> Outcome.toResult

    /// Reads a file, or a folder of files.
    let read (path: string) : Result<Recording, Problem> = readWith ReadOptions.Default [ path ]

    /// Reads a stream to its end. Messages call it by the name.
    let readStream (options: ReadOptions) (name: string) (stream: Stream) : Result<Recording, Problem> =
        Recordings.Read(stream, name, options) |> Outcome.toResult

    /// Tells how files are read and prepared: each channel's role and the reason, also if they are refused.
    let inspect (reading: ReadOptions) (preparation: PrepareOptions) (paths: string seq) : RecordingReport =
        Recordings.Inspect(paths, reading, preparation)

/// The JSON model file.
[<RequireQualifiedAccess>]
module ModelFile =
    /// Writes the file whole or not at all.
    let save (path: string) (model: StableModel) : Result<unit, Problem> =
        ModelFile.Save(model, path) |> Outcome.toResult |> Result.map ignore

    /// Reads a file, without refitting.
    let load (path: string) : Result<StableModel, Problem> = ModelFile.Load path |> Outcome.toResult

    /// The content of the file.
    let toJson (model: StableModel) : string = ModelFile.ToJson model

    /// Reads the content of a file.
    let ofJson (json: string) : Result<StableModel, Problem> =
        ModelFile.FromJson json |> Outcome.toResult
