namespace StableGp;

/// <summary>How the hand of one demonstration moves around its gripper's switches, which are counted from 0.</summary>
internal sealed class Handling
{
    /// <summary>The contact of a hand that stops, and of one that comes back the way it went.</summary>
    public const double Stops = 0.4, TurnsBack = 0.75;

    /// <summary>Directions are taken up to the first share of the size from a switch, and beyond the second.</summary>
    private const double Around = 0.1, InPlace = 0.01;

    /// <summary>A step shorter than this share of the mean is a stop.</summary>
    private const double Slow = 0.25;

    /// <summary>Where a recording ends, nothing shows whether the hand would have turned back.</summary>
    private const double Unseen = 0.5;

    private readonly State[] points;
    private readonly ValueList<Switch> switches;
    private readonly HashSet<int> switchRows;
    private readonly double meanStep;

    public Handling(Chart chart, StateList path, ValueList<Switch> switches)
    {
        points = [.. path.Select(state => chart.Space.WithoutProgress(Space.Changed(state, chart.Axes.Inward)))];
        (this.switches, switchRows) = (switches, [.. switches.Select(change => change.Row)]);
        meanStep = points.Zip(points.Skip(1), (from, to) => from.DistanceTo(to)).Average();
        Size = Box.Around(StateList.From(points)).Diagonal;
        Contacts = [.. Enumerable.Range(0, switches.Count).Select(Contact)];
    }

    /// <summary>The diagonal of the box around the path.</summary>
    public double Size { get; }

    /// <summary>
    /// How much each switch looks like one at an object, from 0 to 1. It is (1 + cos θ) / 2 for the angle θ between
    /// where the hand comes from and where it goes: 0 straight through, ½ round a corner, and 1 in and out again.
    /// </summary>
    public double[] Contacts { get; }

    public double Distance(int first, int second) => PlaceOf(first).DistanceTo(PlaceOf(second));

    /// <summary>The farthest that the hand gets from a switch on the way to another, or with null to the end.</summary>
    public double Reach(int from, int? to)
    {
        (int own, int other) = (switches[from].Row, to is int index ? switches[index].Row : points.Length - 1);
        return points[Math.Min(own, other)..(Math.Max(own, other) + 1)].Max(PlaceOf(from).DistanceTo);
    }

    private State PlaceOf(int index)
    {
        (int row, double share) = (switches[index].Row, switches[index].Share);
        return points[row].Times(1 - share).Plus(points[row + 1], share);
    }

    private double Contact(int index)
    {
        int row = switches[index].Row;
        if (Direction(PlaceOf(index), row, -1) is not { } back)
        {
            return 0;
        }

        double turn = Direction(PlaceOf(index), row + 1, 1) is { } onward ? (1 + back.Dot(onward)) / 2 : Unseen;
        return points[row].DistanceTo(points[row + 1]) < Slow * meanStep ? Math.Max(turn, Stops) : turn;
    }

    /// <summary>
    /// The unit vector along the path from a place, as far as the next switch elsewhere. Null if the hand stays there.
    /// </summary>
    private State? Direction(State place, int row, int step)
    {
        State offset = points[row] - place;
        bool IsFarEnough() => offset.Norm > Size * (switchRows.Contains(row) ? InPlace : Around);
        while (!IsFarEnough() && row + step >= 0 && row + step < points.Length)
        {
            row += step;
            offset = points[row] - place;
        }

        return offset.Norm > InPlace * Size ? offset / offset.Norm : null;
    }
}
