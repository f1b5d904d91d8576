namespace StableGp;

/// <summary>
/// A statement about a run, in signal temporal logic. Parse one, or build it by comparing <see cref="Term"/>s. As a
/// requirement it must hold at every row, unless its outermost operator is always, eventually or until.
/// </summary>
public abstract record Formula
{
    private protected Formula(Extent extent) => Extent = extent;

    internal enum Relation
    {
        Less,
        AtMost,
        Greater,
        AtLeast,
    }

    /// <summary>The run has arrived.</summary>
    public static Formula Done { get; } = new Arrived();

    /// <summary>The columns that the formula reads, each once.</summary>
    public ValueList<string> Columns =>
        new(Sides().SelectMany(side => side.Parts()).OfType<Term.Named>().Select(column => column.Name).Distinct());

    internal Extent Extent { get; }

    internal bool UsesDone => Parts().Contains(Done);

    /// <summary>The interval of the outermost operator, if that operator has one.</summary>
    internal Interval Window => this switch
    {
        Invariance always => always.Within,
        Eventuality eventually => eventually.Within,
        Succession until => until.Within,
        _ => Interval.Unbounded,
    };

    /// <summary>The formula does not hold.</summary>
    public static Formula operator !(Formula formula) => Allowed(new Negation(Require.NotNull(formula)));

    /// <summary>Both formulas hold.</summary>
    public static Formula operator &(Formula left, Formula right) =>
        Allowed(new Conjunction(Require.NotNull(left), Require.NotNull(right)));

    /// <summary>At least one of the formulas holds.</summary>
    public static Formula operator |(Formula left, Formula right) =>
        Allowed(new Disjunction(Require.NotNull(left), Require.NotNull(right)));

    /// <summary>
    /// Reads the text that the tool takes, such as <c>gripper &lt; 0.05 implies speed &lt;= 0.25</c>. The problem of a
    /// syntax error has the line, the column and what was expected.
    /// </summary>
    public static Outcome<Formula> Parse(string text) => FormulaParser.Parse(Require.NotNull(text), line: 1, column: 1);

    /// <summary>The formula holds at this row and at all later ones.</summary>
    public static Formula Always(Formula formula) => Always(0, double.PositiveInfinity, formula);

    /// <summary>
    /// The formula holds at each row between two times after this row, in seconds. The second may be infinite.
    /// </summary>
    public static Formula Always(double from, double to, Formula formula) =>
        Allowed(new Invariance(Interval.Of(from, to), Require.NotNull(formula)));

    /// <summary>The formula holds at this row or at a later one.</summary>
    public static Formula Eventually(Formula formula) => Eventually(0, double.PositiveInfinity, formula);

    /// <summary>The formula holds at some row between two times after this row, in seconds.</summary>
    public static Formula Eventually(double from, double to, Formula formula) =>
        Allowed(new Eventuality(Interval.Of(from, to), Require.NotNull(formula)));

    /// <summary>Where this formula holds, so does the other. A requirement fails if this one never does.</summary>
    public Formula Implies(Formula conclusion) => Allowed(new Implication(this, Require.NotNull(conclusion)));

    /// <summary>The other formula comes to hold, and this one holds on every row before that.</summary>
    public Formula Until(Formula release) => Until(0, double.PositiveInfinity, release);

    /// <summary>
    /// The other formula comes to hold between two times after this row, in seconds, and this one holds on every row
    /// before that.
    /// </summary>
    public Formula Until(double from, double to, Formula release) =>
        Allowed(new Succession(this, Interval.Of(from, to), Require.NotNull(release)));

    /// <summary>
    /// Checks the formula as a requirement on recorded runs, and gives the worst. A column that a table lacks is a
    /// problem.
    /// </summary>
    public Outcome<FormulaResult> Check(IEnumerable<RunTable> runs) => FormulaResult.Of(this, Require.NotNull(runs));

    /// <summary>The text that <see cref="Parse"/> reads as this formula.</summary>
    public sealed override string ToString() => FormulaPrinter.Print(this);

    internal static Formula Compare(Term left, Relation relation, Term right) =>
        Allowed(new Comparison(Require.NotNull(left), relation, Require.NotNull(right)));

    /// <summary>The formula that is evaluated at a run's first row, when this one is a requirement.</summary>
    internal Formula AsRequirement() =>
        this is Invariance or Eventuality or Succession ? this : new Invariance(Interval.Unbounded, this);

    /// <summary>The formula itself and all that are inside it, from left to right.</summary>
    internal IEnumerable<Formula> Parts() => this switch
    {
        Negation not => [this, .. not.Operand.Parts()],
        Conjunction and => [this, .. and.Left.Parts(), .. and.Right.Parts()],
        Disjunction or => [this, .. or.Left.Parts(), .. or.Right.Parts()],
        Implication implies => [this, .. implies.Premise.Parts(), .. implies.Conclusion.Parts()],
        Invariance always => [this, .. always.Operand.Parts()],
        Eventuality eventually => [this, .. eventually.Operand.Parts()],
        Succession until => [this, .. until.Kept.Parts(), .. until.Release.Parts()],
        _ => [this],
    };

    /// <summary>The terms that the formula compares.</summary>
    internal IEnumerable<Term> Sides() =>
        Parts().OfType<Comparison>().SelectMany(comparison => new[] { comparison.Left, comparison.Right });

    /// <summary>The first premise whose greatest margin does not hold, as text; empty if there is none.</summary>
    internal string UnmetPremise(ValueList<double> margins) => Parts().OfType<Implication>().Zip(margins)
        .Where(premise => !Margins.Hold(premise.Second))
        .Select(premise => $"{premise.First.Premise}")
        .FirstOrDefault("");

    /// <summary>Why the formula cannot be evaluated on these columns, or null.</summary>
    internal Problem? MissingFrom(IReadOnlyCollection<string> columns) =>
        Columns.FirstOrDefault(name => !columns.Contains(name)) is { } missing
            ? new("", Wording.OneLine($"there is no column '{missing}'; the columns are {string.Join(", ", columns)}"))
            : null;

    private static Formula Allowed(Formula formula) => formula.Extent.Allow(formula);

    /// <summary>Seconds after the row at which an operator is evaluated. Both ends belong to it.</summary>
    internal readonly record struct Interval(double From, double To)
    {
        public static Interval Unbounded => new(0, double.PositiveInfinity);

        public static Interval Of(double from, double to) =>
            new(Require.NotNegative(from), Require.That(to, to >= from, Invariant($"at least {from}"), nameof(to)));
    }

    internal sealed record Arrived() : Formula(Extent.Over());

    internal sealed record Comparison(Term Left, Relation Holds, Term Right)
        : Formula(Extent.Over(Left.Extent, Right.Extent));

    internal sealed record Negation(Formula Operand) : Formula(Extent.Over(Operand.Extent));

    internal sealed record Conjunction(Formula Left, Formula Right) : Formula(Extent.Over(Left.Extent, Right.Extent));

    internal sealed record Disjunction(Formula Left, Formula Right) : Formula(Extent.Over(Left.Extent, Right.Extent));

    internal sealed record Implication(Formula Premise, Formula Conclusion)
        : Formula(Extent.Over(Premise.Extent, Conclusion.Extent));

    /// <summary>The operator always.</summary>
    internal sealed record Invariance(Interval Within, Formula Operand) : Formula(Extent.Over(Operand.Extent));

    /// <summary>The operator eventually.</summary>
    internal sealed record Eventuality(Interval Within, Formula Operand) : Formula(Extent.Over(Operand.Extent));

    /// <summary>The operator until.</summary>
    internal sealed record Succession(Formula Kept, Interval Within, Formula Release)
        : Formula(Extent.Over(Kept.Extent, Release.Extent));
}
