namespace StableGp;

/// <summary>A place that must be reached at a progress, by every run or by the runs along one demonstration.</summary>
internal sealed record Stop(string Name, State State, double Progress, int? Demonstration)
{
    public static ValueList<Stop> AllOf(StableModel model, ValueList<ValueList<KeyPose>> keys) => ValueList.Of<Stop>(
    [
        .. keys.SelectMany((all, demo) =>
            all.Select(key => new Stop($"key pose {key.Number}", key.Pose, key.Progress, demo))),
        .. model.Placement.ViaPoints.Select((via, i) => new Stop(
            $"via-point {i + 1}", model.Data.Space.Completed(via.Point, model.Data.Goal)!, via.Progress ?? 0, null)),
        new("the goal", model.Data.Goal, 1, null),
    ]);
}

/// <summary>A ball that, with the bounds, cuts a run off from a place that it must reach.</summary>
/// <param name="Stop">The place that the run cannot reach.</param>
/// <param name="Ball">The index of the ball.</param>
internal readonly record struct Blockage(Stop Stop, int Ball)
{
    /// <summary>The first blockage ahead of a run, or null.</summary>
    public static Blockage? Of(Setting setting, RunMemory run)
    {
        int demo = run.Heading.Step.Demonstration;
        foreach (Stop stop in setting.Stops.Span)
        {
            bool isAhead = stop.Progress >= Math.Min(1, run.SetpointProgress) && (stop.Demonstration ?? demo) == demo;
            if (isAhead && setting.Free.Between(run.Setpoint, stop.State.Span) is int ball)
            {
                return new(stop, ball);
            }
        }

        return null;
    }
}
