namespace StableGp;

/// <summary>
/// Turns a model into a setpoint for every tick of a robot's loop. The setpoints keep the limits, in backward
/// differences and from rest, whatever is measured. It is immutable: what a run remembers goes in and comes out.
/// </summary>
public sealed record Controller
{
    /// <summary>A disturbed simulation ends when it has been at one step for the time of so many.</summary>
    private const double MostWaiting = 1000;

    private Controller(Setting setting) => Setting = setting;

    /// <summary>The model that it follows.</summary>
    public StableModel Model => Setting.Model;

    /// <summary>Ticks a second.</summary>
    public double Rate => Setting.Tempo.Rate;

    /// <summary>What it keeps to.</summary>
    public MotionLimits Limits => Setting.Limits;

    /// <summary>Where the rate or the limits may not mean what they seem to, one line each. Show them to the user.</summary>
    public ValueList<string> Notes => Limits.NotesFor(Model);

    /// <summary>The length of a buffer that holds a run.</summary>
    public int BufferLength => Setting.Layout.Length;

    /// <summary>
    /// The length of a tick's output: the setpoint, its velocity, the progress and the carried values.
    /// </summary>
    public int OutputLength => (2 * Model.Data.Dimension) + 1 + Model.Data.CarriedColumns.Count;

    internal Setting Setting { get; }

    /// <summary>Limits of the wrong count, and a goal or demonstration outside the bounds, are problems.</summary>
    public static Outcome<Controller> Create(StableModel model, double rate, MotionLimits limits)
    {
        Require.That(rate, rate is >= 1e-30 and <= 1e30, "a rate from 1e-30 to 1e30", nameof(rate));
        return Envelope.Check(Require.NotNull(model).Data, Require.NotNull(limits)) is { } problem
            ? problem
            : new Controller(Setting.Of(model, rate, limits)).Checked();
    }

    /// <summary>
    /// The same controller with another goal and the rest of its placement kept. It takes over a run at any tick, and
    /// the limits hold across the change.
    /// </summary>
    public Outcome<Controller> WithGoal(State goal)
    {
        bool isEndMoved = Model.Placement.KeyPlaces.Any(place => place.Key == KeyPose.End);
        return With(isEndMoved ? Model.Placement.WithKeyPose(KeyPose.End, goal) : Model.Placement.WithGoal(goal), null);
    }

    /// <summary>The same with a key pose moved, as by <see cref="Placement.WithKeyPose(int, State, double)"/>.</summary>
    /// <param name="run">Any state of the run that it will take over, for the demonstration that this follows.</param>
    /// <param name="key">The key pose's number. Once the setpoint is too near to stop, it is met where it was.</param>
    /// <param name="place">A state, or a position alone.</param>
    /// <param name="degrees">The turn from the demonstrated pose, about z or in the plane.</param>
    public Outcome<Controller> WithKeyPose(ControllerState run, int key, State place, double degrees)
    {
        double[] memory = Copy(Require.NotNull(run));
        int demo = new RunMemory(Setting.Layout, memory).Heading.Step.Demonstration;
        return With(Model.Placement.WithKeyPose(key, place, degrees), demo);
    }

    /// <summary>
    /// A run at rest at the measured state. For a model with progress, one more coordinate sets the progress to begin
    /// at. A start outside the bounds or in an obstacle is a problem. If there is no way to the goal, the run is
    /// <see cref="ControlStatus.Blocked"/> from the start.
    /// </summary>
    public Outcome<ControllerState> Start(State measured) => Model.Validate(measured).Then<ControllerState>(_ =>
    {
        State start = Model.Begin(measured);
        if ((Screening.CheckState("the start", start, start.Dimension)
            ?? BoundsCheck.Outside(Setting, "the start", start)
            ?? PlacementChecks.OfStart(Model, Model.Placement, start)) is { } problem)
        {
            return problem;
        }

        // A joint makes the demonstrated turns from the one that it starts in.
        State turns = start.Minus(Model.Data.Space.Aligned(start, Model.Data.Chart.ToUser(Model.ToModel(start))));
        if (Model.Data.Space.Angles.Any(angle => turns[angle.Axis] != 0)
            && BoundsCheck.OfMotion(Setting, turns) is { } shifted)
        {
            return shifted;
        }

        double[] memory = new double[BufferLength], output = new double[OutputLength];
        new Pilot(Setting, memory).Begin(start, output);
        return Answer(memory, output);
    });

    /// <summary>The run one tick on. A measurement that is not finite makes it brake.</summary>
    public ControllerState Tick(ControllerState state, State measured)
    {
        double[] memory = Require.NotNull(state).Memory.Span.ToArray(), output = new double[OutputLength];
        Tick(memory, Require.NotNull(measured).Span, output);
        return Answer(memory, output);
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
        return new Pilot(Setting, buffer).Tick(measured, output);
    }

    /// <summary>The <see cref="ControllerState.Reason"/> of a run in a buffer. It allocates.</summary>
    public string Reason(Span<double> buffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(buffer.Length, BufferLength, nameof(buffer));
        return Reasons.Of(Setting, new(Setting.Layout, buffer));
    }

    /// <summary>
    /// The most seconds that a run can still take if its robot keeps up; infinity if it is blocked. It is proved, and
    /// real runs take about a fifth of it. It plans the whole rest of the run, so call it outside a real-time loop.
    /// </summary>
    public double TimeBound(ControllerState state) => ArrivalBound.Of(Setting, Copy(state), new double[OutputLength]);

    /// <summary>
    /// The setpoints for a robot that does as it is told, lazily: from a state until the run is done or blocked, or
    /// until the options' step limit. It comes to rest at the first step within their stop radius. Their disturbance is
    /// noise on the measurements.
    /// </summary>
    public IEnumerable<Setpoint> Setpoints(ControllerState state, RunOptions options)
    {
        Controller stopping = Require.NotNull(options).StopRadius is double radius
            ? new(Setting.WithStopRadius(radius))
            : this;
        return stopping.Obeyed(Require.NotNull(state), options);
    }

    private IEnumerable<Setpoint> Obeyed(ControllerState state, RunOptions options)
    {
        double[] memory = Copy(state), output = new double[OutputLength];
        (Setpoint last, Random random) = (state.Setpoint, new(options.Seed));
        yield return last;

        // Noise beyond the lead would keep a run waiting for good.
        double patience = MostWaiting * (Model.Data.TimeStep + Setting.Tempo.WindowTime), stepTime = last.Time;
        bool isOver = last.IsDone || state.Status == ControlStatus.Blocked;
        while (!isOver && last.Step < options.MaxSteps)
        {
            State measured = options.Disturbance > 0
                ? Shaking.Shake(Model.Data, last.Position, options.Disturbance, random)
                : last.Position;
            ControlStatus status = Tick(memory, measured.Span, output);
            Setpoint next = Setpoint(memory, output);
            stepTime = next.Step == last.Step ? stepTime : next.Time;
            isOver = status is ControlStatus.Done or ControlStatus.Blocked
                || (options.Disturbance > 0 && next.Time - stepTime > patience);
            yield return last = next;
        }
    }

    private double[] Copy(ControllerState state)
    {
        double[] memory = new double[BufferLength];
        CopyTo(state, memory);
        return memory;
    }

    private ControllerState Answer(double[] memory, double[] output) => new(
        State.Own(memory), Setpoint(memory, output), new RunMemory(Setting.Layout, memory).Mission.Status, Reason(memory));

    private Setpoint Setpoint(double[] memory, ReadOnlySpan<double> output)
    {
        RunMemory run = new(Setting.Layout, memory);
        (int d, bool isDone) = (Model.Data.Dimension, run.Mission.Status == ControlStatus.Done);
        PlannedStep ahead = run.Knot(run.Trailer.Piece + 2).Step;
        int behind = isDone ? ahead.Number : Math.Max(0, ahead.Number - 1);
        (State position, State velocity) = (State.Copy(output[..d]), State.Copy(output.Slice(d, d)));
        return new(behind, run.Mission.Ticks / Rate, position, velocity, ahead.IsCorrected && run.Mission.Ticks > 0)
        {
            Progress = output[2 * d],
            Carried = State.Copy(output[((2 * d) + 1)..]),
            IsDone = isDone,
        };
    }

    private Outcome<Controller> With(Placement placement, int? demo) =>
        Model.PlaceAgain(placement, demo).Then(model => new Controller(Setting.With(model)).Checked());

    private Outcome<Controller> Checked() => BoundsCheck.OfMotion(Setting, null) is { } problem ? problem : this;
}
