namespace StableGp;

/// <summary>Makes the moments of one simulated run, lazily. The last says whether the run arrived.</summary>
internal static class ClosedLoop
{
    /// <summary>
    /// A robot that has not settled after this many times a demonstration's duration counts as not arriving.
    /// </summary>
    private const double Patience = 30;

    public static double DemonstrationTime(TrainingSet data) => data.TimeStep * data.Paths.Max(path => path.Count);

    /// <summary>
    /// The moments of a run. Any refusal comes before the first moment. A simulated robot needs a rate.
    /// </summary>
    public static Outcome<IEnumerable<Moment>> Moments(
        RunSpecification run, SimulatedRobot? robot, State start, RunOptions options) => run.Rate is null
        ? run.Place(start).Then(placed => Success(Steps(placed, start, WithSpeedLimit(options, run.Limits))))
        : run.Start(start).Then(started => Success(Ticks(started.Controller, started.State, robot, options)));

    private static Outcome<IEnumerable<Moment>> Success(IEnumerable<Moment> moments) =>
        Outcome<IEnumerable<Moment>>.Of(moments);

    private static RunOptions WithSpeedLimit(RunOptions options, MotionLimits limits) =>
        limits.Speed is [double norm] ? options.WithMaxSpeed(norm) : options;

    private static IEnumerable<Moment> Steps(StableModel placed, State start, RunOptions options) =>
        Moment.Ended(Moment.OfSteps(placed, placed.Waypoints(start, options)), last => last with
        {
            HasArrived = placed.HasArrived(
                placed.Data.Space.WithProgress(last.Position, last.Setpoint.Progress), options),
        });

    private static IEnumerable<Moment> Ticks(
        Controller controller, ControllerState first, SimulatedRobot? robot, RunOptions options)
    {
        Func<State, Setpoint, State>? move = robot?.Begin(controller);
        Moment? before = null;
        foreach ((Setpoint setpoint, State measured, string reason) in Rollout.Ticks(controller, first, options, move))
        {
            Moment now = move is null
                ? new(controller.Model, setpoint, setpoint.Position) { HasArrived = setpoint.IsDone, Reason = reason }
                : OfRobot(controller, setpoint, measured, before) with { Reason = reason };
            if (move is not null && setpoint.IsDone)
            {
                foreach (Moment settling in UntilSettled(controller, before ?? now, now, move, robot!.DeadTime))
                {
                    yield return settling;
                }

                yield break;
            }

            yield return before = now;
        }
    }

    /// <summary>
    /// The moments after the controller is done: the setpoint rests at the goal, while the robot goes on moving.
    /// </summary>
    private static IEnumerable<Moment> UntilSettled(
        Controller controller, Moment before, Moment now, Func<State, Setpoint, State> move, double deadTime)
    {
        Settling settling = new(now, deadTime);
        double givenUp = now.Time + deadTime + (Patience * DemonstrationTime(controller.Model.Data));
        for (double tick = Math.Round(now.Time * controller.Rate) + 1; ; tick++)
        {
            bool hasSettled = settling.HasSettled(before, now);
            yield return now with { HasArrived = hasSettled };
            if (hasSettled || now.Time >= givenUp)
            {
                yield break;
            }

            Setpoint held = now.Setpoint with { Time = tick / controller.Rate };
            (before, now) = (now, OfRobot(controller, held, move(now.Measured, held), now));
        }
    }

    /// <summary>The moment of one measurement of a robot, with its mean velocities since the moment before.</summary>
    private static Moment OfRobot(Controller controller, Setpoint setpoint, State measured, Moment? before)
    {
        (Space space, bool isArm) = (controller.Setting.Space, controller.Setting.Drive is not null);
        State position = isArm ? space.Aligned(controller.Setting.StateOf(measured), setpoint.Position) : measured;
        State joints = isArm ? measured : setpoint.Joints;
        return new(controller.Model, setpoint, position)
        {
            RobotVelocity = before is null
                ? State.Zero(position.Dimension)
                : space.Difference(position, before.Position) * controller.Rate,
            Joints = joints,
            JointVelocities = (joints - (before?.Joints ?? joints)) * controller.Rate,
        };
    }
}
