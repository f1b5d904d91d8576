/// Reads the files in Fixtures/evidence, and their twins in other formats.
module StableGp.Tests.WrittenEvidence

open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins
open StableGp.Tests.Written

let guided, task = PrepareOptions.Default, PrepareOptions.Task

let load (name: string) =
    Recordings.Read(evidence name, anyFormat)

let asTask (name: string) =
    prepared anyFormat task (evidence name) |> succeeded

let written (preparation: PrepareOptions) (file: byte[]) =
    withFiles [ file ] (prepared anyFormat preparation)

let first (outcome: Outcome<Recording>) =
    (statesOf (succeeded outcome)).Head.Head

let interval (outcome: Outcome<Recording>) = (timesOf (succeeded outcome)).Head[1]

let has (orientations: int list list) (carried: string list) (data: TrainingSet) =
    Expect.equal [ for q in data.Orientations -> List.ofSeq q ] orientations "The places of w, x, y and z"
    Expect.equal (List.ofSeq data.CarriedColumns) carried "The carried columns"

let closing (s: float) = if s < 0.5 then 0.0 else 1.0
let rows (row: float -> float list) = npyOfRows (List.map row eased)
