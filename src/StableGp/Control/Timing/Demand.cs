namespace StableGp;

/// <summary>The most that a gauge gives for each of the first three derivatives of a path.</summary>
internal readonly record struct DerivativeBounds(double First, double Second, double Third)
{
    public DerivativeBounds Max(DerivativeBounds other) =>
        new(Math.Max(First, other.First), Math.Max(Second, other.Second), Math.Max(Third, other.Third));
}

/// <summary>
/// What a part of a path asks of the limits, for each unit of s. Each constraint, such as the hand's or the joints',
/// makes a demand of its own, and the greatest of them sets the <see cref="Caps"/>.
/// </summary>
/// <param name="Speed">The bound on the first derivative, in the gauge of the speed.</param>
/// <param name="ShownSpeed">The bound on the first derivative, in the gauge of the demonstrated speed.</param>
/// <param name="Lead">The bound on the first derivative, in the gauge of the lead.</param>
/// <param name="Acceleration">The bounds in the gauge of the acceleration.</param>
/// <param name="Jerk">The bounds in the gauge of the jerk.</param>
internal readonly record struct Demand(
    double Speed, double ShownSpeed, double Lead, DerivativeBounds Acceleration, DerivativeBounds Jerk)
{
    /// <summary>The demand of the model's own coordinates.</summary>
    public static Demand Of(Setting setting, scoped Derivatives path)
    {
        (Envelope limits, TurnGauges turn) = (setting.Envelope, setting.TurnGauges);
        return new(
            path.FirstBound(limits.Speed, turn.Speed),
            path.FirstBound(limits.ShownSpeed, turn.ShownSpeed),
            path.FirstBound(limits.Lead, turn.Lead),
            path.Bounds(limits.Acceleration, turn.Acceleration),
            path.Bounds(limits.Jerk, turn.Jerk));
    }

    public Demand Max(in Demand other) => new(
        Math.Max(Speed, other.Speed),
        Math.Max(ShownSpeed, other.ShownSpeed),
        Math.Max(Lead, other.Lead),
        Acceleration.Max(other.Acceleration),
        Jerk.Max(other.Jerk));
}
