using OxyPlot;

namespace StableGp.Cli;

/// <summary>One quantity over time, or over the only coordinate.</summary>
internal static class CurvePanel
{
    public static Panel Small() => new(290, 200, right: 22);

    /// <summary>A panel as large as two by two small panels, with their margins.</summary>
    public static Panel Large() => new(690, 460, right: 22);

    public static Panel OverTime(Scene scene, string name, Func<Dot, double> quantity)
    {
        DataPoint At(Dot dot) => new(dot.Time, quantity(dot));
        DataPoint[][] shown = [.. scene.Shown.Select(path => path.Select(At).ToArray())];

        // A run that dawdles must not squeeze the demonstrations into a corner.
        double longest = 3 * shown.Max(line => line[^1].X);
        DataPoint[] all = [.. shown.SelectMany(line => line)
            .Concat(scene.Replays.Concat(scene.Strays).SelectMany(run => run).Where(dot => dot.Time <= longest)
                .Select(At))];
        double end = all.Max(point => point.X);

        Panel panel = Small();
        panel.Show(AxisNames.Time(scene.Data), (0, end), name, (all.Min(point => point.Y), all.Max(point => point.Y)),
            equal: false);
        panel.Shade(Ink.Shade, scene.Breaches().Select(dots => (dots[0].Time, dots[^1].Time)));
        panel.Lines(Ink.Demonstrations(scene.IsChanged), shown);
        AddRuns(panel, scene, At);
        panel.Marks(Ink.Goal(), [new(end, quantity(scene.Shown[0][^1] with { State = scene.Data.Goal, Value = 0 }))]);
        return panel;
    }

    /// <summary>The field of a one-dimensional model.</summary>
    public static Panel OverState(Scene scene)
    {
        (double low, double high) = scene.Range(0);
        DataPoint At(double x) => new(x, scene.Field(State.Of(x)));
        DataPoint[] curve = [.. Enumerable.Range(-40, 481).Select(i => At(low + (i / 400.0 * (high - low))))];
        Panel panel = Small();
        panel.Show(AxisNames.Of(scene.Data.Columns[0]), (curve[0].X, curve[^1].X), scene.FieldName,
            (0, curve.Max(point => point.Y)), equal: false);
        panel.Lines(Ink.Curve(), [curve]);
        panel.Marks(Ink.Goal(), [At(scene.Data.Goal[0])]);
        return panel;
    }

    public static void AddRuns(Panel panel, Scene scene, Func<Dot, DataPoint> at)
    {
        // A single row is a line of no length, so it gets a marker.
        Dot[][] breaches = [.. scene.Breaches()];
        panel.Lines(Ink.Breaches(), breaches.Select(dots => dots.Select(at)));
        panel.Marks(Ink.BreachesOfOneRow(), breaches.Where(dots => dots.Length == 1).Select(dots => at(dots[0])));
        panel.Lines(Ink.Replays(scene), scene.Replays.Select(run => run.Select(at)));
        panel.Lines(Ink.Strays(), scene.Strays.Select(run => run.Select(at)));
        panel.Marks(
            Ink.Corrections(),
            scene.Replays.Concat(scene.Strays).SelectMany(run => run).Where(dot => dot.Corrected).Select(at));
        AddKeyPoses(panel, scene.KeyPoses(), at);
    }

    public static void AddKeyPoses(Panel panel, IEnumerable<Dot> dots, Func<Dot, DataPoint> at)
    {
        IEnumerable<Dot> marked = dots.Where(dot => dot.Key is not null);
        foreach (IGrouping<string, Dot> alike in marked.GroupBy(dot => Ink.KeyPose(dot.Key!).Title))
        {
            panel.Marks(Ink.KeyPose(alike.First().Key!), alike.Select(at));
        }
    }
}
