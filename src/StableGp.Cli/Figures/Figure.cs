using System.Text;
using OxyPlot;
using OxyPlot.Series;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Lays out the panels of each model under its title, with one legend below them all.</summary>
internal static class Figure
{
    private const double TitleHeight = 30, LegendHeight = 30, Sample = 26;

    /// <summary>Up to this dimension every pair of axes is drawn; beyond it, neighbours.</summary>
    private const int AllPairsUpTo = 4;

    /// <summary>More panels in a row would make the text too small at the width of a page.</summary>
    private const int MostAcross = 3;

    public static string Draw(Scene[] scenes)
    {
        List<(Panel Panel, OxyRect Place)> placed = [];
        List<(string Text, ScreenPoint Top)> titles = [];
        double[] planeHeights = [.. scenes.Where(IsPlane).Select(PlanePanel.Height)];

        // One map nearly fills the width of a page, so maps stand one above the other. Small panels stand side by side.
        bool isStacked = scenes.All(IsPlane);
        ScreenPoint corner = new(0, 0);
        foreach (Scene scene in scenes)
        {
            Panel[] panels = IsPlane(scene) ? [PlanePanel.WithField(scene, planeHeights.Max())] : SmallPanels(scene);
            placed.AddRange(Grid(panels, isAlone: scenes.Length == 1, new(corner.X, corner.Y + TitleHeight)));
            double right = placed.Max(entry => entry.Place.Right), width = right - corner.X;
            titles.Add((Canvas.Literal(scene.Title, 0.75 * width), new(corner.X + (width / 2), corner.Y)));
            corner = isStacked ? new(0, placed.Max(entry => entry.Place.Bottom)) : new(right, 0);
        }

        LineSeries[] key = [.. scenes.SelectMany(Key).Append(Ink.Goal()).DistinctBy(style => style.Title)];
        string[] reasons = [.. scenes.SelectMany(scene => scene.Data.KeyPoseNotesForTool().Take(1)).Distinct()];
        return Render(placed, titles, key, reasons);
    }

    /// <summary>Draws panels of one size under one title, with a given number in each row.</summary>
    public static string Draw(string title, Panel[] panels, int across, LineSeries[] key)
    {
        OxySize cell = panels[0].Size;
        double width = Math.Min(across, panels.Length) * cell.Width;
        OxyRect Place(int i) => new(new(i % across * cell.Width, TitleHeight + (i / across * cell.Height)), cell);
        string shown = Canvas.Literal(title, 0.85 * width);
        return Render(
            [.. panels.Select((panel, i) => (panel, Place(i)))], [(shown, new(width / 2, 0))], key, reasons: []);
    }

    private static string Render(
        List<(Panel Panel, OxyRect Place)> placed, List<(string Text, ScreenPoint Top)> titles, LineSeries[] key,
        string[] reasons)
    {
        double bottom = placed.Max(entry => entry.Place.Bottom);
        double right = placed.Max(entry => entry.Place.Right);
        List<List<LineSeries>> legend = Wrapped(key, right - Sample);
        OxySize whole = new(right, bottom + ((legend.Count + reasons.Length) * LegendHeight));

        using MemoryStream stream = new();
        using (Canvas canvas = new(stream, whole))
        {
            foreach ((Panel panel, OxyRect place) in placed)
            {
                IPlotModel plot = panel.Plot;
                plot.Update(updateData: true);
                plot.Render(canvas, place);
                if (panel.Plot.GetLastPlotException() is { } error)
                {
                    // OxyPlot would draw the message in place of the panel.
                    throw new InvalidOperationException(error.Message, error);
                }
            }

            foreach ((string text, ScreenPoint top) in titles)
            {
                Label(canvas, new(top.X, top.Y + (TitleHeight * 0.65)), text, 16, HorizontalAlignment.Center);
            }

            foreach ((int line, List<LineSeries> row) in legend.Index())
            {
                DrawLegend(canvas, row, new((right - row.Sum(Width)) / 2, bottom + ((line + 0.4) * LegendHeight)));
            }

            foreach ((int line, string reason) in reasons.Index())
            {
                ScreenPoint place = new(right / 2, bottom + ((legend.Count + line + 0.4) * LegendHeight));
                Label(canvas, place, Canvas.Literal(reason, right), Ink.FontSize, HorizontalAlignment.Center);
            }

            canvas.Complete();
        }

        return Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF');
    }

    /// <summary>
    /// Lays out panels row by row: each takes the first free cells, and a large panel takes two by two.
    /// </summary>
    private static IEnumerable<(Panel, OxyRect)> Grid(Panel[] panels, bool isAlone, ScreenPoint corner)
    {
        OxySize cell = panels[^1].Size;
        int Side(Panel panel) => (int)Math.Round(panel.Size.Width / cell.Width);
        int count = panels.Sum(panel => Side(panel) * Side(panel));
        int wanted = count == 4 ? 2 : MostAcross;
        int across = Math.Clamp(isAlone ? wanted : 1, Side(panels[0]), count);
        HashSet<int> taken = [];
        foreach (Panel panel in panels)
        {
            int[] Cells(int first) =>
                Side(panel) == 1 ? [first] : [first, first + 1, first + across, first + across + 1];
            int at = Enumerable.Range(0, int.MaxValue)
                .First(first => (first % across) + Side(panel) <= across && !taken.Overlaps(Cells(first)));
            taken.UnionWith(Cells(at));
            yield return (panel,
                new(corner + new ScreenVector(at % across * cell.Width, at / across * cell.Height), panel.Size));
        }
    }

    private static bool IsPlane(Scene scene) => scene.Data.Dimension == 2 && scene.Ticks.Length == 0;

    private static IEnumerable<LineSeries> Key(Scene scene) => new (bool Shows, LineSeries Style)[]
    {
        (true, Ink.Demonstrations(scene.IsChanged)),
        (true, Ink.Replays(scene)),
        (scene.Strays.Length > 0, Ink.Strays()),
        (true, Ink.Corrections()),
        (IsPlane(scene), Ink.Flow()),
        (scene.Breaches().Any(), Ink.Breaches()),
        (scene.Ticks.Length > 0, Ink.Setpoints()),
        (scene.Ticks.Length > 0, Ink.Limit()),
        (scene.Model.Placement.Obstacles.Count > 0, Ink.Obstacles()),
        (scene.Model.Placement.ViaPoints.Count > 0, Ink.ViaPoints()),
    }.Where(entry => entry.Shows).Select(entry => entry.Style)
    .Concat(scene.KeyPoses().Select(dot => Ink.KeyPose(dot.Key!))).Concat(
        Enumerable.Range(0, scene.Data is { Orientations.Count: > 0, Positions.Count: >= 3 } ? 3 : 0)
            .Select(Ink.HandAxis)).Concat(ArmPanel.Key(scene)).Concat(JointPanel.Key(scene));

    private static Panel[] SmallPanels(Scene scene)
    {
        TrainingSet data = scene.Data;
        int[] flat = [.. Columns.Flat(data)];
        return
        [
            .. PosePanel.All(scene),
            .. ArmPanel.All(scene),
            .. flat.Select(axis =>
                CurvePanel.OverTime(scene, AxisNames.Of(data.Columns[axis]), dot => dot.State[axis])),
            .. data.Orientations.Select(quaternion => PosePanel.TurnLeft(scene, quaternion)),
            .. data.CarriedColumns.Select((name, i) =>
                CurvePanel.OverTime(scene, AxisNames.Of(name), dot => dot.Carried[i])),
            CurvePanel.OverTime(scene, AxisNames.Cost("V"), dot => dot.Value),
            .. scene.ShowsVariance ? [CurvePanel.OverTime(scene, scene.FieldName, scene.Field)] : Array.Empty<Panel>(),
            .. data.Dimension == 1 ? [CurvePanel.OverState(scene)] : Array.Empty<Panel>(),
            .. from across in flat.Index()
               from up in flat.Index()
               where up.Index == across.Index + 1 || (up.Index > across.Index && flat.Length <= AllPairsUpTo)
               select PlanePanel.Projected(scene, across.Item, up.Item),
            .. LimitPanel.All(scene),
            .. JointPanel.All(scene),
        ];
    }

    private static List<List<LineSeries>> Wrapped(LineSeries[] key, double width)
    {
        List<List<LineSeries>> rows = [[]];
        foreach (LineSeries style in key)
        {
            if (rows[^1].Count > 0 && rows[^1].Sum(Width) + Width(style) > width)
            {
                rows.Add([]);
            }

            rows[^1].Add(style);
        }

        return rows;
    }

    private static double Width(LineSeries style) => Sample + 16 + Canvas.Ruler.Width(style.Title, Ink.FontSize);

    private static void DrawLegend(Canvas canvas, List<LineSeries> key, ScreenPoint at)
    {
        foreach (LineSeries style in key)
        {
            style.RenderLegend(canvas, new(at.X + 4, at.Y - 6, Sample - 4, 12));
            Label(canvas, new(at.X + Sample + 5, at.Y), style.Title, Ink.FontSize, HorizontalAlignment.Left);
            at = new(at.X + Width(style), at.Y);
        }
    }

    private static void Label(Canvas canvas, ScreenPoint at, string text, double size, HorizontalAlignment alignment) =>
        canvas.DrawText(at, text, OxyColors.Black, Ink.Font, size, FontWeights.Normal, 0, alignment,
            VerticalAlignment.Middle, null);
}
