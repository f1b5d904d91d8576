using OxyPlot;
using OxyPlot.Series;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>
/// Two panels for each joint of the first run: its value between the ends of its range, and the shares of their limits
/// that its speed, acceleration and jerk take, in backward differences.
/// </summary>
internal static class JointPanel
{
    private const int MostPoints = 300, Orders = 3;

    public static IEnumerable<LineSeries> Key(Scene scene) => Enumerable.Range(0, Orders)
        .Where(order => scene.Specification.Joints().Any(joint => double.IsFinite(Rates(scene, joint)[order])))
        .Select(Ink.JointRate);

    public static IEnumerable<Panel> All(Scene scene)
    {
        Joint[] joints = scene.Ticks.Length < 2 ? [] : scene.Specification.Joints();
        return joints.Select((joint, column) => Value(scene, joint, column)).Concat(joints.Index()
            .Where(joint => Rates(scene, joint.Item).Any(double.IsFinite))
            .Select(joint => Shares(scene, joint.Item, joint.Index)));
    }

    private static double[] Limits(Scene scene, Joint joint) =>
        [.. joint.Limits(scene.Specification.JointUnit()).Select(limit => limit.Value)];

    private static double[] Rates(Scene scene, Joint joint) => Limits(scene, joint)[^Orders..];

    private static Panel Value(Scene scene, Joint joint, int column)
    {
        DataPoint[] curve = [.. scene.Ticks.Chunk(1 + (scene.Ticks.Length / MostPoints)).Select(chunk => chunk[0])
            .Append(scene.Ticks[^1]).Select(tick => new DataPoint(tick.Time, tick.Joints[column]))];
        double[] ends = [.. Limits(scene, joint)[..^Orders].Where(double.IsFinite)];
        double[] all = [.. ends, .. curve.Select(point => point.Y)];
        string name = $"{joint.Name} ({joint.UnitName(scene.Specification.JointUnit())})";
        Panel panel = Begin(scene, AxisNames.Time(scene.Data), name, all, ends);
        panel.Lines(Ink.Setpoints(), [curve]);
        return panel;
    }

    private static Panel Shares(Scene scene, Joint joint, int column)
    {
        // The upright axis is too short for both a joint's name and the quantity.
        Panel panel = Begin(scene, $"{AxisNames.Time(scene.Data)}, for {joint.Name}", "share of limit", [0, 1], [1]);
        double[] series = [.. scene.Ticks.Select(tick => tick.Joints[column])];
        double rate = scene.Specification.Rate!.Value;
        foreach ((int order, double limit) in Rates(scene, joint).Index())
        {
            series = [.. series.Zip(series.Prepend(series[0]), (now, before) => (now - before) * rate)];

            // The largest of each few ticks, so that no peak is lost.
            DataPoint[] curve = [.. scene.Ticks.Zip(series, (tick, x) => new DataPoint(tick.Time, Math.Abs(x) / limit))
                .Chunk(1 + (series.Length / MostPoints)).Select(chunk => chunk.MaxBy(point => point.Y))];
            panel.Lines(Ink.JointRate(order), double.IsFinite(limit) ? [curve] : []);
        }

        return panel;
    }

    /// <summary>A panel over the run's time that shows some values, with a line at each limit.</summary>
    private static Panel Begin(Scene scene, string timeName, string name, double[] shown, double[] limits)
    {
        (Panel panel, double end) = (CurvePanel.Small(), scene.Ticks[^1].Time);
        panel.Show(timeName, (0, end), name, (shown.Min(), shown.Max()), equal: false);
        panel.Lines(Ink.Limit(), limits.Select(limit => new DataPoint[] { new(0, limit), new(end, limit) }));
        return panel;
    }
}
