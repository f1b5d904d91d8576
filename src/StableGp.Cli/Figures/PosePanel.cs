using OxyPlot;

namespace StableGp.Cli;

/// <summary>The paths in space, seen from above and aside, with the hand's frame along the first run.</summary>
internal static class PosePanel
{
    private const int Frames = 9;

    /// <summary>The length of a frame's axes, in diagonals.</summary>
    private const double AxisLength = 0.09;

    /// <summary>The view's turn about the third axis, and its height above the plane of the first two.</summary>
    private const double Azimuth = 0.6, Elevation = 0.45;

    /// <summary>The first three positions go with the first orientation, the next three with the second.</summary>
    public static IEnumerable<Panel> All(Scene scene) => scene.Data.Positions.Chunk(3).Where(axes => axes.Length == 3)
        .Zip(scene.Data.Orientations, (axes, quaternion) => Of(scene, axes, quaternion));

    /// <summary>The angle from the goal over time. By the quaternion's sign it counts up to 360°.</summary>
    public static Panel TurnLeft(Scene scene, ValueList<int> quaternion)
    {
        State goal = scene.Data.Goal;
        return CurvePanel.OverTime(scene, "turn from the goal (°)", dot => double.RadiansToDegrees(
            2 * Math.Acos(Math.Clamp(quaternion.Sum(axis => dot.State[axis] * goal[axis]), -1, 1))));
    }

    private static Panel Of(Scene scene, int[] axes, ValueList<int> quaternion)
    {
        State Position(State state) => State.From(axes.Select(axis => state[axis]));
        DataPoint At(State state) => Project(Position(state));
        double length = AxisLength * scene.Data.Diagonal;
        State[] poses = [.. Spaced(scene.Replays[0].Select(dot => dot.State).ToArray(), Position)];
        DataPoint[][] Axis(int axis) => [.. poses.Select(pose =>
            new[] { At(pose),
                Project(Position(pose) + (length * Turned(axis, [.. quaternion.Select(i => pose[i])]))) })];
        DataPoint[][][] frames = [Axis(0), Axis(1), Axis(2)];

        DataPoint[] all =
        [
            .. scene.Shown.Concat(scene.Replays).SelectMany(path => path).Select(dot => At(dot.State)),
            .. frames.SelectMany(lines => lines).SelectMany(line => line),
        ];
        Panel panel = CurvePanel.Large();
        ValueList<string> names = scene.Data.Columns;
        panel.Show(AxisNames.Of("across an oblique view"), (all.Min(p => p.X), all.Max(p => p.X)),
            AxisNames.Of($"up, mostly {names[axes[2]]}"), (all.Min(p => p.Y), all.Max(p => p.Y)), equal: true);
        panel.Lines(Ink.Demonstrations(scene.IsChanged), scene.Shown.Select(path => path.Select(dot => At(dot.State))));
        panel.Lines(Ink.Replays(scene), [scene.Replays[0].Select(dot => At(dot.State))]);
        PlanePanel.AddPlacement(panel, scene, At);
        for (int axis = 0; axis < 3; axis++)
        {
            panel.Lines(Ink.HandAxis(axis), frames[axis]);
        }

        CurvePanel.AddKeyPoses(panel, scene.Replays[0], dot => At(dot.State));
        return panel;
    }

    /// <summary>States at even distances along a path; evenly in time if it stays on the spot.</summary>
    private static IEnumerable<State> Spaced(State[] path, Func<State, State> position)
    {
        double[] lengths = new double[path.Length];
        for (int i = 1; i < path.Length; i++)
        {
            lengths[i] = lengths[i - 1] + position(path[i]).DistanceTo(position(path[i - 1])) + 1e-300;
        }

        return Enumerable.Range(0, Frames)
            .Select(k => path[Array.FindIndex(lengths, length => length >= k / (Frames - 1.0) * lengths[^1])]);
    }

    /// <summary>Where a point in space is drawn.</summary>
    public static DataPoint Project(State point)
    {
        (double sin, double cos) = Math.SinCos(Azimuth);
        double depth = (sin * point[0]) + (cos * point[1]);
        return new(
            (cos * point[0]) - (sin * point[1]), (Math.Cos(Elevation) * point[2]) + (Math.Sin(Elevation) * depth));
    }

    /// <summary>A column of the rotation matrix of the quaternion (w, x, y, z).</summary>
    private static State Turned(int axis, double[] q)
    {
        (double w, double x, double y, double z) = (q[0], q[1], q[2], q[3]);
        return axis switch
        {
            0 => State.Of(1 - (2 * ((y * y) + (z * z))), 2 * ((x * y) + (w * z)), 2 * ((x * z) - (w * y))),
            1 => State.Of(2 * ((x * y) - (w * z)), 1 - (2 * ((x * x) + (z * z))), 2 * ((y * z) + (w * x))),
            _ => State.Of(2 * ((x * z) + (w * y)), 2 * ((y * z) - (w * x)), 1 - (2 * ((x * x) + (y * y)))),
        };
    }
}
