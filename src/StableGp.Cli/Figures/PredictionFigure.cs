using OxyPlot;
using OxyPlot.Series;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Draws a system's measurements with its prediction and band: a panel for each column of each run.</summary>
internal static class PredictionFigure
{
    /// <summary>The figure draws as many runs as give about this many panels.</summary>
    private const int MostPanels = 24;

    /// <summary>A run from a given start is drawn until it is this share of the diagonal from the goal.</summary>
    private const double Arrived = 0.01;

    private const int MostSteps = 2000, MostPoints = 1000;

    private static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178);

    /// <param name="title">Names the model and the runs.</param>
    /// <param name="model">A model of a system.</param>
    /// <param name="prediction">Its prediction of some runs.</param>
    /// <param name="starts">Further starts, whose runs have no measurements.</param>
    public static string Draw(string title, StableModel model, Prediction prediction, State[] starts)
    {
        int runs = prediction.Runs.Count, shown = Math.Clamp(MostPanels / prediction.Columns.Count, 1, runs);
        IEnumerable<Panel> Recorded(int index) =>
            Panels($"run {index + 1}", prediction.Columns, prediction.Runs[index]);
        Panel[] panels =
        [
            .. Enumerable.Range(0, shown).SelectMany(i => Recorded(i * (runs - 1) / Math.Max(1, shown - 1))),
            .. starts.SelectMany((start, index) => Panels($"start {index + 1}", prediction.Columns, model, start)),
        ];
        int across = prediction.Columns.Count % 3 == 0 ? 3 : 2;
        string omitted = shown < runs ? $"; {shown} of the {runs} runs are drawn" : "";
        return Figure.Draw(
            $"{title}: error {prediction.Error:g3}%{omitted}", panels, across, [Measured(), Predicted(), Band()]);
    }

    private static LineSeries Measured() => new()
    {
        Title = "measured",
        LineStyle = LineStyle.None,
        MarkerType = MarkerType.Circle,
        MarkerSize = 1.4,
        MarkerFill = OxyColors.Black,
    };

    private static LineSeries Predicted() => new() { Title = "predicted", Color = Blue, StrokeThickness = 1.4 };

    private static AreaSeries Band() => new()
    {
        Title = "95% band",
        Color = OxyColors.Transparent,
        Color2 = OxyColors.Transparent,
        Fill = OxyColor.FromRgb(170, 210, 238),
    };

    private static IEnumerable<Panel> Panels(string label, ValueList<string> columns, PredictedRun run) =>
        columns.Select((name, axis) => OverTime(label, name, run.Times.Select((time, row) =>
            new Row(time, run.Measured[row][axis], run.Predicted[row][axis], run.Deviations[row][axis]))));

    private static IEnumerable<Panel> Panels(string label, ValueList<string> columns, StableModel model, State start)
    {
        RunOptions options = RunOptions.Default.WithStopRadius(Arrived * model.Data.Diagonal).WithMaxSteps(MostSteps);
        Run run = model.Simulate(start, options);
        State[] deviations = [.. model.Band(run.Path())];
        return columns.Select((name, axis) => OverTime(label, name, run.Waypoints.Zip(
            deviations, (point, deviation) => new Row(point.Time, double.NaN, point.State[axis], deviation[axis]))));
    }

    private static Panel OverTime(string label, string name, IEnumerable<Row> all)
    {
        Row[] rows = [.. all];
        int every = 1 + (rows.Length / MostPoints);
        rows = [.. rows.Where((_, i) => i % every == 0)];
        double[] values = [.. rows.SelectMany(row => new[] { row.Measured, row.Predicted }).Where(double.IsFinite)];
        (double low, double high) = (values.Min(), values.Max());

        // A band may be far wider than the motion, which it must not squeeze.
        double room = (high - low) / 4;
        DataPoint Edge(Row row, int side)
        {
            double edge = row.Predicted + (side * ToolSystems.BandWidth * row.Deviation);
            return new(row.Time, Math.Clamp(edge, low - (2 * room), high + (2 * room)));
        }

        AreaSeries band = Band();
        band.Points.AddRange(rows.Select(row => Edge(row, 1)));
        band.Points2.AddRange(rows.Select(row => Edge(row, -1)));
        double bottom = Math.Clamp(band.Points2.Min(point => point.Y), low - room, low);
        double top = Math.Clamp(band.Points.Max(point => point.Y), high, high + room);

        Panel panel = new(400, 150, right: 22);
        panel.Y.IntervalLength = 40;
        panel.Show($"t of {label} (data unit)", (rows[0].Time, rows[^1].Time), name, (bottom, top), equal: false);
        panel.Plot.Series.Add(band);
        panel.Lines(Predicted(), [rows.Select(row => new DataPoint(row.Time, row.Predicted))]);
        LineSeries samples = Measured();
        samples.Points.AddRange(rows.Select(row => new DataPoint(row.Time, row.Measured)));
        panel.Plot.Series.Add(samples);
        return panel;
    }

    private sealed record Row(double Time, double Measured, double Predicted, double Deviation);
}
