namespace StableGp;

/// <summary>
/// Bends one section of a demonstration between the rigid moves of its two anchors. A state x is shifted by
/// (1 − w) Tₐ(x) + w T_b(x), where w eases from 0 to 1 over the part that can be stretched. So the hand approaches and
/// leaves each anchor as it was shown to.
/// </summary>
/// <param name="Space">What the coordinates are.</param>
/// <param name="Path">The demonstration.</param>
/// <param name="Index">The section.</param>
/// <param name="Behind">The move of the anchor that the section leaves.</param>
/// <param name="Ahead">The move of the anchor that the section leads to.</param>
internal sealed record Section(Space Space, KeyPath Path, int Index, RigidMove Behind, RigidMove Ahead)
{
    /// <summary>
    /// A turned gripper swings the path round only over this share of the part that can be stretched.
    /// </summary>
    private const double Swing = 0.3;

    public int[] Rows => [.. Path.Rows(Index)];

    /// <summary>The shift of each row of the section.</summary>
    public State[] Shifts()
    {
        int[] rows = Rows;
        double[] weights = [.. rows.Select(row => Ease.At(Path.Stretch(Index, row)))];
        State[] arriving = [.. rows.Select(row => ShiftBy(Ahead, Index + 1, row, 1 - Path.Stretch(Index, row)))];
        State[] leaving = Index == 0
            ? LeadIn(rows, weights, arriving)
            : [.. rows.Select(row => ShiftBy(Behind, Index, row, Path.Stretch(Index, row)))];
        return [.. weights.Select((w, i) => leaving[i].Times(1 - w).Plus(arriving[i], w))];
    }

    /// <summary>
    /// The shift of a state by an anchor's move. Turning the goal swings the whole way there, but turning a gripper
    /// only its approach: a person who finds an object turned does not walk round it.
    /// </summary>
    private State ShiftBy(RigidMove move, int anchor, int row, double away)
    {
        State whole = move.At(Path.States[row]);
        return Path.Anchors[anchor].Key is null ? whole : whole.Plus(move.Shift - whole, Ease.At(away / Swing));
    }

    /// <summary>
    /// The shift that the start gives each state. If a whole descent were shifted to a low start, it would go through
    /// the table. So on each axis the motion is shrunk towards the start, until it stays in the box round the start and
    /// the demonstration.
    /// </summary>
    private State[] LeadIn(int[] rows, double[] weights, State[] arriving)
    {
        (State offset, State[] path) = (Behind.Shift, Path.States);
        int[] bent = [.. rows.Where(i => i == 0 || weights[i - 1] < 1)];
        State[] moved = [.. bent.Select(i => Space.Moved(path[i], 1, arriving[i]))];
        double[] shrink = new double[Space.Dimension];
        foreach (int axis in Space.Position)
        {
            double start = path[0][axis] + offset[axis];
            double[] box = [start, .. bent.Select(i => path[i][axis]), .. moved.Select(state => state[axis])];
            (double low, double high) = (box.Min(), box.Max());
            foreach (int i in bent)
            {
                double own = (1 - weights[i]) * (path[i][axis] - path[0][axis]);
                double whole = double.Lerp(start, moved[i][axis], weights[i]) + own;
                double beyond = whole - Math.Clamp(whole, low, high);
                shrink[axis] = own == 0 ? shrink[axis] : Math.Clamp(beyond / own, shrink[axis], 1);
            }
        }

        return [.. rows.Select(i =>
            State.From(offset.Select((shift, axis) => shift - (shrink[axis] * (path[i][axis] - path[0][axis])))))];
    }
}
