namespace StableGp;

/// <summary>What a controller refuses because it lies outside the bounds.</summary>
internal static class BoundsCheck
{
    /// <summary>
    /// The goal or a demonstration, moved by an offset. Where a ball has bent a demonstration, the controller finds its
    /// own way.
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
        IEnumerable<(string Name, State State)> states = data.Paths
            .SelectMany((path, i) => path.Select(state => (Name: $"demonstration {i + 1}{placed}", State: state)))
            .Where(entry => !IsBentByBall(entry.State))
            .Prepend(("the goal", data.Chart.Goal));
        return states
            .Select(entry => Outside(setting, entry.Name, offset is null ? entry.State : entry.State.Plus(offset)))
            .FirstOrDefault(problem => problem is not null);
    }

    public static Problem? Outside(Setting setting, string name, State state)
    {
        (State lower, State upper) = (setting.Free.Lower, setting.Free.Upper);
        foreach (int axis in setting.Space.Flat.Span)
        {
            if (state[axis] < lower[axis] || state[axis] > upper[axis])
            {
                string column = setting.Model.Data.Columns[axis];
                return new(name, Invariant($"{column} = {state[axis]} is outside the bounds {lower[axis]}:{upper[axis]}"));
            }
        }

        return null;
    }
}
