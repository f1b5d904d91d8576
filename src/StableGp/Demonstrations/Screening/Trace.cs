namespace StableGp;

/// <summary>A demonstration on its way through screening, which remembers where each sample came from.</summary>
/// <param name="Number">Its place in the recording, from 1.</param>
/// <param name="Recorded">What it was before.</param>
/// <param name="States">The samples that are left.</param>
/// <param name="Axes">The coordinates that distances are measured in.</param>
internal sealed record Trace(int Number, Demonstration Recorded, StateList States, int[] Axes)
{
    /// <summary>Fewer samples are waypoints, whose steps may be anything.</summary>
    public const int FewSamples = 12;

    public int Count => States.Count;

    public bool IsTimed => Recorded.Times.Count > 0;

    public double Duration => Time(Count - 1) - Time(0);

    private int[]? Kept { get; init; }

    public int Origin(int i) => Kept?[i] ?? i;

    /// <summary>Without a clock, time counts the recorded samples.</summary>
    public double Time(int i) => IsTimed ? Recorded.Times[Origin(i)] : Origin(i);

    public string Place(int i) => $"demonstration {Number}, sample {Origin(i) + 1}"
        + (IsTimed ? Invariant($" ({Time(i) - Recorded.Times[0]:G4} s)") : "");

    public Trace Where(Func<int, bool> isKept)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(isKept)];
        return rows.Length == Count
            ? this
            : this with { States = States.Pick(rows), Kept = Array.ConvertAll(rows, Origin) };
    }

    public double Distance(int from, int to) => Distance(States.Row(from), States.Row(to));

    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        foreach (int axis in Axes)
        {
            sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        }

        return Math.Sqrt(sum);
    }

    public double Step(int i) => Distance(i - 1, i);

    /// <summary>Of the angle between the steps to two samples.</summary>
    public double Cosine(int i, int k) => Axes.Sum(axis =>
        (States.Row(i)[axis] - States.Row(i - 1)[axis]) * (States.Row(k)[axis] - States.Row(k - 1)[axis]))
        / (Step(i) * Step(k));

    public static double Diagonal(IReadOnlyList<Trace> traces)
    {
        Box box = Box.Around([.. traces.Select(trace => trace.States)]);
        return traces[0].Distance(box.Low.Span, box.High.Span);
    }

    /// <summary>The samples that are reached by a leap.</summary>
    public List<int> Leaps(double diagonal)
    {
        Func<int, double> step = Step;
        return Recorded.States.Count < FewSamples
            ? []
            : [.. Enumerable.Range(1, Count - 1).Where(i => Leap.IsAt(i, Count, step, diagonal) && !IsBraking(i))];
    }

    /// <summary>The usual size of the steps beside the one to a sample.</summary>
    public double Around(int i, Func<int, double> size) => Leap.Around(i, Count, size);

    /// <summary>Whether a long step is the first of some ever shorter ones, as in a steep exponential decay.</summary>
    private bool IsBraking(int i) =>
        i + 2 < Count && Step(i + 1) > Math.Max(Step(i) / 20, 2 * Step(i + 2)) && Cosine(i, i + 1) > 0.6;

    /// <summary>Whether the path goes on in about the direction of the step to a sample, or came that way.</summary>
    public bool IsAlongPath(int i)
    {
        int before = Math.Max(0, i - 1 - Leap.Neighbours), after = i + Leap.Neighbours;
        return after < Count && (IsStraight(i - 1, i, after) || IsStraight(before, i - 1, i));
    }

    /// <summary>Whether the way through three samples turns by less than 60°, by the law of cosines.</summary>
    private bool IsStraight(int a, int b, int c)
    {
        (double p, double q) = (Distance(a, b), Distance(b, c));
        return p > 0 && q > 0 && Math.Pow(Distance(a, c), 2) > (p * p) + (q * q) + (p * q);
    }

    /// <summary>The first of the equal samples that end at this one.</summary>
    public int HeldSince(int i)
    {
        while (i > 0 && Step(i) == 0)
        {
            i--;
        }

        return i;
    }

    /// <summary>Whether time passed for the step to a sample, with no sample or a frozen one.</summary>
    public bool IsGap(int i)
    {
        double Speed(int k) => Step(k) > 0 && Time(k) > Time(k - 1) ? Step(k) / (Time(k) - Time(HeldSince(k - 1))) : 0;
        return Speed(i) is > 0 and double speed && speed < 3 * Around(i, Speed);
    }
}
