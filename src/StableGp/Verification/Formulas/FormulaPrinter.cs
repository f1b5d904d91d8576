using System.Diagnostics;

namespace StableGp;

/// <summary>How tightly an operator holds its operands, from the loosest.</summary>
internal enum Precedence
{
    Implies,
    Or,
    And,
    Until,
    Prefix,
    Comparison,
    Sum,
    Product,
    Atom,
}

/// <summary>Writes formulas with no more brackets than the parser needs.</summary>
internal static class FormulaPrinter
{
    public static string Print(Formula formula) => Written(formula).Text;

    public static string Print(Term term) => Written(term).Text;

    private static string Symbol(Formula.Relation relation) => relation switch
    {
        Formula.Relation.Less => "<",
        Formula.Relation.AtMost => "<=",
        Formula.Relation.Greater => ">",
        _ => ">=",
    };

    private static Phrase Written(Formula formula) => formula switch
    {
        Formula.Arrived => new("done", Precedence.Atom),
        Formula.Comparison it => new($"{it.Left} {Symbol(it.Holds)} {it.Right}", Precedence.Comparison),
        Formula.Negation it => Prefixed("not", it.Operand),
        Formula.Invariance it => Prefixed($"always{Written(it.Within)}", it.Operand),
        Formula.Eventuality it => Prefixed($"eventually{Written(it.Within)}", it.Operand),
        Formula.Conjunction it => FromLeft(Written(it.Left), "and", Written(it.Right), Precedence.And),
        Formula.Disjunction it => FromLeft(Written(it.Left), "or", Written(it.Right), Precedence.Or),
        Formula.Implication it => FromRight(Written(it.Premise), "implies", Written(it.Conclusion), Precedence.Implies),
        Formula.Succession it =>
            FromRight(Written(it.Kept), $"until{Written(it.Within)}", Written(it.Release), Precedence.Until),
        _ => throw new UnreachableException(),
    };

    private static Phrase Written(Term term) => term switch
    {
        Term.Constant it => new(Invariant($"{it.Value}"), Precedence.Atom),
        Term.Named it => new(FormulaScanner.IsPlainName(it.Name) ? it.Name : Quoted(it.Name), Precedence.Atom),
        Term.Unary { Applied: Term.Function.Abs } it => new($"abs({it.Operand})", Precedence.Atom),
        Term.Unary { Applied: Term.Function.Sqrt } it => new($"sqrt({it.Operand})", Precedence.Atom),
        Term.Unary it => new($"-{Written(it.Operand).AtLeast(Precedence.Atom)}", Precedence.Atom),
        Term.Binary it => it.Applied switch
        {
            Term.Operation.Add => FromLeft(Written(it.Left), "+", Written(it.Right), Precedence.Sum),
            Term.Operation.Subtract => FromLeft(Written(it.Left), "-", Written(it.Right), Precedence.Sum),
            Term.Operation.Multiply => FromLeft(Written(it.Left), "*", Written(it.Right), Precedence.Product),
            Term.Operation.Divide => FromLeft(Written(it.Left), "/", Written(it.Right), Precedence.Product),
            Term.Operation.Min => new($"min({it.Left}, {it.Right})", Precedence.Atom),
            _ => new($"max({it.Left}, {it.Right})", Precedence.Atom),
        },
        _ => throw new UnreachableException(),
    };

    private static string Written(Formula.Interval within) =>
        within == Formula.Interval.Unbounded ? ""
        : double.IsFinite(within.To) ? Invariant($"[{within.From + 0.0},{within.To + 0.0}]")
        : Invariant($"[{within.From},inf]");

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static Phrase Prefixed(string word, Formula operand) =>
        new($"{word} {Written(operand).AtLeast(Precedence.Prefix)}", Precedence.Prefix);

    /// <summary>For an operator that groups from the left, as in (a − b) − c.</summary>
    private static Phrase FromLeft(Phrase left, string word, Phrase right, Precedence level) =>
        new($"{left.AtLeast(level)} {word} {right.AtLeast(level + 1)}", level);

    private static Phrase FromRight(Phrase left, string word, Phrase right, Precedence level) =>
        new($"{left.AtLeast(level + 1)} {word} {right.AtLeast(level)}", level);

    /// <summary>Some text, and the precedence of its outermost operator.</summary>
    private sealed record Phrase(string Text, Precedence Level)
    {
        public string AtLeast(Precedence needed) => Level >= needed ? Text : $"({Text})";
    }
}
