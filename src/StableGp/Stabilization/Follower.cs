namespace StableGp;

/// <summary>
/// Turns a model's steps into a path with continuous velocity, one <see cref="Stretch"/> at a time. It keeps no state:
/// the caller hands back the last stretch with the measured state, so a robot that was pushed plans from where it is.
/// </summary>
public static class Follower
{
    /// <summary>Room under a speed limit for round-off.</summary>
    private const double Headroom = 1 - 1e-9;

    /// <summary>The first stretch, from rest at the measured state.</summary>
    public static Stretch Start(StableModel model, State measured, RunOptions options) =>
        Plan(model, model.Step(measured), null, options);

    /// <summary>The next stretch: from the measured state, with the velocity at which the previous one ended.</summary>
    public static Stretch Advance(StableModel model, Stretch previous, State measured, RunOptions options)
    {
        previous.EndVelocity.Require(model.Data.Dimension, nameof(previous));
        return Plan(model, model.Step(measured), previous, options);
    }

    /// <summary>The stretches of an undisturbed run, lazily.</summary>
    internal static IEnumerable<Stretch> Stretches(StableModel model, State start, RunOptions options)
    {
        Stretch? stretch = null;
        Transition? next = options.MaxSteps == 0 || options.HasArrived(model, start) ? null : model.Step(start);
        for (; next is not null; next = stretch.Ahead)
        {
            yield return stretch = Plan(model, next, stretch, options);
        }
    }

    private static Stretch Plan(StableModel model, Transition transition, Stretch? previous, RunOptions options)
    {
        int step = previous is null ? 0 : previous.Step + 1;
        double timeStep = model.Data.TimeStep, limit = options.MaxSpeed * Headroom;
        Transition? ahead =
            step + 1 >= options.MaxSteps || options.HasArrived(model, transition.Next)
                ? null
                : model.Step(transition.Next);

        double LeastTime(Transition move) =>
            double.IsFinite(limit) ? Math.Max(timeStep, move.From.DistanceTo(move.Next) / limit) : timeStep;
        State Mean(Transition move) => move.Next.Minus(move.From).Times(1 / LeastTime(move));
        State rest = State.Zero(model.Data.Dimension), start = previous?.EndVelocity ?? rest;
        State end = ahead is null ? rest : Between(Mean(transition), Mean(ahead), limit);
        Stretch stretch = Slowed(new(transition, start, end, LeastTime(transition)), options.MaxSpeed);

        // Counting steps, not adding durations, keeps the times round when nothing was slowed.
        double delay = (previous?.Delay ?? 0) + (stretch.Duration - timeStep);
        return stretch with
        {
            Step = step,
            StartTime = previous?.EndTime ?? 0,
            EndTime = ((step + 1) * timeStep) + delay,
            Delay = delay,
            Ahead = ahead,
        };
    }

    /// <summary>
    /// The harmonic mean on each axis, or zero at a turn. With it no coordinate overshoots a waypoint.
    /// </summary>
    private static State Between(State before, State after, double limit)
    {
        State velocity = State.From(before.Zip(after, (a, b) => a * b > 0 ? 2 / ((1 / a) + (1 / b)) : 0));
        double speed = Vec.Norm(velocity.Span);
        return speed > limit ? velocity.Times(limit / speed) : velocity;
    }

    /// <summary>
    /// Lengthens the stretch until it keeps the limit. Undisturbed, 1.5 times its least time always does.
    /// </summary>
    private static Stretch Slowed(Stretch stretch, double limit)
    {
        if (double.IsInfinity(limit))
        {
            return stretch;
        }

        limit = Math.Max(limit, Vec.Norm(stretch.StartVelocity.Span));
        bool Keeps(double duration) => (stretch with { Duration = duration }).SpeedBound() <= limit;
        double low = stretch.Duration, high = low;
        for (int round = 0; round < 40 && !Keeps(high); round++)
        {
            (low, high) = (high, 1.5 * high);
        }

        while (high - low > 1e-4 * high)
        {
            double middle = (low + high) / 2;
            (low, high) = Keeps(middle) ? (low, middle) : (middle, high);
        }

        return stretch with { Duration = high };
    }
}
