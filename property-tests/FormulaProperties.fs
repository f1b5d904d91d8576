/// Formulas against the textbook definitions of signal temporal logic, which are written here without the library.
module StableGp.PropertyTests.Formulas

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.FSharp.FormulaOperators

// Each recursion is only as deep as a generated formula.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// Time is in whole ticks here, so the definitions have no round-off. The library gets seconds.
type private Signals = {
    Ticks: int[]
    Columns: Map<string, float[]>
    Arrival: int option
}

/// A term three times over: as the library's value, as text with every bracket, and by its meaning.
type private Quantity = {
    Built: Term
    Text: string
    At: Signals -> int -> float
}

type private Span = int * int option

type private Claim =
    | Done
    | Compare of Quantity * string * Quantity
    | Not of Claim
    | And of Claim * Claim
    | Or of Claim * Claim
    | Implies of Claim * Claim
    | Always of Span * Claim
    | Eventually of Span * Claim
    | Until of Claim * Span * Claim

let private names = [| "x"; "pos.y"; "until"; "a \"b\" (m)" |]

let private seconds (ticks: int) = float ticks * 0.1

let private bounds ((first, last): Span) =
    seconds first, last |> Option.map seconds |> Option.defaultValue infinity

let rec private quantity (random: Random) depth =
    let unary build (word: string) meaning =
        let a = quantity random (depth - 1)

        {
            Built = build a.Built
            Text = $"{word}({a.Text})"
            At = fun signals row -> meaning (a.At signals row)
        }

    let binary build (form: string) meaning =
        let a, b = quantity random (depth - 1), quantity random (depth - 1)

        {
            Built = build a.Built b.Built
            Text = String.Format(form, a.Text, b.Text)
            At = fun signals row -> meaning (a.At signals row) (b.At signals row)
        }

    match random.Next(if depth = 0 then 3 else 14) with
    | 0 ->
        let value = pick random [| 0.0; 1.0; -1.0; 2.0; 0.1; -2.5e-7; 1e21 |]

        {
            Built = Term.number value
            Text = FormattableString.Invariant $"({value})"
            At = fun _ _ -> value
        }
    | 3 -> unary (~-) "-" (~-)
    | 4 -> unary Term.abs "abs" abs
    | 5 -> unary Term.sqrt "sqrt" sqrt
    | 6 -> binary (+) "({0}+{1})" (+)
    | 7 -> binary (-) "({0}-{1})" (-)
    | 8 -> binary (*) "({0}*{1})" (*)
    | 9 -> binary (/) "({0}/{1})" (/)
    | 10 -> binary Term.min "min({0},{1})" (fun a b -> Math.Min(a, b))
    | 11 -> binary Term.max "max({0},{1})" (fun a b -> Math.Max(a, b))
    | _ ->
        let name = pick random names

        {
            Built = Term.column name
            Text = "\"" + name.Replace("\"", "\"\"") + "\""
            At = fun signals row -> signals.Columns[name][row]
        }

let rec private claim (random: Random) depth =
    let inner () = claim random (depth - 1)

    let side () =
        quantity random (pick random [| 0; 0; 0; 0; 1; 3 |])

    let span () =
        let first = pick random [| 0; 0; 0; 1; 2; 5; 30 |]
        first, pick random [| None; Some first; Some(first + 1); Some(first + random.Next 12) |]

    match random.Next(if depth = 0 then 2 else 10) with
    | 0 when random.Next 3 = 0 -> Done
    | 2 -> Not(inner ())
    | 3 -> And(inner (), inner ())
    | 4 -> Or(inner (), inner ())
    | 5 -> Implies(inner (), inner ())
    | 6 -> Always(span (), inner ())
    | 7 -> Eventually(span (), inner ())
    | 8
    | 9 -> Until(inner (), span (), inner ())
    | _ -> Compare(side (), pick random [| "<"; "<="; ">"; ">=" |], side ())

/// Few values, so that comparisons are often ties. Half of the runs have uneven times.
let private signals (random: Random) =
    let count, gaps = 1 + random.Next 12, pick random [| [| 1 |]; [| 0; 1; 1; 2; 4 |] |]
    let ticks = Array.init (count - 1) (fun _ -> pick random gaps) |> Array.scan (+) 0

    let values () =
        Array.init count (fun _ -> pick random [| -1.0; -0.0; 0.0; 1.0; 2.0; 3.0 * random.NextDouble() |])

    {
        Ticks = ticks
        Columns = Map [ for name in names -> name, values () ]
        Arrival = pick random [| None; Some(pick random ticks) |]
    }

let private tableOf (run: Signals) =
    run.Columns
    |> Map.fold
        (fun table name values -> RunTable.withColumn name values table)
        (RunTable.at (Seq.map seconds run.Ticks))
    |> RunTable.withArrival (run.Arrival |> Option.map seconds |> Option.defaultValue infinity)

let rec private built =
    function
    | Done -> Formula.Done
    | Compare(a, "<", b) -> Term.op_LessThan (a.Built, b.Built)
    | Compare(a, "<=", b) -> Term.op_LessThanOrEqual (a.Built, b.Built)
    | Compare(a, ">", b) -> Term.op_GreaterThan (a.Built, b.Built)
    | Compare(a, _, b) -> Term.op_GreaterThanOrEqual (a.Built, b.Built)
    | Not p -> Formula.negate (built p)
    | And(p, q) -> built p .& built q
    | Or(p, q) -> built p .| built q
    | Implies(p, q) -> built p .=> built q
    | Always(span, p) -> Formula.alwaysIn (bounds span) (built p)
    | Eventually(span, p) -> Formula.eventuallyIn (bounds span) (built p)
    | Until(p, span, q) -> built p |> Formula.untilIn (bounds span) (built q)

let rec private written claim =
    let interval span =
        let first, last = bounds span
        (FormattableString.Invariant $"[{first},{last}]").Replace("Infinity", "inf")

    match claim with
    | Done -> "done"
    | Compare(a, relation, b) -> $"({a.Text}{relation}{b.Text})"
    | Not p -> $"(not {written p})"
    | And(p, q) -> $"({written p} and {written q})"
    | Or(p, q) -> $"({written p} or {written q})"
    | Implies(p, q) -> $"({written p} implies {written q})"
    | Always(span, p) -> $"(always{interval span} {written p})"
    | Eventually(span, p) -> $"(eventually{interval span} {written p})"
    | Until(p, span, q) -> $"({written p} until{interval span} {written q})"

/// The instants of an interval after a row: the row that is read at each, and the rows before it.
/// If no row lies in the interval, the run is still at the last row before it.
let private instants (run: Signals) row ((first, last): Span) =
    let later = [ row .. run.Ticks.Length - 1 ]
    let delay other = run.Ticks[other] - run.Ticks[row]

    match
        later
        |> List.filter (fun j -> delay j >= first && Option.forall (fun most -> delay j <= most) last)
    with
    | [] ->
        let before = later |> List.filter (fun j -> delay j < first)
        [ List.last before, before ]
    | inside -> [ for j in inside -> j, [ row .. j - 1 ] ]

/// The Boolean semantics.
let rec private holds (run: Signals) claim row =
    match claim with
    | Done -> Option.exists (fun tick -> run.Ticks[row] >= tick) run.Arrival
    | Compare(a, "<", b) -> a.At run row < b.At run row
    | Compare(a, "<=", b) -> a.At run row <= b.At run row
    | Compare(a, ">", b) -> a.At run row > b.At run row
    | Compare(a, _, b) -> a.At run row >= b.At run row
    | Not p -> not (holds run p row)
    | And(p, q) -> holds run p row && holds run q row
    | Or(p, q) -> holds run p row || holds run q row
    | Implies(p, q) -> not (holds run p row) || holds run q row
    | Always(span, p) -> instants run row span |> List.forall (fst >> holds run p)
    | Eventually(span, p) -> instants run row span |> List.exists (fst >> holds run p)
    | Until(p, span, q) ->
        instants run row span
        |> List.exists (fun (j, before) -> holds run q j && List.forall (holds run p) before)

let private least margins =
    if List.exists Double.IsNaN margins then
        nan
    else
        List.min margins

let private greatest margins = -least(List.map (~-) margins)

/// The quantitative semantics, but for an implication, whose margin is its conclusion's.
let rec private margin (run: Signals) claim row =
    match claim with
    | Done -> if holds run Done row then infinity else -infinity
    | Compare(a, ("<" | "<="), b) -> b.At run row - a.At run row
    | Compare(a, _, b) -> a.At run row - b.At run row
    | Not p -> -margin run p row
    | And(p, q) -> least [ margin run p row; margin run q row ]
    | Or(p, q) -> greatest [ margin run p row; margin run q row ]
    | Implies(p, _) when Double.IsNaN(margin run p row) -> nan
    | Implies(p, q) -> if holds run p row then margin run q row else infinity
    | Always(span, p) -> least [ for j, _ in instants run row span -> margin run p j ]
    | Eventually(span, p) -> greatest [ for j, _ in instants run row span -> margin run p j ]
    | Until(p, span, q) ->
        greatest [
            for j, before in instants run row span -> least (margin run q j :: List.map (margin run p) before)
        ]

/// Whether the premise of every implication holds at some row that the definitions above read.
let rec private applies (run: Signals) claim (rows: int list) =
    let reached span =
        rows |> List.collect (fun row -> instants run row span) |> List.distinct

    match claim with
    | Done
    | Compare _ -> true
    | Not p -> applies run p rows
    | And(p, q)
    | Or(p, q) -> applies run p rows && applies run q rows
    | Implies(p, q) ->
        let met =
            rows
            |> List.filter (fun row -> holds run p row && not (Double.IsNaN(margin run p row)))

        not met.IsEmpty && applies run p rows && applies run q met
    | Always(span, p)
    | Eventually(span, p) -> applies run p (List.map fst (reached span))
    | Until(p, span, q) ->
        applies run p (List.collect snd (reached span))
        && applies run q (List.map fst (reached span))

let private asRequirement claim =
    match claim with
    | Always _
    | Eventually _
    | Until _ -> claim
    | _ -> Always((0, None), claim)

let private parsed (text: string) =
    Formula.parse text
    |> Result.defaultWith (fun problem -> failtest $"{text}: {problem}")

/// Each case of these is cheap, so it tries many.
let private often name (body: Random -> unit) =
    seeded name (fun random ->
        for _ in 1..30 do
            body random)

let private mutated (random: Random) (text: string) =
    let pieces =
        "( ) [ ] , : \" - < = ! . e 1e999 9 not until[ always min( done inf \n \u0000 é \ud83d".Split ' '

    let at = random.Next(text.Length + 1)

    match random.Next 4 with
    | 0 -> text.Substring(0, at)
    | 1 -> text.Remove(at, min (text.Length - at) (1 + random.Next 4))
    | 2 -> text.Insert(at, text.Substring(random.Next(text.Length + 1)))
    | _ -> text.Insert(at, pick random pieces)

[<Tests>]
let tests =
    testList "formulas" [
        often "the evaluator agrees with the textbook on the verdict and the margin"
        <| fun random ->
            let stated, run = claim random 3, signals random
            let requirement = asRequirement stated
            let result = (built stated).Check([ tableOf run ]).Value
            let expected = margin run requirement 0

            let status =
                if Double.IsNaN expected || not (holds run requirement 0) then
                    RequirementStatus.Broken
                elif applies run requirement [ 0 ] then
                    RequirementStatus.Holds
                else
                    RequirementStatus.NeverApplied

            if not (result.Margin.Equals expected && result.Status = status) then
                failtest $"{built stated} on %A{run}: expected {status} by {expected}, but got {result}"

        often "text with every bracket reads as the formula that it describes"
        <| fun random ->
            let stated = claim random 4
            Expect.equal (parsed (written stated)) (built stated) (written stated)

        often "a printed formula reads as itself"
        <| fun random ->
            let formula = built (claim random 4)
            Expect.equal (parsed (string formula)) formula "The same formula"

        often "damaged text is a formula that prints and reads back, or a problem at a place in the text"
        <| fun random ->
            let text =
                [ 0 .. random.Next 3 ]
                |> List.fold (fun text _ -> mutated random text) (string (built (claim random 3)))

            match Formula.parse text with
            | Ok formula -> Expect.equal (parsed (string formula)) formula text
            | Error problem ->
                let place =
                    problem.Place.Split([| ' '; ',' |], StringSplitOptions.RemoveEmptyEntries)

                let line = text.Split('\n')[int place[1] - 1]
                Expect.isTrue (int place[3] >= 1 && int place[3] <= line.Length + 1) $"{text}: {problem}"
                Expect.isMatch problem.Cause @"\Aexpected [^\n]+\z" text
    ]
