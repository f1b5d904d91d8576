namespace StableGp;

/// <summary>
/// Turns a model into a setpoint for every tick of a robot's loop. The setpoints keep the limits, in backward
/// differences and from rest, whatever is measured. A controller is immutable: each tick takes the run's state and
/// returns the next.
/// </summary>
public sealed record Controller
{
    private Controller(Setting setting) => Setting = setting;

    /// <summary>The model that the controller follows.</summary>
    public StableModel Model => Setting.Model;

    /// <summary>The number of ticks a second.</summary>
    public double Rate => Setting.Scaling.Rate;

    /// <summary>The limits that the setpoints keep.</summary>
    public MotionLimits Limits => Setting.Limits;

    /// <summary>How far the setpoint may be from the robot: the limits' lead, or the default for this model.</summary>
    public double Lead => Setting.Envelope.LeadDistance;

    /// <summary>How near a key pose the hand must be for the gripper to switch; infinity for no check.</summary>
    public double KeyTolerance => Setting.Envelope.KeyTolerance;

    /// <summary>
    /// A line for each key pose that could not be moved, because the change that made this controller came too late.
    /// </summary>
    public ValueList<string> Ignored { get; private init; } = new([]);

    /// <summary>
    /// Where the rate or the limits may not mean what they seem to, one line each. Show them to the user.
    /// </summary>
    public ValueList<string> Notes => Setting.Specification.Notes;

    /// <summary>The length of a buffer that holds a run.</summary>
    public int BufferLength => Setting.Layout.Length;

    /// <summary>
    /// The length of a tick's output: the setpoint, its velocity, the progress and the carried values. With an arm, the
    /// joint values and their velocities follow.
    /// </summary>
    public int OutputLength => Setting.OutputLength;

    internal Setting Setting { get; }

    /// <summary>
    /// Makes a controller. Limits of the wrong count, and a goal or demonstration outside the bounds, are problems.
    /// </summary>
    public static Outcome<Controller> Create(StableModel model, double rate, MotionLimits limits) =>
        Create(RunSpecification.Of(model).WithRate(rate).WithLimits(limits));

    /// <summary>
    /// The same controller with another goal and the rest of its placement kept. The new controller can take over a run
    /// at any tick, and the limits hold across the change. A key pose whose approach has begun stays where it is.
    /// </summary>
    public Outcome<Controller> WithGoal(State goal) =>
        Changes.Place(Setting, Require.NotNull(goal), [], null).Then<Controller>(setting => new Controller(setting));

    /// <summary>
    /// The same controller with a key pose moved, as by <see cref="Placement.WithKeyPose(int, State, double)"/>.
    /// </summary>
    /// <param name="run">The latest state of the run that the new controller will take over.</param>
    /// <param name="key">The key pose's number.</param>
    /// <param name="place">A state, or a position alone.</param>
    /// <param name="degrees">The turn from the demonstrated pose, about z or in the plane.</param>
    public Outcome<Controller> WithKeyPose(ControllerState run, int key, State place, double degrees) =>
        WithChange(Require.NotNull(run), Placement.Default.WithKeyPose(key, place, degrees));

    /// <summary>
    /// The same controller with the goal and the key poses of a change. A key pose whose approach has begun is met
    /// where it was. That is no problem, and <see cref="Ignored"/> reports it.
    /// </summary>
    /// <param name="run">
    /// The latest state of the run that the new controller will take over. An earlier state is safe too, but cannot
    /// tell which moves are late.
    /// </param>
    /// <param name="change">A placement that has only a goal and key poses.</param>
    public Outcome<Controller> WithChange(ControllerState run, Placement change) =>
        WithChange(Copy(Require.NotNull(run)), change);

    /// <summary>
    /// The controller with a change, for a run in a buffer. The buffer is only read. This call allocates.
    /// </summary>
    public Outcome<Controller> WithChange(Span<double> buffer, Placement change) =>
        Changes.Apply(Setting, RunIn(buffer), RunSpecification.RequireChange(change))
            .Then<Controller>(next => new Controller(next.Setting) { Ignored = next.Ignored });

    /// <summary>
    /// The same run at another multiple of the demonstrated speed, from 0 to 4. The limits still hold, and 0 pauses.
    /// </summary>
    public ControllerState WithSpeedScale(ControllerState state, double scale)
    {
        double[] memory = Copy(state);
        SetSpeedScale(memory, scale);
        return new(State.Own(memory), state.Setpoint, state.Status, state.Reason);
    }

    /// <summary>Sets the speed scale of a run in a buffer, with no allocation.</summary>
    public void SetSpeedScale(Span<double> buffer, double scale) =>
        RunIn(buffer).SpeedScale = RunSpecification.RequireSpeedScale(scale);

    /// <summary>
    /// A run at rest at the measured state. For a model with progress, one more coordinate sets the progress to begin
    /// at. A start outside the bounds or in an obstacle is a problem. If there is no way to the goal, the run is
    /// <see cref="ControlStatus.Blocked"/> from the start.
    /// </summary>
    /// <remarks>With an arm, the start is its joint values, and a way that it cannot go is a problem too.</remarks>
    public Outcome<ControllerState> Start(State measured)
    {
        if (Setting.Drive is not { Mounting: var mounting })
        {
            return Model.Validate(measured).Then(valid => Begin(valid, joints: State.Zero(0)));
        }

        return mounting.Joints("the start", Require.NotNull(measured))
            .Then(joints => Model.Validate(mounting.HandAt(Setting.Space, joints)).Then(hand => Begin(hand, joints)))
            .Then<ControllerState>(state => ArmChecks.OfStart(Setting, RunIn(Copy(state))) is { } no ? no : state);
    }

    /// <summary>The run one tick on. A measurement that is not finite makes it brake.</summary>
    /// <exception cref="ArgumentException">The run began with another model, rate, limits or obstacles.</exception>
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

    /// <summary>Advances a run in a buffer by one tick, with no allocation and bounded work.</summary>
    /// <param name="buffer">The run, which is updated.</param>
    /// <param name="measured">The robot's state; with an arm, its joint values.</param>
    /// <param name="output">Receives what <see cref="OutputLength"/> lists.</param>
    public ControlStatus Tick(Span<double> buffer, ReadOnlySpan<double> measured, Span<double> output)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(measured.Length, Setting.MeasuredLength, nameof(measured));
        ArgumentOutOfRangeException.ThrowIfNotEqual(output.Length, OutputLength, nameof(output));
        RunIn(buffer);
        return new ControlCycle(Setting, buffer).Tick(measured, output);
    }

    /// <summary>The <see cref="ControllerState.Reason"/> of a run in a buffer. It allocates.</summary>
    public string Reason(Span<double> buffer) => Reasons.Of(Setting, RunIn(buffer));

    /// <summary>
    /// The most seconds that a run can still take if its robot keeps up. It is infinite while the run is blocked or
    /// paused, or waits for its robot. It plans the whole rest of the run, so call it outside a real-time loop.
    /// </summary>
    public double TimeBound(ControllerState state)
    {
        double[] memory = Copy(state);
        return state.Status == ControlStatus.Waiting
            ? double.PositiveInfinity
            : ArrivalBound.Of(Setting, memory, new double[OutputLength]);
    }

    /// <summary>
    /// The setpoints for a robot that does as it is told, lazily: from a state until the run is done, blocked or
    /// paused, or until the options' step limit. It comes to rest at the first step within their stop radius. Their
    /// disturbance is noise on the measurements.
    /// </summary>
    public IEnumerable<Setpoint> Setpoints(ControllerState state, RunOptions options)
    {
        Require.NotNull(options);
        return Rollout.Setpoints(this, Require.NotNull(state), options);
    }

    /// <summary>Makes a controller from a specification that has a rate, and whose model is placed.</summary>
    internal static Outcome<Controller> Create(RunSpecification placed) =>
        (Envelope.Check(placed.Model.Data, placed.Limits) ?? ArmChecks.OfMargins(placed)) is { } problem
            ? problem
            : BoundsCheck.Checked(Setting.Of(placed)).Then<Controller>(setting => new Controller(setting));

    /// <summary>The same controller, whose path ends at the first step within a distance of the goal.</summary>
    internal Controller WithStopRadius(double radius) => new(Setting.WithStopRadius(radius));

    /// <summary>Copies a run into a new buffer.</summary>
    internal double[] Copy(ControllerState state)
    {
        double[] memory = new double[BufferLength];
        CopyTo(state, memory);
        RunIn(memory);
        return memory;
    }

    /// <summary>The latest answer of a run in a buffer, given the output of its tick.</summary>
    internal Setpoint Setpoint(Span<double> buffer, ReadOnlySpan<double> output)
    {
        RunMemory run = new(Setting.Layout, buffer);
        (int d, Answer answer, PlannedStep ahead) = (Model.Data.Dimension, run.Answer, run.StepAhead);
        bool isDone = answer.Status == ControlStatus.Done;
        int behind = isDone ? ahead.Number : Math.Max(0, ahead.Number - 1), joints = Setting.Layout.JointCount;
        (State position, State velocity) = (State.Copy(output[..d]), State.Copy(output.Slice(d, d)));
        return new(behind, answer.Ticks / Rate, position, velocity, ahead.IsCorrected && answer.Ticks > 0)
        {
            Progress = output[2 * d],
            Carried = State.Copy(output[((2 * d) + 1)..^(2 * joints)]),
            Joints = State.Copy(output[^(2 * joints)..^joints]),
            JointVelocities = State.Copy(output[^joints..]),
            IsDone = isDone,
        };
    }

    /// <summary>A run at rest at a state of the model, where an arm, if there is one, has these joint values.</summary>
    private Outcome<ControllerState> Begin(State given, State joints)
    {
        State start = Model.Begin(given);
        if ((DataChecks.CheckState("the start", start, start.Dimension)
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
        new ControlCycle(Setting, memory).Begin(start, joints.Span[..Setting.Layout.JointCount], output);
        return Answer(memory, output);
    }

    /// <summary>The run in a buffer. It throws unless this controller can take that run over.</summary>
    private RunMemory RunIn(Span<double> buffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(buffer.Length, BufferLength, nameof(buffer));
        RunMemory run = new(Setting.Layout, buffer);
        return run.Identity == Setting.Identity ? run : throw new ArgumentException(
            "Expected a run that began with this model, rate, limits and obstacles. To change those, start a new run.",
            nameof(buffer));
    }

    private ControllerState Answer(double[] memory, double[] output) =>
        new(State.Own(memory), Setpoint(memory, output), RunIn(memory).Answer.Status, Reason(memory));
}
