namespace StableGp;

/// <summary>
/// For most robots, use a <see cref="Controller"/>. This is for one with a trajectory generator of its own, and keeps
/// no limits: <see cref="Next"/> takes a measurement and returns the run a whole step on, with the setpoint to go to.
/// </summary>
public sealed record LiveRun
{
    /// <summary>A robot this many diagonals off the step that it was given has been pushed.</summary>
    private const double Pushed = 0.04;

    /// <summary>So has one whose small misses have raised V by this share of its first value.</summary>
    private const double Drifted = 0.2;

    /// <summary>
    /// This many diagonals from the goal the plan finishes by itself, so that noise cannot keep it going.
    /// </summary>
    private const double Ending = 0.02;

    /// <summary>Noise is the mean distance from the step over so many steps, and reaches so many times that.</summary>
    private const double NoiseSteps = 20, NoiseBand = 4;

    /// <summary>A robot whose miss grows by this factor in a step is being pushed further.</summary>
    private const double Growing = 1.25;

    private readonly StableModel model;

    private LiveRun(StableModel model, State start)
    {
        (this.model, Plan, Memory) = (model, model.Step(start), model.Data.Signals.Forgotten());
        (FirstValue, LeastValue, Measured) = (Plan.Value, Plan.Value, start);
        Setpoint = new(0, 0, model.Data.Space.WithoutProgress(start), State.Zero(model.Data.Dimension), false);
    }

    /// <summary>Where the robot should be one time step after the last measurement.</summary>
    public Setpoint Setpoint { get; private init; }

    /// <summary>The latest step of the model, between full states.</summary>
    private Transition Plan { get; init; }

    /// <summary>
    /// Whether the setpoint stops short of that step's end: on the way back from a push, or round a ball.
    /// </summary>
    private bool IsOnTheWay { get; init; }

    /// <summary>The latest measurement.</summary>
    private State Measured { get; init; }

    /// <summary>Its distance from the setpoint that it answered.</summary>
    private double Miss { get; init; }

    private double Noise { get; init; }

    /// <summary>Of the carried columns.</summary>
    private State Memory { get; init; }

    private double FirstValue { get; }

    private double LeastValue { get; init; }

    /// <summary>
    /// The first step. For a model with progress, one more coordinate sets the progress to begin at.
    /// </summary>
    public static LiveRun Start(StableModel model, State measured)
    {
        (model, State start) = Simulation.Begun(Require.NotNull(model), measured);
        return new LiveRun(model, start).Send(model.Data.Space.WithoutProgress(start), double.PositiveInfinity);
    }

    /// <summary>
    /// The next step, from the measured state. With progress, a robot that is held or slow holds the run back, and one
    /// that was pushed is first led back to where it left. Once done, the setpoint stays at the goal.
    /// </summary>
    public LiveRun Next(State measured)
    {
        (TrainingSet data, Chart chart) = (model.Data, model.Data.Chart);
        State at = model.Near(measured, Setpoint.Position);
        State planned = Setpoint.Position;
        double miss = chart.Distance(at, planned);
        if (IsOnTheWay)
        {
            // An arm that sags misses every setpoint alike, and would draw them ever further from the path.
            double lost = chart.Distance(at, Plan.Next) - chart.Distance(planned, Plan.Next);
            return Send(at, miss > Growing * Miss ? data.LongestStep : Math.Max(data.LongestStep, lost));
        }

        if (model.Remaining(Plan.Next) <= Ending * data.Diagonal)
        {
            return StepFrom(data.Space.WithProgress(planned, Plan.NextProgress), planned);
        }

        if (!data.HasProgress)
        {
            return StepFrom(at, at);
        }

        // Being held or slow leaves a robot on its step. What takes it off that is noise, or a push.
        double aside = Locating.Beside(chart, at.Span, Measured.Span, planned.Span).Distance;
        if (!(aside <= Pushed * data.Diagonal))
        {
            return Send(at, data.LongestStep);
        }

        // Only the miss beyond the noise counts. Otherwise noise would shuffle the run between demonstrations.
        double noise = Noise + ((aside - Noise) / Math.Min(Setpoint.Step, NoiseSteps));
        double band = NoiseBand * noise;
        State believed = miss > band ? data.Space.Moved(at, band / miss, data.Space.Difference(planned, at)) : planned;
        LiveRun next = (this with { Noise = noise }).StepFrom(model.Measured(Plan.From, Plan.Next, believed), at);
        return next.Plan.Value > LeastValue + (Drifted * FirstValue) ? Send(at, data.LongestStep) : next;
    }

    private LiveRun StepFrom(State from, State at) =>
        (this with { Plan = model.Step(from) }).Send(at, double.PositiveInfinity);

    /// <summary>Sets the setpoint towards the end of the planned step, but no further than a stride.</summary>
    private LiveRun Send(State at, double stride)
    {
        (TrainingSet data, Space space) = (model.Data, model.Data.Space);
        double[] end = [.. Plan.Next];
        bool arrives = model.Settle(end);
        space.Align(end, Setpoint.Position.Span);
        State target = State.Copy(end.AsSpan(0, space.Dimension));
        State next = Space.Changed(target, to => data.Chart.Obstacles?.Detour(at.Span, to));
        double distance = data.Chart.Distance(next, at);
        if (distance > stride)
        {
            next = space.Moved(at, stride / distance, space.Difference(next, at));
            next = Space.Changed(next, state => data.Chart.Obstacles?.Expel(state));
        }

        bool isDone = arrives && next == target;
        double progress = isDone ? 1
            : Math.Max(Setpoint.Progress, space.HasProgress ? Plan.NextProgress : 1 - (Plan.NextValue / FirstValue));
        State memory = model.Recall(Memory, State.Own(end), progress);
        int step = Setpoint.Step + 1;
        State velocity = space.Difference(next, at).Times(1 / data.TimeStep);
        return this with
        {
            IsOnTheWay = next != target,
            LeastValue = Math.Min(LeastValue, Plan.Value),
            Measured = at,
            Miss = data.Chart.Distance(at, Setpoint.Position),
            Memory = memory,
            Setpoint = new(step, step * data.TimeStep, next, velocity, Plan.Corrected)
            {
                Progress = progress,
                Carried = model.Carried(memory),
                IsDone = isDone,
            },
        };
    }
}
