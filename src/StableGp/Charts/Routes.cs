namespace StableGp;

/// <summary>
/// The prepared demonstrations as functions of progress. As a stage it makes a state one of the model's own: with unit
/// quaternions, a progress from 0 to 1, and the signs and whole turns of the demonstration nearest at that progress.
/// That is how the third turn of a screw differs from the first, with no singularity.
/// </summary>
/// <param name="Space">What the coordinates are.</param>
/// <param name="Paths">Full states, with rising progress.</param>
/// <param name="Scale">What distances are divided by, axis by axis.</param>
internal sealed record Routes(Space Space, ValueList<StateList> Paths, State Scale) : Stage
{
    public override void Inward(Span<double> state)
    {
        Outward(state);
        if (Space.Turns)
        {
            Span<double> near = stackalloc double[state.Length];
            At(Nearest(state, 0), state[^1], near);
            Space.Align(state, near);
        }
    }

    public override void Outward(Span<double> point)
    {
        Space.Normalize(point);
        point[^1] = Math.Clamp(point[^1], 0, 1);
    }

    /// <summary>The step of a demonstration that holds a progress, and how far along that step it is.</summary>
    public (int Step, double Share) Find(int demo, double progress) => Find(Paths[demo], progress);

    /// <summary>The same for any table whose last column is a rising progress.</summary>
    public static (int Step, double Share) Find(StateList table, double progress)
    {
        (int low, int high) = (0, table.Count - 1);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = table.Row(middle)[^1] <= progress ? (middle, high) : (low, middle);
        }

        (double from, double to) = (table.Row(low)[^1], table.Row(high)[^1]);
        return (low, progress <= from ? 0 : progress >= to ? 1 : (progress - from) / (to - from));
    }

    /// <summary>The row of such a table at a progress, by linear interpolation.</summary>
    public static void At(StateList table, double progress, Span<double> into)
    {
        (int step, double share) = Find(table, progress);
        ReadOnlySpan<double> from = table.Row(step), to = table.Row(step + 1);
        for (int axis = 0; axis < into.Length; axis++)
        {
            into[axis] = ((1 - share) * from[axis]) + (share * to[axis]);
        }
    }

    public void At(int demo, double progress, Span<double> into) => At(Paths[demo], progress, into);

    /// <summary>The demonstration nearest a full state at its progress. A tie goes to the preferred one.</summary>
    public int Nearest(ReadOnlySpan<double> state, int preferred)
    {
        Span<double> point = stackalloc double[Space.Dimension];
        (int Demo, double Square) best = (preferred, double.PositiveInfinity);
        for (int i = 0; i < Paths.Count; i++)
        {
            int demo = (preferred + i) % Paths.Count;
            At(demo, state[^1], point);
            Space.Align(point, state);
            double square = 0;
            for (int axis = 0; axis < point.Length; axis++)
            {
                double offset = (point[axis] - state[axis]) / Scale[axis];
                square += offset * offset;
            }

            best = square < best.Square ? (demo, square) : best;
        }

        return best.Demo;
    }
}
