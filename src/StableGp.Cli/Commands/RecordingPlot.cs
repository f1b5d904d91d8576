using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What plot does when it is given recordings instead of models.</summary>
internal sealed class RecordingPlot
{
    private const int MostIgnored = 12, MostNamed = 60;

    private readonly ReadFlags reading = new();
    private readonly Choice<Leaps> leaps = ReadFlags.LeapKinds();
    private readonly Option[] own;

    private readonly Choice<PrepareOptions> preset = new(
        "--preset", "How a recording is read",
        ("guided", PrepareOptions.Default), ("task", PrepareOptions.Task), ("paper", PrepareOptions.Default),
        ("system", PrepareOptions.System));

    public RecordingPlot(ReadingCommand command, Argument<string[]> files)
    {
        int before = command.Options.Count;
        command.Add(preset);
        command.Add(leaps);
        reading.AddTo(command);
        own = [.. command.Options.Skip(before)];
        command.Trial = parsed => Try(parsed, parsed.GetRequiredValue(files));
    }

    /// <summary>What a figure's title calls some files and folders.</summary>
    public static string FileNames(string[] paths) =>
        Wording.List(paths.Select(path => Path.GetFileName(path.TrimEnd('/'))));

    /// <summary>Draws the figure and returns true, unless the first path is a model file.</summary>
    public bool TryDraw(ParseResult parsed, string[] paths, Option<string> output)
    {
        bool isModel = InputKind.IsModel(paths[0]);
        bool IsStray(OptionResult given) => given.Option != output && own.Contains(given.Option) == isModel;
        if (InputKind.Given(parsed).FirstOrDefault(IsStray) is { } stray)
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

    /// <summary>How to read the runs that a model predicts. Only these other options apply then.</summary>
    public ReadOptions Reading(ParseResult parsed, params Option[] others) =>
        InputKind.Given(parsed).Select(given => given.Option).Except([.. own, .. others]).FirstOrDefault() is { } stray
            ? throw new UsageException($"{stray.Name} does not apply to the prediction of a recording")
            : reading.Of(parsed);

    private Outcome<ValueList<string>> Try(ParseResult parsed, string[] paths) =>
        FileIdentity.Of(paths[0]) is not null && InputKind.IsModel(paths[0])
            ? PredictCommand.Try(paths[0], paths[1..], reading.Of(parsed))
            : Remedies.Prepared(paths, reading.Of(parsed), preset.Of(parsed).WithLeaps(leaps.Of(parsed)));

    private void Draw(ParseResult parsed, string[] paths, string figure)
    {
        PrepareOptions preparation = preset.Of(parsed).WithLeaps(leaps.Of(parsed));
        List<(string, double[])>? ignored = null;
        List<string> leftOut = [];
        void Observe(Source source)
        {
            ColumnPlan? plan = source.Inventory.Plan;
            ignored ??= plan is null ? [] : Ignored(plan);
            leftOut.AddRange(plan?.All.Where(IsLeftOut).Select(column => column.Label) ?? []);
            leftOut.AddRange(source.Inventory.Unread().Select(unread => unread.Name));
        }

        ReadOptions options = reading.Of(parsed).For(preparation) with { Observer = Observe };
        Recording read = Recordings.Read(paths, options, StandardInput.Open).OrExit();

        // A recording that screening refuses is the one most worth looking at.
        Outcome<Recording> screened = read.Screen(preparation);
        Recording used = screened.IsSuccess ? screened.Value : read;
        string[] notes = screened.IsSuccess
            ? used.NotesForTool()
            : [$"warning: fit would refuse this: {screened.Problem.ForTool()}", .. read.NotesForTool()];
        int[][] rests = !preparation.IsSystem && Recordings.Rests(read, preparation) is { IsSuccess: true } found
            ? found.Value
            : [];
        string title = $"{FileNames(paths)}: "
            + $"{Wording.Count(used.Demonstrations.Count, preparation.IsSystem ? "run" : "demonstration")} in "
            + Wording.Count(used.Columns.Count, "dimension");
        IEnumerable<string> lines = [.. Named([.. leftOut.Distinct()]), .. notes];
        Output.Text(figure, new RecordingFigure(read, used, rests).Draw(title, ignored ?? [], lines));
        Notices.Say(notes);
        Output.SayWritten(figure);
    }

    private static string[] Named(string[] leftOut)
    {
        string more = leftOut.Length > MostNamed ? $" and {leftOut.Length - MostNamed} more" : "";
        return leftOut is [] ? [] : [$"left out: {string.Join(", ", leftOut.Take(MostNamed))}{more}"];
    }

    private static bool IsLeftOut(Column column) =>
        column.Role is not (Role.State or Role.Time or Role.Interval or Role.Demo) && LeftOut.IsMeant(column);

    // What a format itself marks as unused may be costly to read, and is only named.
    private static List<(string, double[])> Ignored(ColumnPlan plan) => [.. plan.All
        .Where(column => column.Role is Role.Derivative or Role.Orientation or Role.Gripper
            || (column.Role == Role.Unused && column.Channel.Role is null))
        .Where(column => plan.Rows.Take(100).Any(row => double.IsFinite(column[row]))).Take(MostIgnored)
        .Select(column => (column.Label, Array.ConvertAll(plan.Rows, row => column[row])))];
}
