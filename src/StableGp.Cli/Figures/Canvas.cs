using System.Text;
using System.Xml;
using OxyPlot;

namespace StableGp.Cli;

/// <summary>OxyPlot's SVG output, with text that sits right in every viewer and is never read as markup.</summary>
internal sealed class Canvas(Stream stream, OxySize size)
    : SvgRenderContext(stream, size.Width, size.Height, isDocument: true, new Ruler(), OxyColors.White,
        useVerticalTextAlignmentWorkaround: false)
{
    /// <summary>
    /// A private-use character that parts "_{" and "^{", which OxyPlot would set as sub- and superscripts.
    /// </summary>
    private const string Break = "\uE000";

    /// <summary>The one alignment that OxyPlot writes as the ordinary baseline.</summary>
    private const VerticalAlignment Baseline = VerticalAlignment.Bottom;

    /// <summary>
    /// How all lines are drawn. OxyPlot would snap frames and ticks to whole pixels, and some of those vanish when a
    /// page shows the figure smaller.
    /// </summary>
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;

    /// <summary>A user's text, cut to fit so many pixels, without the characters that XML cannot hold.</summary>
    public static string Literal(string text, double pixels)
    {
        StringBuilder shown = new();
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (Ruler.Width(shown.ToString(), Ink.FontSize) > pixels - (2 * Ink.FontSize))
            {
                shown.Append('…');
                break;
            }

            bool isText = !Rune.IsControl(rune) && (!rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value));
            shown.Append(isText ? rune.ToString() : " ");
        }

        return shown.Replace("{", Break + "{").ToString();
    }

    /// <summary>Draws a line to a tenth of a pixel, which is fine enough and halves the size of a figure.</summary>
    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) => base.DrawLine(
            [.. points.Select(point => new ScreenPoint(Math.Round(point.X, 1), Math.Round(point.Y, 1)))],
            stroke, thickness, Smooth, dashArray, lineJoin);

    public override void DrawRectangle(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        base.DrawRectangle(rect, fill, stroke, thickness, stroke.IsVisible() ? Smooth : edgeRenderingMode);

    /// <summary>librsvg ignores dominant-baseline, so all text is placed by its ordinary baseline.</summary>
    public override void DrawText(
        ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        double drop =
            fontSize * valign switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.2 };
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(rotate));
        ScreenPoint baseline = new(p.X - (drop * sin), p.Y + (drop * cos));
        string plain = text.Replace(Break, "", StringComparison.Ordinal);
        base.DrawText(baseline, plain, c, fontFamily, fontSize, fontWeight, rotate, halign, Baseline, maxSize);
    }

    /// <summary>Estimates the size of text generously, since the viewer picks the font.</summary>
    internal sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public static double Width(string text, double fontSize) =>
            fontSize * text.Sum(c => c > '\u2E80' ? 1 : char.IsUpper(c) ? 0.72 : 0.56);

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(Width(text, fontSize), 1.15 * fontSize);
    }
}
