using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>A rotation, as a unit quaternion with the scalar part W and the vector part V.</summary>
internal readonly record struct Quat(double W, Vec3 V)
{
    public static Quat Identity => new(1, default);

    public Quat Inverse => new(W, -1 * V);

    /// <summary>The rotation b, and then a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quat operator *(Quat a, Quat b) =>
        new((a.W * b.W) - a.V.Dot(b.V), (a.W * b.V) + (b.W * a.V) + a.V.Cross(b.V));

    /// <summary>The turn by an angle in radians about a unit vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quat About(Vec3 axis, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle / 2);
        return new(cos, sin * axis);
    }

    /// <summary>Rz(yaw) Ry(pitch) Rx(roll).</summary>
    public static Quat FromRollPitchYaw(double roll, double pitch, double yaw) =>
        About(new(0, 0, 1), yaw) * About(new(0, 1, 0), pitch) * About(new(1, 0, 0), roll);

    public Quat Normalized()
    {
        double factor = 1 / Math.Sqrt((W * W) + V.Dot(V));
        return new(factor * W, factor * V);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Rotate(Vec3 vector)
    {
        Vec3 across = 2 * V.Cross(vector);
        return vector + (W * across) + V.Cross(across);
    }

    /// <summary>The rotation vector of the shortest turn to another rotation, in the world's frame.</summary>
    public Vec3 TurnTo(Quat other)
    {
        Quat turn = other * Inverse;
        double sine = turn.V.Norm;
        return sine > 0 ? Math.CopySign(2 * Math.Atan2(sine, Math.Abs(turn.W)) / sine, turn.W) * turn.V : default;
    }
}
