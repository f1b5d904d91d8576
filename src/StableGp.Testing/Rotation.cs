namespace StableGp.Testing;

/// <summary>A unit quaternion. The kit has its own, so that its checks share no formula with the core.</summary>
internal readonly record struct Rotation(double W, double X, double Y, double Z)
{
    public Rotation Inverse() => new(W, -X, -Y, -Z);

    public static Rotation Of(ReadOnlySpan<double> state, ValueList<int> axes) =>
        new(state[axes[0]], state[axes[1]], state[axes[2]], state[axes[3]]);

    public static Rotation About(State axis, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle / 2);
        return new(cos, sin * axis[0], sin * axis[1], sin * axis[2]);
    }

    public static Rotation Draw(Random random) => About(random.Direction(3), random.Between(0, Math.Tau));

    public static Rotation operator *(Rotation a, Rotation b) => new(
        (a.W * b.W) - (a.X * b.X) - (a.Y * b.Y) - (a.Z * b.Z),
        (a.W * b.X) + (a.X * b.W) + (a.Y * b.Z) - (a.Z * b.Y),
        (a.W * b.Y) - (a.X * b.Z) + (a.Y * b.W) + (a.Z * b.X),
        (a.W * b.Z) + (a.X * b.Y) - (a.Y * b.X) + (a.Z * b.W));

    public void WriteTo(Span<double> state, ValueList<int> axes) =>
        (state[axes[0]], state[axes[1]], state[axes[2]], state[axes[3]]) = (W, X, Y, Z);

    /// <summary>The axis times the angle, of the shorter way round.</summary>
    public (double X, double Y, double Z) Vector()
    {
        double sine = Math.Sqrt((X * X) + (Y * Y) + (Z * Z)), scale = sine > 0 ? 2 * Math.Atan(sine / W) / sine : 0;
        return (scale * X, scale * Y, scale * Z);
    }
}
