/// A smooth reach to spoil, and the check that it is read as one.
module StableGp.Tests.WholeReach

open System
open Expecto
open StableGp
open StableGp.Tests.Twins

/// Expects demonstrations of these lengths that end at the goal, with no leap, and this time between samples.
let shaped (lengths: int list) (goal: float list) (interval: float option) (outcome: Outcome<Recording>) =
    let recording = succeeded outcome

    Expect.equal
        [ for demo in recording.Demonstrations -> demo.States.Count ]
        lengths
        "The samples of each demonstration"

    Expect.equal recording.Columns.Count goal.Length "The dimension"

    for demo in recording.Demonstrations do
        let steps = [ for a, b in Seq.pairwise demo.States -> a.DistanceTo b ]
        let path = List.sum steps
        Expect.isLessThan (List.max steps) (3.0 * path / float steps.Length) "No step is a leap"
        Expect.isLessThan ((Seq.last demo.States).DistanceTo(State.From goal)) (path / 500.0) "It ends at the goal"
        Expect.equal (demo.Times.Count > 0) interval.IsSome "It has times if the file has"

        for before, after in Seq.pairwise demo.Times do
            Expect.isLessThan (abs (after - before - interval.Value)) 2e-6 "The time between samples"

/// A smooth path of 41 samples in three dimensions, 1/8 s apart.
let path (start: float) = [
    for i in 0..40 ->
        let s = (1.0 - cos (Math.PI * float i / 40.0)) / 2.0
        [ start + (5.0 - start) * s; 2.0 * s * s + 1.5; 1.25 + sin (3.0 * s) ]
]

let goal = List.last (path 0.0)

let csv (header: string) (rows: float list list) =
    let line (i: int) (row: float list) =
        String.Join(
            ',',
            [
                for x in float i / 8.0 :: row -> if Double.IsNaN x then "" else invariant $"{x}"
            ]
        )

    String.Join('\n', header :: List.mapi line rows)

/// The same rows as text, as a NumPy archive and as a MAT file, with their times.
let inEveryFormat (rows: float list list) =
    let times = [ for i in 1 .. rows.Length -> float i / 8.0 ]

    [
        utf8 (csv "t,a,b,c" rows)
        NpyWriter.npz [ "a", NpyWriter.npyOfRows rows; "t", NpyWriter.npy [ rows.Length ] times ]
        MatWriter.mat [ "a", MatWriter.ofColumns rows; "t", MatWriter.ofRows [ times ] ]
    ]

let screened (leaps: Leaps) (outcome: Outcome<Recording>) =
    (succeeded outcome).Screen(PrepareOptions.Default.WithLeaps leaps)
