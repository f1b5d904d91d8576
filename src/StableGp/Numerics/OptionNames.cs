namespace StableGp;

/// <summary>
/// The two names of each option. Messages are written with the tool's flags. Problems and notes get the library's names
/// on their way out of the library, and the tool turns those back as it prints.
/// </summary>
internal static class OptionNames
{
    /// <summary>A flag with a value comes before the same flag alone.</summary>
    public static ValueList<(string Flag, string Name)> All { get; } = ValueList.Of(
        ("--preset task", "FitOptions.Task"),
        ("--align shift", "PrepareOptions.WithAlignment(Alignment.Shift)"),
        ("--angle-unit", "PrepareOptions.WithAngleUnit"),
        ("--angles", "PrepareOptions.WithAngles"),
        ("--carry", "PrepareOptions.WithCarried"),
        ("--dt", "PrepareOptions.WithSampleInterval"),
        ("--goal", "PrepareOptions.WithGoal"),
        ("--leaps bridge", "PrepareOptions.WithLeaps(Leaps.Bridge)"),
        ("--leaps keep", "PrepareOptions.WithLeaps(Leaps.Keep)"),
        ("--leaps mend", "PrepareOptions.WithLeaps(Leaps.Mend)"),
        ("--leaps split", "PrepareOptions.WithLeaps(Leaps.Split)"),
        ("--leaps", "PrepareOptions.WithLeaps"),
        ("--orientation", "PrepareOptions.WithOrientation"),
        ("--scale axes", "PrepareOptions.WithScaling(Scaling.Axes)"),
        ("--strict", "PrepareOptions.WithStrict"),
        ("--stride", "PrepareOptions.WithStride"),
        ("--turn-weight", "PrepareOptions.WithTurnWeight"),
        ("--axes", "ReadOptions.WithAxes"),
        ("--columns", "ReadOptions.WithColumns"),
        ("--date-order dmy", "ReadOptions.WithDateOrder(DateOrder.DayFirst)"),
        ("--date-order mdy", "ReadOptions.WithDateOrder(DateOrder.MonthFirst)"),
        ("--date-order", "ReadOptions.WithDateOrder"),
        ("--decimal comma", "ReadOptions.WithDecimalMark(DecimalMark.Comma)"),
        ("--decimal point", "ReadOptions.WithDecimalMark(DecimalMark.Point)"),
        ("--decimal", "ReadOptions.WithDecimalMark"),
        ("--demo-column", "ReadOptions.WithDemoColumn"),
        ("--episodes", "ReadOptions.WithEpisodes"),
        ("--rotation", "ReadOptions.WithRotation"),
        ("--rows", "ReadOptions.WithRows"),
        ("--samples-in columns", "ReadOptions.WithSamplesIn(SampleLayout.Columns)"),
        ("--samples-in rows", "ReadOptions.WithSamplesIn(SampleLayout.Rows)"),
        ("--samples-in", "ReadOptions.WithSamplesIn"),
        ("--time-column", "ReadOptions.WithTimeColumn"),
        ("--time-unit", "ReadOptions.WithTimeUnit"),
        ("--topic", "ReadOptions.WithTopic"),
        ("--variable", "ReadOptions.WithVariable"),
        ("--avoid", "Placement.WithObstacle"),
        ("--key-tolerance", "MotionLimits.WithKeyTolerance"),
        ("--key", "Placement.WithKeyPose"),
        ("--keep-shape", "Placement.WithKeptShape"),
        ("--via", "Placement.WithViaPoint"),
        ("--bounds", "MotionLimits.WithBounds"),
        ("--max-acceleration", "MotionLimits.WithAcceleration"),
        ("--max-jerk", "MotionLimits.WithJerk"),
        ("--max-speed", "MotionLimits.WithSpeed"),
        ("--max-turn-acceleration", "MotionLimits.WithTurnAcceleration"),
        ("--max-turn-jerk", "MotionLimits.WithTurnJerk"),
        ("--max-turn-speed", "MotionLimits.WithTurnSpeed"));

    public static string ForLibrary(string text) =>
        All.Aggregate(text, (result, option) => Replace(result, option.Flag, option.Name));

    public static string ForTool(string text) =>
        All.Aggregate(text, (result, option) => Replace(result, option.Name, option.Flag));

    /// <summary>Replaces whole words only, so a user's quoted name or a path stays as it is.</summary>
    private static string Replace(string text, string old, string replacement)
    {
        for (int at = 0; (at = text.IndexOf(old, at, StringComparison.Ordinal)) >= 0; at++)
        {
            int end = at + old.Length;
            if ((at == 0 || text[at - 1] is ' ' or '(')
                && (end == text.Length || text[end] is ' ' or ')' or ',' or ';' or ':'))
            {
                text = text[..at] + replacement + text[end..];
            }
        }

        return text;
    }
}
