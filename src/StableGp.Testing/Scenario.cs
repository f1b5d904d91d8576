namespace StableGp.Testing;

/// <summary>A family of generated data.</summary>
public enum ScenarioKind
{
    /// <summary>Trajectories of a stable linear system that is not normal, so they may swing out first.</summary>
    Linear,

    /// <summary>Trajectories of a stable linear system, bent by a smooth change of coordinates.</summary>
    Nonlinear,

    /// <summary>Trajectories that wind around the goal; in one dimension, that overshoot it again and again.</summary>
    Spiral,

    /// <summary>Wavy strokes that cross one another, and all pass through one very same state.</summary>
    Crossing,

    /// <summary>Strokes that start apart and share their second half exactly.</summary>
    Merging,

    /// <summary>Copies of one stroke that are 1e-14 to 1e-2 of its size apart.</summary>
    NearlyCoincident,

    /// <summary>Single steps of a stable nonlinear system, from scattered states.</summary>
    LoosePairs,

    /// <summary>Two to four laps of one circle through the goal, so that each state has several futures.</summary>
    Laps,

    /// <summary>Strokes that lead away from the goal, and then back the way they came.</summary>
    Retracing,

    /// <summary>Strokes that stand still on the way, for a fifth to a half of their time.</summary>
    Pauses,

    /// <summary>
    /// Picks and places as people show them, with an object for every two switches. A gripper also opens early, closes
    /// late and tries twice, and for half of the seeds the objects lie elsewhere each time. It needs 60 samples an
    /// object.
    /// </summary>
    Picking,
}

/// <summary>
/// The recipe of one generated data set. It is small enough to read in a failure report, and to paste into a test.
/// </summary>
/// <param name="Kind">The family.</param>
/// <param name="Dimension">The number of coordinates.</param>
/// <param name="Demonstrations">How many there are.</param>
/// <param name="Samples">How many states each has, at least 2.</param>
/// <param name="Magnitude">The data is about 10 to this power across.</param>
/// <param name="Seed">Decides everything else. With an odd seed the goal is away from the origin.</param>
public sealed record Scenario(
    ScenarioKind Kind, int Dimension, int Demonstrations, int Samples, int Magnitude, int Seed)
{
    /// <summary>The number of unit quaternions that follow the other coordinates.</summary>
    public int Hands { get; private init; }

    /// <summary>
    /// The same with hands that turn by up to 500° on the way, written with random signs. They need the task preset.
    /// With a hand, the dimension may be 0.
    /// </summary>
    public Scenario WithHands(int hands) =>
        this with { Hands = Require.That(hands, hands is >= 0 and <= 2, "0, 1 or 2 hands", nameof(hands)) };

    /// <summary>How often a gripper opens or closes in each demonstration.</summary>
    public int Switches { get; private init; }

    /// <summary>
    /// The same with a last column, a gripper, that switches so often on the way. It needs the task preset. For some
    /// seeds it jumps between 0 and 1; for others it is a noisy width that takes two samples to change.
    /// </summary>
    public Scenario WithSwitches(int switches) => this with
    {
        Switches =
            Require.That(switches, switches >= 0 && 8 * switches <= Samples, "8 samples a switch", nameof(switches)),
    };

    /// <summary>The data as a recording. Each loose pair is a demonstration of two samples.</summary>
    public Recording ToRecording()
    {
        string[] columns =
        [
            .. Recording.DefaultColumns(Dimension),
            .. from hand in Enumerable.Range(1, Hands) from part in "wxyz" select $"q{hand}{part}",
        ];
        return Switches == 0
            ? Recording.From(Paths().Select(Demonstration.From)).WithColumns(columns)
            : Recording.From(Paths().Select(WithGripper)).WithColumns([.. columns, "gripper"]);
    }

    /// <summary>The state that the data leads to.</summary>
    public State Goal() => State.From(Place().Concat(new Turns(this).Ends));

    /// <summary>Fits the data: loose pairs as they are, and a recording through its preparation.</summary>
    public Outcome<StableModel> Fit(FitOptions options) => Kind == ScenarioKind.LoosePairs
        ? TrainingSet.FromPairs(Goal(), Paths().Select(path => new Pair(path[0], path[1])))
            .Then(data => data.Fit(options))
        : ToRecording().Fit(Require.NotNull(options).WithPreparation(options.Preparation.WithGoal(Goal())));

    /// <summary>
    /// The states at which a demonstration of <see cref="ScenarioKind.Picking"/> grasps and releases.
    /// </summary>
    internal IEnumerable<State> Contacts(int index) => new Picking(this, index).Contacts.Select(StateOf);

    private State StateOf(Picking.Pose pose) => State.From(
        Place().Plus(Picking.Position(pose, Dimension), Math.Pow(10, Magnitude))
            .Concat(new Turns(this).AboutZ(pose.Yaw)));

    private Demonstration WithGripper(State[] path, int index)
    {
        Random random = new(Seed + index);
        Picking? picking = Kind == ScenarioKind.Picking ? new(this, index) : null;
        double[] middles = [.. Enumerable.Range(0, Switches)
            .Select(k => (k + random.Between(0.35, 0.65)) * (path.Length - 1) / Switches)];
        double Closed(int sample, double ramp) => picking?.ClosedAt(sample / (path.Length - 1.0), ramp / 10) ?? middles
            .Select((middle, k) => (k % 2 == 0 ? 1 : -1) * Math.Clamp(0.5 + ((sample - middle) / ramp), 0, 1)).Sum();
        double Gripper(int sample) => Seed % 4 < 2
            ? Closed(sample, 1e-9)
            : 0.08 - (0.05 * Closed(sample, 2)) + random.Between(-5e-4, 5e-4);
        return Demonstration.From(path.Select((state, i) => State.From(state.Append(Gripper(i)))));
    }

    private State Place() => Seed % 2 == 0
        ? State.Zero(Dimension)
        : new Random(Seed).Direction(Dimension).Times(3 * Math.Pow(10, Magnitude));

    private State[][] Paths()
    {
        Require.That(this, Dimension >= (Hands > 0 ? 0 : 1) && Demonstrations >= 1 && Samples >= 2,
            "some demonstrations of 2 samples or more", "scenario");
        if (Kind == ScenarioKind.Picking)
        {
            return [.. Enumerable.Range(0, Demonstrations).Select(index => new Picking(this, index)).Select(picking =>
                Enumerable.Range(0, Samples).Select(i => StateOf(picking.HandAt(i / (Samples - 1.0)))).ToArray())];
        }

        (State goal, Turns turns) = (Place(), new(this));
        return [.. new Motions(this).Paths()
            .Select(path => turns.Along([.. path.Select(x => goal.Plus(x, Math.Pow(10, Magnitude)))]))];
    }
}
