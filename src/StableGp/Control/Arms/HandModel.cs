namespace StableGp;

/// <summary>
/// Turns a model of joints into one of the hand: forward kinematics maps its demonstrations step for step, and those
/// are fitted as a task. So every placement, and every guarantee, holds in the hand's space.
/// </summary>
internal static class HandModel
{
    /// <summary>
    /// The least size of a motion, as a share of the arm's length, for a hand that only turns on the spot.
    /// </summary>
    private const double LeastSize = 0.01;

    private static readonly Space Poses = new(7, HasProgress: true, new([new(3, 4, 5, 6)]), new([]));

    public static Outcome<(Mounting Mounting, StableModel Hand)> Of(Mounting mounting)
    {
        TrainingSet data = mounting.Source.Data;
        if (mounting.Source.Placement != Placement.Default)
        {
            return new Problem("", "the model was placed in its joints; take it as it was fitted, and place its hand");
        }

        List<StateList> paths = [];
        foreach ((int demo, StateList path) in WithProgress(data))
        {
            Outcome<State>[] rows = [.. path.Select(row => mounting.Joints($"demonstration {demo + 1}", row))];
            if (rows.FirstOrDefault(row => !row.IsSuccess) is { } misfit)
            {
                return misfit.Problem;
            }

            paths.Add(StateList.From(rows.Select(row => row.Value)));
        }

        StateList[] poses = [.. paths.Select(path => path.Map(joints => mounting.HandAt(Poses, joints)))];
        return Prepare(data, poses, mounting.Arm).Then(hand => hand.Fit(FitOptions.Task))
            .Then<(Mounting, StableModel)>(model => (mounting with { Postures = new(paths) }, model));
    }

    /// <summary>
    /// The demonstrations with their progress. A model without progress gets each row's share of the time, and loses
    /// the pieces that do not end at the goal.
    /// </summary>
    private static IEnumerable<(int Demonstration, StateList Path)> WithProgress(TrainingSet data) => data.HasProgress
        ? data.Learned.Index()
        : from demo in data.Learned.Index()
          where demo.Item[^1] == data.Goal
          let last = demo.Item.Count - 1.0
          select (demo.Index, StateList.From(demo.Item.Select((state, row) => State.Own([.. state, row / last]))));

    private static Outcome<TrainingSet> Prepare(TrainingSet joints, StateList[] poses, Arm arm)
    {
        if (poses.Length == 0)
        {
            return new Problem("", "no demonstration of the model leads to its goal, so the hand has no motion");
        }

        // Half a turn weighs as much as the whole motion, and so does the whole progress.
        double spread = Box.Around([.. poses.Select(path => path.Map(Poses.PositionOf))]).Diagonal;
        double size = Math.Max(spread, LeastSize * Math.Max(arm.Length, 1)), turn = Math.PI / 2 / size;
        Chart chart = new(Poses, new(poses[0][^1], State.Of(1, 1, 1, turn, turn, turn, turn, 1 / size)));
        return TrainingSet.Of(poses, chart, size).Then<TrainingSet>(set => set with
        {
            Columns = new(["x", "y", "z", "qw", "qx", "qy", "qz"]),
            TimeStep = joints.TimeStep,
            Signals = joints.Signals,
        });
    }
}
