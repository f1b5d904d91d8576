using System.Diagnostics;

namespace StableGp;

/// <summary>
/// Gives a formula's margin at every row of one run. Each operator maps such signals to a signal. A signal is a
/// function of the row, and only the operators that look at other rows keep theirs in memory.
/// </summary>
internal sealed class Evaluator(RunTable run)
{
    private readonly int count = run.Times.Count;

    /// <summary>
    /// The greatest margin of each premise of an implication that was evaluated, over the rows that were read, in the
    /// order of <see cref="Formula.Parts"/>. An implication has applied if that margin holds.
    /// </summary>
    public List<double> Premises { get; } = [];

    /// <summary>The signals of the operands of always, eventually or until.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="isRead">The rows at which its margin counts for the requirement.</param>
    public Func<int, double>[] Operands(Formula formula, bool[] isRead)
    {
        IEnumerable<Window> windows = Windows.Of(run.Times, formula.Window);
        bool[] inside = Windows.Covered(isRead, windows.Select(window => (window.First, window.Last)));
        bool[] Before() =>
            Windows.Covered(isRead, windows.Select((window, row) => (row, Math.Max(window.Opens, window.Last) - 1)));
        return formula switch
        {
            Formula.Invariance it => [Signal(it.Operand, inside)],
            Formula.Eventuality it => [Signal(it.Operand, inside)],
            Formula.Succession it => [Signal(it.Kept, Before()), Signal(it.Release, inside)],
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>
    /// The margin of always, eventually or until at each row in turn, given the signals of its operands.
    /// </summary>
    public IEnumerable<double> Temporal(Formula formula, Func<int, double>[] operands)
    {
        IEnumerable<Window> windows = Windows.Of(run.Times, formula.Window);
        return formula switch
        {
            Formula.Invariance => Folded(operands[0], windows, double.PositiveInfinity, Math.Min),
            Formula.Eventuality => Folded(operands[0], windows, double.NegativeInfinity, Math.Max),
            _ => Until(operands[0], operands[1], windows),
        };
    }

    /// <summary>A term's value as a function of the row.</summary>
    public Func<int, double> Values(Term term) => term switch
    {
        Term.Constant it => _ => it.Value,
        Term.Named it => Indexed(run.ValuesOf(it.Name)),
        Term.Unary it => Applied(it.Applied, Values(it.Operand)),
        Term.Binary it => Applied(it.Applied, Values(it.Left), Values(it.Right)),
        _ => throw new UnreachableException(),
    };

    private static Func<int, double> Indexed(Series column) => row => column[row];

    private static Func<int, double> Applied(Term.Function function, Func<int, double> operand) => function switch
    {
        Term.Function.Negate => row => -operand(row),
        Term.Function.Abs => row => Math.Abs(operand(row)),
        _ => row => Math.Sqrt(operand(row)),
    };

    private static Func<int, double> Applied(
        Term.Operation operation, Func<int, double> left, Func<int, double> right) =>
        operation switch
        {
            Term.Operation.Add => row => left(row) + right(row),
            Term.Operation.Subtract => row => left(row) - right(row),
            Term.Operation.Multiply => row => left(row) * right(row),
            Term.Operation.Divide => row => left(row) / right(row),
            Term.Operation.Min => row => Math.Min(left(row), right(row)),
            _ => row => Math.Max(left(row), right(row)),
        };

    private static Func<int, double> Negated(Func<int, double> signal) => Applied(Term.Function.Negate, signal);

    private Func<int, double> Signal(Formula formula, bool[] isRead) => formula switch
    {
        Formula.Arrived => row => run.Times[row] >= run.Arrival ? double.PositiveInfinity : double.NegativeInfinity,
        Formula.Comparison it => Compared(it),
        Formula.Negation it => Negated(Signal(it.Operand, isRead)),
        Formula.Conjunction it => Applied(Term.Operation.Min, Signal(it.Left, isRead), Signal(it.Right, isRead)),
        Formula.Disjunction it => Applied(Term.Operation.Max, Signal(it.Left, isRead), Signal(it.Right, isRead)),
        Formula.Implication it => Implied(it, isRead),
        _ => Indexed(Series.Of(Temporal(formula, Operands(formula, isRead)))),
    };

    private Func<int, double> Compared(Formula.Comparison comparison)
    {
        (Func<int, double> left, Func<int, double> right) = (Values(comparison.Left), Values(comparison.Right));

        // Adding zero makes the difference of equal numbers +0, whatever their signs.
        static double Room(double lesser, double greater) => greater - lesser + 0.0;
        return comparison.Holds switch
        {
            Formula.Relation.AtMost => row => Room(left(row), right(row)),
            Formula.Relation.AtLeast => row => Room(right(row), left(row)),
            Formula.Relation.Greater => row => -Room(left(row), right(row)),
            _ => row => -Room(right(row), left(row)),
        };
    }

    /// <summary>
    /// The margin of an implication. Where the premise holds, it is the conclusion's margin, and so has that unit.
    /// </summary>
    private Func<int, double> Implied(Formula.Implication implication, bool[] isRead)
    {
        int place = Premises.Count;
        Premises.Add(double.NegativeInfinity);
        Func<int, double> premise = Signal(implication.Premise, isRead);
        bool[] applies = new bool[count];
        for (int row = 0; row < count; row++)
        {
            double margin = isRead[row] ? premise(row) : double.NegativeInfinity;
            (applies[row], Premises[place]) = (Margins.Hold(margin), double.MaxNumber(Premises[place], margin));
        }

        Func<int, double> conclusion = Signal(implication.Conclusion, applies);
        return row => premise(row) switch
        {
            double.NaN => double.NaN,
            double margin => Margins.Hold(margin) ? conclusion(row) : double.PositiveInfinity,
        };
    }

    private IEnumerable<double> Folded(
        Func<int, double> signal, IEnumerable<Window> windows, double identity, Func<double, double, double> combine)
    {
        SlidingFold<double> fold = new(count, signal, identity, combine);
        return windows.Select(window => fold.Over(window.First, window.Last));
    }

    /// <summary>max over j in the window of min(release at j, kept at each row from this one to before j).</summary>
    private IEnumerable<double> Until(Func<int, double> kept, Func<int, double> release, IEnumerable<Window> windows)
    {
        SlidingFold<double> leadIn = new(count, kept, double.PositiveInfinity, Math.Min);
        SlidingFold<UntilPart> inside = new(count, row => new(kept(row), release(row)), UntilPart.None, UntilPart.Then);
        return windows.Select((window, row) =>
            Math.Min(leadIn.Over(row, window.Opens - 1), inside.Over(window.First, window.Last).Released));
    }

    /// <summary>What the operator until needs to know of some consecutive rows.</summary>
    /// <param name="Kept">The least margin of the formula that must be kept.</param>
    /// <param name="Released">The margin of until at the first of the rows, if it may look only at these rows.</param>
    /// <param name="IsEmpty">Whether there are no rows. No margins can stand for that, since NaN is passed on.</param>
    private readonly record struct UntilPart(double Kept, double Released, bool IsEmpty = false)
    {
        public static UntilPart None => new(0, 0, IsEmpty: true);

        public static UntilPart Then(UntilPart first, UntilPart second) =>
            first.IsEmpty ? second
            : second.IsEmpty ? first
            : new(Math.Min(first.Kept, second.Kept), Math.Max(first.Released, Math.Min(first.Kept, second.Released)));
    }
}
