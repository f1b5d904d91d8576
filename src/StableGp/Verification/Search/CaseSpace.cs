namespace StableGp;

/// <summary>One run that a law speaks of.</summary>
/// <param name="Start">Where it starts.</param>
/// <param name="Point">A number for each range of the law's conditions.</param>
/// <param name="Conditions">The conditions with those numbers.</param>
/// <param name="Region">The starts that those conditions allow.</param>
internal sealed record RunCase(State Start, State Point, RunConditions Conditions, IStartSpace Region)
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
        State middle = State.From(Low.Zip(High, (low, high) => Between(low, high, 0.5)));
        Centre = At(middle, posture: null, region => region.Centre);

        // The region of starts may depend on the point, as when the goal moves it.
        IStartSpace[] regions = ranges.Length == 0 ? [Centre.Region] : [Centre.Region, RegionAt(Low), RegionAt(High)];
        axes = [.. regions.SelectMany(region => region.FreeAxes).Distinct().Order()];
    }

    public State Low { get; }

    public State High { get; }

    /// <summary>The middle of each range, and of the region of starts there.</summary>
    public RunCase Centre { get; }

    public int Dimension => ranges.Length + axes.Length;

    /// <summary>The number at a share of the way through a range. Its ends are exact.</summary>
    public static double Between(double low, double high, double share) =>
        share == 1 ? high : Math.Min(high, low + (share * (high - low)));

    public IStartSpace RegionAt(State point) => IStartSpace.Of(model, conditions.At(point), Centre.Start);

    public RunCase FromUnitBox(State unit)
    {
        double Share(int axis) => Array.IndexOf(axes, axis) is >= 0 and int i ? unit[ranges.Length + i] : 0.5;
        if (ranges.Length == 0)
        {
            return Centre with { Start = Centre.Region.At(Share) };
        }

        double[] point = [.. Centre.Point];
        foreach ((int i, int range) in ranges.Index())
        {
            point[range] = Between(Low[range], High[range], unit[i]);
        }

        return At(State.Own(point), Centre.Start, region => region.At(Share));
    }

    private RunCase At(State point, State? posture, Func<IStartSpace, State> start)
    {
        RunConditions fixedAtPoint = conditions.At(point);
        IStartSpace region = IStartSpace.Of(model, fixedAtPoint, posture);
        return new(start(region), point, fixedAtPoint, region);
    }
}
