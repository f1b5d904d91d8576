using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The axes of a model's state that hold a hand's position, and its orientation if it has one.</summary>
internal readonly record struct HandAxes(int X, int Y, int Z, Orientation? Turn)
{
    public HandAxes(Space space)
        : this(space.Position[0], space.Position[1], space.Position[2], space.Orientations.SingleOrDefault())
    {
    }

    /// <summary>The hand's pose in a state. A model without an orientation gets the given orientation.</summary>
    public Transform Read(ReadOnlySpan<double> state, Quat otherwise) => new(
        new(state[X], state[Y], state[Z]),
        Turn is { } q ? new(state[q.W], new(state[q.X], state[q.Y], state[q.Z])) : otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(in Transform pose, Span<double> state)
    {
        (state[X], state[Y], state[Z]) = pose.Position;
        if (Turn is { } q)
        {
            (state[q.W], (state[q.X], state[q.Y], state[q.Z])) = pose.Rotation;
        }
    }

    /// <summary>What a gauge of the model's states gives for a derivative of the pose.</summary>
    public double Measure(Gauge gauge, in Twist twist)
    {
        Span<double> vector = stackalloc double[Turn is null ? 3 : 7];
        Write(new(twist.Linear, new(0, twist.Angular)), vector);
        return gauge.Of(vector);
    }

    /// <summary>The most that a gauge gives for one metre, and for one radian, in any direction.</summary>
    public (double OfMetre, double OfRadian) Steepest(Gauge gauge)
    {
        (double ofMetre, double ofRadian) = (0, 0);
        foreach (Vec3 axis in (ReadOnlySpan<Vec3>)[new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)])
        {
            ofMetre = Math.Max(ofMetre, Measure(gauge, new(axis, default)));
            ofRadian = Math.Max(ofRadian, Measure(gauge, new(default, axis)));
        }

        return (ofMetre, ofRadian);
    }
}
