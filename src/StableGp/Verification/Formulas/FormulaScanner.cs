using System.Globalization;
using System.Text;

namespace StableGp;

internal enum TokenKind
{
    /// <summary>Punctuation, an operator or a reserved word.</summary>
    Symbol,
    Name,
    Number,
    End,
}

/// <summary>A piece of a formula's text, and the offset at which it begins. A name is without its quotes.</summary>
internal sealed record Token(TokenKind Kind, string Text, int Offset)
{
    public double Number => double.Parse(Text, CultureInfo.InvariantCulture);

    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;
}

/// <summary>Ends the parse of a formula, at an offset into its text.</summary>
internal sealed class FormulaSyntaxException(int offset, string cause) : Exception(cause)
{
    public int Offset => offset;
}

/// <summary>Cuts the text of a formula into tokens, one at a time.</summary>
internal sealed class FormulaScanner(string text)
{
    private static readonly string[] ReservedWords =
        ["not", "and", "or", "implies", "always", "eventually", "until", "done", "abs", "sqrt", "min", "max"];

    private int at;

    /// <summary>Whether a column's name needs no quotes.</summary>
    public static bool IsPlainName(string name) =>
        name.Length > 0 && BeginsName(name[0]) && name.All(ContinuesName) && !ReservedWords.Contains(name);

    public Token Next()
    {
        Skip(char.IsWhiteSpace);
        int start = at;
        if (at == text.Length)
        {
            return new(TokenKind.End, "", start);
        }

        if (text[at] == '"')
        {
            return QuotedName();
        }

        if (IsDigit(at) || (text[at] == '.' && IsDigit(at + 1)))
        {
            return Number();
        }

        if (BeginsName(text[at]))
        {
            Skip(ContinuesName);
            string word = text[start..at];
            return new(ReservedWords.Contains(word) ? TokenKind.Symbol : TokenKind.Name, word, start);
        }

        bool isPair = (IsAnyOf(at, "<>=!") && IsAnyOf(at + 1, "=")) || char.IsSurrogatePair(text, at);
        at += isPair ? 2 : 1;
        return new(TokenKind.Symbol, text[start..at], start);
    }

    private static bool BeginsName(char c) => char.IsLetter(c) || c == '_';

    private static bool ContinuesName(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';

    private Token Number()
    {
        int start = at;
        Skip(char.IsAsciiDigit);
        if (IsAnyOf(at, "."))
        {
            at++;
            Skip(char.IsAsciiDigit);
        }

        int exponent = IsAnyOf(at + 1, "+-") ? at + 2 : at + 1;
        if (IsAnyOf(at, "eE") && IsDigit(exponent))
        {
            at = exponent;
            Skip(char.IsAsciiDigit);
        }

        Token token = new(TokenKind.Number, text[start..at], start);
        return double.IsFinite(token.Number)
            ? token
            : throw new FormulaSyntaxException(start, "expected a finite number");
    }

    /// <summary>As in CSV, two quotes stand for one.</summary>
    private Token QuotedName()
    {
        int start = at;
        StringBuilder name = new();
        while (true)
        {
            int end = text.IndexOf('"', at + 1);
            if (end < 0)
            {
                throw new FormulaSyntaxException(start, "expected a second \" to end this name");
            }

            name.Append(text.AsSpan((at + 1)..end));
            at = end + 1;
            if (!IsAnyOf(at, "\""))
            {
                return new(TokenKind.Name, name.ToString(), start);
            }

            name.Append('"');
        }
    }

    private bool IsDigit(int offset) => offset < text.Length && char.IsAsciiDigit(text[offset]);

    private bool IsAnyOf(int offset, string characters) => offset < text.Length && characters.Contains(text[offset]);

    private void Skip(Func<char, bool> belongs)
    {
        while (at < text.Length && belongs(text[at]))
        {
            at++;
        }
    }
}
