namespace StableGp;

/// <summary>
/// Proposes points of the unit box, to find the one with the highest score: at random, or ever closer round the
/// highest so far. Its proposals depend only on the seed and on the scores that it was told, in their order.
/// </summary>
internal sealed class BoxSearch<TScore>(int dimension, int seed)
    where TScore : IComparable<TScore>
{
    /// <summary>
    /// The search looks round this many points at first, since the best may be on a lesser peak, and at last round one.
    /// </summary>
    private const int FirstLeaders = 12;

    /// <summary>The steps shrink geometrically between these shares of the box's width.</summary>
    private const double FirstReach = 0.25, LastReach = 0.003;

    /// <summary>
    /// The share of the steps that go to faces of the box, and the chance of each coordinate to go there.
    /// </summary>
    private const double FaceSteps = 0.25, FaceChance = 0.5;

    private readonly Random random = new(seed);
    private readonly List<(State Point, TScore Score)> tried = [];

    public bool IsEmpty => tried.Count == 0;

    public void Tell(State point, TScore score) => tried.Add((point, score));

    public State AtRandom() => State.From(Enumerable.Range(0, dimension).Select(_ => random.NextDouble()));

    /// <summary>Gives points beside each leader in turn, for a search of which this share is done.</summary>
    public Func<State> RoundTheBest(double shareDone)
    {
        double reach = FirstReach * Math.Pow(LastReach / FirstReach, shareDone);
        List<State> leaders = Leaders((int)Math.Round(Math.Pow(FirstLeaders, 1 - shareDone)), reach);
        int drawn = 0;
        return () => Beside(leaders[drawn++ % leaders.Count], reach);
    }

    private static double Separation(State first, State second) => first.Zip(second, (a, b) => Math.Abs(a - b)).Max();

    /// <summary>
    /// The best points so far. They are further apart than a step reaches, so that they do not all climb one peak.
    /// </summary>
    private List<State> Leaders(int count, double reach)
    {
        List<State> leaders = [];
        foreach ((State point, _) in tried.OrderByDescending(one => one.Score).TakeWhile(_ => leaders.Count < count))
        {
            if (leaders.All(leader => Separation(leader, point) > reach))
            {
                leaders.Add(point);
            }
        }

        return leaders;
    }

    /// <summary>
    /// A Gaussian step that stays in the box. The ends of ranges are often the worst cases, and small steps would not
    /// reach them all, so some steps take coordinates to their nearer end instead.
    /// </summary>
    private State Beside(State point, double reach)
    {
        double chance = random.NextDouble() < FaceSteps ? FaceChance : 0;
        return State.From(point.Select(x =>
            random.NextDouble() < chance ? Math.Round(x) : Math.Clamp(x + (reach * random.Gaussian()), 0, 1)));
    }
}
