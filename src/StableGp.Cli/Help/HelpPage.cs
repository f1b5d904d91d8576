using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text;

namespace StableGp.Cli;

/// <summary>Prints a command's help: examples with the options that most runs need, or with all of them.</summary>
internal sealed class HelpPage(bool showsAll) : SynchronousCommandLineAction
{
    private const int Width = 100, NameWidth = 40;

    /// <summary>Asking for help excuses a missing argument.</summary>
    public override bool ClearsParseErrors => true;

    public static Option Short() => new HelpOption { Action = new HelpPage(showsAll: false) };

    public static Option Whole() => new HelpOption("--help-all") { Action = new HelpPage(showsAll: true) };

    public override int Invoke(ParseResult parseResult)
    {
        Output.Text(null, Of(parseResult.CommandResult.Command));
        return Exit.Done;
    }

    private static string NameOf(Option option)
    {
        string names = string.Join(", ", option.Aliases.Append(option.Name));
        return option.HelpName is { } value ? $"{names} {value}" : names;
    }

    private static void AddSection(StringBuilder page, string title, (string Name, string? Text)[] rows)
    {
        if (rows.Length > 0)
        {
            page.Append('\n').Append(title).Append(":\n");
            int indent = Math.Min(NameWidth, rows.Max(row => row.Name.Length) + 4);
            Array.ForEach(rows, row => AddRow(page, row.Name, row.Text ?? "", indent));
        }
    }

    /// <summary>A name, and beside it a text that is wrapped between words.</summary>
    private static void AddRow(StringBuilder page, string name, string text, int indent)
    {
        string line = $"  {name} ".PadRight(indent - 1);
        foreach (string word in text.Split(' '))
        {
            if (line.Length + 1 + word.Length > Width)
            {
                page.Append(line).Append('\n');
                line = new(' ', indent - 1);
            }

            line += $" {word}";
        }

        page.Append(line).Append('\n');
    }

    private string Of(Command command)
    {
        bool isRoot = command.Subcommands.Count > 0;
        string name = isRoot ? "stablegp COMMAND" : $"stablegp {command.Name}";
        string arguments = string.Concat(command.Arguments.Select(argument =>
            $" {argument.Name}{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}"));
        StringBuilder page = new($"{command.Description}\n\nUsage:   {name}{arguments} [options]\n");
        page.Append("Example: stablegp ").AppendJoin("\n         stablegp ", HelpTopics.Examples(command.Name));
        page.Append('\n');
        static string? FirstLine(Command one) => one.Description?.Split('\n')[0];
        AddSection(page, "Commands", [.. command.Subcommands.Select(one => (one.Name, FirstLine(one)))]);
        AddSection(page, "Arguments", [.. command.Arguments.Select(one => (one.Name, one.Description))]);

        Option[] all = isRoot ? [] : [.. command.Options];
        string[] usual = HelpTopics.UsualFlags(command.Name).Split(' ');
        Option[] shown = showsAll ? all : [.. all.Where(option => usual.Contains(option.Name))];
        foreach ((string title, string flags) in HelpTopics.Groups)
        {
            IEnumerable<Option> options = flags.Split(' ').SelectMany(flag => shown.Where(one => one.Name == flag));
            AddSection(page, title, [.. options.Select(option => (NameOf(option), option.Description))]);
        }

        if (isRoot)
        {
            page.Append("\nEach command has --help and --help-all. --version prints the version.\n");
        }
        else if (shown.Length < all.Length)
        {
            page.Append('\n').Append($"--help-all shows {all.Length - shown.Length} more options.").Append('\n');
        }

        return page.ToString();
    }
}
