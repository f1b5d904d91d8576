namespace StableGp;

/// <summary>What a controller refuses because of its arm. Without an arm, each check passes.</summary>
internal static class ArmChecks
{
    /// <summary>
    /// The least radius of a ball. The clearance round a smaller ball would have no room for the margin by which the
    /// hand may leave its path.
    /// </summary>
    private const double LeastRadius = 15 * Drive.Tolerance;

    private static string Margin => Invariant($"an arm's hand keeps {1000 * Drive.Tolerance} mm from bounds and balls");

    /// <summary>
    /// A problem if the bounds or a ball are too small for the margin by which the hand may leave its path.
    /// </summary>
    public static Problem? OfMargins(RunSpecification run)
    {
        if (run.Arm is null)
        {
            return null;
        }

        if (run.Limits.Lower.Zip(run.Limits.Upper).Any(range => range.Second - range.First < 3 * Drive.Tolerance))
        {
            return new("", Message.Of($"{Option.Bounds} leaves too little room: {Margin}"));
        }

        return run.Placement.Obstacles.Any(ball => ball.Radius < LeastRadius)
            ? new("", Message.Of($"{Option.Avoid} needs a radius of at least {LeastRadius:G3}: {Margin}"))
            : null;
    }

    /// <summary>
    /// A problem if a new run has its hand within that margin of a bound or ball, or has a way that the arm cannot go.
    /// </summary>
    public static Problem? OfStart(Setting setting, RunMemory run)
    {
        double[] inside = [.. run.Setpoint];
        setting.Free.Clamp(inside);
        return Vec.Distance(inside, run.Setpoint) > Drive.OfSolution * Drive.Tolerance
            ? new("the start", $"it is too near a bound: {Margin}")
            : OfWay(setting, run);
    }

    /// <summary>Plans the whole rest of a run on a copy, and says where the arm could not follow.</summary>
    public static Problem? OfWay(Setting setting, RunMemory run)
    {
        if (setting.Drive is null)
        {
            return null;
        }

        double[] copy = run.ToArray();
        RunMemory rehearsal = new(setting.Layout, copy);
        rehearsal.SpeedScale = 1;
        ArrivalBound.Of(setting, copy, new double[setting.OutputLength]);
        return rehearsal.IsObstructed ? new("", Reasons.Obstructed(setting, rehearsal)) : null;
    }
}
