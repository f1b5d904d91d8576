using StableGp.IO;

namespace StableGp.Cli;

/// <summary>How the runs of simulate and plot are made.</summary>
/// <param name="Model">The model as it was loaded.</param>
/// <param name="Placement">Where each run is placed.</param>
/// <param name="Options">When runs stop, and how they are shaken.</param>
internal sealed record Runs(StableModel Model, Placement Placement, RunOptions Options)
{
    /// <summary>Setpoints a second; null for the model's own steps.</summary>
    public double? Rate { get; init; }

    public MotionLimits Limits { get; init; } = MotionLimits.None;

    /// <summary>The path of cubics keeps only a speed limit. Anything more needs the controller.</summary>
    public bool UseController =>
        LimitFlags.NeedController(Limits) || Placement.Obstacles.Count > 0 || Options.Disturbance > 0;

    /// <summary>The model for any start, if the placement neither depends on the start nor can refuse it.</summary>
    private StableModel? Shared { get; } = DependsOnStart(Model, Placement) ? null : Model.Place(Placement).OrExit();

    public static Runs Plain(StableModel model) => new(model, model.Placement, RunOptions.Default);

    /// <summary>Each demonstration's start, with its progress; moved with the goal unless the shape is kept.</summary>
    public State[] Starts()
    {
        TrainingSet data = Placement is { Goal: { } moved, KeepsShape: false }
            ? Model.Place(Placement.Default.WithGoal(moved)).OrExit().Data
            : Model.Data;
        return [.. data.HasProgress
            ? data.Demonstrations.Zip(data.Progress, (path, progress) => path[0].At(progress[0], data))
            : data.Demonstrations.Select(path => path[0])];
    }

    /// <summary>The model placed for a start. A start that it cannot take ends the command.</summary>
    public StableModel For(State start) => Model.Fault(start) is { } fault
        ? throw new UsageException($"the start {TextTable.Brief(start)}: {fault}")
        : Shared ?? Model.Place(Placement, start).OrExit();

    /// <summary>The steps of the run with this index, which also picks its noise.</summary>
    public IEnumerable<Waypoint> Steps(StableModel placed, State start, int index) =>
        placed.Waypoints(start, OptionsOf(index));

    /// <summary>Its setpoints. Whatever is refused is refused before the first.</summary>
    public IEnumerable<Setpoint> Ticks(StableModel placed, State start, int index)
    {
        if (!UseController)
        {
            return placed.Setpoints(start, Rate!.Value, OptionsOf(index));
        }

        Controller controller = Controller.Create(placed, Rate!.Value, Limits).OrExit();
        ControllerState first = controller.Start(start).OrExit();
        return first.Status == ControlStatus.Blocked
            ? throw new UsageException($"the start {TextTable.Brief(start)} is blocked: {first.Reason}")
            : controller.Setpoints(first, OptionsOf(index));
    }

    /// <summary>If a rate or a limit is given, says what keeps it, and where it may not mean what it seems.</summary>
    public void SayNotes()
    {
        if (Rate is null && Limits == MotionLimits.None)
        {
            return;
        }

        string ofTicks = UseController ? Engines.Controller(Limits, Model.Data) : Engines.Follower;
        Notices.Say([Rate is null ? Engines.Steps : ofTicks, .. Limits.NotesForTool(Model)]);
    }

    private static bool DependsOnStart(StableModel model, Placement placement) =>
        PlacementFlags.Bends(placement) || placement.Obstacles.Count > 0
        || model.KeyPoses().Any(keys => keys.Count > 0);

    private RunOptions OptionsOf(int index) => Options
        .WithDisturbance(Options.Disturbance, unchecked((Options.Seed * 1_000_003) + index))
        .If(Limits.Speed is [double norm] ? norm : (double?)null, (options, speed) => options.WithMaxSpeed(speed));
}
