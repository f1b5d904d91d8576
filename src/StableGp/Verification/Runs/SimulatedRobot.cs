namespace StableGp;

/// <summary>
/// A robot that closes a controller's loop in a simulation. Each run begins with a new memory. The state of an arm is
/// its joints, and it follows <see cref="Setpoint.Command"/>.
/// </summary>
public abstract record SimulatedRobot
{
    private protected SimulatedRobot()
    {
    }

    /// <summary>The seconds for which a setpoint may not yet show in its motion.</summary>
    internal virtual double DeadTime => 0;

    /// <summary>
    /// A robot that gets each setpoint after a dead time, and approaches it as a first-order system: each tick covers
    /// the share 1 − exp(−tick / lag) of the way. With both 0, it is where it was told to be.
    /// </summary>
    /// <param name="lag">Its time constant, in seconds.</param>
    /// <param name="delay">Its dead time, in seconds. Between two ticks, the setpoints are interpolated.</param>
    public static SimulatedRobot Lagging(double lag, double delay) =>
        new FirstOrder(Require.NotNegative(lag), Require.NotNegative(delay));

    /// <summary>A robot of your own, with a memory such as its velocity.</summary>
    /// <param name="memory">The memory with which every run begins. It must be immutable.</param>
    /// <param name="move">
    /// The memory and the robot's state after a tick, given both before it and the setpoint. It must be pure.
    /// </param>
    public static SimulatedRobot Create<TMemory>(
        TMemory memory, Func<TMemory, State, Setpoint, (TMemory Memory, State Position)> move)
    {
        ArgumentNullException.ThrowIfNull(memory);
        ArgumentNullException.ThrowIfNull(move);
        return Of(_ =>
        {
            TMemory latest = memory;
            return (robot, setpoint) =>
            {
                (latest, State next) = move(latest, robot, setpoint);
                return next;
            };
        });
    }

    /// <summary>A robot from the function that makes its <see cref="Begin"/>.</summary>
    internal static SimulatedRobot Of(Func<Controller, Func<State, Setpoint, State>> begin) => new Own(begin);

    /// <summary>The robot for one run: where it is after a tick, given where it was and its setpoint.</summary>
    internal abstract Func<State, Setpoint, State> Begin(Controller controller);

    private sealed record Own(Func<Controller, Func<State, Setpoint, State>> Maker) : SimulatedRobot
    {
        internal override Func<State, Setpoint, State> Begin(Controller controller) => Maker(controller);
    }

    private sealed record FirstOrder(double Lag, double Delay) : SimulatedRobot
    {
        internal override double DeadTime => Delay;

        internal override Func<State, Setpoint, State> Begin(Controller controller)
        {
            Space space = controller.Setting.Drive is { } drive ? Space.Plain(drive.Count) : controller.Setting.Space;
            State Towards(State from, State to, double share) =>
                share == 0 ? from : share == 1 ? to : space.Moved(from, share, space.Difference(to, from));

            double covered = Lag == 0 ? 1 : 1 - Math.Exp(-1 / (Lag * controller.Rate));
            double ticks = Delay * controller.Rate, wholeTicks = Math.Floor(ticks);
            Queue<State> underWay = [];

            // The latest setpoint that is a whole number of ticks old, and the one before it.
            (State? received, State? earlier) = (null, null);
            return (robot, setpoint) =>
            {
                underWay.Enqueue(setpoint.Command);
                earlier = received ?? robot;
                received = underWay.Count > wholeTicks ? underWay.Dequeue() : earlier;
                return Towards(robot, Towards(received, earlier, ticks - wholeTicks), covered);
            };
        }
    }
}
