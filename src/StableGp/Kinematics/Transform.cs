using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The pose of one frame in another.</summary>
internal readonly record struct Transform(Vec3 Position, Quat Rotation)
{
    public static Transform Identity => new(default, Quat.Identity);

    /// <summary>Composes two poses: the inner pose is given in the outer frame's coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Transform operator *(in Transform outer, in Transform inner) =>
        new(outer.Position + outer.Rotation.Rotate(inner.Position), outer.Rotation * inner.Rotation);

    /// <summary>x, y, z, qw, qx, qy, qz.</summary>
    public State ToState() =>
        State.Own([Position.X, Position.Y, Position.Z, Rotation.W, Rotation.V.X, Rotation.V.Y, Rotation.V.Z]);
}
