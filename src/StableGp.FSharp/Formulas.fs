namespace StableGp.FSharp

open StableGp

/// Numbers that a run has at each row. Terms add, subtract, multiply and divide, with each other and with floats.
[<RequireQualifiedAccess>]
module Term =
    /// A column of the tool's `simulate`, or `speed`; or a column of a recorded table.
    let column (name: string) : Term = Term.Column name

    /// A finite constant.
    let number (value: float) : Term = Term.Number value

    /// The absolute value.
    let abs (term: Term) : Term = Term.Abs term

    /// The square root.
    let sqrt (term: Term) : Term = Term.Sqrt term

    /// The lesser of two terms.
    let min (left: Term) (right: Term) : Term = Term.Min(left, right)

    /// The greater of two terms.
    let max (left: Term) (right: Term) : Term = Term.Max(left, right)

/// Statements about a run, in signal temporal logic. Intervals are in seconds.
[<RequireQualifiedAccess>]
module Formula =
    /// Reads the text that the tool takes.
    let parse (text: string) : Result<Formula, Problem> = Formula.Parse text |> Outcome.toResult

    /// The formula does not hold.
    let negate (formula: Formula) : Formula = Formula.op_LogicalNot formula

    /// Where the premise holds, so does the conclusion.
    let implies (premise: Formula) (conclusion: Formula) : Formula = premise.Implies conclusion

    /// The formula holds at this row and at all later ones.
    let always (formula: Formula) : Formula = Formula.Always formula

    /// The formula holds at each row of the interval.
    let alwaysIn (first: float, last: float) (formula: Formula) : Formula = Formula.Always(first, last, formula)

    /// The formula holds at this row or at a later one.
    let eventually (formula: Formula) : Formula = Formula.Eventually formula

    /// The formula holds at some row of the interval.
    let eventuallyIn (first: float, last: float) (formula: Formula) : Formula =
        Formula.Eventually(first, last, formula)

    /// The release comes, and the kept formula holds on every row before it: `kept |> Formula.until release`.
    let until (release: Formula) (kept: Formula) : Formula = kept.Until release

    /// The same, where the release must come in the interval.
    let untilIn (first: float, last: float) (release: Formula) (kept: Formula) : Formula =
        kept.Until(first, last, release)

    /// Checks it as a requirement on recorded runs, and gives the worst.
    let check (runs: RunTable seq) (formula: Formula) : Result<FormulaResult, Problem> =
        formula.Check runs |> Outcome.toResult

/// Operators that build formulas: `(gripper .< 0.05) .=> (speed .<= 0.25)`. They bind alike, so use brackets.
module FormulaOperators =
    /// The term is less than the bound. To compare two terms, compare their difference with 0.
    let (.<) (term: Term) (bound: float) : Formula = Term.op_LessThan (term, bound)

    /// The term is at most the bound.
    let (.<=) (term: Term) (bound: float) : Formula = Term.op_LessThanOrEqual (term, bound)

    /// The term is greater than the bound.
    let (.>) (term: Term) (bound: float) : Formula = Term.op_GreaterThan (term, bound)

    /// The term is at least the bound.
    let (.>=) (term: Term) (bound: float) : Formula =
        Term.op_GreaterThanOrEqual (term, bound)

    /// Both hold.
    let (.&) (left: Formula) (right: Formula) : Formula = left &&& right

    /// At least one holds.
    let (.|) (left: Formula) (right: Formula) : Formula = left ||| right

    /// Where the left holds, so does the right.
    let (.=>) (premise: Formula) (conclusion: Formula) : Formula = premise.Implies conclusion

/// One recorded run, as a formula sees it.
[<RequireQualifiedAccess>]
module RunTable =
    /// A table of rows at these times, in seconds.
    let at (times: float seq) : RunTable = RunTable.At times

    /// Adds a column with a value for each row.
    let withColumn (name: string) (values: float seq) (table: RunTable) : RunTable = table.WithColumn(name, values)

    /// Says when the run arrived; infinity if it did not.
    let withArrival (time: float) (table: RunTable) : RunTable = table.WithArrival time
