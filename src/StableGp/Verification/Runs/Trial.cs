namespace StableGp;

/// <summary>One instant of a <see cref="Trial"/>: a step of the model, or a tick.</summary>
public sealed record Moment
{
    private readonly StableModel model;

    internal Moment(StableModel model, Setpoint setpoint, State position) =>
        (this.model, Setpoint, Position) = (model, setpoint, position);

    /// <summary>Seconds since the start.</summary>
    public double Time => Setpoint.Time;

    /// <summary>Where the robot is. Unless the conditions have a robot, that is where it was told to be.</summary>
    public State Position { get; }

    /// <summary>What it was told, with the progress and the carried values, such as a gripper's.</summary>
    public Setpoint Setpoint { get; }

    /// <summary>The setpoint's speed in the position coordinates; in the angles if there are none.</summary>
    public double Speed
    {
        get
        {
            Space space = model.Data.Space;
            double square = 0;
            foreach (int axis in (space.Position.Count > 0 ? space.Position : space.Flat).Span)
            {
                square += Setpoint.Velocity[axis] * Setpoint.Velocity[axis];
            }

            return Math.Sqrt(square);
        }
    }

    /// <summary>V at the setpoint.</summary>
    public double Value =>
        KnownValue ?? model.Value(model.Data.Space.WithProgress(Setpoint.Position, Setpoint.Progress));

    /// <summary>A step has computed V already. For a tick it is left until it is asked for.</summary>
    internal double? KnownValue { get; init; }
}

/// <summary>One whole run, as a law about runs sees it.</summary>
public sealed record Trial
{
    internal Trial(StableModel model, IEnumerable<Moment> moments, bool arrived) =>
        (Model, Moments, Arrived) = (model, new(moments), arrived);

    /// <summary>The model as it was placed for this run.</summary>
    public StableModel Model { get; }

    /// <summary>The start and all that followed.</summary>
    public ValueList<Moment> Moments { get; }

    /// <summary>Whether it ended at the goal.</summary>
    public bool Arrived { get; }

    /// <summary>Why the controller was waiting or blocked at the end; empty if that is not known.</summary>
    internal string Reason { get; init; } = "";

    /// <summary>From the steps of a model. Each velocity is the mean over the step that led there.</summary>
    public static Trial FromSteps(StableModel model, IEnumerable<Waypoint> waypoints, bool arrived)
    {
        Space space = Require.NotNull(model).Data.Space;
        Waypoint[] steps = Rows(waypoints, step => Fits(model, step.State), nameof(waypoints));
        Moment At(Waypoint step, int index)
        {
            State velocity = index == 0
                ? State.Zero(space.Dimension)
                : space.Difference(step.State, steps[index - 1].State) / (step.Time - steps[index - 1].Time);
            Setpoint setpoint = new(step.Step, step.Time, step.State, velocity, step.Corrected)
            {
                Progress = step.Progress,
                Carried = step.Carried,
            };
            return new(model, setpoint, step.State) { KnownValue = step.Value };
        }

        return new(model, steps.Select(At), arrived);
    }

    /// <summary>From the setpoints of a controller or a path.</summary>
    public static Trial FromSetpoints(StableModel model, IEnumerable<Setpoint> setpoints, bool arrived)
    {
        ArgumentNullException.ThrowIfNull(model);
        Setpoint[] ticks =
            Rows(setpoints, tick => Fits(model, tick.Position) && Fits(model, tick.Velocity), nameof(setpoints));
        return new(model, ticks.Select(tick => new Moment(model, tick, tick.Position)), arrived);
    }

    /// <summary>A summary, without the moments.</summary>
    public override string ToString() =>
        Invariant($"{Wording.Count(Moments.Count, "moment")} in {Moments[^1].Time} s, ")
        + (Arrived ? "ending at the goal" : "ending short of the goal");

    private static bool Fits(StableModel model, State? state) => state?.Dimension == model.Data.Dimension;

    private static T[] Rows<T>(IEnumerable<T> rows, Func<T, bool> fits, string name)
    {
        T[] all = [.. Require.NotNull(rows, name)];
        if (all.Length == 0 || !all.All(row => row is not null && fits(row)))
        {
            throw new ArgumentException("Expected at least the start, and only states of the model's dimension.", name);
        }

        return all;
    }
}
