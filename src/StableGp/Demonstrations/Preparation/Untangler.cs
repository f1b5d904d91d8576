namespace StableGp;

/// <summary>
/// Gives every state one successor. Paths are added from the goal backwards, so each state already present leads to the
/// goal, and joining one can never close a cycle.
/// </summary>
/// <param name="goal">Where all paths end.</param>
/// <param name="locate">Where a state is, for measuring distances.</param>
/// <param name="separation">States closer than this count as the same.</param>
/// <param name="leap">Leaving out several states may not make a step longer than this.</param>
internal sealed class Untangler(State goal, Func<State, State> locate, double separation, double leap)
{
    private readonly Node root = new(goal, locate(goal), null, 0);

    /// <summary>
    /// The other nodes by their distance from the origin, in separations. Twins are at most a ring apart.
    /// </summary>
    private readonly Dictionary<long, List<Node>> rings = [];

    private int count;

    /// <summary>Repeated states that gave way to a neighbouring sample.</summary>
    public int Replaced { get; private set; }

    /// <summary>Repeated states that were left out.</summary>
    public int Dropped { get; private set; }

    /// <summary>Steps that an earlier path already had.</summary>
    public int Shared { get; private set; }

    /// <summary>
    /// Adds a path to the goal. Each stop lists its state and then the samples that may stand in for it. Returns the
    /// path from its start, then any further pieces: where it runs along another for a while it follows that one, and
    /// the part after they separate becomes a path of its own. Leaving the common stretch out would be a leap.
    /// </summary>
    public List<StateList> Add(IReadOnlyList<IEnumerable<State>> stops)
    {
        List<Node> pieces = [];
        List<Node> skipped = [];
        Node head = root;
        foreach (IEnumerable<State> stop in stops.Reverse())
        {
            State state = stop.First();
            Node? twin = Find(state);
            if (twin is not null && skipped.Count == 0 && ReferenceEquals(twin.Next, head))
            {
                (head, Shared) = (twin, Shared + 1);
            }
            else if (twin is not null && skipped.Count == 0 && ReferenceEquals(twin, head))
            {
                // The last sample is usually the goal itself, which is nothing to report.
                Dropped += head.Next is null ? 0 : 1;
            }
            else if ((twin is null ? state : stop.Skip(1).FirstOrDefault(other => Find(other) is null)) is { } free)
            {
                State point = locate(free);
                if (skipped.Distinct().Count() > 1 && point.DistanceTo(head.Point) > leap)
                {
                    pieces.Add(head);
                    head = skipped[^1];
                }

                skipped.Clear();
                Replaced += twin is null ? 0 : 1;
                rings.TryAdd(RingOf(point), []);
                rings[RingOf(point)].Add(head = new(free, point, head, ++count));
            }
            else
            {
                skipped.Add(twin!);
                Dropped++;
            }
        }

        return [.. pieces.Append(head).Reverse().Where(first => first.Next is not null).Select(PathFrom)];
    }

    private static StateList PathFrom(Node first)
    {
        List<State> states = [];
        for (Node? node = first; node is not null; node = node.Next)
        {
            states.Add(node.State);
        }

        return StateList.From(states);
    }

    private long RingOf(State point) => (long)(point.Norm / separation);

    /// <summary>The earliest node that counts as the same state.</summary>
    private Node? Find(State state)
    {
        State point = locate(state);
        return Enumerable.Range(-1, 3).SelectMany(i => rings.GetValueOrDefault(RingOf(point) + i) ?? []).Append(root)
            .Where(node => Vec.Distance(node.Point.Span, point.Span) < separation).MinBy(node => node.Number);
    }

    private sealed class Node(State state, State point, Node? next, int number)
    {
        public State State { get; } = state;

        public State Point { get; } = point;

        public Node? Next { get; } = next;

        public int Number { get; } = number;
    }
}
