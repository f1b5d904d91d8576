namespace StableGp;

/// <summary>
/// Looks for the point of a level set nearest its target: sequential quadratic programming on ½‖z − target‖² with one
/// constraint, for which each subproblem has a closed form. The work is bounded, and nothing is allocated.
/// </summary>
internal static class Correction
{
    /// <summary>Evaluations of V for one descent, and for the way back into the set after it.</summary>
    private const int DescentBudget = 36, ReturnBudget = 8;

    /// <summary>A move shorter than this share of the correction ends a descent.</summary>
    private const double Precision = 1e-6;

    /// <summary>
    /// V has many local minima, so this descends twice: from a point in the set, and from the target.
    /// </summary>
    public static void Search(ref LevelSet set, scoped ReadOnlySpan<double> anchor)
    {
        Descend(ref set, anchor);
        Descend(ref set, set.Target);
    }

    private static void Descend(ref LevelSet set, scoped ReadOnlySpan<double> start)
    {
        int d = start.Length, end = set.Evaluations + DescentBudget + (2 * d);
        Span<double> z = stackalloc double[d], normal = stackalloc double[d], move = stackalloc double[d];
        Span<double> trial = stackalloc double[d], trialNormal = stackalloc double[d], pull = stackalloc double[d];
        Span<double> inverse = stackalloc double[d * d];
        inverse.Clear();
        for (int i = 0; i < d; i++)
        {
            inverse[i * (d + 1)] = 1;
        }

        start.CopyTo(z);
        double excess = set.Excess(z, normal), price = 0;
        while (set.Evaluations < end)
        {
            z.CopyTo(pull);
            Vec.AddScaled(pull, -1, set.Target);
            double distance = Vec.Norm(pull);

            // Aim a hair inside the set, so that the point reached qualifies.
            double inset = (0.01 * Precision * distance * Vec.Norm(normal)) + (1e-15 * set.Level);
            double multiplier = Subproblem(inverse, pull, normal, excess + inset, move);
            if (!(Vec.Norm(move) > Precision * distance))
            {
                break;
            }

            // Backtrack on the merit ½‖z − target‖² + price · violation.
            price = Math.Max(1.1 * multiplier, (price + multiplier) / 2);
            double violation = price * Math.Max(0, excess + inset), slope = Vec.Dot(pull, move) - violation;
            double length = 1, trialExcess;
            for (int tries = 1; ; tries++)
            {
                z.CopyTo(trial);
                Vec.AddScaled(trial, length, move);
                trialExcess = set.Excess(trial, trialNormal);
                double gain = (length * (Vec.Dot(pull, move) + (0.5 * length * Vec.Dot(move, move))))
                    + (price * Math.Max(0, trialExcess + inset)) - violation;
                if (gain <= 0.1 * length * slope || tries == 6 || set.Evaluations >= end)
                {
                    break;
                }

                double parabola = length * slope / (2 * ((length * slope) - gain));
                length *= parabola > 0.1 ? Math.Min(parabola, 0.9) : 0.1;
            }

            // pull becomes B·move and normal the change of the Lagrangian's gradient, for the update of B⁻¹.
            Vec.Scale(move, length);
            Vec.AddScaled(pull, multiplier, normal);
            Vec.Scale(pull, -length);
            Vec.Scale(normal, -multiplier);
            Vec.AddScaled(normal, multiplier, trialNormal);
            Vec.AddScaled(normal, 1, move);
            UpdateCurvature(inverse, move, normal, pull);
            trial.CopyTo(z);
            trialNormal.CopyTo(normal);
            excess = trialExcess;
        }

        Return(ref set, z, normal, excess);
    }

    /// <summary>Minimises pull·p + ½ pᵀBp under excess + normal·p ≤ 0. Writes p and returns the multiplier.</summary>
    private static double Subproblem(
        ReadOnlySpan<double> inverse, ReadOnlySpan<double> pull, ReadOnlySpan<double> normal, double excess,
        Span<double> move)
    {
        Span<double> bent = stackalloc double[pull.Length];
        double stiffness = Square.Apply(inverse, normal, bent);
        Square.Apply(inverse, pull, move);
        double multiplier = stiffness > 0 ? Math.Max(0, (excess - Vec.Dot(normal, move)) / stiffness) : 0;
        Vec.AddScaled(move, multiplier, bent);
        Vec.Scale(move, -1);
        return multiplier;
    }

    /// <summary>
    /// The BFGS update of B⁻¹, with Powell's damping to keep it positive definite where V is not convex.
    /// </summary>
    private static void UpdateCurvature(
        Span<double> inverse, ReadOnlySpan<double> move, Span<double> turn, ReadOnlySpan<double> expectedTurn)
    {
        double curvature = Vec.Dot(move, turn), expected = Vec.Dot(move, expectedTurn);
        if (curvature < 0.2 * expected)
        {
            double share = 0.8 * expected / (expected - curvature);
            Vec.Scale(turn, share);
            Vec.AddScaled(turn, 1 - share, expectedTurn);
            curvature = 0.2 * expected;
        }

        if (curvature > 0)
        {
            Span<double> bent = stackalloc double[move.Length];
            double stiffness = Square.Apply(inverse, turn, bent);
            Square.AddOuter(inverse, (1 + (stiffness / curvature)) / curvature, move, move);
            Square.AddOuter(inverse, -1 / curvature, move, bent);
            Square.AddOuter(inverse, -1 / curvature, bent, move);
        }
    }

    /// <summary>From a point just outside, finds one inside: down V's slope, or else towards the best so far.</summary>
    private static void Return(ref LevelSet set, scoped Span<double> z, scoped Span<double> normal, double excess)
    {
        int end = set.Evaluations + ReturnBudget;
        Span<double> trial = stackalloc double[z.Length];
        if (!(excess > 0) || !(Vec.Distance(z, set.Target) < (1 - Precision) * set.BestDistance))
        {
            return;
        }

        for (double overshoot = 1.01; overshoot < 5; overshoot *= 2)
        {
            z.CopyTo(trial);
            Vec.AddScaled(trial, -overshoot * (excess + (1e-15 * set.Level)) / Vec.Dot(normal, normal), normal);
            if (set.Excess(trial, []) <= 0)
            {
                break;
            }
        }

        // False position between the two, leaning inwards and never nearer than a tenth to the inner end.
        while (set.Evaluations < end && Vec.Distance(z, set.Target) < (1 - Precision) * set.BestDistance)
        {
            double share = Math.Min(0.9, 1.02 * excess / (excess + set.Level - set.BestValue));
            z.CopyTo(trial);
            Vec.Scale(trial, 1 - share);
            Vec.AddScaled(trial, share, set.Best);
            if (set.Excess(trial, []) is > 0 and double outside)
            {
                trial.CopyTo(z);
                excess = outside;
            }
        }
    }
}
