using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What prepare, fit and inspect share: the inputs, and how they are read and prepared.</summary>
internal sealed class RecordingFlags
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "Recordings (CSV, JSON, MAT, NumPy, HDF5, Parquet, ROS bags, xlsx), folders, or - for stdin",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Choice<FitOptions> preset = new(
        "--preset",
        "The kind of model: system to predict measurements; task for a robot, or a motion that loops or pauses; "
        + "guided for a plain reach; paper for the published method",
        ("guided", FitOptions.Guided), ("task", FitOptions.Task), ("paper", FitOptions.Paper),
        ("system", FitOptions.System));

    private readonly Option<string> order = Flags.Text(
        "--order", "1|2", "With system: 2 if the columns are positions whose rates were not measured [default: 1]");

    private readonly Choice<Leaps> leaps = ReadFlags.LeapKinds();

    private readonly Option<string[]> orientation = Flags.Repeated(
        "--orientation", "A,B,C,D", "With task: a quaternion's columns, as w,x,y,z unless their names tell; or none");

    private readonly Option<string[]> angles =
        Flags.Repeated("--angles", "A,B:PERIOD", "With task: columns that repeat after a full turn, or a period");

    private readonly Choice<AngleUnit> angleUnit = new(
        "--angle-unit", "The unit of the --angles",
        ("detect", AngleUnit.Detect), ("rad", AngleUnit.Radians), ("deg", AngleUnit.Degrees));

    private readonly Option<string[]> carry = Flags.Repeated(
        "--carry", "A,B", "With task: columns to replay and not feed back, besides a gripper's; or none");

    private readonly Option<string> gripper = Flags.Text(
        "--gripper", "A,B[:low|high]", "With task: the gripper's columns, and the end at which it is closed");

    private readonly Option<string> weight =
        Flags.Text("--turn-weight", "LENGTH", "With task: the distance that weighs as much as a turn of one radian");

    private readonly Choice<Alignment> align = new(
        "--align", "How a demonstration that ends beside the goal gets there",
        ("bridge", Alignment.Bridge), ("shift", Alignment.Shift));

    private readonly Choice<Scaling> scale = new(
        "--scale", "Measure each axis against its range, for mixed units",
        ("none", Scaling.None), ("axes", Scaling.Axes));

    private readonly Option<string> stride = Flags.Text("--stride", "N", "Keep every Nth sample and the last");
    private readonly Option<string> goal =
        Flags.Text("--goal", "X,Y", "The goal [default: the mean of the ends; a system's equilibrium]");
    private readonly Option<string> interval =
        Flags.Text("--dt", "SECONDS", "The time between samples, if the file has no times or wrong ones");
    private readonly ReadFlags reading = new();

    private readonly Option<bool> strict =
        new("--strict") { Description = "Refuse any guess from the numbers, naming the option to give" };

    public Argument<string[]> Inputs => inputs;

    /// <summary>What was read, and what the reader and preparation decided.</summary>
    public static void Describe(Recording recording, TrainingSet data)
    {
        ValueList<Demonstration> demos = recording.Demonstrations;
        int samples = demos.Sum(demo => demo.States.Count);

        // A system's time keeps the unit of its column, which need not be seconds.
        (string noun, string apart) = data.IsOfSystem() ? ("run", "apart in time") : ("demonstration", "s apart");
        string clock = demos.All(demo => demo.Times.Count > 0)
            ? $"{demos.Sum(demo => demo.Times[^1] - demo.Times[0]) / (samples - demos.Count):G4} {apart}"
            : "without times";
        Notices.Say($"read {Wording.Count(demos.Count, noun)}, {samples} samples {clock}; "
            + $"state columns: {string.Join(", ", data.Columns)}");
        Notices.Say([.. recording.NotesForTool(), .. data.NotesForTool()]);
    }

    public void AddTo(ReadingCommand command)
    {
        command.Trial = Try;
        command.Add(inputs);
        Array.ForEach<Option>(
            [
                preset, order, stride, goal, interval, align, scale, leaps, orientation, angles, angleUnit, gripper,
                carry, weight,
            ],
            command.Add);
        reading.AddTo(command);
        command.Add(strict);
    }

    public (Recording Recording, FitOptions Options) Read(ParseResult parsed, string? output)
    {
        string[] paths = parsed.GetRequiredValue(inputs);
        (ReadOptions forReading, FitOptions options) = Options(parsed);
        Output.Check(output, paths);
        Recording recording = Recordings.Read(paths, forReading, StandardInput.Open).OrExit();
        if (options.Preparation is { HasProgress: false, IsSystem: false })
        {
            // Only now can the goal's dimension be checked.
            _ = parsed.State(goal, recording.Columns.Count);
        }

        return (recording, options);
    }

    public (ReadOptions Reading, FitOptions Fitting) Options(ParseResult parsed)
    {
        IEnumerable<string> Names(Option<string[]> option) =>
            (parsed.GetValue(option) ?? []).SelectMany(names => names.Split(','));
        FitOptions options = preset.Of(parsed);
        PrepareOptions preparation = options.Preparation
            .If(parsed.Number(order, n => n is 1 or 2, "1 or 2"), (settings, n) => settings.WithOrder((int)n))
            .If(parsed.Whole(stride, 1), (settings, n) => settings.WithStride(n))
            .If(parsed.Positive(interval), (settings, seconds) => settings.WithSampleInterval(seconds))
            .If(parsed.State(goal), (settings, given) => settings.WithGoal(given))
            .WithAlignment(align.Of(parsed))
            .WithScaling(scale.Of(parsed))
            .WithLeaps(leaps.Of(parsed))
            .WithOrientation(Names(orientation))
            .WithAngles(Names(angles))
            .WithAngleUnit(angleUnit.Of(parsed))
            .WithCarried(Names(carry))
            .If(parsed.GetValue(gripper), WithGripper)
            .If(parsed.Size(weight), (settings, length) => settings.WithTurnWeight(length));
        if (parsed.GetValue(strict))
        {
            preparation = preparation.WithStrict();
        }

        return (reading.Of(parsed).For(preparation), options.WithPreparation(preparation));
    }

    private Outcome<ValueList<string>> Try(ParseResult parsed)
    {
        (ReadOptions forReading, FitOptions options) = Options(parsed);
        return Remedies.Prepared(parsed.GetRequiredValue(inputs), forReading, options.Preparation);
    }

    /// <summary>A column's own name may have a colon, so only the two words count as an end.</summary>
    private static PrepareOptions WithGripper(PrepareOptions options, string text)
    {
        int colon = text.LastIndexOf(':');
        ClosedEnd end = text[(colon + 1)..].Trim().ToUpperInvariant() switch
        {
            "LOW" when colon >= 0 => ClosedEnd.Low,
            "HIGH" when colon >= 0 => ClosedEnd.High,
            _ => ClosedEnd.Detect,
        };
        return options.WithGripper((end == ClosedEnd.Detect ? text : text[..colon]).Split(','), end);
    }
}
