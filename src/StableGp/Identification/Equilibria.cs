namespace StableGp;

/// <summary>Finds where a learned field is zero.</summary>
internal static class Equilibria
{
    /// <summary>
    /// The search ends this many standard deviations from the data's mean. Further out, a zero is an accident of the
    /// affine term.
    /// </summary>
    private const double Farthest = 10;

    private const int MostEnds = 12, MostIterations = 60;

    /// <summary>
    /// The equilibrium nearest the ends of the runs, where a stable one counts as half as far. The result is null if
    /// the field has none.
    /// </summary>
    public static State? Nearest(VectorField field, Estimate[] runs)
    {
        State[] ends = [.. Evenly.Spread(runs.Length, MostEnds).Select(i => runs[i].States[^1])];

        // The origin is the mean of the data, which is where an oscillation has its centre.
        return ends.Prepend(State.Zero(field.Dimension)).Select(start => Newton(field, start)).OfType<State>()
            .MinBy(root => ends.Sum(root.DistanceTo) * (GrowthRate(field, root) < 0 ? 0.5 : 1));
    }

    /// <summary>
    /// The greatest real part of an eigenvalue of the field's Jacobian. It is negative at a stable equilibrium.
    /// </summary>
    public static double GrowthRate(VectorField field, State equilibrium)
    {
        LinearisedFlow flow = new(field);
        flow.Advance(equilibrium.ToArray(), field.LongestSubstep, []);
        return Math.Log(SmallMatrix.SpectralRadius(flow.ByStart, field.Dimension)) / field.LongestSubstep;
    }

    private static State? Newton(VectorField field, State start)
    {
        const double LongestMove = 0.5, Converged = 1e-8;
        double[] x = [.. start];
        for (int iteration = 0; iteration < MostIterations && Vec.Norm(x) < Farthest; iteration++)
        {
            (double[] rates, double[] jacobian) = field.Linearise(x);
            double[] move = SmallMatrix.Solve(jacobian, rates);
            Vec.AddScaled(x, -Math.Min(1, LongestMove / Vec.Norm(move)), move);
            if (Vec.Norm(move) < Converged)
            {
                return State.Own(x);
            }
        }

        return null;
    }
}
