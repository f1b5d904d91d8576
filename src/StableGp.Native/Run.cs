using StableGp.Cli;
using StableGp.IO;

namespace StableGp.Native;

/// <summary>
/// The one mutable object behind a C handle. Each method first does all that can fail, so an error leaves the run as it
/// was.
/// </summary>
internal sealed class Run
{
    private readonly double[] output;
    private RunSpecification specification;
    private double speedScale;
    private StableModel placed;
    private Controller? controller;
    private double[] memory = [];

    private Run(RunSpecification specification)
    {
        (this.specification, speedScale, Shared) = (specification, specification.SpeedScale, new(specification));
        placed = specification.Model.Place(specification.Placement).OrExit();
        output = new double[Shared.OutputLength];
        ShowEnds(placed);
    }

    public Shared Shared { get; }

    private int Dimension => placed.Data.Dimension;

    private int FullDimension => Dimension + (placed.Data.HasProgress ? 1 : 0);

    /// <summary>The length of a measurement: the arm's joints, or else a state.</summary>
    private int Measured => specification.Arm?.Joints.Count ?? Dimension;

    /// <summary>
    /// Opens a model. The tool's own flags parse the options, so the library and the tool accept the same words.
    /// </summary>
    public static Run Open(string path, string options)
    {
        Outcome<StableModel> loaded = path.Length > 0 ? ModelFile.Load(path) : new Problem("", "the path is empty");
        return loaded.IsSuccess
            ? new(RunFlags.RequireRateForLimits(RunFlags.Parse(RunFlags.Words(options), loaded.Value)))
            : throw new RefusalException(Code.BadFile, loaded.Problem.ForTool());
    }

    public void Start(ReadOnlySpan<double> measured)
    {
        RequireCount(measured, Measured, Measured + FullDimension - Dimension);
        RequireRate();
        StartedRun run = specification.WithSpeedScale(speedScale).Start(State.Of([.. measured])).OrExit();
        double[] buffer = new double[run.Controller.BufferLength];
        run.Controller.CopyTo(run.State, buffer);
        Setpoint first = run.State.Setpoint;
        double[] ofHand = [.. first.Position, .. first.Velocity, first.Progress, .. first.Carried];
        Shared.Show([.. ofHand, .. first.Joints, .. first.JointVelocities], run.State.Status);
        Shared.ShowLate(false);
        ShowEnds(run.Controller.Model);
        (placed, controller, memory) = (run.Controller.Model, run.Controller, buffer);
    }

    public void Tick(ReadOnlySpan<double> measured)
    {
        RequireCount(measured, Measured, Measured);
        Controller started = controller
            ?? throw new RefusalException(Code.BadCall, "the run has not begun; call stablegp_start first");

        // The output is a copy, since the caller may pass the setpoint itself as the measurement.
        Shared.Show(output, started.Tick(memory, measured, output));
    }

    public void MoveGoal(ReadOnlySpan<double> goal) => Move(Placement.Default.WithGoal(Place(goal)));

    public void MoveKey(int key, ReadOnlySpan<double> numbers, double degrees) =>
        Move(Placement.Default.WithKeyPose(key, Place(numbers), Finite([degrees])[0]));

    /// <summary>
    /// Sets the speed scale. The scale is kept beside the specification, since a new specification would allocate.
    /// </summary>
    public void SetSpeedScale(double scale)
    {
        RequireRate();
        if (scale is not (>= 0 and <= RunSpecification.MostSpeedScale))
        {
            throw new UsageException(FormattableString.Invariant($"the speed scale is {scale}, but must be 0 to 4"));
        }

        controller?.SetSpeedScale(memory, scale);
        Shared.ShowSpeedScale(speedScale = scale);
    }

    public string Reason() => controller?.Reason(memory) ?? "";

    public void Step(ReadOnlySpan<double> state, Span<double> next)
    {
        RequireCount(state, Dimension, FullDimension);
        try
        {
            placed.Step(state, next);
        }
        catch (ArgumentException)
        {
            // Validating allocates, so it is left until there is something to explain.
            Valid(state);
            throw;
        }
    }

    /// <summary>Reads the caller's numbers as a state, or as a position alone.</summary>
    private State Place(ReadOnlySpan<double> numbers)
    {
        int positions = placed.Data.Positions.Count;
        RequireCount(numbers, positions > 0 ? positions : Dimension, Dimension);
        return Finite(numbers);
    }

    /// <summary>Applies a change to later runs, and also to the present run unless the change is late for it.</summary>
    private void Move(Placement change)
    {
        RunSpecification moved = specification.WithChange(change);
        Controller? next = controller?.WithChange(memory, change).OrExit();
        StableModel model = next?.Model ?? moved.Check().OrExit().Model.Place(moved.Placement).OrExit();
        bool isLate = next is { Ignored.Count: > 0 };
        ShowEnds(model);
        Shared.ShowLate(isLate);
        if (!isLate)
        {
            Shared.ShowMovingAgain();
        }

        // Nothing has checked a late change yet, and it must not end in an error.
        specification = isLate && !moved.Check().IsSuccess ? specification : moved;
        (placed, controller) = (model, next);
    }

    private void RequireRate()
    {
        if (specification.Rate is null)
        {
            throw new RefusalException(Code.BadCall, "a run needs a rate, so open the model with --rate");
        }
    }

    /// <summary>
    /// Shows the first start and the goal to C. Only a kept shape moves that start, since the way from a robot's own
    /// start to a key pose belongs to one run.
    /// </summary>
    private void ShowEnds(StableModel model)
    {
        Outcome<StableModel> shown = model.Placement.KeepsShape ? model : model.Place(model.Placement);
        Shared.ShowEnds((shown.IsSuccess ? shown.Value : model).Data.Demonstrations[0][0], model.Data.Goal);
    }

    private static void RequireCount(ReadOnlySpan<double> numbers, int one, int other)
    {
        if (numbers.Length != one && numbers.Length != other)
        {
            string expected = one == other ? $"{one}" : $"{one} or {other}";
            throw new RefusalException(Code.BadCall, $"expected {expected} numbers, but got {numbers.Length}");
        }
    }

    private static State Finite(ReadOnlySpan<double> numbers)
    {
        State state = State.Of([.. numbers]);
        return state.All(double.IsFinite) ? state : throw new UsageException($"{state} holds NaN or an infinite value");
    }

    private State Valid(ReadOnlySpan<double> numbers) => placed.Validate(State.Of([.. numbers])).OrExit();
}
