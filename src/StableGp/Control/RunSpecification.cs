namespace StableGp;

/// <summary>A controller, and its run at the start.</summary>
public sealed record StartedRun
{
    internal StartedRun(Controller controller, ControllerState state) => (Controller, State) = (controller, state);

    /// <summary>The controller, whose model is placed for this start.</summary>
    public Controller Controller { get; }

    /// <summary>The run, at rest at the start.</summary>
    public ControllerState State { get; }
}

/// <summary>
/// All that decides a run but its start and its robot. The tool's commands, the C library and the laws about runs all
/// make their runs from a specification, so equal specifications give equal setpoints in each.
/// </summary>
public sealed record RunSpecification
{
    /// <summary>The greatest speed scale.</summary>
    public const double MostSpeedScale = 4;

    private RunSpecification(StableModel model) => (Model, Placement) = (model, model.Placement);

    /// <summary>The model. With an arm, it is the model of the hand.</summary>
    public StableModel Model { get; private init; }

    /// <summary>Where the motion is to run.</summary>
    public Placement Placement { get; private init; }

    /// <summary>What the setpoints keep to.</summary>
    public MotionLimits Limits { get; private init; } = MotionLimits.None;

    /// <summary>The controller's ticks a second; null for the model's own steps.</summary>
    public double? Rate { get; private init; }

    /// <summary>The multiple of the demonstrated speed at which a run begins.</summary>
    public double SpeedScale { get; private init; } = 1;

    /// <summary>The arm whose joints a run moves; null for none.</summary>
    public Arm? Arm => Mounting?.Arm;

    /// <summary>
    /// The names of the joint values in a start, a measurement and a setpoint: the columns of a model of joints, or
    /// else the arm's joints from its root outwards. It is empty without an arm.
    /// </summary>
    public ValueList<string> JointColumns => Mounting?.Columns.Names ?? new([]);

    /// <summary>Where a run may not be what it seems to, one line each. Show them to the user.</summary>
    public ValueList<string> Notes => Message.ForLibrary(NoteMessages);

    internal Mounting? Mounting { get; private init; }

    internal IEnumerable<Message> NoteMessages => Limits.NoteMessagesFor(Model).Concat(Mounting?.Notes() ?? []);

    /// <summary>
    /// Whether the model can run from any start as it is: nothing moves or bends it, and no start can be refused.
    /// </summary>
    private bool IsPlaced =>
        Placement == Placement.Default && Model.Placement == Placement.Default && !Model.Data.Signals.HasSwitches;

    /// <summary>A specification of the model's own steps, with the model's own placement.</summary>
    public static RunSpecification Of(StableModel model) => new(Require.NotNull(model));

    /// <summary>Runs the motion in this place instead.</summary>
    public RunSpecification WithPlacement(Placement placement) => this with { Placement = Require.NotNull(placement) };

    /// <summary>Keeps these limits. Every limit but a single number for the speed needs a rate.</summary>
    public RunSpecification WithLimits(MotionLimits limits) => this with { Limits = Require.NotNull(limits) };

    /// <summary>Runs a <see cref="Controller"/> at this many ticks a second.</summary>
    public RunSpecification WithRate(double rate) => this with
    {
        Rate = Require.That(rate, rate is >= 1e-30 and <= 1e30, "a rate from 1e-30 to 1e30", nameof(rate)),
    };

    /// <summary>Multiplies the demonstrated speed by 0 to 4, within the limits. It needs a rate. 0 pauses.</summary>
    public RunSpecification WithSpeedScale(double scale) => this with { SpeedScale = RequireSpeedScale(scale) };

    /// <summary>Takes the goal and the key poses of a change, and keeps the rest of the placement.</summary>
    /// <param name="change">A placement that has only a goal and key poses.</param>
    public RunSpecification WithChange(Placement change) => Moved(RequireChange(change).Goal, change.KeyPlaces);

    /// <summary>
    /// Moves the joints of an arm, within their limits. It needs a rate. Starts and measurements are then joint values,
    /// and the placement and the other limits speak of the hand. A model of joints is fitted anew for the hand, which
    /// takes a moment. A model that fits neither the hand nor the joints and their ranges is a problem.
    /// </summary>
    public Outcome<RunSpecification> WithArm(Arm arm) => WithArm(arm, AngleUnit.Radians);

    /// <summary>Moves the joints of an arm, with the values of the joints that turn in radians or in degrees.</summary>
    public Outcome<RunSpecification> WithArm(Arm arm, AngleUnit unit)
    {
        Require.That(unit, unit is AngleUnit.Radians or AngleUnit.Degrees, "radians or degrees", nameof(unit));
        if (Mounting is not null && Mounting.Unit == unit && Mounting.Arm.MovesLike(Require.NotNull(arm)))
        {
            return this with { Mounting = Mounting with { Arm = arm } };
        }

        return Mounting.Of(Mounting?.Source ?? Model, Require.NotNull(arm), unit)
            .Then<RunSpecification>(made => this with { Mounting = made.Mounting, Model = made.Hand });
    }

    /// <summary>
    /// The start from which a run begins at a state of <see cref="Model"/>. With an arm, the start is joint values,
    /// which the inverse kinematics finds. Without an arm, it is the state itself. A real arm starts from the joint
    /// values that it measures.
    /// </summary>
    public Outcome<State> StartAt(State state) =>
        Model.Validate(state).Then(valid => Mounting is null ? valid : ArmStarts.For(this, Mounting, valid));

    /// <summary>
    /// The same specification, or what is wrong with it from every start. Call it before a robot is waiting.
    /// </summary>
    public Outcome<RunSpecification> Check() => Model.Place(Placement).Then<RunSpecification>(placed =>
    {
        if (Rate is null)
        {
            return WithoutRate() is { } problem ? problem : this;
        }

        // Whether a bent motion stays inside the bounds depends on its start.
        MotionLimits known = Placement.Bends ? Limits.WithOpenBounds() : Limits;
        return Controller.Create(For(placed).WithLimits(known)).Then<RunSpecification>(_ => this);
    });

    /// <summary>The model as placed for a run from this start.</summary>
    public Outcome<StableModel> Place(State start) =>
        StateAt(start).Then(state => IsPlaced ? Model : Model.Place(Placement, state));

    /// <summary>
    /// A run at rest at the measured state. For a model with progress, one more coordinate sets the progress to begin
    /// at. Whatever <see cref="Check"/> or <see cref="Controller.Start"/> refuses is a problem, and so is no rate.
    /// </summary>
    public Outcome<StartedRun> Start(State start)
    {
        ArgumentNullException.ThrowIfNull(start);
        if (Rate is null)
        {
            return new Problem("", Message.Of($"a controller needs {Option.Rate}"));
        }

        return Place(start)
            .Then(placed => Controller.Create(For(placed)))
            .Then(controller => controller.Start(start).Then<StartedRun>(
                state => new StartedRun(controller, controller.WithSpeedScale(state, SpeedScale))));
    }

    internal static double RequireSpeedScale(double scale) => scale is >= 0 and <= MostSpeedScale
        ? scale
        : Require.That(scale, false, "a speed scale from 0 to 4", nameof(scale));

    internal static Placement RequireChange(Placement change)
    {
        bool onlyMoves = Require.NotNull(change) is { KeepsShape: false, ViaPoints: [], Obstacles: [] };
        return Require.That(change, onlyMoves, "only a goal and key poses", nameof(change));
    }

    /// <summary>The same specification for a model that is placed already.</summary>
    internal RunSpecification For(StableModel placed) => this with { Model = placed, Placement = placed.Placement };

    /// <summary>
    /// The specification with the goal and the key poses of a change, and the rest of the placement kept.
    /// </summary>
    internal RunSpecification Moved(State? goal, IEnumerable<KeyPlace> keyPlaces)
    {
        Placement moved = Placement;
        if (goal is not null)
        {
            bool isEndMoved = moved.KeyPlaces.Any(place => place.Key == KeyPose.End);
            moved = isEndMoved ? moved.WithKeyPose(KeyPose.End, goal) : moved.WithGoal(goal);
        }

        return WithPlacement(keyPlaces.Aggregate(moved, (others, place) => Placing.Replace(Model, others, place)));
    }

    /// <summary>
    /// A fingerprint of all that a path and its caps were made safe for: the model, the rate, the limits and the balls.
    /// Specifications with the same identity are the same run in different places, so one can take over from another.
    /// </summary>
    internal long Identity()
    {
        (TrainingSet data, MotionLimits limits) = (Model.Data, Limits);
        IReadOnlyCollection<double>[] lists =
        [
            [data.Dimension, data.PairCount, data.Diagonal, data.TimeStep, Rate ?? 0],
            [limits.Lead ?? 0, limits.KeyTolerance ?? 0],
            limits.Speed, limits.Acceleration, limits.Jerk, limits.TurnSpeed, limits.TurnAcceleration, limits.TurnJerk,
            limits.Lower, limits.Upper,
            [.. Placement.Obstacles.SelectMany(ball => ball.Centre.Append(ball.Radius))],
            [.. Mounting?.Numbers() ?? []],
        ];
        return Fingerprint.Of([.. lists.SelectMany(list => list.Prepend(list.Count))]);
    }

    /// <summary>The state of the model at a start.</summary>
    private Outcome<State> StateAt(State start) => Mounting is null
        ? Model.Validate(start)
        : Mounting.Joints("the start", Require.NotNull(start))
            .Then(joints => Model.Validate(Mounting.HandAt(Model.Data.Space, joints)));

    /// <summary>
    /// A problem if something needs a rate. The model's own steps can take longer to keep one speed limit, but keep no
    /// other limit.
    /// </summary>
    private Problem? WithoutRate()
    {
        MotionLimits kept = Limits.Speed is [double norm] ? MotionLimits.None.WithSpeed(norm) : MotionLimits.None;
        if (Limits != kept)
        {
            return new("", Message.Of($"these limits hold from tick to tick, so they need {Option.Rate}"));
        }

        Option? needsRate = Arm is not null ? Option.Robot : SpeedScale != 1 ? Option.SpeedScale : null;
        return needsRate is null ? null : new("", Message.Of($"{needsRate} needs {Option.Rate}"));
    }
}
