namespace StableGp.Testing;

/// <summary>A setpoint that passes a limit by more than round-off.</summary>
public sealed record Breach
{
    internal Breach(string limit, int tick, double share) => (Limit, Tick, Share) = (limit, tick, share);

    /// <summary>Which limit: "speed", "turn jerk", "bounds", "obstacle" and so on.</summary>
    public string Limit { get; }

    /// <summary>The index of the setpoint.</summary>
    public int Tick { get; }

    /// <summary>The value over its limit. For bounds and obstacles, 1 plus the depth in diagonals.</summary>
    public double Share { get; }
}

/// <summary>Checks setpoints as a robot does, by backward differences. It shares no code with the controller.</summary>
public static class LimitCheck
{
    /// <summary>The last digit of a double, which an n-th difference magnifies 2ⁿ times.</summary>
    private const double RoundOff = 2.3e-16;

    /// <summary>
    /// The first breach of each of a controller's limits, bounds and obstacles, by setpoints that begin and end at
    /// rest. It is empty if they keep them all.
    /// </summary>
    public static ValueList<Breach> Breaches(Controller controller, StateList setpoints)
    {
        (TrainingSet data, MotionLimits limits) = (Require.NotNull(controller).Model.Data, controller.Limits);
        int[] flat = [.. Enumerable.Range(0, data.Dimension).Except(data.Orientations.SelectMany(hand => hand))];
        bool turnsApart = limits.TurnSpeed.Count + limits.TurnAcceleration.Count + limits.TurnJerk.Count > 0;
        int[] inNorm = turnsApart && data.Positions.Count > 0 ? [.. data.Positions] : flat;
        double[] changes = Changes(data, Require.NotNull(setpoints));
        double largest = Vec.MaxAbs(setpoints.Span);
        List<Breach?> found = [Outside(controller, setpoints, flat), Inside(controller.Model, setpoints)];
        foreach ((int order, (string name, ValueList<double> most, ValueList<double> mostTurn)) in new[]
        {
            ("speed", limits.Speed, limits.TurnSpeed),
            ("acceleration", limits.Acceleration, limits.TurnAcceleration),
            ("jerk", limits.Jerk, limits.TurnJerk),
        }.Index())
        {
            double perTick = Math.Pow(controller.Rate, -order - 1), slack = RoundOff * Math.Pow(2, order + 1);
            void Check(string what, int[] axes, IReadOnlyList<double> sizes, double scale) => found.AddRange(
                (sizes.Count == 1 ? [axes] : axes.Chunk(1)).Zip(sizes, (group, size) =>
                    First(what, new(data.Dimension, changes), group, size * perTick, slack * scale)));
            Check(name, most.Count == 1 ? inNorm : flat, most, largest);
            foreach (ValueList<int> hand in data.Orientations)
            {
                Check($"turn {name}", [.. hand.Skip(1)], mostTurn, 4);
            }

            foreach ((int axis, double period) in data.Space.Angles.Where(_ => mostTurn.Count > 0))
            {
                Check($"turn {name}", [axis], [mostTurn.Min() * period / Math.Tau], largest);
            }

            for (int i = changes.Length - 1; i >= data.Dimension; i--)
            {
                changes[i] -= changes[i - data.Dimension];
            }
        }

        return new(found.OfType<Breach>());
    }

    /// <summary>Each setpoint less the one before, and three ticks of rest. A turn is in x, y and z.</summary>
    private static double[] Changes(TrainingSet data, StateList setpoints)
    {
        double[] changes = new double[(setpoints.Count + 3) * data.Dimension];
        ValueList<ValueList<int>> hands = data.Orientations;
        for (int tick = 1; tick < setpoints.Count; tick++)
        {
            Span<double> change = changes.AsSpan(tick * data.Dimension, data.Dimension);
            ReadOnlySpan<double> now = setpoints.Row(tick), before = setpoints.Row(tick - 1);
            for (int axis = 0; axis < change.Length; axis++)
            {
                change[axis] = now[axis] - before[axis];
            }

            foreach (ValueList<int> hand in hands.Span)
            {
                (change[hand[1]], change[hand[2]], change[hand[3]]) =
                    (Rotation.Of(now, hand) * Rotation.Of(before, hand).Inverse()).Vector();
            }
        }

        return changes;
    }

    private static Breach? First(string name, StateList differences, int[] axes, double most, double slack)
    {
        for (int tick = 0; tick < differences.Count; tick++)
        {
            double square = 0;
            foreach (int axis in axes)
            {
                square += differences.Row(tick)[axis] * differences.Row(tick)[axis];
            }

            if (!(Math.Sqrt(square) <= most + slack))
            {
                return new(name, tick, Math.Sqrt(square) / most);
            }
        }

        return null;
    }

    private static Breach? Outside(Controller controller, StateList setpoints, int[] flat)
    {
        (ValueList<double> lower, ValueList<double> upper) = (controller.Limits.Lower, controller.Limits.Upper);
        for (int tick = 0; tick < setpoints.Count; tick++)
        {
            for (int i = 0; i < lower.Count; i++)
            {
                double x = setpoints.Row(tick)[flat[i]], depth = Math.Max(lower[i] - x, x - upper[i]);
                if (depth > 0)
                {
                    return new("bounds", tick, 1 + (depth / controller.Model.Data.Diagonal));
                }
            }
        }

        return null;
    }

    private static Breach? Inside(StableModel model, StateList setpoints)
    {
        foreach (Obstacle ball in model.Placement.Obstacles)
        {
            for (int tick = 0; tick < setpoints.Count; tick++)
            {
                double square = 0;
                for (int i = 0; i < ball.Centre.Dimension; i++)
                {
                    double offset = setpoints.Row(tick)[model.Data.Positions[i]] - ball.Centre[i];
                    square += offset * offset;
                }

                if (Math.Sqrt(square) < ball.Radius)
                {
                    return new("obstacle", tick, 1 + ((ball.Radius - Math.Sqrt(square)) / model.Data.Diagonal));
                }
            }
        }

        return null;
    }
}
