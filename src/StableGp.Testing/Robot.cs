namespace StableGp.Testing;

/// <summary>How a simulated robot answers its setpoints.</summary>
public enum RobotKind
{
    /// <summary>It is where it was told to be.</summary>
    Obedient,

    /// <summary>It covers a fixed share of the way to the setpoint in each tick.</summary>
    Lagging,

    /// <summary>Its sensor adds noise of up to 0.3% of the diagonal, and gives quaternions random signs.</summary>
    Noisy,

    /// <summary>It does not move for a while.</summary>
    Stuck,

    /// <summary>For a while it leaps about, by 0.01 to 1,000 diagonals.</summary>
    Leaping,

    /// <summary>For a while its sensor often gives NaN or infinity.</summary>
    Failing,
}

/// <summary>A simulated robot to try a controller on. Any trouble that it makes comes to an end.</summary>
public sealed record Robot
{
    /// <summary>A run is stuck after so many times the motion's ticks, and so many more, without progress.</summary>
    private const int Patience = 30, LeastPatience = 1000;

    /// <summary>Less progress than this does not count, or a run that only creeps would never end.</summary>
    private const double LeastGain = 1e-3;

    /// <summary>The seed decides how much trouble it makes, and when.</summary>
    public Robot(RobotKind kind, int seed) => (Kind, Seed) = (Require.Defined(kind), seed);

    /// <summary>What kind of trouble.</summary>
    public RobotKind Kind { get; }

    /// <summary>Decides everything else.</summary>
    public int Seed { get; }

    /// <summary>
    /// The start and each setpoint of a closed loop, until the controller is done after the trouble. If it gets stuck
    /// instead, the sensor fails for a while, so that the run ends at rest.
    /// </summary>
    public StateList Follow(Controller controller, ControllerState start)
    {
        TrainingSet data = Require.NotNull(controller).Model.Data;
        double[] buffer = new double[controller.BufferLength], output = new double[controller.OutputLength];
        controller.CopyTo(start, buffer);
        List<double> setpoints = [.. start.Setpoint.Position];
        setpoints.CopyTo(output);

        Random random = new(Seed);
        double ticks = 1 + (data.Paths[0].Count * data.TimeStep * controller.Rate);
        double begins = random.Between(-0.2, 1.2) * ticks, ends = begins + (random.NextDouble() * ticks);
        double[] lost = [.. setpoints.Select(_ => double.NaN)];
        Body body = new(Kind, data, random, [.. setpoints]);
        double wait = (Patience * ticks) + LeastPatience, deadline = ends + wait, reached = 0;
        for (int tick = 0; tick < deadline + wait; tick++)
        {
            ReadOnlySpan<double> measured = tick < deadline ? body.Answer(output, tick >= begins && tick < ends) : lost;
            ControlStatus status = controller.Tick(buffer, measured, output);
            setpoints.AddRange(output.AsSpan(0, data.Dimension));
            if (output[2 * data.Dimension] > reached + LeastGain)
            {
                (reached, deadline) = (output[2 * data.Dimension], Math.Max(deadline, tick + wait));
            }

            if (status == ControlStatus.Done && tick >= ends)
            {
                break;
            }
        }

        return new(data.Dimension, [.. setpoints]);
    }

    private sealed class Body(RobotKind kind, TrainingSet data, Random random, double[] state)
    {
        private readonly double amount = Math.Pow(10, random.Between(-1.5, 0));
        private readonly ValueList<ValueList<int>> hands = data.Orientations;
        private readonly double[] measured = new double[state.Length];

        public ReadOnlySpan<double> Answer(ReadOnlySpan<double> setpoint, bool inTrouble)
        {
            double share = kind == RobotKind.Lagging ? amount
                : inTrouble && kind is RobotKind.Stuck or RobotKind.Leaping ? 0
                : 1;
            for (int axis = 0; axis < state.Length; axis++)
            {
                state[axis] = share == 1 ? setpoint[axis] : state[axis] + (share * (setpoint[axis] - state[axis]));
            }

            data.Space.Normalize(state);
            bool strikes = inTrouble && random.NextDouble() < amount;
            if (kind == RobotKind.Leaping && strikes)
            {
                setpoint[..state.Length].CopyTo(state);
                Scatter(state, Math.Pow(10, random.Between(-2, 3)));
            }

            state.CopyTo(measured, 0);
            if (kind == RobotKind.Noisy)
            {
                Scatter(measured, 0.003 * amount);
            }
            else if (kind == RobotKind.Failing && strikes)
            {
                measured[random.Next(measured.Length)] = random.Next(2) == 0 ? double.NaN : double.PositiveInfinity;
            }

            return measured;
        }

        /// <summary>Moves positions by up to so many diagonals, and turns by up to so many radians.</summary>
        private void Scatter(double[] pose, double size)
        {
            foreach (int axis in data.Positions.Span)
            {
                pose[axis] += size * data.Diagonal * random.Between(-1, 1);
            }

            foreach (ValueList<int> hand in hands.Span)
            {
                double angle = (size * random.NextDouble()) + (Math.Tau * random.Next(2));
                (Rotation.About(random.Direction(3), angle) * Rotation.Of(pose, hand)).WriteTo(pose, hand);
            }
        }
    }
}
