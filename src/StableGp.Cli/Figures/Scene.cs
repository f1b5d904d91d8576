using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The quantity that a figure shows behind or beside the paths.</summary>
internal enum Backdrop
{
    Lyapunov,
    Variance,
}

/// <summary>A point of a demonstration or a run, with all that can be drawn of it.</summary>
internal sealed record Dot(double Time, State State, double Progress, State Carried, double Value, bool Corrected)
{
    /// <summary>The key pose that the run meets here, if any.</summary>
    public KeyPose? Key { get; init; }

    /// <summary>With an arm, its joint values; null on a demonstration.</summary>
    public State? Joints { get; init; }

    /// <summary>Whether its run breaks a requirement here.</summary>
    public bool Breaks { get; init; }
}

/// <summary>What there is to draw of one model.</summary>
internal sealed class Scene
{
    private const int LongestRun = 2000, MostReplays = 30, MostDots = 600;

    /// <summary>The ticks in each step of the model when a run is drawn round obstacles and no rate is given.</summary>
    private const int TicksPerStep = 20;

    private readonly PredictiveVariance? variance;
    private readonly Formula[] requirements;

    /// <summary>
    /// The demonstrated states where <see cref="Model"/> puts them, in which to look up the progress of a place.
    /// </summary>
    private readonly (State State, double Progress)[] landmarks;

    public Scene(string title, Runs runs, State[] starts, Backdrop backdrop, params Formula[] requirements)
    {
        this.requirements = requirements;
        TrainingSet data = runs.Model.Data;
        string kind = runs.Model.Lyapunov == LyapunovFamily.Nonparametric ? "nonparametric" : $"{runs.Model.Lyapunov}";
        Title = $"{title}: {(data.HasProgress ? "task preset" : $"{kind} V")}";
        (Limits, IsChanged) = (runs.Limits, runs.Options.Disturbance > 0 || runs.Placement != Placement.Default);
        State[] own = [.. runs.Starts().Take(MostReplays)];
        Model = runs.For(starts.Concat(own).First());
        variance = backdrop == Backdrop.Variance ? PredictiveVariance.Of(Model) : null;
        Shown = Demonstrations(runs.Model);
        landmarks = [.. Demonstrations(Model).SelectMany(path => path).Select(dot => (dot.State, dot.Progress))];

        int longest = Math.Max(LongestRun, 2 * Shown.Max(path => path.Length));
        bool needsRate = runs.Rate is null && runs.Placement.Obstacles.Count > 0;
        runs = runs with
        {
            Options = requirements.Length > 0 ? runs.Options : runs.Options.WithMaxSteps(longest),
            Specification = needsRate ? runs.Specification.WithRate(TicksPerStep / data.TimeStep) : runs.Specification,
        };
        Specification = runs.Specification;
        Ticks = Limits == MotionLimits.None && Specification.Arm is null
            ? []
            : [.. runs.Moments(starts.Concat(own).First(), 0).Select(moment => moment.Setpoint)];
        Replays = [.. own.Select((start, i) => Run(runs, start, i))];

        // The last steps of a run would only heap markers on the goal, but a requirement needs the whole run.
        Runs visible =
            requirements.Length > 0 ? runs : runs with { Options = runs.Options.WithStopRadius(2e-3 * data.Diagonal) };
        bool isPlain = !IsChanged && Ticks.Length == 0;
        Strays =
            [.. (starts.Length == 0 && isPlain ? StartsBeside(data) : starts).Select((x, i) => Run(visible, x, i))];
    }

    public string Title { get; }

    /// <summary>The model, as it is placed for the first run.</summary>
    public StableModel Model { get; }

    public TrainingSet Data => Model.Data;

    /// <summary>The demonstrations where they were shown.</summary>
    public Dot[][] Shown { get; }

    /// <summary>Runs from the demonstrations' starts.</summary>
    public Dot[][] Replays { get; }

    /// <summary>The run whose ticks are drawn against the limits.</summary>
    public Dot[] FirstRun => Ticks.Length > 0 && Strays.Length > 0 ? Strays[0] : Replays[0];

    /// <summary>Runs from starts that were not demonstrated.</summary>
    public Dot[][] Strays { get; }

    /// <summary>What the runs are made from.</summary>
    public RunSpecification Specification { get; }

    public MotionLimits Limits { get; }

    /// <summary>Every setpoint of the first run, if there are limits to draw it against.</summary>
    public Setpoint[] Ticks { get; }

    /// <summary>Whether the runs are shaken or placed.</summary>
    public bool IsChanged { get; }

    public bool ShowsVariance => variance is not null;

    public string FieldName => ShowsVariance ? AxisNames.Of("std. deviation") : AxisNames.Cost("√V");

    /// <summary>Where the drawn runs switch their gripper.</summary>
    public IEnumerable<Dot> KeyPoses() =>
        Replays.Concat(Strays).SelectMany(run => run.Where(dot => dot.Key is not null));

    /// <summary>Each stretch of a drawn run that breaks a requirement.</summary>
    public IEnumerable<Dot[]> Breaches() =>
        from run in Replays.Concat(Strays)
        from first in Enumerable.Range(0, run.Length)
        where run[first].Breaks && (first == 0 || !run[first - 1].Breaks)
        select run.Skip(first).TakeWhile(dot => dot.Breaks).ToArray();

    /// <summary>
    /// The backdrop's value at a state. A model with progress takes the progress of the nearest demonstrated state.
    /// </summary>
    public double Field(State state) =>
        Math.Sqrt(variance?.At(Full(state)).Take(state.Dimension).Sum() ?? Model.Value(Full(state)));

    public double Field(Dot dot) => Math.Sqrt(variance?.At(dot.State.At(dot.Progress, Data)).Sum() ?? dot.Value);

    public State Next(State state) => Model.Step(Full(state)).Next;

    /// <summary>The range of one coordinate: the data, the starts, and as much of the runs as stays near.</summary>
    public (double Low, double High) Range(int axis)
    {
        IEnumerable<Dot[]> placed = IsChanged ? Replays : [];
        int place = Data.Positions.ToList().IndexOf(axis);
        double[] values =
        [
            .. Shown.Concat(placed).SelectMany(path => path).Concat(Strays.Select(run => run[0]))
                .Select(dot => dot.State[axis]),
            Data.Goal[axis],
            .. Model.Placement.Obstacles.Where(_ => place >= 0)
                .SelectMany(ball => new[] { ball.Centre[place] - ball.Radius, ball.Centre[place] + ball.Radius }),
        ];
        (double low, double high) = (values.Min(), values.Max());
        double[] runs = [low, high, .. Strays.SelectMany(run => run).Select(dot => dot.State[axis])];
        return (Math.Max(runs.Min(), low - (high - low)), Math.Min(runs.Max(), high + (high - low)));
    }

    /// <summary>The via-points as states. A position alone has zeros on the other axes.</summary>
    public IEnumerable<State> ViaPoints() => Model.Placement.ViaPoints.Select(via =>
        via.Point.Dimension == Data.Dimension ? via.Point : AtPosition(via.Point));

    public State AtPosition(State position) => State.From(Enumerable.Range(0, Data.Dimension)
        .Select(axis => Data.Positions.ToList().IndexOf(axis) is >= 0 and int place ? position[place] : 0));

    private static Dot[][] Demonstrations(StableModel model)
    {
        (TrainingSet data, ValueList<ValueList<double>> progress) = (model.Data, model.Data.Progress);
        return [.. data.Demonstrations.Select((path, k) => path.Select((state, i) =>
        {
            double at = data.HasProgress ? progress[k][i] : 0;
            State carried = data.Carried.ElementAtOrDefault(k)?[i] ?? State.Of();
            return new Dot(i * data.TimeStep, state, at, carried, model.Value(state.At(at, data)), false);
        }).ToArray())];
    }

    /// <summary>
    /// The dots of a run. The first dot at or after each key pose of the nearest demonstration is marked.
    /// </summary>
    private Dot[] Run(Runs runs, State start, int index)
    {
        StableModel model = runs.For(start);
        Dot[] dots = Dots(runs, start, index);
        int At(KeyPose key) => Array.FindIndex(dots, dot => dot.Progress >= key.Progress);
        double Miss(ValueList<KeyPose> keys) =>
            keys.Where(key => At(key) > 0).Select(key => key.Pose.DistanceTo(dots[At(key)].State)).Sum();
        foreach (KeyPose key in model.KeyPoses().MinBy(Miss)!.Where(key => At(key) > 0))
        {
            dots[At(key)] = dots[At(key)] with { Key = key };
        }

        return dots;
    }

    /// <summary>
    /// The dots of a run. Of a controller's ticks only some are kept, with all at which a breach begins or ends.
    /// </summary>
    private Dot[] Dots(Runs runs, State start, int index)
    {
        Moment[] moments = [.. runs.Moments(start, index)];
        bool[] breaks = new bool[moments.Length];
        foreach (Formula formula in requirements)
        {
            foreach ((int first, int last) in formula.Failures(runs.Conditions, runs.Model, moments).OrExit())
            {
                Array.Fill(breaks, true, first, last - first + 1);
            }
        }

        int stride = runs.Rate is null ? 1 : 1 + (moments.Length / MostDots);
        bool IsKept(int i) =>
            i % stride == 0 || i == moments.Length - 1 || breaks[i] != breaks[i - 1] || breaks[i] != breaks[i + 1];
        return [.. Enumerable.Range(0, moments.Length).Where(IsKept).Select(i =>
        {
            (Moment moment, Setpoint told) = (moments[i], moments[i].Setpoint);
            bool isCorrected = runs.Rate is null && told.Corrected;
            return new Dot(told.Time, moment.Position, told.Progress, told.Carried, moment.Value, isCorrected)
            {
                Breaks = breaks[i],
                Joints = moment.Joints,
            };
        })];
    }

    /// <summary>Three starts: a demonstration's, moved by a sixth of the data's range along one axis.</summary>
    private static IEnumerable<State> StartsBeside(TrainingSet data)
    {
        (ValueList<StateList> paths, int[] axes) = (data.Demonstrations, [.. Columns.Flat(data)]);
        return Enumerable.Range(0, axes.Length == 0 ? 0 : 3).Select(k =>
        {
            int axis = axes[k % axes.Length];
            double[] values = [.. paths.SelectMany(path => path).Select(state => state[axis])];
            double offset = (k == 2 ? -1 : 1) * (values.Max() - values.Min()) / 6;
            return State.From(paths[k * paths.Count / 3][0].Select((x, i) => i == axis ? x + offset : x));
        });
    }

    private State Full(State state) =>
        Data.HasProgress ? state.At(landmarks.MinBy(mark => mark.State.DistanceTo(state)).Progress, Data) : state;
}
