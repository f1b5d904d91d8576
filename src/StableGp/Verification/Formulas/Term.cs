namespace StableGp;

/// <summary>
/// A number that a run has at each row: a column, a constant, or arithmetic on them. Comparing two terms gives a
/// <see cref="Formula"/>: <c>Term.Column("z") &gt;= 0.02</c>.
/// </summary>
public abstract partial record Term
{
    private protected Term(Extent extent) => Extent = extent;

    internal enum Operation
    {
        Add,
        Subtract,
        Multiply,
        Divide,
        Min,
        Max,
    }

    internal enum Function
    {
        Negate,
        Abs,
        Sqrt,
    }

    internal Extent Extent { get; }

    /// <summary>The sum.</summary>
    public static Term operator +(Term left, Term right) => Combine(Operation.Add, left, right);

    /// <summary>The difference.</summary>
    public static Term operator -(Term left, Term right) => Combine(Operation.Subtract, left, right);

    /// <summary>The product.</summary>
    public static Term operator *(Term left, Term right) => Combine(Operation.Multiply, left, right);

    /// <summary>The quotient.</summary>
    public static Term operator /(Term left, Term right) => Combine(Operation.Divide, left, right);

    /// <summary>The opposite.</summary>
    public static Term operator -(Term term) => Allowed(Negated(Require.NotNull(term)));

    /// <summary>The formula that the left is less than the right.</summary>
    public static Formula operator <(Term left, Term right) => Formula.Compare(left, Formula.Relation.Less, right);

    /// <summary>The formula that the left is at most the right.</summary>
    public static Formula operator <=(Term left, Term right) => Formula.Compare(left, Formula.Relation.AtMost, right);

    /// <summary>The formula that the left is greater than the right.</summary>
    public static Formula operator >(Term left, Term right) => Formula.Compare(left, Formula.Relation.Greater, right);

    /// <summary>The formula that the left is at least the right.</summary>
    public static Formula operator >=(Term left, Term right) => Formula.Compare(left, Formula.Relation.AtLeast, right);

    /// <summary>A column of the tool's <c>simulate</c>, or <c>speed</c>; or a column of a recorded table.</summary>
    public static Term Column(string name) => new Named(Require.NotNull(name));

    /// <summary>A finite constant.</summary>
    public static Term Number(double value) =>
        new Constant(Require.That(value, double.IsFinite(value), "a finite number", nameof(value)));

    /// <summary>The absolute value.</summary>
    public static Term Abs(Term term) => Allowed(new Unary(Function.Abs, Require.NotNull(term)));

    /// <summary>The square root. The root of a negative number breaks the formula.</summary>
    public static Term Sqrt(Term term) => Allowed(new Unary(Function.Sqrt, Require.NotNull(term)));

    /// <summary>The lesser of two terms.</summary>
    public static Term Min(Term left, Term right) => Combine(Operation.Min, left, right);

    /// <summary>The greater of two terms.</summary>
    public static Term Max(Term left, Term right) => Combine(Operation.Max, left, right);

    /// <summary>The term as it is written in a formula.</summary>
    public sealed override string ToString() => FormulaPrinter.Print(this);

    /// <summary>The opposite of a constant is a constant, since both are written alike.</summary>
    internal static Term Negated(Term term) =>
        term is Constant constant ? new Constant(-constant.Value) : new Unary(Function.Negate, term);

    /// <summary>The term itself and all that are inside it, from left to right.</summary>
    internal IEnumerable<Term> Parts() => this switch
    {
        Unary unary => [this, .. unary.Operand.Parts()],
        Binary binary => [this, .. binary.Left.Parts(), .. binary.Right.Parts()],
        _ => [this],
    };

    private static Term Combine(Operation operation, Term left, Term right) =>
        Allowed(new Binary(operation, Require.NotNull(left), Require.NotNull(right)));

    private static Term Allowed(Term term) => term.Extent.Allow(term);

    internal sealed record Constant(double Value) : Term(Extent.Over());

    internal sealed record Named(string Name) : Term(Extent.Over());

    internal sealed record Unary(Function Applied, Term Operand) : Term(Extent.Over(Operand.Extent));

    internal sealed record Binary(Operation Applied, Term Left, Term Right)
        : Term(Extent.Over(Left.Extent, Right.Extent));
}
