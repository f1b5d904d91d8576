namespace StableGp;

/// <summary>What a controller refuses because it lies outside the bounds.</summary>
internal static class BoundsCheck
{
    public static Outcome<Setting> Checked(Setting setting) =>
        OfMotion(setting, null) is { } problem ? problem : setting;

    /// <summary>
    /// A problem if the goal, a key pose or a demonstration, moved by an offset, is outside the bounds. Where a ball
    /// has bent a demonstration, the controller finds its own way.
    /// </summary>
    public static Problem? OfMotion(Setting setting, State? offset)
    {
        if (!setting.Free.IsBounded)
        {
            return null;
        }

        TrainingSet data = setting.Model.Data;
        string placed = setting.Model.Placement == Placement.Default ? "" : ", as placed";
        bool IsBentByBall(State state) =>
            setting.Free.Balls.Any(ball => data.Chart.Obstacles!.Distance(ball, state.Span) < ball.Reach);
        Problem? Moved(string name, State state) => Outside(setting, name, offset is null ? state : state.Plus(offset));

        // A bend through key poses is made for one demonstration, and says nothing of the others.
        (int[] demos, double begins) = FollowedDemonstration.Of(setting.Model) is int own
            ? (new[] { own }, setting.Model.Start!.Progress())
            : (Enumerable.Range(0, data.Paths.Count).ToArray(), 0);
        IEnumerable<Problem?> ofKeys =
            from demo in demos
            from key in GripperKeys.Of(data, demo)
            let problem = Moved($"key pose {key.Number}", key.State)
            where problem is not null && key.Progress > begins
            select problem with { CauseMessage = problem.CauseMessage + $"; {GripperKeys.List(data, demo)}" };
        IEnumerable<Problem?> ofPaths =
            from demo in demos
            from state in data.Paths[demo]
            where !IsBentByBall(state) && data.Space.ProgressOf(state.Span) >= begins
            select Moved($"demonstration {demo + 1}{placed}", state);
        return Moved("the goal", data.Chart.Goal)
            ?? ofKeys.Concat(ofPaths).FirstOrDefault(problem => problem is not null);
    }

    public static Problem? Outside(Setting setting, string name, State state)
    {
        // A place within an arm's margin of the bounds is no problem: the path is held back there.
        FreeSpace given = setting.Drive is null ? setting.Free : new(setting.Model.Data.Chart, setting.Limits);
        (State lower, State upper) = (given.Lower, given.Upper);
        foreach (int axis in setting.Space.Flat.Span)
        {
            if (state[axis] < lower[axis] || state[axis] > upper[axis])
            {
                string column = setting.Model.Data.Columns[axis];
                string bounds = Invariant($"{lower[axis]}:{upper[axis]}");
                return new(name, Invariant($"{column} = {state[axis]} is outside the bounds {bounds}"));
            }
        }

        return null;
    }
}
