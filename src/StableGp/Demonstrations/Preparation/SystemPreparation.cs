using System.Globalization;

namespace StableGp;

/// <summary>
/// Prepares the measurements of a system. Its true states and its equilibrium are known only once its field is, so this
/// learns the field too.
/// </summary>
internal static class SystemPreparation
{
    /// <summary>Beyond the data by this many of its standard deviations, an equilibrium is a guess.</summary>
    private const double FarBeyond = 1;

    /// <summary>The runs of a recording, with missing cells as NaN and time from each run's first sample.</summary>
    public static Outcome<Readings[]> Runs(Recording recording, PrepareOptions options)
    {
        // Screening knows no missing cells, so it sees zeros there.
        Demonstration Filled(Demonstration demo) => new(
            demo.States.Map(state => State.From(state.Select(x => double.IsNaN(x) ? 0 : x))),
            options.SampleInterval is null ? demo.Times : new([]));
        Recording filled = recording with { Demonstrations = new(recording.Demonstrations.Select(Filled)) };
        if (DataChecks.Check(filled, "run") is { } problem)
        {
            return problem;
        }

        bool isTimed = Clock.IsTimed(recording, options);
        return recording.Demonstrations
            .Select(demo => new Readings(new(Clock.Times(demo, options, isTimed)), demo.States)).ToArray();
    }

    public static Outcome<TrainingSet> Prepare(
        Recording recording, PrepareOptions options, Findings findings, FitContext context)
    {
        findings.Guesses.AddRange(recording.Provenance?.Guesses ?? new([]));
        if (recording.Provenance is { Rates: [_, ..] rates } && options.Order == 1)
        {
            findings.Notes.Add($"warning: reading left out {string.Join(", ", rates)}, but a system's rates are part "
                + "of its state; read the file with ReadOptions.System");
        }

        if (options.IsStrict && findings.Guesses.Count > 0)
        {
            return Guess.Forbidden(findings.Guesses);
        }

        return SystemChecks.Check(options) ?? Runs(recording, options).Then(runs =>
        {
            int[] moving = Moving(runs, recording.Columns, findings.Notes);
            ValueList<string> columns = new(moving.Select(column => recording.Columns[column]));
            return moving is []
                ? new Problem("", "nothing moves: each column is constant in each run")
                : SystemChecks.CheckSize([.. moving.Select(recording.InFile)], options.Order)
                    ?? Prepare([.. runs.Select(run => run.Columns(moving))], columns, options, findings.Notes, context);
        });
    }

    private static Outcome<TrainingSet> Prepare(
        Readings[] runs, ValueList<string> columns, PrepareOptions options, List<Message> notes, FitContext context)
    {
        State? goal = options is { Order: 2, Goal: { } position } && position.Dimension == columns.Count
            ? State.Own([.. position, .. new double[columns.Count]])
            : options.Goal;
        Problem? problem =
            SystemChecks.Check(runs, columns, options) ?? CheckGoal(goal, columns.Count, options.Order);
        if (problem is not null)
        {
            return problem;
        }

        if (new Identifier(options.Order, options.Noise.Deviation, goal).Identify(runs, context) is not { } found)
        {
            return new Problem("", "no system fits these runs: they are too short or too irregular to be predicted");
        }

        bool isExact = options.Noise == Noise.None;
        SystemPaths paths = SystemPaths.Of(runs, found, options.Stride, isExact);
        if (paths.States is [])
        {
            return new Problem("", Message.Of($"no run is as long as one time step; give a smaller {Option.Stride}"));
        }

        ValueList<string> names =
            options.Order == 2 ? new([.. columns, .. columns.Select(name => $"{name}_rate")]) : columns;
        Describe(found, names, options, notes);
        string stride = Wording.Count(paths.Stride, "sample interval");
        notes.Add(Invariant($"time step {paths.TimeStep:G6}, which is {stride}"));
        if (isExact && !paths.AreRecorded)
        {
            notes.Add("warning: the samples are not evenly spaced, so the steps pass through estimated states");
        }

        Outcome<TrainingSet> set =
            TrainingSet.Of(paths.States, new(Space.Plain(names.Count), found.Axes), Box.Around(paths.States).Diagonal);
        if (!set.IsSuccess)
        {
            Message remedy = Message.Of($"; measurements that are rounded or noisy need {Option.NoiseLearn}");
            return isExact ? new Problem(set.Problem.Place, set.Problem.CauseMessage + remedy) : set.Problem;
        }

        return set.Value with
        {
            Columns = names,
            TimeStep = paths.TimeStep,
            NoteMessages = new(notes),
            IsSmoothed = !(isExact && paths.AreRecorded),
            System = found.System,
        };
    }

    /// <summary>A column that is constant in each run is a setting, such as a dose or a weight, and no state.</summary>
    private static int[] Moving(Readings[] runs, ValueList<string> columns, List<Message> notes)
    {
        ILookup<bool, int> moves = Enumerable.Range(0, columns.Count)
            .ToLookup(column => runs.Any(run => SystemChecks.Range(run.Column(column)) > 0));
        if (moves[false].Any())
        {
            string constants = string.Join(", ", moves[false].Select(column => columns[column]));
            notes.Add($"left out {constants}: constant in each run");
        }

        return [.. moves[true]];
    }

    private static Problem? CheckGoal(State? goal, int width, int order) => goal is null ? null
        : DataChecks.CheckState("the goal", goal, order * width)
            ?? (goal.Skip(width).Any(rate => rate != 0) ? new("the goal", "the rates at rest are zero") : null);

    private static void Describe(Identified found, ValueList<string> names, PrepareOptions options, List<Message> notes)
    {
        string List(IEnumerable<double> values, string format) => string.Join(", ", names.Zip(
            values, (name, value) => $"{name} {value.ToString(format, CultureInfo.InvariantCulture)}"));
        if (options.Goal is null && !found.IsEquilibriumForced)
        {
            notes.Add($"found the equilibrium at {List(found.Axes.Goal, "g5")}");
        }

        if (options.Noise == Noise.Learned)
        {
            notes.Add($"found sensor noise of deviation {List(found.System.SensorNoise(found.Axes.Scale), "g2")}");
        }

        Box box = Box.Around([.. found.Runs.Select(run => run.States)]);
        if (found.IsEquilibriumForced)
        {
            notes.Add(Message.Of($"warning: the runs lead to no equilibrium, so the model rests at the mean of their "
                + $"ends, {List(found.Axes.Goal, "g5")}; give the true one with {Option.Goal}"));
        }
        else if (options.Goal is null && (box.Low.Max() > FarBeyond || box.High.Min() < -FarBeyond))
        {
            notes.Add(Message.Of($"warning: that equilibrium is far beyond the data; check it, or give {Option.Goal}"));
        }
    }
}
