namespace StableGp.Testing;

/// <summary>
/// One demonstration of a pick and place as a person shows it, in metres above a table and round a robot's base. The
/// hand swings round the base and lifts higher for a longer way, so its path depends on where the objects are. The
/// gripper may open early, close late, and miss an object at the first try.
/// </summary>
internal sealed class Picking
{
    /// <summary>The height of a grasp, and the seconds for which the hand rests there.</summary>
    private const double Low = 0.025, Dwell = 0.6;

    private static readonly Pose Home = new(0.34, 0.24, 0.22, 0);

    /// <summary>Where each object is picked up and put down, if it is in the same place each time.</summary>
    private static readonly Pose[] Usual =
        [new(0.5, -0.22, Low, -1.2), new(0.42, 0.3, Low, 0.1), new(0.62, -0.02, Low, -0.6), new(0.25, 0.5, Low, 0.5)];

    private readonly Random random;
    private readonly List<Move> moves = [];
    private readonly List<(double Time, double Closed)> commands = [];
    private readonly List<Pose> contacts = [];
    private Pose hand;
    private double clock;

    /// <param name="scenario">With an odd half of its seed, the objects lie elsewhere in each demonstration.</param>
    /// <param name="index">The demonstration, which does not depend on how many there are.</param>
    public Picking(Scenario scenario, int index)
    {
        random = new(unchecked((scenario.Seed * 7919) + (index * 104_729)));
        double spread = MovesObjects(scenario) ? 1 : 0.02;
        hand = Near(new(0.33, 0, 0.42, -0.8), 0.06, 0.2) with { Z = random.Between(0.38, 0.46) };
        bool opensEarly = random.Next(2) == 0;
        commands.Add((double.NegativeInfinity, opensEarly ? 1 : 0));
        for (int k = 0; k < Math.Max(1, scenario.Switches / 2); k++)
        {
            Pose grasp = Near(Usual[2 * k % 4], 0.11 * spread, 0.5 * spread);
            Pose release = Near(Usual[(2 * k % 4) + 1], 0.05 * spread, 0.2 * spread);
            Pick(grasp, opensOnTheWay: opensEarly && k == 0);
            Travel(release);
            Work(closed: 0);
            contacts.AddRange(grasp, release);
        }

        Travel(Home);
        if (random.Next(2) == 0)
        {
            commands.Add((moves[^1].At(random.Between(0.5, 0.8)), 1));
        }
    }

    /// <summary>The poses of each grasp and release, in order.</summary>
    public IReadOnlyList<Pose> Contacts => contacts;

    public static bool MovesObjects(Scenario scenario) => scenario.Seed / 4 % 2 == 1;

    /// <summary>The hand at a share of the time.</summary>
    public Pose HandAt(double share)
    {
        double time = share * clock;
        Move move = moves.FindLast(move => move.Begins <= time)!;
        return share >= 1 ? Home : move.Way(Smooth((time - move.Begins) / move.Takes));
    }

    /// <summary>
    /// How far the gripper is closed at a share of the time, from 0 to 1, if it takes so long to switch.
    /// </summary>
    public double ClosedAt(double share, double seconds) => commands[0].Closed + commands.Zip(commands.Skip(1))
        .Sum(pair => (pair.Second.Closed - pair.First.Closed)
            * Math.Clamp(0.5 + (((share * clock) - pair.Second.Time) / seconds), 0, 1));

    /// <summary>A position relative to the end. One coordinate is y, and two are y and z.</summary>
    public static State Position(Pose pose, int dimension)
    {
        double[] all = [pose.X - Home.X, pose.Y - Home.Y, pose.Z - Home.Z];
        return State.From(Enumerable.Range(dimension < 3 ? 1 : 0, dimension).Select(all.ElementAtOrDefault));
    }

    /// <summary>The way from 0 to 1 with the least jerk.</summary>
    private static double Smooth(double u) => u <= 0 ? 0 : u >= 1 ? 1 : u * u * u * (10 + (u * ((6 * u) - 15)));

    private Pose Near(Pose pose, double across, double turn) => new(
        pose.X + random.Between(-across, across), pose.Y + random.Between(-across, across), pose.Z,
        pose.Yaw + random.Between(-turn, turn));

    private void Pick(Pose grasp, bool opensOnTheWay)
    {
        bool misses = random.Next(4) == 0;
        Travel(misses ? Near(grasp, 0.008, 0.05) : grasp);
        if (opensOnTheWay)
        {
            commands.Add((moves[^1].At(random.Between(0.3, 0.65)), 0));
        }

        if (misses)
        {
            Work(closed: 1);
            Shift(hand with { Z = Low + random.Between(0.02, 0.05) });
            Work(closed: 0);
            Shift(grasp);
        }

        Work(closed: 1);
    }

    /// <summary>
    /// Up, round the base and down, the three overlapping, and with a wobble of this demonstration's own.
    /// </summary>
    private void Travel(Pose to)
    {
        Pose from = hand;
        double distance = double.Hypot(to.X - from.X, to.Y - from.Y);
        double top = Math.Max(Math.Max(from.Z, to.Z), 0.1 + (0.3 * distance));
        (double outward, double upward) = (0.004 * random.Gaussian(), 0.004 * random.Gaussian());
        Pose Way(double s)
        {
            double across = Smooth((s - 0.1) / 0.8), wobble = Math.Sin(Math.PI * across);
            double radius =
                double.Lerp(double.Hypot(from.X, from.Y), double.Hypot(to.X, to.Y), across) + (outward * wobble);
            double bearing = double.Lerp(Math.Atan2(from.Y, from.X), Math.Atan2(to.Y, to.X), across);
            double height = from.Z + ((top - from.Z) * Smooth(s / 0.4)) + ((to.Z - top) * Smooth((s - 0.6) / 0.4));
            return new(
                radius * Math.Cos(bearing), radius * Math.Sin(bearing), height + (upward * wobble),
                double.Lerp(from.Yaw, to.Yaw, across));
        }

        Add(to, (1.6 + (1.5 * distance)) * random.Between(0.85, 1.15), Way);
    }

    private void Shift(Pose to)
    {
        Pose from = hand;
        Add(to, 0.5, s => new(
            double.Lerp(from.X, to.X, s), double.Lerp(from.Y, to.Y, s), double.Lerp(from.Z, to.Z, s),
            double.Lerp(from.Yaw, to.Yaw, s)));
    }

    /// <summary>The hand rests while the gripper switches.</summary>
    private void Work(double closed)
    {
        Pose at = hand;
        Add(at, Dwell, _ => at);
        commands.Add((moves[^1].At(0.5), closed));
    }

    private void Add(Pose to, double seconds, Func<double, Pose> way)
    {
        moves.Add(new(clock, seconds, way));
        (hand, clock) = (to, clock + seconds);
    }

    /// <summary>A position, and a turn about z in radians from the hand's last orientation.</summary>
    internal sealed record Pose(double X, double Y, double Z, double Yaw);

    /// <summary>A part of the motion, whose way is a function of the share that is done.</summary>
    private sealed record Move(double Begins, double Takes, Func<double, Pose> Way)
    {
        public double At(double share) => Begins + (share * Takes);
    }
}
