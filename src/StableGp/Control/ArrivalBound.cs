namespace StableGp;

/// <summary>Adds up the longest that each part of a run can take. It plans the path, but moves nothing along it.</summary>
internal static class ArrivalBound
{
    /// <summary>Ticks that a path needs besides its parts and the window: to begin, and to be seen at rest.</summary>
    private const int Overhead = 4;

    /// <summary>The seconds for a robot that keeps up; infinity if the run is blocked. It uses up the buffer.</summary>
    public static double Of(Setting setting, double[] buffer, double[] output)
    {
        RunMemory run = new(setting.Layout, buffer);
        double[] robot = new double[setting.Space.Dimension];
        double seconds = 0;
        while (true)
        {
            // A real tick ends a yield, takes over a new placement, or begins the next path.
            run.Setpoint[..robot.Length].CopyTo(robot);
            ControlStatus status = new Pilot(setting, buffer).Tick(robot, output);
            seconds += setting.Tempo.Tick;
            if (status is ControlStatus.Done or ControlStatus.Blocked)
            {
                return status == ControlStatus.Done ? seconds : double.PositiveInfinity;
            }

            bool isSettled = run.Mission.Errand == Errand.Returning
                || (run.Mission is { Errand: Errand.Following, IsBlocked: false }
                    && run.Mission.Fingerprint == setting.Fingerprint);
            seconds += isSettled ? SkipPath(setting, run) : 0;
        }
    }

    /// <summary>Puts the run at rest at the end of its path, and returns the most seconds that this could take.</summary>
    private static double SkipPath(Setting setting, RunMemory run)
    {
        Planner planner = new(setting, run);
        Tempo tempo = setting.Tempo;
        double seconds = tempo.WindowTime + (Overhead * tempo.Tick);
        do
        {
            planner.Extend(1);
            seconds += tempo.Tick / tempo.WaypointsPerTick;
            for (int part = run.Slider.Part; part < run.Timed.Open; part++)
            {
                seconds += run.Part(part).MostTime(tempo);
            }

            run.Slider = new(0, 0, run.Timed.Open);
            run.Trailer = new() { Piece = Math.Max(0, run.Timed.Open - 1) / Tempo.PartsInPiece };
        }
        while (!run.Planned.IsComplete);

        run.History.Clear();
        run.Point(run.Planned.Count - 1).CopyTo(run.Setpoint);
        return seconds;
    }
}
