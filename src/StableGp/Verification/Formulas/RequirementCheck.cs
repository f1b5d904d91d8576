namespace StableGp;

/// <summary>Evaluates a formula as a requirement on one run, and finds the row that shows the result best.</summary>
internal static class RequirementCheck
{
    /// <summary>Checks a formula on a table that has every column that the formula reads.</summary>
    public static FormulaResult Of(Formula formula, RunTable run)
    {
        Formula requirement = formula.AsRequirement();
        bool[] firstRow = new bool[run.Times.Count];
        firstRow[0] = true;
        Evaluator evaluator = new(run);
        Func<int, double>[] operands = evaluator.Operands(requirement, firstRow);
        double margin = evaluator.Temporal(requirement, operands).First();

        Window window = Windows.Of(run.Times, requirement.Window).First();
        int row = requirement switch
        {
            Formula.Invariance => Extreme(operands[0], window, sign: 1),
            Formula.Eventuality => Best(operands[0], window),
            _ => EndOfUntil(operands[0], operands[1], window),
        };
        IEnumerable<(int First, int Last)> failing =
            Margins.Hold(margin) ? []
            : requirement is Formula.Invariance ? Stretches(window, at => !Margins.Hold(operands[0](at)))
            : [(Math.Min(window.First, row), requirement is Formula.Eventuality ? window.Last : row)];
        return new(margin, row, run.Times[row])
        {
            Values = new(Shown(formula).Select(term => new TermValue($"{term}", evaluator.Values(term)(row)))),
            Failures = new(failing),
            Premises = new(evaluator.Premises),
        };
    }

    private static IEnumerable<Term> Shown(Formula formula) => formula.Sides()
        .SelectMany(side => side.Parts().Where(part => part is Term.Named).Prepend(side))
        .Where(term => term is not Term.Constant)
        .Distinct();

    private static IEnumerable<int> Rows(int first, int last) => Enumerable.Range(first, last - first + 1);

    /// <summary>The first row with the worst margin, or the best if the sign is −1. NaN comes before both.</summary>
    private static int Extreme(Func<int, double> signal, Window window, double sign)
    {
        (int Row, double Margin) found = (window.First, sign * signal(window.First));
        for (int row = window.First + 1; row <= window.Last; row++)
        {
            double margin = sign * signal(row);
            found = Margins.IsWorse(margin, found.Margin) ? (row, margin) : found;
        }

        return found.Row;
    }

    /// <summary>
    /// The row with the best margin. If every margin is −∞, as for a run that is not done, it is the deadline's row.
    /// </summary>
    private static int Best(Func<int, double> signal, Window window) =>
        Extreme(signal, window, sign: -1) is int best && !double.IsNegativeInfinity(signal(best)) ? best : window.Last;

    /// <summary>The row where the release comes, the kept formula fails, or the time is up.</summary>
    private static int EndOfUntil(Func<int, double> kept, Func<int, double> release, Window window)
    {
        bool IsReleased(int row) => row >= window.First && Margins.Hold(release(row));
        return Rows(0, window.Last).FirstOrDefault(row => IsReleased(row) || !Margins.Hold(kept(row)), window.Last);
    }

    private static IEnumerable<(int First, int Last)> Stretches(Window window, Func<int, bool> fails)
    {
        int? first = null;
        for (int row = window.First; row <= window.Last; row++)
        {
            first = fails(row) ? first ?? row : null;
            if (first is int begun && (row == window.Last || !fails(row + 1)))
            {
                yield return (begun, row);
            }
        }
    }
}
