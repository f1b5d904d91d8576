using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>A formula that every run must keep.</summary>
/// <param name="Name">What reports call it.</param>
/// <param name="Formula">What it says.</param>
/// <param name="Place">Where it was given, for messages: an option, or a file and line.</param>
internal sealed record Requirement(string Name, Formula Formula, string Place)
{
    /// <summary>
    /// The requirement that every run arrives, which all others imply. Its search looks for the longest run.
    /// </summary>
    public static Requirement Arrival { get; } = new("every run arrives", Formula.Eventually(Formula.Done), "");

    public static Option<string[]> Flag(string description) => Flags.Repeated("--require", "FORMULA", description);

    /// <summary>Reads the value of --require. A plain bound on one of these columns needs no quotes.</summary>
    public static Requirement Parse(string text, IEnumerable<string> columns)
    {
        const string Place = "--require";
        int at = Math.Max(
            text.LastIndexOf("<=", StringComparison.Ordinal), text.LastIndexOf(">=", StringComparison.Ordinal));
        if (at > 0 && text[..at].Trim() is var name && columns.Contains(name)
            && text[(at + 2)..].Trim() is var number && Flags.Number(number) is double bound)
        {
            Term column = Term.Column(name);
            return new($"{name} {text[at]}= {number}", text[at] == '<' ? column <= bound : column >= bound, Place);
        }

        return new(Wording.OneLine(text.Trim()), Placed(Formula.Parse(text), Place), Place);
    }

    /// <summary>
    /// The value of an outcome. A problem ends the command, and is reported at the place of the formula's text.
    /// </summary>
    public static T Placed<T>(Outcome<T> outcome, string place)
        where T : notnull => outcome.IsSuccess
        ? outcome.Value
        : throw new UsageException($"{place}{(outcome.Problem.Place == "" ? ":" : ",")} {outcome.Problem.ForTool()}");

    /// <summary>
    /// The requirement for these runs. It ends the command if they lack a column that the formula reads.
    /// </summary>
    public Requirement Fitted(Runs runs) =>
        this with { Formula = Placed(Formula.Fitted(runs.Conditions, runs.Model), Place) };
}
