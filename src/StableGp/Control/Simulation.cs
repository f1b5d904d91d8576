namespace StableGp;

/// <summary>A state of a run.</summary>
/// <param name="Step">Its number; the start is 0.</param>
/// <param name="Time">Seconds since the start.</param>
/// <param name="State">The state.</param>
/// <param name="Value">V there.</param>
/// <param name="Corrected">Whether the step that led to it was corrected.</param>
public sealed record Waypoint(int Step, double Time, State State, double Value, bool Corrected)
{
    /// <summary>How far along the motion it is, from 0 to 1; 0 if the model has no progress.</summary>
    public double Progress { get; internal init; }

    /// <summary>The values of the carried columns, such as a gripper's.</summary>
    public State Carried { get; internal init; } = State.Zero(0);
}

/// <summary>Why a run ended.</summary>
public enum RunEnd
{
    /// <summary>It came within the stop radius.</summary>
    ReachedGoal,

    /// <summary>It used up its steps first.</summary>
    StepLimit,
}

/// <summary>A whole run.</summary>
/// <param name="Waypoints">Its states, the start included.</param>
/// <param name="End">Why it ended.</param>
public sealed record Run(ValueList<Waypoint> Waypoints, RunEnd End)
{
    /// <summary>The states alone.</summary>
    public StateList Path() => StateList.From(Waypoints.Select(waypoint => waypoint.State));
}

/// <summary>
/// Runs a model from a start. For a model with progress, one more coordinate sets the progress to begin at.
/// </summary>
public static class Simulation
{
    /// <summary>Steps until the stop radius or the step limit.</summary>
    public static Run Simulate(this StableModel model, State start, RunOptions options)
    {
        ValueList<Waypoint> waypoints = new(model.Waypoints(start, options));
        State last = model.Data.Space.WithProgress(waypoints[^1].State, waypoints[^1].Progress);
        return new(waypoints, model.HasArrived(last, options) ? RunEnd.ReachedGoal : RunEnd.StepLimit);
    }

    /// <summary>The same waypoints, computed as they are asked for.</summary>
    public static IEnumerable<Waypoint> Waypoints(this StableModel model, State start, RunOptions options)
    {
        (model, start) = Begun(Require.NotNull(model), start);
        Waypoint first = First(model, start);
        IEnumerable<Waypoint> rest = Require.NotNull(options).Disturbance > 0
            ? Shaking.Waypoints(model, start, options)
            : Follower.Stretches(model, start, options).Select(stretch => new Waypoint(
                stretch.Step + 1, stretch.EndTime, stretch.Transition.Next, stretch.Transition.NextValue,
                stretch.Transition.Corrected)
            {
                Progress = stretch.Transition.NextProgress,
                Carried = model.Carried(stretch.MemoryAt(1)),
            });
        return rest.Prepend(first);
    }

    /// <summary>
    /// The path through the waypoints at <paramref name="rate"/> setpoints a second, lazily. It starts at rest, and
    /// ends with the first setpoint that is at rest at the last waypoint. Obstacles and a disturbance are for
    /// <see cref="Controller"/>.
    /// </summary>
    public static IEnumerable<Setpoint> Setpoints(this StableModel model, State start, double rate, RunOptions options)
    {
        Require.Positive(rate);
        Require.That(Require.NotNull(options).Disturbance, options.Disturbance == 0, "no disturbance", nameof(options));
        (model, start) = Begun(Follower.WithoutObstacles(model), start);
        Waypoint first = First(model, start);
        return Sampled();

        IEnumerable<Setpoint> Sampled()
        {
            long tick = 0;
            Stretch? last = null;
            foreach (Stretch stretch in Follower.Stretches(model, start, options))
            {
                // A tick that misses a waypoint's time only by round-off belongs to the stretch that starts there.
                for (last = stretch; tick / rate < stretch.EndTime * (1 - 1e-14); tick++)
                {
                    yield return stretch.At(tick / rate);
                }
            }

            yield return last is null
                ? new(0, 0, first.State, first.State.Times(0), false)
                {
                    Progress = first.Progress,
                    Carried = first.Carried,
                }
                : last.At(last.EndTime) with { Time = tick / rate };
        }
    }

    /// <summary>Whether a state is within the stop radius of the goal.</summary>
    public static bool HasArrived(this StableModel model, State state, RunOptions options) =>
        Require.NotNull(options).HasArrived(model, state);

    /// <summary>The model as placed for a run, and the full state at which that begins.</summary>
    internal static (StableModel Model, State Start) Begun(StableModel model, State start)
    {
        State full = model.Begin(start);
        StableModel placed = model.PlacedFor(full);
        return (placed, ReferenceEquals(placed, model) ? full : placed.Start!);
    }

    private static Waypoint First(StableModel model, State start)
    {
        double progress = model.Data.Space.ProgressOf(start.Span);
        return new(0, 0, model.Data.Space.WithoutProgress(start), model.Value(start), false)
        {
            Progress = progress,
            Carried = model.Carried(model.Recall(model.Data.Signals.Forgotten(), start, progress)),
        };
    }
}
