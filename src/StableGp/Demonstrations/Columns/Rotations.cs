namespace StableGp;

/// <summary>The other forms of a rotation, as unit quaternions x, y, z, w.</summary>
internal static class Rotations
{
    /// <summary>Whether a 3×3 matrix is orthonormal to three digits, and no mirror.</summary>
    public static bool IsRotation(Func<int, int, double> m)
    {
        double Dot(int a, int b) => (m(a, 0) * m(b, 0)) + (m(a, 1) * m(b, 1)) + (m(a, 2) * m(b, 2));
        double Cofactor(int j) => (m(1, (j + 1) % 3) * m(2, (j + 2) % 3)) - (m(1, (j + 2) % 3) * m(2, (j + 1) % 3));
        return Enumerable.Range(0, 9).All(k => Math.Abs(Dot(k / 3, k % 3) - (k / 3 == k % 3 ? 1 : 0)) < 5e-3)
            && Enumerable.Range(0, 3).Sum(j => m(0, j) * Cofactor(j)) > 0;
    }

    /// <summary>
    /// Shepperd's method: each row of 4 q qᵀ is a multiple of q, and the largest is the most accurate.
    /// </summary>
    public static State OfMatrix(Func<int, int, double> m)
    {
        double trace = m(0, 0) + m(1, 1) + m(2, 2);
        double Spin(int i) => m((i + 2) % 3, (i + 1) % 3) - m((i + 1) % 3, (i + 2) % 3);
        double Outer(int i, int j) => (i, j) switch
        {
            (3, 3) => 1 + trace,
            (3, _) => Spin(j),
            (_, 3) => Spin(i),
            _ when i == j => 1 - trace + (2 * m(i, i)),
            _ => m(i, j) + m(j, i),
        };
        int largest = Enumerable.Range(0, 4).MaxBy(i => Outer(i, i));
        State row = State.From(Enumerable.Range(0, 4).Select(j => Outer(largest, j)));
        return row.Times((row[3] < 0 ? -1 : 1) / Vec.Norm(row.Span));
    }

    /// <summary>The axis times the angle in radians.</summary>
    public static State OfVector(State vector)
    {
        double angle = Vec.Norm(vector.Span);
        return State.From([.. vector.Times(angle > 0 ? Math.Sin(angle / 2) / angle : 0), Math.Cos(angle / 2)]);
    }

    /// <summary>Three axes, no two neighbours alike: fixed ones in lower case, or moving ones in upper case.</summary>
    public static bool IsEulerOrder(string order) =>
        order is [char a, char b, char c] && a != b && b != c
            && (order.All("xyz".Contains) || order.All("XYZ".Contains));

    public static State OfEuler(string order, State radians)
    {
        IEnumerable<State> turns = order.Select((axis, k) =>
            OfVector(State.From("xyz".Select(name => name == char.ToLowerInvariant(axis) ? radians[k] : 0))));
        return (char.IsUpper(order[0]) ? turns : turns.Reverse()).Aggregate(Product);
    }

    private static State Product(State p, State q) => State.Of(
        (p[3] * q[0]) + (p[0] * q[3]) + (p[1] * q[2]) - (p[2] * q[1]),
        (p[3] * q[1]) + (p[1] * q[3]) + (p[2] * q[0]) - (p[0] * q[2]),
        (p[3] * q[2]) + (p[2] * q[3]) + (p[0] * q[1]) - (p[1] * q[0]),
        (p[3] * q[3]) - (p[0] * q[0]) - (p[1] * q[1]) - (p[2] * q[2]));
}
