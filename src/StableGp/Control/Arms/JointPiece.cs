using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The joints' path from one node to the next: a piece of a cubic B-spline whose knots are the nodes' places. It
/// depends on the control points from the node before it to the node after it, and lies in their convex hull.
/// </summary>
internal readonly ref struct JointPiece
{
    /// <summary>How many vectors of scratch space a piece needs.</summary>
    public const int Vectors = 4;

    private readonly Span<double> rows;
    private readonly int count;

    /// <summary>The piece that begins at a node, as its value and derivatives at an offset from there.</summary>
    [MethodImpl(Lanes.Hot)]
    public JointPiece(scoped JointMemory nodes, int node, double offset, Span<double> scratch)
    {
        rows = scratch;
        count = scratch.Length / Vectors;
        (double u0, double u1, double u2) = (nodes.Place(node - 2), nodes.Place(node - 1), nodes.Place(node));
        (double u3, double u4, double u5) = (nodes.Place(node + 1), nodes.Place(node + 2), nodes.Place(node + 3));
        ReadOnlySpan<double> a = nodes.Control(node - 1), b = nodes.Control(node);
        ReadOnlySpan<double> c = nodes.Control(node + 1), d = nodes.Control(node + 2);
        (double before, double length) = (u2 - u1, u3 - u2);
        (double overAB, double overBC, double overCD) = (3 / (u3 - u0), 3 / (u4 - u1), 3 / (u5 - u2));
        (double overStart, double overEnd, double overLength) = (2 / (u3 - u1), 2 / (u4 - u2), 1 / length);
        const double OneThird = 1.0 / 3, Sixth = 1.0 / 6;
        for (int i = 0; i < count; i++)
        {
            // De Boor's differences are the control points of the derivatives. They give those where the piece begins.
            double ab = (b[i] - a[i]) * overAB, bc = (c[i] - b[i]) * overBC, cd = (d[i] - c[i]) * overCD;
            double second = (bc - ab) * overStart, third = (((cd - bc) * overEnd) - second) * overLength;
            double first = bc - (0.5 * length * second);
            double fromControl = (Sixth * before * length * second) - (OneThird * (length - before) * first);

            double gain = offset * (first + (offset * ((0.5 * second) + (Sixth * offset * third))));
            Value[i] = b[i] + (fromControl + gain);
            First[i] = first + (offset * (second + (0.5 * offset * third)));
            Second[i] = second + (offset * third);
            Third[i] = third;
        }
    }

    public Span<double> Value => rows[..count];

    public Span<double> First => rows.Slice(count, count);

    public Span<double> Second => rows.Slice(2 * count, count);

    public Span<double> Third => rows.Slice(3 * count, count);

    /// <summary>Replaces each derivative by the greatest size that it has within a distance of the offset.</summary>
    public void Widen(double distance)
    {
        for (int i = 0; i < count; i++)
        {
            Third[i] = Math.Abs(Third[i]);
            First[i] = Math.Abs(First[i]) + (distance * (Math.Abs(Second[i]) + (distance * Third[i] / 2)));
            Second[i] = Math.Abs(Second[i]) + (distance * Third[i]);
        }
    }

    /// <summary>
    /// A bound on the third derivative of the hand's angular velocity, valid after <see cref="Widen"/>. Times
    /// <see cref="Drive.Lever"/>, it also bounds the fourth derivative of the hand's position. The bound is Faà di
    /// Bruno's formula, with each partial derivative at its own bound.
    /// </summary>
    public double FourthOfHand()
    {
        (double first, double second, double third) = (0, 0, 0);
        for (int i = 0; i < count; i++)
        {
            (first, second, third) = (first + First[i], second + Second[i], third + Third[i]);
        }

        double square = first * first;
        return (square * square) + (6 * square * second) + (4 * first * third) + (3 * second * second);
    }
}
