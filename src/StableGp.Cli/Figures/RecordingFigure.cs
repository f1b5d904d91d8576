using System.Text;
using OxyPlot;
using OxyPlot.Series;

namespace StableGp.Cli;

/// <summary>Draws a recording as it was read and as screening leaves it, the columns left out, and the notes.</summary>
/// <param name="read">What the reader made of the input.</param>
/// <param name="screened">What would be learned from.</param>
/// <param name="rests">The samples of each of its demonstrations that are dropped as rests, if that is known.</param>
internal sealed class RecordingFigure(Recording read, Recording screened, int[][] rests)
{
    private const double Top = 36, LineHeight = 18, Margin = 20;
    private const int Across = 3, MostNotes = 20, MostCrosses = 2000;

    private readonly bool isTimed = read.Demonstrations.All(demo => demo.Times.Count > 0);

    public string Draw(string title, IEnumerable<(string Name, double[] Values)> ignored, IEnumerable<string> notes)
    {
        Panel[] panels =
        [
            .. Enumerable.Range(1, Math.Min(2, read.Columns.Count - 1)).Select(Plane),
            .. Enumerable.Range(0, read.Columns.Count).Select(OverTime),
            .. ignored.Select(column => LeftOut(column.Name, column.Values)),
        ];
        OxySize size = panels[0].Size;
        double width = Across * size.Width, bottom = Top + (((panels.Length - 1) / Across) + 1) * size.Height;
        string[] lines = [.. notes.Take(MostNotes).SelectMany(note => Wrap(note, width - (4 * Margin)))];
        using MemoryStream stream = new();
        using (Canvas canvas = new(stream, new(width, bottom + ((lines.Length + 2.5) * LineHeight))))
        {
            void Write(double x, double y, string text, double fontSize = Ink.FontSize) => canvas.DrawText(
                new(x, y), Canvas.Literal(text, width), OxyColors.Black, Ink.Font, fontSize, FontWeights.Normal, 0,
                HorizontalAlignment.Left, VerticalAlignment.Middle, null);
            foreach ((int i, IPlotModel plot) in panels.Select(panel => (IPlotModel)panel.Plot).Index())
            {
                plot.Update(updateData: true);
                plot.Render(canvas, new(new(i % Across * size.Width, Top + (i / Across * size.Height)), size));
            }

            Write(Margin, Top / 2, title, 14);
            double left = Margin;
            foreach (LineSeries style in new[] { Used(), Resting(), Recorded(), Changed(), Ends(), Ignored() })
            {
                style.RenderLegend(canvas, new(left, bottom, 22, 12));
                Write(left + 28, bottom + 6, style.Title);
                left += 28 + Canvas.Ruler.Width(style.Title, Ink.FontSize) + Margin;
            }

            foreach ((int i, string line) in lines.Index())
            {
                Write(Margin, bottom + ((i + 2) * LineHeight), line);
            }

            canvas.Complete();
        }

        return Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF');
    }

    private static LineSeries Used() => new() { Title = "used", Color = Ink.Demonstrations(isPale: false).Color };

    private static LineSeries Recorded() =>
        new() { Title = "as recorded", Color = Ink.Strays().Color, StrokeThickness = 1.2, Dashes = [3, 2] };

    private static LineSeries Ignored() => new() { Title = "column left out", Color = OxyColors.DarkGray };

    private static LineSeries Resting() => Named(Ink.ViaPoints(), "rest, dropped");

    private static LineSeries Ends() => Named(Ink.Goal(), "end");

    private static LineSeries Changed() => Named(Ink.Corrections(), "dropped or changed");

    private static LineSeries Named(LineSeries style, string title)
    {
        (style.Title, style.MarkerSize) = (title, 3.5);
        return style;
    }

    private static IEnumerable<string> Wrap(string note, double pixels)
    {
        string line = "";
        foreach (string word in note.Split(' '))
        {
            if (line.Trim() != "" && Canvas.Ruler.Width(line + word, Ink.FontSize) > pixels)
            {
                yield return line;
                line = "\u00A0\u00A0\u00A0\u00A0";
            }

            line += word + " ";
        }

        yield return line;
    }

    private static Panel Frame(string xName, string yName, IEnumerable<DataPoint> points, bool equal)
    {
        Panel panel = CurvePanel.Small();
        (panel.Y.AxisTitleDistance, panel.Y.IntervalLength) = (12, 40);
        IEnumerable<DataPoint> all = points.Where(point => double.IsFinite(point.Y));
        panel.Show(xName, (all.Min(p => p.X), all.Max(p => p.X)), yName, (all.Min(p => p.Y), all.Max(p => p.Y)), equal);
        return panel;
    }

    // Only the points that move on by a pixel, which keeps every stray one, and the last.
    private static IEnumerable<DataPoint> Visible(Panel panel, IEnumerable<DataPoint> line)
    {
        (DataPoint shown, DataPoint last) = (DataPoint.Undefined, DataPoint.Undefined);
        foreach (DataPoint point in line)
        {
            last = point;
            if (!((panel.Pixel(point) - panel.Pixel(shown)).Length < 1))
            {
                yield return shown = point;
            }
        }

        yield return last;
    }

    private static IEnumerable<DataPoint> Pick(IEnumerable<DataPoint> line, int[] samples)
    {
        HashSet<int> wanted = [.. samples];
        return line.Where((_, i) => wanted.Contains(i));
    }

    private static Panel LeftOut(string name, double[] values)
    {
        // The digits of a count since 1970 would push the name off the axis.
        double least = values.Where(double.IsFinite).Min(), offset = least > 1e6 ? least : 0;
        IEnumerable<DataPoint> line = values.Select((value, row) => new DataPoint(row + 1, value - offset))
            .Where(point => double.IsFinite(point.Y));
        Panel panel = Frame("row (left out)", AxisNames.Of(offset > 0 ? $"{name} − least" : name), line, equal: false);
        panel.Lines(Ignored(), [Visible(panel, line)]);
        return panel;
    }

    private Panel Plane(int axis) => Compare(AxisNames.Of(read.Columns[0]), axis, (_, _, first) => first);

    private Panel OverTime(int axis) =>
        Compare(isTimed ? "t (s)" : "sample", axis, (demo, i, _) => isTimed ? demo.Times[i] - demo.Times[0] : i + 1);

    // The abscissa is a function of a demonstration, a place in it, and the first coordinate there.
    private Panel Compare(string xName, int axis, Func<Demonstration, int, double, double> x)
    {
        IEnumerable<DataPoint>[] Lines(Recording recording)
        {
            List<string> names = [.. recording.Columns];
            (int first, int own) = (names.IndexOf(read.Columns[0]), names.IndexOf(read.Columns[axis]));
            return [.. recording.Demonstrations.Select(demo =>
                demo.States.Select((state, i) => new DataPoint(x(demo, i, state[first]), state[own])))];
        }

        (IEnumerable<DataPoint>[] before, IEnumerable<DataPoint>[] after) = (Lines(read), Lines(screened));
        string yName = AxisNames.Of(read.Columns[axis]);
        Panel panel = Frame(xName, yName, before.Concat(after).SelectMany(line => line), equal: false);
        if (!read.Demonstrations.Equals(screened.Demonstrations))
        {
            // Normalising a quaternion changes every value, but not so that anyone could see it.
            double grain = (panel.Y.Maximum - panel.Y.Minimum) / 1e3;
            HashSet<double> kept = [.. after.SelectMany(line => line).Select(point => Math.Round(point.Y / grain))];
            bool IsChanged(DataPoint point) =>
                !Enumerable.Range(-1, 3).Any(k => kept.Contains(Math.Round(point.Y / grain) + k));
            panel.Lines(Recorded(), before.Select(line => Visible(panel, line)));
            panel.Marks(Changed(), before.SelectMany(line => line).Where(IsChanged).Take(MostCrosses));
        }

        panel.Lines(Used(), after.Select(line => Visible(panel, line)));
        panel.Marks(Resting(), after.Zip(rests, Pick).SelectMany(points => points));
        panel.Marks(Ends(), after.Select(line => line.Last()));
        return panel;
    }
}
