/// Equal recordings give equal results, so whatever a file adds to a fit counts in their equality.
module StableGp.Tests.RecordingEqualityTests

open System.IO
open Expecto
open StableGp
open StableGp.IO

let private remade (recording: Recording) =
    Recording(recording.Demonstrations, recording.Columns, recording.Notes)

let private readText (header: string) (row: int -> string) =
    inFolder (fun folder ->
        let path = Path.Combine(folder, "a.csv")
        File.WriteAllLines(path, header :: List.init 20 row)
        Recordings.Read path |> succeeded)

[<Tests>]
let tests =
    testList "equality of recordings" [
        test "one that keeps an orientation for a task differs from one that does not" {
            let read () =
                Recordings.Read(fixture "pick.csv") |> succeeded

            let dimension (recording: Recording) =
                (recording.Prepare PrepareOptions.Task |> succeeded).Dimension

            let first, second = read (), read ()
            Expect.equal (dimension first, dimension (remade first)) (7, 3) "They prepare differently"
            Expect.notEqual (remade first) first "So they differ"

            // As C#'s `first with { Demonstrations = second.Demonstrations }`.
            let mixed =
                Recording(second.Demonstrations, first.Columns, first.Notes, Provenance = first.Provenance)

            Expect.equal (mixed, mixed.GetHashCode()) (first, first.GetHashCode()) "Equal samples, read apart"
            Expect.equal (dimension mixed) 7 "So they prepare alike"
        }

        test "the numbers by which options name columns count, where they are not the plain ones" {
            let timed = readText "t,a,b" (fun i -> $"{i},{i * i},{20 - i}")
            let plain = readText "a,b" (fun i -> $"{i * i},{20 - i}")
            Expect.notEqual (remade timed) timed "Column 2 is a in one, and b in the other"
            Expect.equal (remade plain) plain "The file adds nothing"
        }
    ]
