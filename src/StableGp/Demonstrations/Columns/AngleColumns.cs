namespace StableGp;

/// <summary>A column that an option calls an angle, and the period if it gives one.</summary>
internal sealed record AngleChoice(string Name, double? Period);

/// <summary>Settles which columns repeat after a full turn, and how long that turn is.</summary>
internal static class AngleColumns
{
    /// <summary>Radians would have to wind on and on to get beyond this.</summary>
    private const double MostRadians = 4 * Math.Tau;

    /// <summary>Sizes between these may be either unit.</summary>
    private const double SurelyRadians = 1.01 * Math.Tau, SurelyDegrees = 12 * Math.Tau;

    /// <summary>The columns that the options name, each with the period that they give it, if they do.</summary>
    public static AngleChoice[] Wanted(Recording recording, PrepareOptions options)
    {
        // A column's own name may have a colon and a number.
        AngleChoice Parse(string word) =>
            recording.Columns.Contains(word) ? new(word, null) : ColumnChoice.WithPeriod(word);
        return [.. options.Angles.Select(Parse)];
    }

    /// <summary>The period from the options, or else from the name, or else from the size of the values.</summary>
    public static double Period(Recording recording, int column, PrepareOptions options, Findings findings)
    {
        string name = recording.Columns[column];
        foreach ((string wanted, double? given) in Wanted(recording, options))
        {
            if (given is double period && ColumnChoice.Find(wanted, recording).Contains(column))
            {
                findings.Notes.Add(Invariant($"angle: {name} with a period of {period}"));
                return period;
            }
        }

        AngleUnit stated = options.AngleUnit == AngleUnit.Detect ? UnitIn(name) : options.AngleUnit;
        if (stated != AngleUnit.Detect)
        {
            findings.Notes.Add($"angle: {name} in {(stated == AngleUnit.Degrees ? "degrees" : "radians")}");
            return stated == AngleUnit.Degrees ? 360 : Math.Tau;
        }

        double largest = recording.Demonstrations.Max(demo => demo.States.Max(state => Math.Abs(state[column])));
        bool isDegrees = largest > MostRadians, isSure = largest is <= SurelyRadians or > SurelyDegrees;
        string finding = $"{name} in {(isDegrees ? "degrees" : "radians")}, by its size";
        findings.Notes.Add(Message.Of($"{(isSure ? "" : "warning: ")}angle: {finding}; {Option.AngleUnit} sets that"));
        findings.Guesses.Add(new(finding, Option.AngleUnit, isDegrees ? "deg" : "rad"));
        return isDegrees ? 360 : Math.Tau;
    }

    private static AngleUnit UnitIn(string name)
    {
        bool Says(string word) => name.Contains(word, StringComparison.OrdinalIgnoreCase);
        if (Says("deg") || Says("°"))
        {
            return AngleUnit.Degrees;
        }

        return Says("rad") ? AngleUnit.Radians : AngleUnit.Detect;
    }
}
