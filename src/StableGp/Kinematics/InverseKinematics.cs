using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>By how much the hand misses a pose.</summary>
/// <param name="Distance">The miss of the position, in metres.</param>
/// <param name="Angle">The miss of the orientation, in radians; 0 where the orientation need not be met.</param>
/// <param name="HeldJoint">A joint that an end of its range holds back, if there is one.</param>
internal readonly record struct Miss(double Distance, double Angle, int? HeldJoint);

/// <summary>
/// Damped least squares within the joints' ranges. Each round solves (JᵀWJ + λI) Δq = JᵀW e for the hand's error e. The
/// damping λ stands for the curvature that the linear model leaves out, and so falls with e. A step then never
/// overshoots, even at a singularity or beyond the reach, and the last steps are Newton's. Each step is the least
/// motion that does its job, which leaves a seventh joint's freedom as the caller set it.
/// </summary>
internal static class InverseKinematics
{
    /// <summary>
    /// The metres that an error of one radian counts for. An arm with fewer than six joints takes the second weight,
    /// which is so small that the position comes first, to a few micrometres.
    /// </summary>
    private const double TurnWeight = 0.25, SecondaryTurnWeight = 3e-4;

    /// <summary>
    /// The least λ. It damps any motion of the joints that moves the hand by less than √λ metres a radian.
    /// </summary>
    private const double LeastDamping = 1e-9;

    /// <summary>About half a link's length, in metres. It sets the curvature of the hand's position.</summary>
    private const double Lever = 0.25;

    /// <summary>
    /// The search stops at an error of the first size, in metres, or at a step of the second, in radians.
    /// </summary>
    private const double Met = 1e-12, Stalled = 1e-9;

    /// <summary>
    /// Moves the joints to the nearest values that put the hand at a pose, or as near to it as it gets.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static Miss Solve(Arm arm, in Transform target, bool hasOrientation, Span<double> values, int rounds)
    {
        ReadOnlySpan<Joint> joints = arm.Joints.Span;
        double weight = !hasOrientation ? 0 : arm.CanOrient ? TurnWeight : SecondaryTurnWeight;
        Span<Twist> columns = stackalloc Twist[joints.Length];
        Span<double> step = stackalloc double[joints.Length];
        step.Clear();
        for (int round = 0; ; round++)
        {
            double moved = round == 0 ? double.PositiveInfinity : Vec.MaxAbs(step);
            Advance(joints, step, values);
            Transform hand = arm.Hand(values, columns);
            Twist error = new(target.Position - hand.Position, hand.Rotation.TurnTo(target.Rotation));
            if (round == rounds || moved <= Stalled || Product(error, error, weight) <= Met * Met)
            {
                double angle = hasOrientation && arm.CanOrient ? error.Angular.Norm : 0;
                return new(error.Linear.Norm, angle, MostHeld(joints, values, columns, error, weight));
            }

            // A joint that the step would take past the end where it stands takes no part, and the others make up.
            do
            {
                Step(columns, error, weight, error.Linear.Norm, step);
                if (!arm.CanOrient)
                {
                    // Damping by all of the position's error would drown the orientation, which weighs so little.
                    Step(columns, error, weight, Unmet(columns, error, step), step);
                }
            }
            while (LeaveOutHeld(joints, values, step, columns));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Product(in Twist a, in Twist b, double weight) =>
        a.Linear.Dot(b.Linear) + (weight * weight * a.Angular.Dot(b.Angular));

    /// <summary>
    /// Takes a step until the first joint meets an end of its range. The others stop with it, since their share of the
    /// step only makes sense together with its own.
    /// </summary>
    private static void Advance(ReadOnlySpan<Joint> joints, ReadOnlySpan<double> step, Span<double> values)
    {
        const double JustPast = 1 + 1e-9;
        double share = 1;
        for (int i = 0; i < joints.Length; i++)
        {
            double room = (step[i] > 0 ? joints[i].Upper : joints[i].Lower) - values[i];
            share = step[i] == 0 ? share : Math.Min(share, JustPast * room / step[i]);
        }

        for (int i = 0; i < joints.Length; i++)
        {
            values[i] = Math.Clamp(values[i] + (share * step[i]), joints[i].Lower, joints[i].Upper);
        }
    }

    private static bool PointsOutside(Joint joint, double value, double direction) =>
        direction > 0 ? value >= joint.Upper : direction < 0 && value <= joint.Lower;

    private static bool LeaveOutHeld(
        ReadOnlySpan<Joint> joints, ReadOnlySpan<double> values, ReadOnlySpan<double> step, Span<Twist> columns)
    {
        for (int i = 0; i < joints.Length; i++)
        {
            if (PointsOutside(joints[i], values[i], step[i]))
            {
                columns[i] = default;
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Of the joints at an end of their ranges, the one that would lower the error fastest if it could go beyond that
    /// end.
    /// </summary>
    private static int? MostHeld(
        ReadOnlySpan<Joint> joints, Span<double> values, Span<Twist> columns, Twist error, double weight)
    {
        (int? Joint, double Pull) most = (null, 0);
        for (int i = 0; i < joints.Length; i++)
        {
            double pull = Product(columns[i], error, weight);
            most = PointsOutside(joints[i], values[i], pull) && Math.Abs(pull) > most.Pull ? (i, Math.Abs(pull)) : most;
        }

        return most.Joint;
    }

    /// <summary>The distance that a step leaves, to first order.</summary>
    private static double Unmet(ReadOnlySpan<Twist> columns, in Twist error, ReadOnlySpan<double> step)
    {
        Vec3 left = error.Linear;
        for (int i = 0; i < columns.Length; i++)
        {
            left -= step[i] * columns[i].Linear;
        }

        return left.Norm;
    }

    /// <summary>
    /// Solves the normal equations, damped for a distance in metres, by Cholesky's factors L Lᵀ on the stack.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static void Step(
        ReadOnlySpan<Twist> columns, in Twist error, double weight, double distance, Span<double> step)
    {
        int count = columns.Length;
        double damping = LeastDamping + (Lever * distance) + (weight * weight * error.Angular.Norm / 2);
        Span<double> factor = stackalloc double[count * count];
        for (int i = 0; i < count; i++)
        {
            Span<double> row = factor.Slice(i * count, count);
            double rest = Product(columns[i], error, weight), diagonal = Product(columns[i], columns[i], weight);
            for (int j = 0; j < i; j++)
            {
                double entry = Product(columns[i], columns[j], weight);
                for (int k = 0; k < j; k++)
                {
                    entry -= row[k] * factor[(j * count) + k];
                }

                row[j] = entry / factor[(j * count) + j];
                diagonal -= row[j] * row[j];
                rest -= row[j] * step[j];
            }

            row[i] = Math.Sqrt(Math.Max(0, diagonal) + damping);
            step[i] = rest / row[i];
        }

        for (int i = count - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < count; k++)
            {
                step[i] -= factor[(k * count) + i] * step[k];
            }

            step[i] /= factor[(i * count) + i];
        }
    }
}
