using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The simulated runs of simulate, plot and verify.</summary>
/// <param name="Specification">What is run.</param>
/// <param name="Options">When runs stop, and how they are shaken.</param>
internal sealed record Runs(RunSpecification Specification, RunOptions Options)
{
    public RunSpecification Specification { get; init; } = Specification.SpeedScale > 0
        ? Specification
        : throw new UsageException("--speed-scale 0 pauses a run for good; only follow can go on from there");

    /// <summary>The model as it was loaded; with an arm, that of its hand.</summary>
    public StableModel Model => Specification.Model;

    public Placement Placement => Specification.Placement;

    /// <summary>Setpoints a second; null for the model's own steps.</summary>
    public double? Rate => Specification.Rate;

    public MotionLimits Limits => Specification.Limits;

    /// <summary>Null if the robot does as it is told.</summary>
    public SimulatedRobot? Robot { get; init; }

    /// <summary>The same runs for a law, so that simulate prints what verify checks.</summary>
    public RunConditions Conditions => RunConditions.Default.WithSpecification(Specification)
        .If(Robot, (conditions, robot) => conditions.WithSimulatedRobot(robot));

    /// <summary>What simulate prints of each moment.</summary>
    public (string Name, Func<Moment, double> Value)[] Columns => Conditions.PrintedColumns(Model);

    /// <summary>The names that formulas read.</summary>
    public string[] ColumnNames => [.. Columns.Select(column => column.Name), "speed"];

    public static Runs Plain(StableModel model) => new(RunSpecification.Of(model), RunOptions.Default);

    /// <summary>
    /// Each demonstration's start, with its progress; moved with the goal unless the shape is kept. With an arm, it is
    /// joint values that put the hand there.
    /// </summary>
    public State[] Starts()
    {
        TrainingSet data = Placement is { Goal: { } moved, KeepsShape: false }
            ? Model.Place(Placement.Default.WithGoal(moved)).OrExit().Data
            : Model.Data;
        IEnumerable<State> states = data.HasProgress
            ? data.Demonstrations.Zip(data.Progress, (path, progress) => path[0].At(progress[0], data))
            : data.Demonstrations.Select(path => path[0]);
        return [.. states.Select(state => Specification.StartAt(state).OrExit())];
    }

    /// <summary>The model as placed for no start in particular.</summary>
    public StableModel Placed() => Placement == Model.Placement ? Model : Model.Place(Placement).OrExit();

    /// <summary>The model placed for a start. A start that it cannot take ends the command.</summary>
    public StableModel For(State start) => Specification.Fault(start) is { } fault
        ? throw new UsageException($"the start {TextTable.Brief(start)}: {fault}")
        : Specification.Place(start).OrExit();

    /// <summary>The run with this index, which picks its noise. Any refusal comes before its first moment.</summary>
    public IEnumerable<Moment> Moments(State start, int index)
    {
        IEnumerable<Moment> moments = Specification.Fault(start) is { } fault
            ? throw new UsageException($"the start {TextTable.Brief(start)}: {fault}")
            : Conditions.MomentsForTool(Model, start, OptionsOf(index)).OrExit();
        return Rate is not null && moments.First().ReasonForTool() is [_, ..] reason
            ? throw new UsageException($"the start {TextTable.Brief(start)} is blocked: {reason}")
            : moments;
    }

    /// <summary>If a rate or a limit is given, says what keeps it, and where it may not mean what it seems.</summary>
    public void SayNotes()
    {
        if (Rate is not null || Limits != MotionLimits.None)
        {
            string engine = Rate is null ? Engines.Steps : Engines.Controller(Specification);
            Notices.Say([engine, .. Specification.NotesForTool()]);
        }
    }

    private RunOptions OptionsOf(int index) =>
        Options.WithDisturbance(Options.Disturbance, unchecked((Options.Seed * 1_000_003) + index));
}
