namespace StableGp;

/// <summary>
/// A gate is a key pose at which the setpoint stops before the gripper switches. With a key tolerance, each is one.
/// Without, only those that the smooth path could miss.
/// </summary>
internal static class Gate
{
    /// <summary>
    /// Between two steps the path leaves their chord by an eighth of the second difference. Up to this many diagonals
    /// of that, it passes within about 0.5% of a key pose.
    /// </summary>
    private const double SharpestTurn = 0.04;

    /// <summary>The gates among the key poses of each demonstration.</summary>
    public static ValueList<ValueList<KeyPose>> AllOf(
        StableModel model, MotionLimits limits, ValueList<ValueList<KeyPose>> keys) =>
        new(keys.Select((all, demo) => all
            .Where(key => limits.KeyTolerance is not null || IsInFirstStep(model, key) || IsInTurn(model.Data, demo, key))
            .ToValueList()));

    /// <summary>The gripper would then move while the hand is still on its way from the start.</summary>
    private static bool IsInFirstStep(StableModel model, KeyPose key) => key.Onset <= (model.Start?.Progress() ?? 0);

    private static bool IsInTurn(TrainingSet data, int demo, KeyPose key)
    {
        StateList path = data.Paths[demo];
        State Step(int row) => row >= 0 && row + 1 < path.Count
            ? data.Space.Difference(path[row + 1], path[row])
            : State.Zero(data.Dimension);
        double Turn(int row) => data.Chart.Measure((Step(row) - Step(row - 1)).Span);
        return Math.Max(Turn(key.Switch.Row), Turn(key.Switch.Row + 1)) > SharpestTurn * data.Diagonal;
    }
}
