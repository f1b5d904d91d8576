namespace StableGp;

/// <summary>
/// Bounds the time that a run can take, by adding up the longest time of each part. It plans the path, but moves
/// nothing along it. "Why it arrives" in docs/controller.md derives the terms.
/// </summary>
internal static class ArrivalBound
{
    /// <summary>A robot keeps up while it is within this share of the lead.</summary>
    private const double KeepingUp = 0.5;

    /// <summary>The length, in leads, by which the horizon is ahead of the setpoint while the robot keeps up.</summary>
    private const double Hop = Tracking.Furthest - KeepingUp;

    /// <summary>
    /// The ticks that a stop needs besides the moving average's window: to be seen at rest, and to set out again.
    /// </summary>
    private const int Overhead = 4;

    /// <summary>
    /// The most seconds that a run takes with a robot that keeps up; infinity if the run cannot end. The buffer is
    /// overwritten.
    /// </summary>
    public static double Of(Setting setting, double[] buffer, double[] output)
    {
        RunMemory run = new(setting.Layout, buffer);
        double[] robot = new double[setting.MeasuredLength];
        double seconds = 0;
        while (true)
        {
            // A real tick ends a yield, takes over a new placement, switches the gripper, or begins the next path.
            Obey(setting, run, robot);
            bool hasWaited = run.Course.Phase == Phase.AtKeyPose && run.MovingAverage.IsAtRest;
            ControlStatus status = new ControlCycle(setting, buffer).Tick(robot, output);
            seconds += setting.Scaling.Tick;
            bool isStuck = hasWaited && run.Course.Phase == Phase.AtKeyPose;
            if (status == ControlStatus.Done)
            {
                return seconds;
            }

            if (isStuck || status is ControlStatus.Blocked or ControlStatus.Paused)
            {
                return double.PositiveInfinity;
            }

            bool isUnderWay = run.Course.Phase is Phase.Travelling or Phase.Returning && run.SpeedScale > 0;
            seconds += isUnderWay ? SkipPath(setting, run) : 0;
        }
    }

    /// <summary>Writes what a robot that is at its setpoint measures.</summary>
    private static void Obey(Setting setting, RunMemory run, Span<double> measured)
    {
        if (setting.Drive is { } drive)
        {
            drive.Mounting.Columns.ToUser(run.Joints.Setpoint, measured);
        }
        else
        {
            run.Setpoint[..measured.Length].CopyTo(measured);
        }
    }

    /// <summary>
    /// Puts the run at rest at its key pose or at the end of its path, and returns the most seconds that getting there
    /// could take.
    /// </summary>
    private static double SkipPath(Setting setting, RunMemory run)
    {
        Planner planner = new(setting, run);
        TimeScaling scaling = setting.Scaling;
        double stop = run.Course.IsOnLeg ? setting.LegOf(run).Switch : double.PositiveInfinity;
        double wanted = new Phases(setting, run).WantedSpeed, rest = scaling.WindowTime + (Overhead * scaling.Tick);
        (double seconds, double hops) = (rest, 0);
        for (int index = (int)run.MovingAverage.Place; ; index++)
        {
            while (index >= run.Timed.Open)
            {
                planner.SkipTo(run.Timed.Open);
                if (planner.IsComplete || run.IsObstructed)
                {
                    return seconds;
                }

                planner.Extend(1);
                seconds += scaling.Tick;
            }

            Part part = run.Part(index);
            double restToRest = 2 / Math.Sqrt(part.SpeedingUp(scaling)), before = Math.Floor(hops);
            hops += part.Length / Hop;
            seconds += (1 / Math.Min(wanted, part.Caps.Speed)) + restToRest;
            seconds += (Math.Floor(hops) - before) * (restToRest + rest);
            if (part.EndProgress >= stop)
            {
                planner.SkipTo(Math.Min(run.Timed.Open, new Horizon(setting, run).StopAt(index, stop)));
                return seconds;
            }
        }
    }
}
