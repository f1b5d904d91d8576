namespace StableGp;

/// <summary>One whole run, as a law about runs sees it.</summary>
public sealed record Trial
{
    private Trial(ValueList<Moment> moments, bool arrived) =>
        (Model, Moments, Arrived) = (moments[0].Model, moments, arrived);

    /// <summary>The model as it was placed for this run.</summary>
    public StableModel Model { get; }

    /// <summary>The start and all that followed. With a robot, they go on until it has settled.</summary>
    public ValueList<Moment> Moments { get; }

    /// <summary>Whether its steps or setpoints ended at the goal.</summary>
    public bool Arrived { get; }

    /// <summary>Whether the robot ended at the goal too. A law about runs asks for this.</summary>
    public bool RobotArrived => Moments[^1].HasArrived;

    internal static Problem TooLong { get; } =
        new("", Invariant($"the run has more than {RunTable.MostRows:N0} rows, which is the most that is checked"));

    /// <summary>A run from the steps of a model. Each velocity is the mean over the step that led there.</summary>
    public static Trial FromSteps(StableModel model, IEnumerable<Waypoint> waypoints, bool arrived)
    {
        ArgumentNullException.ThrowIfNull(model);
        Waypoint[] steps = Rows(waypoints, step => Fits(model, step.State), nameof(waypoints));
        return Given(Moment.OfSteps(model, steps), arrived);
    }

    /// <summary>A run from the setpoints of a controller or a path.</summary>
    public static Trial FromSetpoints(StableModel model, IEnumerable<Setpoint> setpoints, bool arrived)
    {
        ArgumentNullException.ThrowIfNull(model);
        Setpoint[] ticks =
            Rows(setpoints, tick => Fits(model, tick.Position) && Fits(model, tick.Velocity), nameof(setpoints));
        return Given(ticks.Select(tick => new Moment(model, tick, tick.Position)), arrived);
    }

    /// <summary>A summary, without the moments.</summary>
    public override string ToString() =>
        Invariant($"{Wording.Count(Moments.Count, "moment")} in {Moments[^1].Time} s, ")
        + (RobotArrived ? "ending at the goal" : "ending short of the goal");

    internal static Outcome<Trial> Of(IEnumerable<Moment> moments)
    {
        ValueList<Moment> all = new(moments.Take(RunTable.MostRows + 1));
        return all.Count > RunTable.MostRows ? TooLong : new Trial(all, all[^1].HasArrived || all[^1].Setpoint.IsDone);
    }

    private static Trial Given(IEnumerable<Moment> moments, bool arrived) =>
        new(new(Moment.Ended(moments, last => last with { HasArrived = arrived })), arrived);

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
