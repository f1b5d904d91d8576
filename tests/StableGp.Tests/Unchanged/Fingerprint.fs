/// Thresholds and step rules have no formula to be checked against. These tests pin what they do on many seeded cases,
/// so that no change goes unnoticed. They say nothing about whether it is right: the other tests do.
/// After a deliberate change, run them once with STABLEGP_ACCEPT_RESULTS=1.
module StableGp.Tests.Fingerprint

open System
open System.Collections
open System.IO
open System.Text.RegularExpressions
open Expecto
open StableGp

type Random with
    member random.Between(low: float, high: float) = Seeded.Between(random, low, high)

    /// Every power of ten in the range is as likely.
    member random.Spread(low: float, high: float) = exp (random.Between(log low, log high))
    member random.Chance(share: float) = random.NextDouble() < share
    member random.Pick(choices: 'T list) = choices[random.Next choices.Length]
    member random.Direction(dimension: int) = Seeded.Direction(random, dimension)

    /// A change, or now and then none.
    member random.Maybe (share: float) (change: 'T -> 'T) (value: 'T) =
        if random.Chance share then change value else value

let private numeral = Regex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")

// Visits every number in a value, as deep as it nests. A text counts by its numerals and the length of the rest.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private visit (take: float -> unit) (value: obj) =
    match value with
    | null -> take -1.0
    | :? string as text ->
        take (float (numeral.Replace(text, "").Length))
        numeral.Matches text |> Seq.iter (_.Value >> float >> take)
    | :? IConvertible as number -> take (Convert.ToDouble number)
    | :? seq<float> as numbers -> Seq.iter take numbers
    | :? IEnumerable as items -> Seq.cast items |> Seq.iter (visit take)
    | _ ->
        for property in value.GetType().GetProperties() |> Array.sortBy _.Name do
            if not property.GetMethod.IsStatic then
                visit take (property.GetValue value)

/// How many numbers a value holds, and a weighted sum that weighs large ones by their logarithm.
let private fingerprint (value: obj) =
    let count, sum = ref 0, ref 0.0

    value
    |> visit (fun x ->
        count.Value <- count.Value + 1
        let size = if Double.IsFinite x then Math.Asinh x else 1000.0
        sum.Value <- sum.Value + (1.5 + sin (float count.Value)) * size)

    count.Value, sum.Value

/// What is seen of a value, or else the problem.
let outcome (seen: 'T -> obj) (result: Outcome<'T>) =
    if result.IsSuccess then
        seen result.Value
    else
        box result.Problem

/// The case of each seed from 1 gives the numbers that it gave before, within a tolerance on their weighted sum.
/// A search can take another turn on a processor that rounds differently, so a given number of cases may differ.
let mostlyUnchanged (spared: int) (name: string) (seeds: int) (tolerance: float) (case: Random -> obj) =
    test name {
        let file =
            Path.Combine(__SOURCE_DIRECTORY__, "../Fixtures/unchanged", name.Replace(' ', '-') + ".txt")

        let found =
            Seq.init seeds (fun index -> fingerprint (case (Random(index + 1))))
            |> Seq.cache

        if Environment.GetEnvironmentVariable "STABLEGP_ACCEPT_RESULTS" = "1" then
            File.WriteAllLines(
                file,
                found
                |> Seq.map (fun (count, sum) -> FormattableString.Invariant $"{count} {sum:G13}")
            )

        let lines = File.ReadAllLines file

        let change (index, (count, sum)) =
            let before = lines[index].Split ' '
            let isSame = int before[0] = count && abs (float before[1] - sum) <= tolerance

            if isSame then
                None
            else
                Some $"seed {index + 1}: {lines[index]} is now {count} {sum}"

        let changes =
            found
            |> Seq.indexed
            |> Seq.choose change
            |> Seq.truncate (spared + 1)
            |> Seq.toList

        let advice = "If that is meant, run with STABLEGP_ACCEPT_RESULTS=1"
        Expect.isLessThanOrEqual changes.Length spared $"""{String.Join("; ", changes)}. {advice}"""
    }

let unchanged = mostlyUnchanged 0
