using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The options that say where the runs of verify start.</summary>
internal sealed class StartFlags
{
    /// <summary>The largest coordinate of a box. Like the sizes of other options, it is far from overflow.</summary>
    private const double Farthest = 1e30;

    private readonly Option<string> from = Flags.Text(
        "--from", "X,Y", "The start: a state, a position alone, or the joints of a --robot; its numbers may be ranges");

    private readonly Option<string> box = Flags.Text(
        "--starts-in", "LO:HI,LO:HI",
        "The box that runs start in: a range for each position column, or for each joint of a --robot "
        + "[default: the box around the recorded starts]");

    private readonly Option<string> turn = Flags.Text(
        "--starts-turned", "DEGREES",
        "Turn each start by up to this from the first recorded one [default: as far as the other recorded starts]");

    public Option[] All => [from, box, turn];

    /// <summary>Whether one of two options gives a single start, and the other a region of starts.</summary>
    public static bool AreAlternatives(Option first, Option second) => (first.Name, second.Name)
        is ("--from", "--starts-in" or "--starts-turned") or ("--starts-in" or "--starts-turned", "--from");

    /// <summary>The conditions of these runs, with the starts that the options give.</summary>
    public RunConditions Of(ParseResult parsed, Runs runs)
    {
        bool hasRegion = parsed.GetValue(box) is not null || parsed.GetValue(turn) is not null;
        if (Start(parsed, runs) is not { } start)
        {
            return hasRegion ? runs.Conditions.WithStarts(Region(parsed, runs)!) : runs.Conditions;
        }

        return hasRegion
            ? throw new UsageException($"{from.Name} gives the start, so leave out {box.Name} and {turn.Name}")
            : runs.Conditions.WithStart(start);
    }

    /// <summary>The region of starts; null if one start is given instead.</summary>
    public StartRegion? Region(ParseResult parsed, Runs runs)
    {
        if (parsed.GetValue(from) is not null)
        {
            return null;
        }

        TrainingSet data = runs.Model.Data;
        double? degrees = parsed.Number(turn, x => x is >= 0 and <= 180, "an angle from 0 to 180");
        if (degrees is not null && data.Positions.Count == data.Dimension)
        {
            string columns = string.Join(", ", data.Columns);
            throw new UsageException($"{turn.Name}: the model has no orientation or angle; its columns are {columns}");
        }

        StartRegion around = StartRegion.Around(runs.Placed());
        int joints = runs.Specification.JointColumns.Count;
        StartRegion region = parsed.GetValue(box) is { } text ? Box(text, data, joints) : around;
        if (joints > 0 && region.Low.Dimension == joints)
        {
            return degrees is null ? region : throw new UsageException($"{turn.Name}: the joints decide the turn");
        }

        if (degrees is not null && data.Orientations.Count == 0 && region.Low.Dimension == data.Dimension)
        {
            throw new UsageException($"{turn.Name}: give {box.Name} a range for each position, and none for an angle");
        }

        return region.WithAngle(degrees ?? around.Degrees);
    }

    private State? Start(ParseResult parsed, Runs runs)
    {
        (TrainingSet data, int joints) = (runs.Model.Data, runs.Specification.JointColumns.Count);
        if (joints > 0)
        {
            State? given = parsed.State(from, joints, Math.Min(joints, data.Positions.Count));
            return given?.Dimension == joints
                ? runs.Specification.Place(runs.Specification.WarnedOfPose(given)).Then<State>(_ => given).OrExit()
                : given;
        }

        int positions = data.Positions.Count > 0 ? data.Positions.Count : data.Dimension;
        State? start = parsed.State(from, data.Dimension, positions);
        return start?.Dimension == data.Dimension && runs.Model.Fault(start) is { } fault
            ? throw new UsageException($"{from.Name}: {fault}")
            : start;
    }

    private StartRegion Box(string text, TrainingSet data, int joints)
    {
        int[] flat = [.. Columns.Flat(data)];
        string Names(IEnumerable<int> axes) => string.Join(", ", axes.Select(axis => data.Columns[axis]));
        bool isMixed = data.Positions.Count > 0 && data.Positions.Count < flat.Length;
        string expected = isMixed ? $"{Names(flat)}, or of {Names(data.Positions)}" : Names(flat);
        expected += joints > 0 ? $", or of the {joints} joints" : "";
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
        if (ranges.Length != flat.Length && ranges.Length != data.Positions.Count && ranges.Length != joints)
        {
            throw Refusal($"got {Wording.Count(ranges.Length, "range")}");
        }

        return StartRegion.Box(
            State.From(ranges.Select(range => range.Low)), State.From(ranges.Select(range => range.High)));
    }
}
