using OxyPlot;
using OxyPlot.Series;

namespace StableGp.Cli;

/// <summary>
/// How each thing is drawn. The colours are Okabe and Ito's over a map of one hue, and every kind also differs in
/// width, dashes or shape, so none is told apart by colour alone.
/// </summary>
internal static class Ink
{
    public const string Font = "Helvetica, Arial, 'Liberation Sans', sans-serif";
    public const double FontSize = 14;

    private static readonly OxyColor Black = OxyColor.FromRgb(25, 25, 25), Red = OxyColor.FromRgb(220, 40, 60);

    private static readonly OxyColor[] ArmColours =
    [
        OxyColor.FromRgb(170, 170, 170), OxyColor.FromRgb(0, 114, 178), OxyColor.FromRgb(213, 94, 0),
        OxyColor.FromRgb(0, 158, 115),
    ];

    public static OxyPalette Map { get; } = OxyPalette.Interpolate(
        64, OxyColor.FromRgb(255, 255, 255), OxyColor.FromRgb(198, 224, 242), OxyColor.FromRgb(122, 179, 221),
        OxyColor.FromRgb(42, 118, 182));

    /// <summary>The demonstrations. They are pale where the runs are meant to leave them.</summary>
    public static LineSeries Demonstrations(bool isPale) =>
        Line("demonstration", isPale ? OxyColor.FromRgb(150, 150, 150) : Black, 3.4);

    public static LineSeries Replays(Scene scene) =>
        Line("run from its start", scene.IsChanged ? Black : OxyColor.FromRgb(240, 175, 20), 1.4);

    public static LineSeries Strays() => Line("run from elsewhere", OxyColor.FromRgb(213, 94, 0), 1.8, [3, 1.4]);

    /// <summary>The colour behind the times at which some run breaks a requirement.</summary>
    public static OxyColor Shade => OxyColor.FromRgb(252, 228, 228);

    public static LineSeries Breaches() => Line("requirement broken", OxyColor.FromAColor(130, Red), 9);

    public static LineSeries BreachesOfOneRow() => Marks("", MarkerType.Circle, 4.5, OxyColor.FromAColor(130, Red));

    public static LineSeries Flow() => Line("flow", OxyColor.FromRgb(62, 78, 98), 0.8);

    public static LineSeries Curve() => Line("", OxyColor.FromRgb(0, 114, 178), 1.8);

    public static LineSeries Setpoints() => Line("first run's setpoints", OxyColor.FromRgb(0, 114, 178), 1.8);

    public static LineSeries Faint() => Line("", OxyColor.FromRgb(170, 170, 170), 1);

    public static LineSeries Limit() => Line("limit", Black, 1.2, [6, 3]);

    public static LineSeries Obstacles() => Line("obstacle", OxyColor.FromRgb(120, 40, 90), 2.4);

    /// <summary>
    /// An axis of the hand: red, green or blue as is the custom, and each thinner than the one before.
    /// </summary>
    public static LineSeries HandAxis(int axis) => axis switch
    {
        0 => Line("hand's x", OxyColor.FromRgb(213, 94, 0), 2.8),
        1 => Line("hand's y", OxyColor.FromRgb(0, 158, 115), 1.9),
        _ => Line("hand's z", OxyColor.FromRgb(0, 114, 178), 1.1),
    };

    /// <summary>An arm at the start (number 0) or at a later key pose. Each is thinner than the one before.</summary>
    public static LineSeries Arm(string where, int number) => new()
    {
        Title = $"arm at {where}",
        Color = ArmColours[number % ArmColours.Length],
        StrokeThickness = 5 - (number % ArmColours.Length),
        LineJoin = LineJoin.Round,
        MarkerType = MarkerType.Circle,
        MarkerSize = 4,
        MarkerFill = ArmColours[number % ArmColours.Length],
    };

    /// <summary>A joint's speed (order 0), acceleration or jerk, as a share of its limit.</summary>
    public static LineSeries JointRate(int order) => order switch
    {
        0 => Line("joint's speed", OxyColor.FromRgb(0, 114, 178), 2.2),
        1 => Line("joint's acceleration", OxyColor.FromRgb(213, 94, 0), 1.3),
        _ => Line("joint's jerk", OxyColor.FromRgb(0, 158, 115), 0.7),
    };

    public static LineSeries ViaPoints() => Marks("via-point", MarkerType.Square, 4.5, OxyColor.FromRgb(240, 228, 66));

    /// <summary>A grasp points down and a release up. Any other switch is small and pale.</summary>
    public static LineSeries KeyPose(KeyPose key)
    {
        if (key.Name == "")
        {
            return Marks("switch of the gripper", MarkerType.Triangle, 4, OxyColors.White);
        }

        if (key.Name.StartsWith("release", StringComparison.Ordinal))
        {
            return Marks("release", MarkerType.Triangle, 6, OxyColor.FromRgb(86, 180, 233));
        }

        LineSeries grasp = Marks("grasp", MarkerType.Custom, 6, OxyColor.FromRgb(240, 228, 66));
        grasp.MarkerOutline = [new(-1.15, -0.65), new(1.15, -0.65), new(0, 1.3)];
        return grasp;
    }

    public static LineSeries Corrections() =>
        Marks("corrected step", MarkerType.Diamond, 2.8, OxyColor.FromRgb(204, 121, 167));

    public static LineSeries Goal() => Marks("goal", MarkerType.Circle, 5.5, OxyColor.FromRgb(0, 158, 115));

    private static LineSeries Line(string title, OxyColor colour, double width, double[]? dashes = null) =>
        new() { Title = title, Color = colour, StrokeThickness = width, Dashes = dashes, LineJoin = LineJoin.Round };

    private static LineSeries Marks(string title, MarkerType shape, double size, OxyColor fill) => new()
    {
        Title = title,
        LineStyle = LineStyle.None,
        MarkerType = shape,
        MarkerSize = size,
        MarkerFill = fill,
        MarkerStroke = OxyColors.Black,
        MarkerStrokeThickness = 0.7,
    };
}
