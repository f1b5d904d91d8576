using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The joints' path: a cubic B-spline over the same parameter as the hand's, through solutions of the inverse
/// kinematics. The spline has a node at the end of each part, and more wherever the joints swerve. Its control points
/// are within the joints' ranges, so the whole spline is. A part is only timed once the hand is known to stay within
/// the tolerance on it.
/// </summary>
internal readonly ref struct JointPath(Setting setting, Drive drive, RunMemory run)
{
    /// <summary>
    /// How many pieces before the latest node can still change: two depend on later nodes, and one on the latest, which
    /// may be taken back. So the joints' path is at most this many parts short of a hand's path that has no end yet.
    /// </summary>
    public const int Lag = 3;

    /// <summary>
    /// The index of the node at the place 0. The nodes before it, and two after the end, only serve as knots.
    /// </summary>
    private const int First = 2;

    /// <summary>The least spacing of two nodes, in parts.</summary>
    private const double Finest = 1.0 / 256;

    /// <summary>
    /// Two bounds in radians or metres. The first is the most that a joint moves from node to node, which keeps the arm
    /// on one solution. The second is the most by which a joint may leave the parabola through the three nodes before,
    /// unless the spacing is the finest.
    /// </summary>
    private const double LongestMove = 0.1, SharpestSwerve = 1e-3;

    private readonly RunMemory run = run;
    private readonly JointMemory nodes = run.Joints;

    /// <summary>Whether the hand's path has parts, or an end, that the joints have yet to follow.</summary>
    public bool IsBehind => !nodes.Plan.IsComplete && !nodes.Plan.Obstruction.Exists && nodes.Place(Last) < End;

    private int Last => nodes.Plan.Count - 1;

    private int End => run.Planned.Pieces * TimeScaling.PartsInPiece;

    /// <summary>Begins a path at rest at the joints' setpoint.</summary>
    public void Begin()
    {
        nodes.Plan = new() { Held = nodes.Plan.Held, Demonstration = nodes.Plan.Demonstration, Current = First };
        for (int place = -First; place <= 0; place++)
        {
            Append(place, nodes.Setpoint);
        }
    }

    /// <summary>Forgets the nodes beyond the end of the hand's path, after that path was cut.</summary>
    public void Cut()
    {
        int last = Last;
        while (nodes.Place(last) > End)
        {
            last--;
        }

        int parts = Math.Min(nodes.Plan.Parts, PartsBefore(last - Lag));
        nodes.Plan = nodes.Plan with { Obstruction = default, Count = last + 1, Parts = parts, IsComplete = false };
    }

    /// <summary>Adds up to the given number of nodes, as far as the hand's path and the ring allow.</summary>
    public void Extend(int count)
    {
        Seek(run.MovingAverage.Piece, run.MovingAverage.Share);
        for (int i = 0; i < count && IsBehind && Last + 3 < nodes.Plan.Current - First + nodes.Capacity; i++)
        {
            AddNode();
        }
    }

    /// <summary>
    /// Writes the joints at a share of a piece of the hand's path. Calls must not go back along the path.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void At(int piece, double share, scoped Span<double> joints)
    {
        double offset = Seek(piece, share);
        new JointPiece(nodes, nodes.Plan.Current, offset, stackalloc double[JointPiece.Vectors * drive.Count])
            .Value.CopyTo(joints);
        Clamp(joints);
    }

    /// <summary>What one of the latest parts asks of the joints and of the hand that they move.</summary>
    public Demand DemandOf(int part)
    {
        Demand most = default;
        for (int node = Last; node >= First && nodes.Place(node) >= part; node--)
        {
            most = nodes.Place(node) < part + 1 ? most.Max(ArmDemand.Of(setting, drive, run, node)) : most;
        }

        return most;
    }

    /// <summary>Finds the node before a place, and returns how far the place is beyond that node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Seek(int piece, double share)
    {
        // The whole numbers are subtracted first, so that a long path loses no digits.
        (int node, double whole, double rest) =
            (nodes.Plan.Current, piece * TimeScaling.PartsInPiece, share * TimeScaling.PartsInPiece);
        while (node + 3 < Last && whole - nodes.Place(node + 1) + rest > 0)
        {
            node++;
        }

        nodes.Plan = nodes.Plan with { Current = node };
        return whole - nodes.Place(node) + rest;
    }

    /// <summary>
    /// Adds the next node. It tries twice the latest spacing, and halves the spacing until the joints move smoothly
    /// enough. A spline rounds a kink well only between nodes of like spacing, so after a much longer spacing it takes
    /// the latest node back and halves that spacing too.
    /// </summary>
    private void AddNode()
    {
        Span<double> solution = stackalloc double[drive.Count];
        double latest = nodes.Place(Last) - nodes.Place(Last - 1), doubled = Math.Min(1, 2 * latest);
        double? spacing = Search(nodes.Place(Last) % doubled == 0 ? doubled : latest, solution);
        if (spacing < latest / 4 && Last > First)
        {
            nodes.Plan = nodes.Plan with { Count = Last };
            spacing = Search(latest / 2, solution);
        }

        if (spacing is double found)
        {
            Accept(nodes.Place(Last) + found, solution);
        }
    }

    /// <summary>
    /// The longest spacing at which the joints move smoothly, with its solution; null if the path is obstructed.
    /// </summary>
    private double? Search(double spacing, scoped Span<double> solution)
    {
        double from = nodes.Place(Last);
        for (JointSolver solver = new(setting, drive, run); ; spacing /= 2)
        {
            Miss miss = solver.Solve(from, nodes.Solution(Last), from + spacing, solution);
            (int fastest, double move) = Fastest(nodes.Solution(Last), solution);
            bool isMet = miss.Distance <= Drive.OfSolution * Drive.Tolerance
                && miss.Angle <= Drive.OfSolution * Drive.TurnTolerance;
            bool isFinest = spacing <= Finest;
            if (isMet && move <= LongestMove && (isFinest || Swerve(from + spacing, solution) <= SharpestSwerve))
            {
                return spacing;
            }

            if (isFinest)
            {
                ObstructionKind kind = miss.HeldJoint is not null ? ObstructionKind.Range
                    : move > LongestMove ? ObstructionKind.Singularity
                    : ObstructionKind.Reach;
                Obstruct(kind, from, miss.HeldJoint ?? fastest, solution);
                return null;
            }
        }
    }

    /// <summary>
    /// Adds a node, gives the one before it its control point, and checks the pieces that this settles.
    /// </summary>
    private void Accept(double place, scoped ReadOnlySpan<double> solution)
    {
        int unsettled = Math.Max(First, Last - Lag);
        bool isEnd = run.Planned.IsComplete && place == End;
        Append(place, solution);
        int settled = isEnd ? Last : Last - Lag;
        if (isEnd)
        {
            // Three equal control points make a stop, as they do at the beginning.
            solution.CopyTo(nodes.Control(Last - 1));
            Append(place + 1, solution);
            Append(place + 2, solution);
        }
        else if (Last - 1 <= First + 1)
        {
            nodes.Solution(First).CopyTo(nodes.Control(Last - 1));
        }
        else
        {
            Interpolate(Last - 1);
        }

        for (int node = unsettled; node < settled; node++)
        {
            if (!new JointSolver(setting, drive, run).Follows(node) || IsCrowded(node))
            {
                ReadOnlySpan<double> from = nodes.Solution(node);
                Obstruct(ObstructionKind.Singularity, nodes.Place(node), Fastest(from, solution).Joint, from);
                return;
            }
        }

        nodes.Plan = nodes.Plan with { Parts = PartsBefore(settled), IsComplete = isEnd };
    }

    /// <summary>Whether the ring cannot hold as much of the path before a node as the setpoint needs to move.</summary>
    private bool IsCrowded(int node)
    {
        const int Slack = 12;
        int oldest = node + Slack - nodes.Capacity, needed = setting.Scaling.Reach(run.Timed.TopSpeed) + Slack;
        return oldest >= 0 && nodes.Place(node) - nodes.Place(oldest) < needed;
    }

    /// <summary>
    /// De Boor and Fix: with the spacings a before and b after, the control point is q + (b − a) q′ / 3 − a b q″ / 6.
    /// The derivatives are those of the parabola through the node and its neighbours.
    /// </summary>
    private void Interpolate(int node)
    {
        (double a, double b) = (nodes.Place(node) - nodes.Place(node - 1), nodes.Place(node + 1) - nodes.Place(node));
        ReadOnlySpan<double> before = nodes.Solution(node - 1), own = nodes.Solution(node);
        ReadOnlySpan<double> after = nodes.Solution(node + 1);
        Span<double> control = nodes.Control(node);
        for (int i = 0; i < control.Length; i++)
        {
            (double arriving, double leaving) = ((own[i] - before[i]) / a, (after[i] - own[i]) / b);
            double first = ((b * arriving) + (a * leaving)) / (a + b), second = 2 * (leaving - arriving) / (a + b);
            control[i] = own[i] + ((b - a) * first / 3) - (a * b * second / 6);
        }

        Clamp(control);
    }

    /// <summary>How far a solution at a place is from the parabola through the latest three nodes.</summary>
    private double Swerve(double place, scoped ReadOnlySpan<double> solution)
    {
        (double u0, double u1, double u2) = (nodes.Place(Last - 2), nodes.Place(Last - 1), nodes.Place(Last));
        ReadOnlySpan<double> q0 = nodes.Solution(Last - 2), q1 = nodes.Solution(Last - 1), q2 = nodes.Solution(Last);
        double most = 0;
        for (int i = 0; i < solution.Length; i++)
        {
            double slope = (q2[i] - q1[i]) / (u2 - u1), curving = (slope - ((q1[i] - q0[i]) / (u1 - u0))) / (u2 - u0);
            most = Math.Max(most, Math.Abs(solution[i] - q2[i] - ((place - u2) * (slope + ((place - u1) * curving)))));
        }

        return most;
    }

    private static (int Joint, double Move) Fastest(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        (int Joint, double Move) fastest = (0, 0);
        for (int i = 0; i < from.Length; i++)
        {
            fastest = Math.Abs(to[i] - from[i]) > fastest.Move ? (i, Math.Abs(to[i] - from[i])) : fastest;
        }

        return fastest;
    }

    private int PartsBefore(int node) => (int)nodes.Place(Math.Max(First, node));

    private void Obstruct(ObstructionKind kind, double place, int joint, scoped ReadOnlySpan<double> joints)
    {
        (Transform hand, double progress) = new JointSolver(setting, drive, run).HandAt(place);
        nodes.Plan = nodes.Plan with { Obstruction = new(hand.Position, progress, joints[joint], joint, kind) };
    }

    private void Append(double place, scoped ReadOnlySpan<double> solution)
    {
        nodes.Plan = nodes.Plan with { Count = nodes.Plan.Count + 1 };
        nodes.Place(Last) = place;
        solution.CopyTo(nodes.Solution(Last));
        solution.CopyTo(nodes.Control(Last));
    }

    private void Clamp(scoped Span<double> joints)
    {
        ReadOnlySpan<Joint> ranges = drive.Arm.Joints.Span;
        for (int i = 0; i < joints.Length; i++)
        {
            joints[i] = Math.Clamp(joints[i], ranges[i].Lower, ranges[i].Upper);
        }
    }
}
