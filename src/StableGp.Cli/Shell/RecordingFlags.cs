using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What prepare and fit share: the inputs, and how they are read and prepared.</summary>
internal sealed class RecordingFlags
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "Recordings: CSV, MAT or NumPy files, folders of them, or - for standard input",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Choice<FitOptions> preset = new(
        "--preset", "The recipe", ("guided", FitOptions.Guided), ("paper", FitOptions.Paper));

    private readonly Choice<Alignment> align = new(
        "--align", "How a demonstration that ends beside the goal gets there",
        ("bridge", Alignment.Bridge), ("shift", Alignment.Shift));

    private readonly Choice<Scaling> scale = new(
        "--scale", "Measure each axis against its range, for mixed units",
        ("none", Scaling.None), ("axes", Scaling.Axes));

    private readonly Option<string> stride = Flags.Text("--stride", "N", "Keep every Nth sample and the last");
    private readonly Option<string> goal = Flags.Text("--goal", "X,Y", "The goal [default: the mean of the ends]");
    private readonly Option<string> interval =
        Flags.Text("--dt", "SECONDS", "The time between recorded samples, in place of the file's");
    private readonly ReadFlags reading = new();

    /// <summary>What was read, and what the reader and preparation decided.</summary>
    public static void Describe(Recording recording, TrainingSet data)
    {
        ValueList<Demonstration> demos = recording.Demonstrations;
        int samples = demos.Sum(demo => demo.States.Count);
        string clock = demos.All(demo => demo.Times.Count > 0)
            ? $"{demos.Sum(demo => demo.Times[^1] - demo.Times[0]) / (samples - demos.Count):G4} s apart"
            : "without times";
        Notices.Say($"read {Wording.Count(demos.Count, "demonstration")}, {samples} samples {clock}; "
            + $"state columns: {string.Join(", ", recording.Columns)}");
        Notices.Say([.. recording.Notes, .. data.Notes]);
    }

    public void AddTo(Command command)
    {
        command.Add(inputs);
        Array.ForEach<Option>([preset, stride, goal, interval, align, scale], command.Add);
        reading.AddTo(command);
    }

    public (Recording Recording, FitOptions Options) Read(ParseResult parsed, string? output)
    {
        string[] paths = parsed.GetRequiredValue(inputs);
        if (paths.FirstOrDefault(path => path is ['-', _, ..] && !Path.Exists(path)) is { } mistyped)
        {
            throw new UsageException(
                $"unknown option '{mistyped}'; see `stablegp {parsed.CommandResult.Command.Name} --help`");
        }

        FitOptions options = preset.Of(parsed);
        PrepareOptions preparation = options.Preparation
            .If(parsed.Whole(stride, 1), (settings, n) => settings.WithStride(n))
            .If(parsed.Positive(interval), (settings, seconds) => settings.WithSampleInterval(seconds))
            .WithAlignment(align.Of(parsed))
            .WithScaling(scale.Of(parsed));
        Output.Check(output, paths);
        Recording recording = Recordings.Read(paths, reading.Of(parsed), Console.OpenStandardInput).OrExit();
        State? given = parsed.State(goal, recording.Columns.Count);
        return (recording, options.WithPreparation(given is null ? preparation : preparation.WithGoal(given)));
    }
}
