using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The options of verify that speak of whole runs, with those that it shares with simulate.</summary>
internal sealed class RequirementFlags
{
    /// <summary>Far from overflow, as the sizes of other options are.</summary>
    private const double Farthest = 1e30;

    private readonly Option<string[]> require = Flags.Repeated(
        "--require", "'COLUMN <= NUMBER'",
        "A bound, by <= or >=, on speed or a column of simulate, for every row of every run; may be repeated");

    private readonly Option<string> box = Flags.Text(
        "--starts-in", "LO:HI,LO:HI",
        "The box that runs start in: a range for each position column [default: the box of the demonstrations' "
        + "starts, which for one is a point]");

    private readonly Option<string> turn = Flags.Text(
        "--starts-turned", "DEGREES",
        "Turn them by up to this from the first demonstration's start [default: as far as the others are]");

    private readonly Option<string> count = Flags.Text(
        "--runs", "N", $"The runs for each requirement, half of them random [default: {VerifyOptions.Default.Runs}]");

    private readonly RunFlags runFlags = new("Check the controller's setpoints at this rate, not the model's steps");
    private readonly Option[] shared;

    public RequirementFlags(Command command)
    {
        Array.ForEach<Option>([require, box, turn, count], command.Add);
        int before = command.Options.Count;
        runFlags.AddTo(command);
        shared = [.. command.Options.Skip(before)];
    }

    public int? RunCount(ParseResult parsed) => parsed.Whole(count, 1, 1_000_000);

    public StableModel Placed(ParseResult parsed, StableModel model)
    {
        Placement placement = runFlags.Of(parsed, model).Placement;
        return placement == model.Placement ? model : model.Place(placement).OrExit();
    }

    /// <summary>Null if no option speaks of runs. If some do and none is a requirement, runs must arrive.</summary>
    public Requirements? Of(ParseResult parsed, string path, StableModel model, StableModel placed)
    {
        Runs runs = new(runFlags.Of(parsed, model), RunOptions.Default);
        (double? rate, MotionLimits limits) = (runs.Rate, runs.Limits);
        Requirement[] items =
            [.. (parsed.GetValue(require) ?? []).Select(text => Requirement.Parse(text, model.Data, rate is not null))];
        bool hasLimits = rate is not null || limits != MotionLimits.None;
        if (items.Length == 0 && !hasLimits && !Given(parsed, [box, turn, count]).Any())
        {
            return null;
        }

        StartRegion starts = Region(parsed, placed);
        runs.SayNotes();
        string[] simulate = ["stablegp", "simulate", path, .. Given(parsed, shared).SelectMany(Words)];
        return new(items.Length > 0 ? items : [Requirement.Arrival], starts, runs, simulate);
    }

    private static IEnumerable<OptionResult> Given(ParseResult parsed, Option[] options) =>
        options.Select(parsed.GetResult).OfType<OptionResult>().Where(result => !result.Implicit);

    private static IEnumerable<string> Words(OptionResult given) => given.Tokens.Count == 0
        ? [given.Option.Name]
        : given.Tokens.SelectMany(token => new[] { given.Option.Name, token.Value });

    private StartRegion Region(ParseResult parsed, StableModel placed)
    {
        TrainingSet data = placed.Data;
        double? degrees = parsed.Number(turn, x => x is >= 0 and <= 180, "an angle from 0 to 180");
        if (degrees is not null && data.Positions.Count == data.Dimension)
        {
            string columns = string.Join(", ", data.Columns);
            throw new UsageException($"{turn.Name}: the model has no orientation or angle; its columns are {columns}");
        }

        StartRegion around = StartRegion.Around(placed);
        StartRegion region = parsed.GetValue(box) is { } text ? Box(text, data) : around;
        if (degrees is not null && data.Orientations.Count == 0 && region.Low.Dimension == data.Dimension)
        {
            throw new UsageException($"{turn.Name}: give {box.Name} a range for each position, and none for an angle");
        }

        return region.WithAngle(degrees ?? around.Degrees);
    }

    private StartRegion Box(string text, TrainingSet data)
    {
        int[] flat = [.. Columns.Flat(data)];
        string Names(IEnumerable<int> axes) => string.Join(", ", axes.Select(axis => data.Columns[axis]));
        bool isMixed = data.Positions.Count > 0 && data.Positions.Count < flat.Length;
        string expected = isMixed ? $"{Names(flat)}, or of {Names(data.Positions)}" : Names(flat);
        UsageException Refusal(string cause) => new($"{box.Name}: {cause}; give a range LO:HI for each of {expected}");

        (double Low, double High) Range(string range)
        {
            if (range.Split(':').Select(Flags.Number).ToArray() is not [double low, double high]
                || Math.Max(-low, high) > Farthest)
            {
                throw Refusal($"'{range}' is not a range of two numbers within ±{Farthest:g}");
            }

            return low <= high ? (low, high) : throw Refusal($"the range '{range}' is empty");
        }

        (double Low, double High)[] ranges = [.. text.Split(',').Select(Range)];
        if (ranges.Length != flat.Length && ranges.Length != data.Positions.Count)
        {
            throw Refusal($"got {Wording.Count(ranges.Length, "range")}");
        }

        return StartRegion.Box(
            State.From(ranges.Select(range => range.Low)), State.From(ranges.Select(range => range.High)));
    }
}
