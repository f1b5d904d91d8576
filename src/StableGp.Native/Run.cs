using StableGp.Cli;

namespace StableGp.Native;

/// <summary>The one mutable object behind a C handle. A method changes it only after all that can fail.</summary>
internal sealed class Run
{
    private readonly double[] output;
    private Setup setup;
    private StableModel placed;
    private Controller? controller;
    private ControllerState? begun;
    private double[] memory = [];

    public Run(Setup setup)
    {
        (this.setup, placed, Shared) = (setup, setup.Placed(), new(setup));
        output = new double[Shared.OutputLength];
        ShowEnds(placed);
    }

    public Shared Shared { get; }

    private int Dimension => placed.Data.Dimension;

    private int FullDimension => Dimension + (placed.Data.HasProgress ? 1 : 0);

    public void Start(ReadOnlySpan<double> measured)
    {
        RequireCount(measured, Dimension, FullDimension);
        double rate = setup.Rate
            ?? throw new RefusalException(Code.BadCall, "a run needs a rate, so open the model with --rate");
        State start = Valid(measured);
        StableModel model = setup.Model.Place(setup.Placement, start).OrExit();
        Controller next = Controller.Create(model, rate, setup.Limits).OrExit();
        ControllerState state = next.Start(start).OrExit();
        double[] buffer = new double[next.BufferLength];
        next.CopyTo(state, buffer);
        Setpoint first = state.Setpoint;
        Shared.Show([.. first.Position, .. first.Velocity, first.Progress, .. first.Carried], state.Status);
        ShowEnds(model);
        (placed, controller, begun, memory) = (model, next, state, buffer);
    }

    public void Tick(ReadOnlySpan<double> measured)
    {
        RequireCount(measured, Dimension, Dimension);
        Controller started = controller
            ?? throw new RefusalException(Code.BadCall, "the run has not begun; call stablegp_start first");

        // The output is a copy, since the caller may pass the setpoint itself as the measurement.
        Shared.Show(output, started.Tick(memory, measured, output));
    }

    public void MoveGoal(ReadOnlySpan<double> goal)
    {
        State end = Place(goal);
        bool isEndMoved = setup.Placement.KeyPlaces.Any(place => place.Key == KeyPose.End);
        Placement placement =
            isEndMoved ? setup.Placement.WithKeyPose(KeyPose.End, end) : setup.Placement.WithGoal(end);
        Change(placement, controller?.WithGoal(end).OrExit());
    }

    public void MoveKey(int key, ReadOnlySpan<double> numbers, double degrees)
    {
        State place = Place(numbers);
        Finite([degrees]);
        Change(
            setup.Placement.WithKeyPose(key, place, degrees),
            controller?.WithKeyPose(begun!, key, place, degrees).OrExit());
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

    /// <summary>A state, or a position alone.</summary>
    private State Place(ReadOnlySpan<double> numbers)
    {
        int positions = placed.Data.Positions.Count;
        RequireCount(numbers, positions > 0 ? positions : Dimension, Dimension);
        return Finite(numbers);
    }

    /// <summary>Takes a placement for later runs, and the controller that goes on with this one.</summary>
    private void Change(Placement placement, Controller? next)
    {
        Setup moved = setup with { Placement = placement };
        StableModel model = next?.Model ?? moved.Placed();
        ShowEnds(model);
        Shared.ShowMovingAgain();
        (setup, placed, controller) = (moved, model, next);
    }

    /// <summary>Only a kept shape moves a demonstration's start. A lead-in to a key pose belongs to one run.</summary>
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
