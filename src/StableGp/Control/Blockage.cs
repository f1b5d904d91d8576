namespace StableGp;

/// <summary>A ball that, with the bounds, cuts a run off from a place that it must reach.</summary>
/// <param name="Stop">That place.</param>
/// <param name="Ball">The index of the ball.</param>
internal readonly record struct Blockage(Stop Stop, int Ball)
{
    /// <summary>The first one for a run that is at this waypoint, or null.</summary>
    public static Blockage? Of(Setting setting, ReadOnlySpan<double> waypoint)
    {
        foreach (Stop stop in setting.Stops.Span)
        {
            bool isAhead = stop.Progress >= Math.Min(1, waypoint[^1]);
            if (isAhead && setting.Free.Between(waypoint, stop.State.Span) is int ball)
            {
                return new(stop, ball);
            }
        }

        return null;
    }
}
