using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What plot does when it is given recordings instead of models.</summary>
internal sealed class RecordingPlot
{
    private const int MostIgnored = 12;

    private readonly ReadFlags reading = new();
    private readonly Choice<Leaps> leaps = ReadFlags.LeapKinds();
    private readonly Option[] own;

    private readonly Choice<bool> isTask = new(
        "--preset", "How a recording is read", ("guided", false), ("task", true), ("paper", false));

    public RecordingPlot(Command command)
    {
        int before = command.Options.Count;
        command.Add(isTask);
        command.Add(leaps);
        reading.AddTo(command);
        own = [.. command.Options.Skip(before)];
    }

    /// <summary>Draws the figure and returns true, unless the first path is a model file.</summary>
    public bool TryDraw(ParseResult parsed, string[] paths, Option<string> output)
    {
        bool isModel = IsModel(paths[0]);
        if (parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(given =>
            !given.Implicit && given.Option != output && own.Contains(given.Option) == isModel) is { } stray)
        {
            throw new UsageException(
                $"{stray.Option.Name} does not apply to {paths[0]}, which is a {(isModel ? "model" : "recording")}");
        }

        if (!isModel)
        {
            Draw(parsed, paths, parsed.GetRequiredValue(output));
        }

        return !isModel;
    }

    private void Draw(ParseResult parsed, string[] paths, string figure)
    {
        (ReadOptions start, PrepareOptions preparation) =
            isTask.Of(parsed) ? (ReadOptions.Task, PrepareOptions.Task) : (ReadOptions.Default, PrepareOptions.Default);
        List<(string, double[])>? ignored = null;
        ReadOptions options = reading.Of(parsed, start) with { Observer = plan => ignored ??= Ignored(plan) };
        Recording read = Recordings.Read(paths, options, StandardInput.Open).OrExit();

        // A recording that screening refuses is the one most worth looking at.
        Outcome<Recording> screened = read.Screen(preparation.WithLeaps(leaps.Of(parsed)));
        Recording used = screened.IsSuccess ? screened.Value : read;
        string[] notes = screened.IsSuccess
            ? [.. used.Notes]
            : [$"warning: fit would refuse this: {screened.Problem}", .. read.Notes];
        string title = $"{Wording.List(paths.Select(path => Path.GetFileName(path.TrimEnd('/'))))}: "
            + $"{Wording.Count(used.Demonstrations.Count, "demonstration")} in "
            + Wording.Count(used.Columns.Count, "dimension");
        Output.Text(figure, new RecordingFigure(read, used).Draw(title, ignored ?? [], notes));
        Notices.Say(notes);
        Output.SayWritten(figure);
    }

    // A model file is JSON, which no recording is. A named pipe cannot be looked into and read as well.
    private static bool IsModel(string path)
    {
        if (path == "-")
        {
            return ModelInput.IsOnStandardInput();
        }

        if (Directory.Exists(path))
        {
            return false;
        }

        if (Path.GetExtension(path) == ".json" || FileIdentity.Of(path) is null)
        {
            return true;
        }

        using StreamReader text = new(InputException.Catch(path, () => InputBytes.Open(path)).OrExit());
        char[] start = new char[256];
        return start.AsSpan(0, text.Read(start)).TrimStart() is ['{', ..];
    }

    // What a format itself marks as unused may be costly to read, and is only named in the notes.
    private static List<(string, double[])> Ignored(ColumnPlan plan) => [.. plan.All
        .Where(column => column.Role is Role.Derivative or Role.Orientation or Role.Gripper
            || (column.Role == Role.Unused && column.Channel.Role is null))
        .Where(column => plan.Rows.Take(100).Any(row => double.IsFinite(column[row]))).Take(MostIgnored)
        .Select(column => (column.Label, Array.ConvertAll(plan.Rows, row => column[row])))];
}
