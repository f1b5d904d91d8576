using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace StableGp.Cli;

/// <summary>One pair of axes with a plot area of known size, so that equal axes can be made exactly equal.</summary>
internal sealed class Panel
{
    private const double Left = 88, Top = 10, Bottom = 50;

    private readonly double width, height;

    /// <param name="width">The width of the plot area, in pixels.</param>
    /// <param name="height">The height of the plot area.</param>
    /// <param name="right">The margin to the right of the plot area.</param>
    public Panel(double width, double height, double right)
    {
        (this.width, this.height) = (width, height);
        Size = new(Left + width + right, Top + height + Bottom);
        Plot = new()
        {
            DefaultFont = Ink.Font,
            DefaultFontSize = Ink.FontSize,
            Padding = new(0),
            PlotMargins = new(Left, Top, right, Bottom),
            Axes = { X, Y },
        };
    }

    public PlotModel Plot { get; }

    public OxySize Size { get; }

    public LinearAxis X { get; } = new() { Position = AxisPosition.Bottom, IntervalLength = 65, MinorTickSize = 0 };

    public LinearAxis Y { get; } =
        new() { Position = AxisPosition.Left, IntervalLength = 55, MinorTickSize = 0, AxisTitleDistance = 9 };

    /// <summary>Names the axes and shows these ranges with a border, at one scale for both if they are equal.</summary>
    public void Show(string xName, (double Low, double High) x, string yName, (double Low, double High) y, bool equal)
    {
        static double Span((double Low, double High) range, double fallback) =>
            range.High - range.Low > 1e-12 * Math.Abs(range.High) ? range.High - range.Low : fallback;

        double xSpan = Span(x, Span(y, 1)), ySpan = Span(y, equal ? xSpan / 2 : Math.Max(1, Math.Abs(y.High)));
        double perPixel = Math.Max(xSpan / width, ySpan / height);
        (xSpan, ySpan) = equal ? (1.2 * perPixel * width, 1.2 * perPixel * height) : (1.08 * xSpan, 1.12 * ySpan);
        Set(X, xName, (x.Low + x.High) / 2, xSpan, width);
        Set(Y, yName, (y.Low + y.High) / 2, ySpan, height);
    }

    /// <summary>Where a point is drawn, in pixels from the lower left corner.</summary>
    public ScreenVector Pixel(DataPoint point) => new(
        (point.X - X.Minimum) / (X.Maximum - X.Minimum) * width,
        (point.Y - Y.Minimum) / (Y.Maximum - Y.Minimum) * height);

    /// <summary>The point at a pixel.</summary>
    public DataPoint Point(ScreenVector pixel) => new(
        X.Minimum + (pixel.X / width * (X.Maximum - X.Minimum)),
        Y.Minimum + (pixel.Y / height * (Y.Maximum - Y.Minimum)));

    /// <summary>Adds separate lines in one style.</summary>
    public void Lines(LineSeries style, IEnumerable<IEnumerable<DataPoint>> lines)
    {
        style.Points.AddRange(lines.SelectMany(line => line.Append(DataPoint.Undefined)));
        Plot.Series.Add(style);
    }

    /// <summary>Fills the whole height behind some ranges of x.</summary>
    public void Shade(OxyColor colour, IEnumerable<(double From, double To)> ranges)
    {
        foreach ((double from, double to) in ranges.Distinct())
        {
            Plot.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = from,
                MaximumX = to,
                Fill = colour,
                Layer = AnnotationLayer.BelowAxes,
            });
        }
    }

    /// <summary>Adds markers, but only one where several would cover each other.</summary>
    public void Marks(LineSeries style, IEnumerable<DataPoint> points)
    {
        style.Points.AddRange(
            points.DistinctBy(point => (Math.Floor(Pixel(point).X / 7), Math.Floor(Pixel(point).Y / 7))));
        Plot.Series.Add(style);
    }

    private static void Set(Axis axis, string name, double middle, double span, double pixels)
    {
        (axis.Minimum, axis.Maximum) = (middle - (span / 2), middle + (span / 2));

        // A long name is set up to a fifth smaller, before its end is cut off with the unit.
        double needed = Canvas.Ruler.Width(name, Ink.FontSize) + (2 * Ink.FontSize);
        double size = Math.Clamp(pixels / needed, 0.8, 1);
        (axis.Title, axis.TitleFontSize) = (Canvas.Literal(name, pixels / size), size * Ink.FontSize);

        // Enough digits to tell the ticks apart, however far the data is from zero.
        int digits = (int)Math.Clamp(Math.Log10(1 + (Math.Abs(middle) / span)) + 3, 3, 15);
        axis.LabelFormatter = value => Tick(Math.Abs(value) < 1e-9 * span ? 0 : value, digits);
    }

    public static string Tick(double value, int digits) =>
        value.ToString($"g{(Math.Abs(value) is >= 1 and < 1e6 ? Math.Max(digits, 6) : digits)}", null)
            .Replace("e+0", "e", StringComparison.Ordinal).Replace("e-0", "e-", StringComparison.Ordinal);
}
