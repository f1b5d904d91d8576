namespace StableGp;

/// <summary>
/// For a robot, use a <see cref="Controller"/>. This is for animation, and keeps no limit but one on speed: it joins a
/// model's steps with continuous velocity, one <see cref="Stretch"/> at a time, each from the measured state.
/// </summary>
public static class Follower
{
    /// <summary>Room under a speed limit for round-off.</summary>
    private const double Headroom = 1 - 1e-9;

    /// <summary>The first stretch, from rest at the measured state.</summary>
    /// <exception cref="ArgumentException">The model has obstacles, which only a controller goes round.</exception>
    public static Stretch Start(StableModel model, State measured, RunOptions options) =>
        Plan(WithoutObstacles(model), Step(model, model.Begin(measured)), null, Require.NotNull(options));

    /// <summary>The next stretch: from the measured state, with the velocity at which the previous one ended.</summary>
    public static Stretch Advance(StableModel model, Stretch previous, State measured, RunOptions options)
    {
        Space space = WithoutObstacles(model).Data.Space;
        Require.NotNull(previous).EndVelocity.Require(space.Dimension, nameof(previous));
        Transition last = previous.Transition;
        State from = model.Measured(
            space.WithProgress(last.From, last.Progress), End(model, last), model.Near(measured, last.Next));
        return Plan(model, Step(model, from), previous, Require.NotNull(options));
    }

    internal static StableModel WithoutObstacles(StableModel model) =>
        Require.NotNull(model).Data.Chart.Obstacles is null
            ? model
            : throw new ArgumentException("Expected a model without obstacles, or a Controller.", nameof(model));

    /// <summary>The stretches of an undisturbed run from a full state, lazily.</summary>
    internal static IEnumerable<Stretch> Stretches(StableModel model, State start, RunOptions options)
    {
        Stretch? stretch = null;
        Transition? next = options.MaxSteps == 0 || options.HasArrived(model, start) ? null : Step(model, start);
        for (; next is not null; next = stretch.Ahead)
        {
            yield return stretch = Plan(model, next, stretch, options);
        }
    }

    /// <summary>The time that the straight way between two states takes at a speed.</summary>
    internal static double LeastTime(Space space, State from, State to, double speed) =>
        double.IsFinite(speed) ? space.FlatNorm(space.Difference(to, from)) / speed : 0;

    /// <summary>The step from a full state, with the progress apart from the states.</summary>
    private static Transition Step(StableModel model, State from)
    {
        (Transition step, Func<State, State> bare) = (model.Step(from), model.Data.Space.WithoutProgress);
        return step with { From = bare(from), Next = bare(step.Next), Nominal = bare(step.Nominal) };
    }

    private static State End(StableModel model, Transition step) =>
        model.Data.Space.WithProgress(step.Next, step.NextProgress);

    private static Stretch Plan(StableModel model, Transition transition, Stretch? previous, RunOptions options)
    {
        int step = previous is null ? 0 : previous.Step + 1;
        (Space space, State reached) = (model.Data.Space, End(model, transition));
        double timeStep = model.Data.TimeStep, limit = options.MaxSpeed * Headroom;
        Transition? ahead =
            step + 1 >= options.MaxSteps || options.HasArrived(model, reached) ? null : Step(model, reached);

        double Time(Transition move) => Math.Max(timeStep, LeastTime(space, move.From, move.Next, limit));
        State Mean(Transition move) => move.Next.Minus(move.From).Times(1 / Time(move));
        State rest = State.Zero(space.Dimension), start = previous?.EndVelocity ?? rest;
        State end = ahead is null ? rest : Between(space, Mean(transition), Mean(ahead), limit);
        State memory = previous?.MemoryAt(1) ?? model.Data.Signals.Forgotten();
        Stretch stretch =
            Slowed(new(model, transition, start, end, memory) { Duration = Time(transition) }, options.MaxSpeed);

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
    private static State Between(Space space, State before, State after, double limit)
    {
        State velocity = State.From(before.Zip(after, (a, b) => a * b > 0 ? 2 / ((1 / a) + (1 / b)) : 0));
        double speed = space.FlatNorm(velocity);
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

        limit = Math.Max(limit, stretch.Model.Data.Space.FlatNorm(stretch.StartVelocity));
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
