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

/// <summary>The setpoints of a closed loop, and how it ended.</summary>
internal sealed record RobotRun(StateList Setpoints, ControlStatus Status, string Reason);

/// <summary>A simulated robot to try a controller on. Any trouble that it makes comes to an end.</summary>
public sealed record Robot
{
    /// <summary>No robot of these slows a run to so many times its bound.</summary>
    private const double Slowest = 1000;

    /// <summary>
    /// A tick does not count towards the bound if the body lags by more than this share of the lead, or by more than
    /// half the key tolerance.
    /// </summary>
    private const double KeepingUp = 0.125;

    /// <summary>The seed decides how much trouble it makes, and when.</summary>
    public Robot(RobotKind kind, int seed) => (Kind, Seed) = (Require.Defined(kind), seed);

    /// <summary>What kind of trouble.</summary>
    public RobotKind Kind { get; }

    /// <summary>Decides everything else.</summary>
    public int Seed { get; }

    /// <summary>
    /// The start and each setpoint of a closed loop, until the controller is done or blocked after the trouble. If it
    /// passes its time bound instead, the sensor fails, so that the run ends at rest.
    /// </summary>
    public StateList Follow(Controller controller, ControllerState start) => Run(controller, start).Setpoints;

    internal RobotRun Run(Controller controller, ControllerState start)
    {
        TrainingSet data = Require.NotNull(controller).Model.Data;
        double[] buffer = new double[controller.BufferLength], output = new double[controller.OutputLength];
        controller.CopyTo(start, buffer);
        RunMemory memory = new(controller.Setting.Layout, buffer);
        List<double> setpoints = [.. start.Setpoint.Position];
        int joints = start.Setpoint.Joints.Dimension;
        Range command = joints > 0 ? ^(2 * joints)..^joints : ..data.Dimension;
        start.Setpoint.Command.Span.CopyTo(output.AsSpan(command));
        ControlStatus Tick(ReadOnlySpan<double> measured)
        {
            ControlStatus answer = controller.Tick(buffer, measured, output);
            setpoints.AddRange(output.AsSpan(0, data.Dimension));
            return answer;
        }

        Random random = new(Seed);
        double ticks = 1 + (data.Paths[0].Count * data.TimeStep * controller.Rate);
        double begins = random.Between(-0.2, 1.2) * ticks, ends = begins + (random.NextDouble() * ticks);
        Body body = new(Kind, controller.Setting, random, [.. start.Setpoint.Command]);
        for (int tick = 0; tick < ends; tick++)
        {
            Tick(body.Answer(output.AsSpan(command), inTrouble: tick >= begins));
        }

        double bound = controller.Rate * ArrivalBound.Of(controller.Setting, [.. buffer], new double[output.Length]);
        (double allowed, int used, ControlStatus status) = (bound, 0, ControlStatus.Moving);
        while (status is not (ControlStatus.Done or ControlStatus.Blocked) && used < Math.Min(allowed, Slowest * bound))
        {
            status = Tick(body.Answer(output.AsSpan(command), inTrouble: false));
            used++;
            allowed += body.Lag > Math.Min(KeepingUp * controller.Lead, controller.KeyTolerance / 2) ? 1 : 0;
        }

        string reason = controller.Reason(buffer);
        double[] lost = [.. start.Setpoint.Command.Select(_ => double.NaN)];
        while (!memory.MovingAverage.IsAtRest)
        {
            Tick(lost);
        }

        return new(new(data.Dimension, [.. setpoints]), status, reason);
    }

    /// <summary>A new robot of this kind for a run: what it measures, given its last state and its setpoint.</summary>
    internal Func<State, Setpoint, State> Answers(Controller controller)
    {
        (TrainingSet data, Random random) = (controller.Model.Data, new(Seed));
        double duration = data.Paths[0].Count * data.TimeStep;
        double begins = random.Between(-0.2, 1.2) * duration, ends = begins + (random.NextDouble() * duration);
        Body? body = null;
        return (robot, setpoint) =>
        {
            body ??= new(Kind, controller.Setting, random, [.. robot]);
            return State.Copy(body.Answer(setpoint.Command.Span, setpoint.Time >= begins && setpoint.Time < ends));
        };
    }

    /// <summary>The state of an arm is its joints.</summary>
    private sealed class Body(RobotKind kind, Setting setting, Random random, double[] state)
    {
        private readonly TrainingSet data = setting.Model.Data;
        private readonly double amount = Math.Pow(10, random.Between(-1.5, 0));
        private readonly ValueList<ValueList<int>> hands = setting.Model.Data.Orientations;
        private readonly double[] measured = new double[state.Length];

        /// <summary>How far it was from its setpoint after its latest move, whatever its sensor said.</summary>
        public double Lag { get; private set; }

        public ReadOnlySpan<double> Answer(ReadOnlySpan<double> setpoint, bool inTrouble)
        {
            double share = kind == RobotKind.Lagging ? amount
                : inTrouble && kind is RobotKind.Stuck or RobotKind.Leaping ? 0
                : 1;
            for (int axis = 0; axis < state.Length; axis++)
            {
                state[axis] = share == 1 ? setpoint[axis] : state[axis] + (share * (setpoint[axis] - state[axis]));
            }

            if (setting.Drive is null)
            {
                data.Space.Normalize(state);
                Lag = Locating.Beside(data.Chart, state, setpoint, setpoint).Distance;
            }
            else
            {
                Lag = data.Chart.Distance(setting.StateOf(State.Copy(state)), setting.StateOf(State.Copy(setpoint)));
            }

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

        /// <summary>Moves positions by up to so many diagonals, and hands or joints by up to so many radians.</summary>
        private void Scatter(double[] pose, double size)
        {
            if (setting.Drive is { } arm)
            {
                foreach ((int joint, double unit) in arm.Mounting.Columns.Units.Index())
                {
                    pose[joint] += size * unit * random.Between(-1, 1);
                }

                return;
            }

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
