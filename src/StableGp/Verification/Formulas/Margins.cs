namespace StableGp;

/// <summary>
/// A margin is the room that a formula leaves at a row. The formula holds where it is positive, and the sign of zero
/// counts: at x = 1, x &lt;= 1 has the margin +0 and x &lt; 1 has −0. Negation, Math.Min and Math.Max keep that sign
/// right, and pass NaN on, which holds nowhere.
/// </summary>
internal static class Margins
{
    public static bool Hold(double margin) => !double.IsNaN(margin) && double.IsPositive(margin);

    /// <summary>Whether one margin is worse than another. NaN is the worst, and −0 is worse than +0.</summary>
    public static bool IsWorse(double margin, double other) =>
        !double.IsNaN(other) && (double.IsNaN(margin) || margin < other || (Hold(other) && !Hold(margin)));

    /// <summary>The greater of each two margins. NaN gives way to a number.</summary>
    public static ValueList<double> Best(ValueList<double> first, ValueList<double> second) =>
        new(first.Zip(second, double.MaxNumber));
}
