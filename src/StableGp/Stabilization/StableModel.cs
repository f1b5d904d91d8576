namespace StableGp;

/// <summary>
/// A nominal model μ with a Lyapunov function V that every step lowers. It is immutable and safe to share between
/// threads. <see cref="Fitting"/> makes one; <see cref="Stabilizer"/> and <see cref="Simulation"/> run it.
/// </summary>
public sealed record StableModel
{
    internal StableModel(
        TrainingSet data, NominalModel nominal, LyapunovFunction function, Margin margin, Smoothed smoothed)
    {
        (Data, Nominal, Function, Margin, Smoothed) = (data, nominal, function, margin, smoothed);
        PairSet pairs = data.Points;
        Anchors = new(pairs.Inputs, function);
        GoalRadius = Math.Min(1e-7 * pairs.Extent, pairs.Inputs.Min(x => Vec.Norm(x.Span)) / 2);
    }

    /// <summary>What it was learned from, with the goal, the time step and the names of the coordinates.</summary>
    public TrainingSet Data { get; private init; }

    /// <summary>The kind of V.</summary>
    public LyapunovFamily Lyapunov => Function.Family;

    /// <summary>The least fall of V in a step.</summary>
    public Margin Margin { get; }

    /// <summary>Whether it promises to reproduce its recording: V is nonparametric and nothing was smoothed.</summary>
    public bool IsExact => Lyapunov == LyapunovFamily.Nonparametric && Smoothed == Smoothed.Nothing;

    internal NominalModel Nominal { get; }

    internal LyapunovFunction Function { get; }

    internal Smoothed Smoothed { get; }

    internal Anchors Anchors { get; }

    /// <summary>
    /// Nearer the goal than this, V∞(x) − V∞(0) drowns in round-off, and the model steps to the goal.
    /// </summary>
    internal double GoalRadius { get; }

    /// <summary>Where it was placed, with the progress that each via-point got.</summary>
    public Placement Placement { get; private init; } = Placement.Default;

    /// <summary>The full state from which a bent model keeps its shape, key poses and via-points.</summary>
    internal State? Start { get; private init; }

    /// <summary>
    /// The same motion, translated so that it ends at this goal. Orientations are turned to the goal's.
    /// </summary>
    /// <exception cref="InvalidOperationException">It is bent, or has obstacles: place it anew instead.</exception>
    public StableModel WithGoal(State goal)
    {
        (Space space, State learned) = (Data.Space, Data.Chart.Axes.Goal);
        goal.Require(space.Dimension, nameof(goal));
        if (Placement.Bends || Placement.Obstacles.Count > 0)
        {
            throw new InvalidOperationException("The model is bent or has obstacles. Give Place the new goal instead.");
        }

        if (!space.HasProgress)
        {
            return this with { Data = Data.MovedTo(goal) };
        }

        State end = space.Normalized(this.Full(space.WithProgress(goal, 1))), shift = space.Difference(end, learned);
        end = Space.Changed(end, state => space.AlignSigns(state, space.Moved(learned, 1, shift).Span));
        Bend bend = new(space, StateList.From([space.WithProgress(shift, 0), space.WithProgress(shift, 1)]));
        return Placed(Placement.Default.WithGoal(goal), null, Data.Placed(end, bend, null));
    }

    /// <summary>A summary, without the weights.</summary>
    public override string ToString() => $"{Lyapunov} model on {Data}";

    internal StableModel Placed(Placement placement, State? start, TrainingSet data) =>
        this with { Placement = placement, Start = start, Data = data };
}

/// <summary>Where noise was taken out.</summary>
internal enum Smoothed
{
    Nothing,

    /// <summary>From the recording, over time. μ interpolates the smoothed demonstrations.</summary>
    Demonstrations,

    /// <summary>By μ itself, which passes beside the pairs.</summary>
    Pairs,
}
