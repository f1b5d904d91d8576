namespace StableGp;

/// <summary>
/// Reads a formula by precedence climbing. A bracket may hold a term or a formula, so both are read alike, and each
/// operator then checks that it has operands of its kind. Nothing is read twice.
/// </summary>
internal sealed class FormulaParser
{
    private const int LongestQuote = 40;

    private readonly FormulaScanner scanner;
    private Token next;
    private int openBrackets, openOperators;

    private FormulaParser(string text)
    {
        scanner = new(text);
        next = scanner.Next();
    }

    /// <summary>Parses a formula whose text begins at this line and column of its file.</summary>
    public static Outcome<Formula> Parse(string text, int line, int column)
    {
        try
        {
            FormulaParser parser = new(text);
            Formula formula = parser.AsFormula(parser.Expression(Precedence.Implies));
            return parser.next.Kind == TokenKind.End
                ? formula
                : throw parser.Expected("and, or, until, implies or the end");
        }
        catch (FormulaSyntaxException error)
        {
            ReadOnlySpan<char> before = text.AsSpan(0, error.Offset);
            int lineStart = before.LastIndexOf('\n') + 1;
            column = (lineStart == 0 ? column : 1) + error.Offset - lineStart;
            return new Problem(Invariant($"line {line + before.Count('\n')}, column {column}"), error.Message);
        }
    }

    private static Precedence? InfixLevel(Token token) => token.Kind != TokenKind.Symbol ? null : token.Text switch
    {
        "implies" => Precedence.Implies,
        "or" => Precedence.Or,
        "and" => Precedence.And,
        "until" => Precedence.Until,
        "<" or "<=" or ">" or ">=" or "==" or "!=" => Precedence.Comparison,
        "+" or "-" => Precedence.Sum,
        "*" or "/" => Precedence.Product,
        _ => null,
    };

    private static Formula Comparison(Term left, string symbol, Term right) => symbol switch
    {
        "<" => new Formula.Comparison(left, Formula.Relation.Less, right),
        "<=" => new Formula.Comparison(left, Formula.Relation.AtMost, right),
        ">" => new Formula.Comparison(left, Formula.Relation.Greater, right),
        ">=" => new Formula.Comparison(left, Formula.Relation.AtLeast, right),
        "==" => new Formula.Conjunction(Comparison(left, "<=", right), Comparison(left, ">=", right)),
        _ => new Formula.Disjunction(Comparison(left, "<", right), Comparison(left, ">", right)),
    };

    private static Term AsTerm(Parsed parsed) =>
        parsed.Term ?? throw new FormulaSyntaxException(parsed.Offset, "expected a term, but found a formula");

    /// <summary>
    /// Demands a formula. A term would have been one if a comparison had followed it, so the error asks for a
    /// comparison.
    /// </summary>
    private Formula AsFormula(Parsed parsed) => parsed.Formula ?? throw Expected("a comparison, such as <= or >");

    /// <summary>Reads for as long as the operators bind at least as tightly as the given precedence.</summary>
    private Parsed Expression(Precedence loosest)
    {
        Parsed left = Operand().Allowed();
        while (InfixLevel(next) is Precedence level && level >= loosest)
        {
            left = level switch
            {
                < Precedence.Comparison => new(left.Offset, Connected(AsFormula(left), level), null),
                Precedence.Comparison => new(left.Offset, Compared(AsTerm(left)), null),
                _ => new Parsed(left.Offset, null, Calculated(AsTerm(left), level)),
            };
            left = left.Allowed();
        }

        return left;
    }

    /// <summary>The operand of an operator that has just been read.</summary>
    private Parsed Inner(Precedence loosest)
    {
        Parsed inner = ++openOperators > Extent.MostDepth ? throw TooDeep() : Expression(loosest);
        openOperators--;
        return inner;
    }

    private Formula Connected(Formula left, Precedence level)
    {
        Take();
        return level switch
        {
            Precedence.Implies => new Formula.Implication(left, AsFormula(Inner(level))),
            Precedence.Or => new Formula.Disjunction(left, AsFormula(Inner(level + 1))),
            Precedence.And => new Formula.Conjunction(left, AsFormula(Inner(level + 1))),
            _ => new Formula.Succession(left, Interval(), AsFormula(Inner(level))),
        };
    }

    /// <summary>A chain such as a &lt; b &lt; c says a &lt; b and b &lt; c.</summary>
    private Formula Compared(Term left)
    {
        Formula? chain = null;
        while (InfixLevel(next) == Precedence.Comparison && chain?.Extent.Excess is null)
        {
            string symbol = Take().Text;
            Term right = AsTerm(Inner(Precedence.Sum));
            Formula link = Comparison(left, symbol, right);
            (chain, left) = (chain is null ? link : new Formula.Conjunction(chain, link), right);
        }

        return chain!;
    }

    private Term.Binary Calculated(Term left, Precedence level)
    {
        Term.Operation operation = Take().Text switch
        {
            "+" => Term.Operation.Add,
            "-" => Term.Operation.Subtract,
            "*" => Term.Operation.Multiply,
            _ => Term.Operation.Divide,
        };
        return new(operation, left, AsTerm(Inner(level + 1)));
    }

    private Parsed Operand()
    {
        int offset = next.Offset;
        if (TryTake("("))
        {
            Parsed inside = ++openBrackets > Extent.MostDepth ? throw TooDeep() : Expression(Precedence.Implies);
            openBrackets--;
            Expect(")");
            return inside with { Offset = offset };
        }

        return PrefixedFormula() is { } formula ? new(offset, formula, null) : new(offset, null, SimpleTerm());
    }

    private Formula? PrefixedFormula() =>
        TryTake("done") ? Formula.Done
        : TryTake("not") ? new Formula.Negation(AsFormula(Inner(Precedence.Prefix)))
        : TryTake("always") ? new Formula.Invariance(Interval(), AsFormula(Inner(Precedence.Prefix)))
        : TryTake("eventually") ? new Formula.Eventuality(Interval(), AsFormula(Inner(Precedence.Prefix)))
        : null;

    private Term SimpleTerm() =>
        next.Kind == TokenKind.Number ? new Term.Constant(Take().Number)
        : next.Kind == TokenKind.Name ? new Term.Named(Take().Text)
        : TryTake("-") ? Term.Negated(AsTerm(Inner(Precedence.Atom)))
        : TryTake("+") ? AsTerm(Inner(Precedence.Atom))
        : TryTake("abs") ? Applied(Term.Function.Abs)
        : TryTake("sqrt") ? Applied(Term.Function.Sqrt)
        : TryTake("min") ? Folded(Term.Operation.Min)
        : TryTake("max") ? Folded(Term.Operation.Max)
        : throw Expected("a column, a number or '('");

    private Term.Unary Applied(Term.Function function)
    {
        Expect("(");
        Term operand = AsTerm(Inner(Precedence.Sum));
        Expect(")");
        return new(function, operand);
    }

    /// <summary>The least or greatest of two or more terms.</summary>
    private Term Folded(Term.Operation operation)
    {
        Expect("(");
        Parsed all = Inner(Precedence.Sum);
        Expect(",");
        do
        {
            Term both = new Term.Binary(operation, AsTerm(all), AsTerm(Inner(Precedence.Sum)));
            all = (all with { Term = both }).Allowed();
        }
        while (TryTake(","));
        Expect(")");
        return AsTerm(all);
    }

    private Formula.Interval Interval()
    {
        if (!TryTake("["))
        {
            return Formula.Interval.Unbounded;
        }

        double from = next.Kind == TokenKind.Number ? Take().Number : throw Expected("seconds, at least 0");
        if (!TryTake(":"))
        {
            Expect(",");
        }

        double to = next switch
        {
            { Kind: TokenKind.Name, Text: "inf" } => double.PositiveInfinity,
            { Kind: TokenKind.Number } when next.Number >= from => next.Number,
            _ => throw Expected(Invariant($"seconds, at least {from}, or inf")),
        };
        Take();
        Expect("]");
        return new(from, to);
    }

    private Token Take()
    {
        Token taken = next;
        next = scanner.Next();
        return taken;
    }

    private bool TryTake(string symbol)
    {
        bool isNext = next.Is(symbol);
        if (isNext)
        {
            Take();
        }

        return isNext;
    }

    private void Expect(string symbol)
    {
        if (!TryTake(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    private FormulaSyntaxException Expected(string what)
    {
        string quoted = next.Text.Length > LongestQuote ? $"{next.Text[..LongestQuote]}…" : next.Text;
        string found = next.Kind == TokenKind.End ? "the end" : $"'{Wording.OneLine(quoted)}'";
        return new(next.Offset, $"expected {what}, but found {found}");
    }

    private FormulaSyntaxException TooDeep() => new(next.Offset, Extent.TooDeep);

    /// <summary>Either a formula or a term, and the offset at which it begins.</summary>
    private sealed record Parsed(int Offset, Formula? Formula, Term? Term)
    {
        public Parsed Allowed() => (Formula?.Extent ?? Term!.Extent).Excess is { } limit
            ? throw new FormulaSyntaxException(Offset, limit)
            : this;
    }
}
