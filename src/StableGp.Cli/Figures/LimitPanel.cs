using OxyPlot;

namespace StableGp.Cli;

/// <summary>
/// The speed, acceleration and jerk of a run's setpoints, in backward differences, against their limits.
/// </summary>
internal static class LimitPanel
{
    private const int MostPoints = 500;

    public static IEnumerable<Panel> All(Scene scene)
    {
        (TrainingSet data, MotionLimits limits) = (scene.Data, scene.Limits);
        int[] flat = [.. Columns.Flat(data)];
        bool turnsApart = limits.TurnSpeed.Count + limits.TurnAcceleration.Count + limits.TurnJerk.Count > 0;
        int[] Axes(ValueList<double> limit) =>
            limit.Count <= 1 && turnsApart && data.Positions.Count > 0 ? [.. data.Positions] : flat;
        (string Name, ValueList<double> Limit, ValueList<double> TurnLimit)[] orders =
        [
            ("speed", limits.Speed, limits.TurnSpeed),
            ("acceleration", limits.Acceleration, limits.TurnAcceleration),
            ("jerk", limits.Jerk, limits.TurnJerk),
        ];
        return scene.Ticks.Length < 2 ? [] :
        [
            .. orders.Where(_ => flat.Length > 0)
                .Select((order, n) => Of(scene, AxisNames.Derivative(data, order.Name, n + 1, isTurn: false), n,
                    Axes(order.Limit), order.Limit)),
            .. from quaternion in data.Orientations
               from order in orders.Index()
               let name = AxisNames.Derivative(data, $"turn {order.Item.Name}", order.Index + 1, isTurn: true)
               select Of(scene, name, order.Index, [.. quaternion.Skip(1)], order.Item.TurnLimit),
        ];
    }

    /// <summary>
    /// The panel of one derivative. With a limit for each axis, it shows the largest share that any axis takes.
    /// </summary>
    private static Panel Of(Scene scene, string name, int differences, int[] axes, ValueList<double> limit)
    {
        Setpoint[] ticks = scene.Ticks;
        double rate = 1 / ticks[1].Time;
        State[] series = [.. ticks.Select(tick => State.From(axes.Select(axis => tick.Velocity[axis])))];
        for (int n = 0; n < differences; n++)
        {
            series = [.. series.Zip(series.Prepend(series[0]), (now, before) => (now - before) * rate)];
        }

        double Size(State vector) =>
            limit.Count > 1 ? vector.Zip(limit, (x, most) => Math.Abs(x) / most).Max() : vector.Norm;

        // The largest of each few ticks, so that no peak is lost.
        DataPoint[] curve = [.. ticks.Zip(series, (tick, vector) => new DataPoint(tick.Time, Size(vector)))
            .Chunk(1 + (ticks.Length / MostPoints)).Select(chunk => chunk.MaxBy(point => point.Y))];
        double[] line = limit.Count > 1 ? [1] : [.. limit];
        Panel panel = CurvePanel.Small();
        string share = $"{name[..name.IndexOf('(', StringComparison.Ordinal)]}(share of limit)";
        panel.Show(AxisNames.Time(scene.Data), (0, ticks[^1].Time), limit.Count > 1 ? share : name,
            (0, line.Append(curve.Max(point => point.Y)).Max()), equal: false);
        panel.Shade(Ink.Shade, scene.Breaches().Select(dots => (dots[0].Time, dots[^1].Time)));
        panel.Lines(Ink.Setpoints(), [curve]);
        panel.Lines(Ink.Limit(), line.Select(most => new DataPoint[] { new(0, most), new(ticks[^1].Time, most) }));
        return panel;
    }
}
