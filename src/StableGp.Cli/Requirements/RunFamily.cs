using System.CommandLine;

namespace StableGp.Cli;

/// <summary>
/// All the runs that the options of verify describe: from each start, with each number of each range.
/// </summary>
internal sealed class RunFamily
{
    private readonly StableModel model;
    private readonly string path;
    private readonly RangedOptions options;

    /// <summary>Options that are refused at the middle of the ranges, or at their ends, end the command.</summary>
    /// <param name="model">The model, as it was loaded.</param>
    /// <param name="path">Its file.</param>
    /// <param name="given">The given options. Only those that <see cref="Options"/> lists are used.</param>
    public RunFamily(StableModel model, string path, IEnumerable<GivenOption> given)
    {
        HashSet<string> names = [.. Options().Select(option => option.Name)];
        (this.model, this.path) = (model, path);
        options = new(given.Where(one => names.Contains(one.Option.Name)));
        (Middle, Starts) = Read(options.Middle, (flags, parsed, runs) => (runs, flags.Starts.Region(parsed, runs)));
        State[] points = HasRanges ? [options.Middle, options.Low, options.High] : [options.Middle];
        Array.ForEach(points, point => ConditionsAt(point));
        IsAskedFor = HasRanges || Middle.Rate is not null || Middle.Limits != MotionLimits.None
            || options.At(options.Middle).Any(IsOfStarts);
    }

    /// <summary>The runs at the middle of each range.</summary>
    public Runs Middle { get; }

    /// <summary>The region in which the runs start; null if --from gives the start.</summary>
    public StartRegion? Starts { get; }

    public bool HasRanges => options.Low.Dimension > 0;

    /// <summary>Whether the options ask for runs, and do not only place the model.</summary>
    public bool IsAskedFor { get; }

    /// <summary>The options that have a range, as they were given.</summary>
    public string Ranges => options.Text;

    public RunConditions Conditions => HasRanges
        ? RunConditions.Default.WithRanges(options.Low, options.High, (_, point) => RunOrRefusal(point))
        : ConditionsAt(options.Middle);

    /// <summary>Where every run ends; null if that depends on a range.</summary>
    public State? Goal()
    {
        State GoalAt(State point) => Read(point, (_, _, runs) => runs.Placed().Data.Goal);
        State goal = GoalAt(options.Low);
        return goal.DistanceTo(GoalAt(options.High)) <= 1e-9 * model.Data.Diagonal ? goal : null;
    }

    /// <summary>A new set of the options that say what is run.</summary>
    public static IEnumerable<Option> Options() => new Parts().Command.Options;

    /// <summary>The command that prints the run of a witness.</summary>
    public string Replay(State start, State point)
    {
        IEnumerable<string> ofRun = options.At(point).Where(one => !IsOfStarts(one)).SelectMany(one => one.Words);
        string[] words = ["stablegp", "simulate", path, .. ofRun, "--from", string.Join(',', start)];
        return string.Join(' ', words.Select(Quoted));
    }

    private static bool IsOfStarts(GivenOption given) => new StartFlags().All.Any(one => one.Name == given.Option.Name);

    private static string Quoted(string word)
    {
        if (word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-+_.,:=@/".Contains(c)))
        {
            return word;
        }

        return OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", @"'\''")}'";
    }

    private RunConditions ConditionsAt(State point) =>
        Read(point, (flags, parsed, runs) => flags.Starts.Of(parsed, runs));

    /// <summary>
    /// The conditions at a point of the ranges. A point that simulate would refuse counts as one run that does not
    /// arrive, and does not end the command.
    /// </summary>
    private RunConditions RunOrRefusal(State point)
    {
        try
        {
            return ConditionsAt(point);
        }
        catch (UsageException refusal)
        {
            return ConditionsAt(options.Middle).WithSimulator((_, _) => new Problem("", refusal.Message));
        }
    }

    /// <summary>
    /// Parses the options at a point of the ranges. Each call makes its own options, since threads call it at once.
    /// </summary>
    private T Read<T>(State point, Func<Parts, ParseResult, Runs, T> read)
    {
        Parts flags = new();
        ParseResult parsed = GivenOption.Parse(flags.Command, options.At(point).SelectMany(given => given.Words), "");
        return read(flags, parsed, flags.Simulation.Of(parsed, model, RunOptions.Default));
    }

    private sealed class Parts
    {
        public Parts()
        {
            Array.ForEach(Starts.All, Command.Add);
            Simulation.AddTo(Command);
        }

        public Command Command { get; } = new("verify");

        public StartFlags Starts { get; } = new();

        public SimulationFlags Simulation { get; } =
            new("Check the controller's setpoints at this rate, not the model's steps");
    }
}
