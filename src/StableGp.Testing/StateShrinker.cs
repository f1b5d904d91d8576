using System.Globalization;

namespace StableGp.Testing;

/// <summary>Makes a counterexample easier to read: nearer a plain state if it can, and otherwise shorter.</summary>
internal static class StateShrinker
{
    /// <summary>A state within this many diagonals of the plain one is near enough.</summary>
    private const double Near = 0.01;

    /// <summary>Towards the nearest training state.</summary>
    public static IEnumerable<State> Simpler(TrainingSet data, State state)
    {
        Chart chart = data.Chart;
        State target = data.Paths.SelectMany(path => path).MinBy(x => chart.Distance(x, state))!;
        State Valid(State candidate) => Space.Changed(candidate, span =>
        {
            chart.Routes?.Outward(span);
            chart.Obstacles?.Expel(span);
        });
        return Towards(data, data.Space.Aligned(target, state), state, Valid).Where(x => chart.ToModel(x).Norm > 0);
    }

    /// <summary>Towards the centre of a region, and never out of it. An arm goes there at once or not at all.</summary>
    public static IEnumerable<State> Simpler(TrainingSet data, IStartSpace region, State start) =>
        (region is StartSpace ? Towards(data, region.Centre, start, region.Nearest) : [region.Centre])
        .Where(x => x != start && !region.IsSkipped(x));

    /// <summary>Each result ranks lower than the state, and there are finitely many ranks, so shrinking ends.</summary>
    private static IEnumerable<State> Towards(TrainingSet data, State target, State state, Func<State, State> valid)
    {
        (int Doublings, int Length) Rank(State x) =>
            (Math.ILogB(Math.Max(1, data.Chart.Distance(x, target) / (Near * data.Diagonal))), x.ToString().Length);

        // Each change is tried on all axes at once, and then on one at a time.
        IEnumerable<State> Variants(IEnumerable<State> changed) => changed.Concat(
            from axis in Enumerable.Range(0, state.Dimension)
            from other in changed
            select Space.Changed(state, span => span[axis] = other[axis]));
        double[] shares = [0, 1e-8, 1e-4, 1e-2, 0.1, 0.5, 0.75];
        IEnumerable<State> nearer = shares.Select(share => target + (share * (state - target)));
        IEnumerable<State> shorter = Enumerable.Range(0, 16).Select(n => State.From(state.Select(x => Rounded(x, n))));
        return Variants(nearer).Concat(Variants(shorter))
            .Select(valid)
            .Where(x => Rank(x).CompareTo(Rank(state)) < 0)
            .Distinct();
    }

    public static double Rounded(double value, int digits) => digits == 0
        ? 0
        : double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
