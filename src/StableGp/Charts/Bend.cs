namespace StableGp;

/// <summary>
/// A shift and a turn that depend on progress alone, so that subtracting them undoes them. It moves a motion to a new
/// start or goal, and through via-points.
/// </summary>
/// <param name="Space">What the coordinates are.</param>
/// <param name="Shifts">Rows of a difference and its progress, between which it is linear.</param>
internal sealed record Bend(Space Space, StateList Shifts) : Stage
{
    public override void Inward(Span<double> state) => Shift(state, -1);

    public override void Outward(Span<double> point) => Shift(point, 1);

    /// <summary>Writes the difference at a progress.</summary>
    public void At(double progress, Span<double> shift) => Routes.At(Shifts, progress, shift);

    private void Shift(Span<double> state, double sign)
    {
        Span<double> shift = stackalloc double[Space.Dimension];
        At(state[^1], shift);
        Space.Move(state, sign, shift);
    }
}
