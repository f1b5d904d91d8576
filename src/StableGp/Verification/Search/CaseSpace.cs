namespace StableGp;

/// <summary>One run that a law speaks of.</summary>
/// <param name="Start">Where it starts.</param>
/// <param name="Point">A number for each range of the law's conditions.</param>
/// <param name="Conditions">The conditions with those numbers.</param>
/// <param name="Region">The starts that those conditions allow.</param>
internal sealed record RunCase(State Start, State Point, RunConditions Conditions, StartSpace Region)
{
    public bool IsSkipped => Region.IsSkipped(Start);
}

/// <summary>
/// All the runs of some conditions, as a unit box: a coordinate for each range, and then one for each way in which the
/// start can vary. A uniform point of the box is a uniform case.
/// </summary>
internal sealed class CaseSpace
{
    private readonly StableModel model;
    private readonly RunConditions conditions;

    /// <summary>The ranges, and the axes of a start, that have some width.</summary>
    private readonly int[] ranges, axes;

    public CaseSpace(StableModel model, RunConditions conditions)
    {
        (this.model, this.conditions) = (model, conditions);
        (Low, High) = (conditions.Low, conditions.High);
        ranges = [.. Enumerable.Range(0, Low.Dimension).Where(range => Low[range] < High[range])];
        Centre = At(State.From(Low.Zip(High, (low, high) => Between(low, high, 0.5))));

        // The region of starts may depend on the point, as when the goal moves it.
        RunCase[] samples = ranges.Length == 0 ? [Centre] : [Centre, At(Low), At(High)];
        axes = [.. samples.SelectMany(sample => sample.Region.FreeAxes).Distinct().Order()];
    }

    public State Low { get; }

    public State High { get; }

    /// <summary>The middle of each range, and of the region of starts there.</summary>
    public RunCase Centre { get; }

    public int Dimension => ranges.Length + axes.Length;

    /// <summary>The number at a share of the way through a range. Its ends are exact.</summary>
    public static double Between(double low, double high, double share) =>
        share == 1 ? high : Math.Min(high, low + (share * (high - low)));

    /// <summary>The case with these numbers, from the centre of its region.</summary>
    public RunCase At(State point)
    {
        RunConditions fixedAtPoint = conditions.At(point);
        StartSpace region = new(model, fixedAtPoint);
        return new(region.Centre, point, fixedAtPoint, region);
    }

    public RunCase FromUnitBox(State unit)
    {
        double[] point = [.. Centre.Point], shares = [.. Enumerable.Repeat(0.5, model.Data.Dimension)];
        foreach ((int i, int range) in ranges.Index())
        {
            point[range] = Between(Low[range], High[range], unit[i]);
        }

        foreach ((int i, int axis) in axes.Index())
        {
            shares[axis] = unit[ranges.Length + i];
        }

        RunCase placed = ranges.Length == 0 ? Centre : At(State.Own(point));
        return placed with { Start = placed.Region.At(shares) };
    }
}
