namespace StableGp;

/// <summary>What a controller is doing.</summary>
public enum ControlStatus
{
    /// <summary>The plan goes on.</summary>
    Moving,

    /// <summary>The robot is too far from the setpoint, so the plan waits and the setpoint yields.</summary>
    Waiting,

    /// <summary>The measurement was not a state (it held NaN, say), so the setpoint brakes within its limits.</summary>
    Braking,

    /// <summary>The setpoint rests at the goal.</summary>
    Done,
}

/// <summary>All that a controller remembers of a run, with its latest answer.</summary>
public sealed record ControllerState
{
    internal ControllerState(State memory, Setpoint setpoint, ControlStatus status) =>
        (Memory, Setpoint, Status) = (memory, setpoint, status);

    /// <summary>Where the robot should be at the next tick.</summary>
    public Setpoint Setpoint { get; }

    /// <summary>What the controller is doing.</summary>
    public ControlStatus Status { get; }

    internal State Memory { get; }
}

/// <summary>
/// Turns a model into a setpoint for every tick of a robot's loop. The setpoints keep the limits, in backward
/// differences and from rest, whatever is measured. It is immutable: what a run remembers goes in and comes out.
/// </summary>
public sealed record Controller
{
    private readonly Envelope envelope;

    private Controller(StableModel model, double rate, MotionLimits limits) =>
        (Model, Rate, Limits, envelope) = (model, rate, limits, new(model, rate, limits));

    /// <summary>The model that it follows.</summary>
    public StableModel Model { get; private init; }

    /// <summary>Ticks a second.</summary>
    public double Rate { get; }

    /// <summary>What it keeps to.</summary>
    public MotionLimits Limits { get; }

    /// <summary>The length of a buffer that holds a run.</summary>
    public int BufferLength => Pilot.Length(Model.Data, envelope);

    /// <summary>
    /// The length of a tick's output: the setpoint, its velocity, the progress and the carried values.
    /// </summary>
    public int OutputLength => (2 * Model.Data.Dimension) + 1 + Model.Data.CarriedColumns.Count;

    /// <summary>Limits of the wrong count, and a goal or demonstration outside the bounds, are problems.</summary>
    public static Outcome<Controller> Create(StableModel model, double rate, MotionLimits limits)
    {
        Require.That(rate, rate is >= 1e-30 and <= 1e30, "a rate from 1e-30 to 1e30", nameof(rate));
        return Envelope.Check(Require.NotNull(model).Data.Space, Require.NotNull(limits)) is { } problem
            ? problem
            : new Controller(model, rate, limits).Checked();
    }

    /// <summary>
    /// The same controller with another goal and the rest of its placement kept. It takes over a run at any tick, and
    /// the limits hold across the change.
    /// </summary>
    public Outcome<Controller> WithGoal(State goal)
    {
        Placement placement = Model.Placement.WithGoal(goal);
        return (Model.Start is { } start ? Model.Place(placement, start) : Model.Place(placement))
            .Then(model => (this with { Model = model }).Checked());
    }

    /// <summary>
    /// A run at rest at the measured state. For a model with progress, one more coordinate sets the progress to begin
    /// at. A start outside the bounds or in an obstacle is a problem.
    /// </summary>
    public Outcome<ControllerState> Start(State measured) => Model.Validate(measured).Then<ControllerState>(_ =>
    {
        State start = Model.Begin(measured);
        if ((Screening.CheckState("the start", start, start.Dimension) ?? Outside("the start", start)
            ?? Placing.CheckStart(Model, Model.Placement, start)) is { } problem)
        {
            return problem;
        }

        // A joint makes the demonstrated turns from the one that it starts in.
        State turns = start.Minus(Model.Data.Space.Aligned(start, Model.Data.Chart.ToUser(Model.ToModel(start))));
        if (Model.Data.Space.Angles.Any(angle => turns[angle.Axis] != 0)
            && Checked(turns) is { IsSuccess: false } shifted)
        {
            return shifted.Problem;
        }

        double[] memory = new double[BufferLength], output = new double[OutputLength];
        Pilot pilot = new(Model, envelope, memory);
        pilot.Begin(start, output);
        return Answer(pilot, memory, output, ControlStatus.Moving);
    });

    /// <summary>The run one tick on. A measurement that is not finite makes it brake.</summary>
    public ControllerState Tick(ControllerState state, State measured)
    {
        double[] memory = Require.NotNull(state).Memory.Span.ToArray(), output = new double[OutputLength];
        ControlStatus status = Tick(memory, Require.NotNull(measured).Span, output);
        return Answer(new(Model, envelope, memory), memory, output, status);
    }

    /// <summary>
    /// Copies a run into a buffer of <see cref="BufferLength"/>, for the tick that does not allocate.
    /// </summary>
    public void CopyTo(ControllerState state, Span<double> buffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(
            Require.NotNull(state).Memory.Dimension, BufferLength, nameof(state));
        ArgumentOutOfRangeException.ThrowIfNotEqual(buffer.Length, BufferLength, nameof(buffer));
        state.Memory.Span.CopyTo(buffer);
    }

    /// <summary>The same tick on a run in a buffer, with no allocation and bounded work.</summary>
    /// <param name="buffer">The run, which is updated.</param>
    /// <param name="measured">The robot's state.</param>
    /// <param name="output">Receives the setpoint, its velocity, the progress and the carried values.</param>
    public ControlStatus Tick(Span<double> buffer, ReadOnlySpan<double> measured, Span<double> output)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(buffer.Length, BufferLength, nameof(buffer));
        ArgumentOutOfRangeException.ThrowIfNotEqual(measured.Length, Model.Data.Dimension, nameof(measured));
        ArgumentOutOfRangeException.ThrowIfNotEqual(output.Length, OutputLength, nameof(output));
        return new Pilot(Model, envelope, buffer).Tick(measured, output);
    }

    /// <summary>
    /// The setpoints for a robot that does as it is told, lazily: from a state until the goal or the options' step
    /// limit. Their disturbance is noise on the measurements. The run also ends if it is stuck between a ball and a
    /// bound.
    /// </summary>
    public IEnumerable<Setpoint> Setpoints(ControllerState state, RunOptions options)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentNullException.ThrowIfNull(options);
        return Ticks();

        IEnumerable<Setpoint> Ticks()
        {
            double[] memory = state.Memory.Span.ToArray(), output = new double[OutputLength];
            (Setpoint last, Setpoint news, Random random) = (state.Setpoint, state.Setpoint, new(options.Seed));
            double patience = 1000 * (Model.Data.TimeStep + (envelope.Window / Rate));
            yield return last;
            for (double waited = 0; !last.IsDone && last.Step < options.MaxSteps && waited < patience;)
            {
                State measured = options.Disturbance > 0
                    ? Shaking.Shake(Model.Data, last.Position, options.Disturbance, random)
                    : last.Position;
                ControlStatus status = Tick(memory, measured.Span, output);
                yield return last = Setpoint(new(Model, envelope, memory), output, status);
                bool isNews = last.Step != news.Step || (status == ControlStatus.Moving && options.Disturbance == 0
                    && Model.Data.Chart.Distance(last.Position, news.Position) > 1e-3 * envelope.Tolerance);
                (news, waited) = isNews ? (last, 0) : (news, waited + (1 / Rate));
            }
        }
    }

    private ControllerState Answer(Pilot pilot, double[] memory, double[] output, ControlStatus status) =>
        new(State.Own(memory), Setpoint(pilot, output, status), status);

    private Setpoint Setpoint(Pilot pilot, ReadOnlySpan<double> output, ControlStatus status)
    {
        int d = Model.Data.Dimension;
        return new(
            pilot.Step, pilot.Ticks / Rate, State.Copy(output[..d]), State.Copy(output.Slice(d, d)), pilot.Corrected)
        {
            Progress = output[2 * d],
            Carried = State.Copy(output[((2 * d) + 1)..]),
            IsDone = status == ControlStatus.Done,
        };
    }

    /// <summary>This, unless the goal or a demonstration, moved by an offset, leaves the bounds.</summary>
    private Outcome<Controller> Checked(State? offset = null)
    {
        State Moved(State state) => offset is null ? state : state.Plus(offset);
        string placed = Model.Placement == Placement.Default ? "" : ", as placed";
        Problem? problem = Outside("the goal", Moved(Model.Data.Chart.Goal)) ?? Model.Data.Paths
            .Where(_ => envelope.IsBounded)
            .SelectMany((path, i) => path.Select(state => Outside($"demonstration {i + 1}{placed}", Moved(state))))
            .FirstOrDefault(found => found is not null);
        return problem is null ? this : problem;
    }

    private Problem? Outside(string name, State state) => (
        from axis in Model.Data.Space.Flat
        where state[axis] < envelope.Lower[axis] || state[axis] > envelope.Upper[axis]
        select new Problem(name, Invariant($"{Model.Data.Columns[axis]} = {state[axis]} is outside the bounds ")
            + Invariant($"{envelope.Lower[axis]}:{envelope.Upper[axis]}"))).FirstOrDefault();
}
