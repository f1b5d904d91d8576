using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The places of a unit quaternion's components in a state. A difference of two orientations is a rotation vector in
/// the world's frame; it takes the places of x, y and z, and leaves zero in that of w.
/// </summary>
internal sealed record Orientation(int W, int X, int Y, int Z)
{
    /// <summary>A norm this near 1 is a rounded or noisy unit quaternion. Any other is a mistake.</summary>
    public const double NormTolerance = 0.05;

    public IEnumerable<int> Axes() => [W, X, Y, Z];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        (a[W] * b[W]) + (a[X] * b[X]) + (a[Y] * b[Y]) + (a[Z] * b[Z]);

    public double Norm(ReadOnlySpan<double> state) => Math.Sqrt(Dot(state, state));

    public bool IsUnit(ReadOnlySpan<double> state) => Math.Abs(Norm(state) - 1) <= NormTolerance;

    /// <summary>Leaves alone what is a unit to round-off, so that doing it twice changes nothing.</summary>
    public void Normalize(Span<double> state)
    {
        double square = Dot(state, state);
        if (square is not (> 1e-200 and < 1e200))
        {
            Set(state, 1, 0, 0, 0);
        }
        else if (Math.Abs(square - 1) > 1e-15)
        {
            Scale(state, 1 / Math.Sqrt(square));
        }
    }

    /// <summary>q and −q are one orientation. This takes the one nearer another state's.</summary>
    public void Align(Span<double> state, ReadOnlySpan<double> near)
    {
        if (Dot(state, near) < 0)
        {
            Scale(state, -1);
        }
    }

    /// <summary>The shortest turn from one orientation to another: 2 log(to · from*).</summary>
    public void Difference(ReadOnlySpan<double> to, ReadOnlySpan<double> from, Span<double> into)
    {
        (double w, double x, double y, double z) = Product(to[W], to[X], to[Y], to[Z], from, conjugate: true);
        double factor = 2 * AngleOverSine((x * x) + (y * y) + (z * z), w);
        Set(into, 0, factor * x, factor * y, factor * z);
    }

    /// <summary>Turns by a multiple of a rotation vector r: exp(r/2) · q.</summary>
    public void Turn(Span<double> state, double factor, ReadOnlySpan<double> turn)
    {
        double angle = Math.Sqrt((turn[X] * turn[X]) + (turn[Y] * turn[Y]) + (turn[Z] * turn[Z]));
        if (factor * angle != 0)
        {
            (double sin, double cos) = Math.SinCos(factor * angle / 2);
            sin /= angle;
            (double w, double x, double y, double z) =
                Product(cos, sin * turn[X], sin * turn[Y], sin * turn[Z], state, conjugate: false);
            Set(state, w, x, y, z);
            Normalize(state);
        }
    }

    /// <summary>Turns the derivative of a quaternion of any length into angular velocity: 2 q̇ q* / ‖q‖².</summary>
    public void ToAngularVelocity(Span<double> rate, ReadOnlySpan<double> state)
    {
        (_, double x, double y, double z) = Product(rate[W], rate[X], rate[Y], rate[Z], state, conjugate: true);
        double factor = 2 / Dot(state, state);
        Set(rate, 0, factor * x, factor * y, factor * z);
    }

    /// <summary>
    /// atan(sin / cos) / sin. A controller takes two small differences in each tick, so for those it sums the series
    /// atan(t) / t = 1 − t²/3 + t⁴/5 − …, whose first omitted term is below round-off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double AngleOverSine(double squaredSine, double cosine)
    {
        const double SmallSquare = 1e-3;
        double secant = 1 / cosine, t2 = squaredSine * secant * secant;
        if (t2 < SmallSquare)
        {
            return secant * (1 - (t2 * ((1.0 / 3) - (t2 * ((1.0 / 5) - (t2 * ((1.0 / 7) - (t2 * (1.0 / 9)))))))));
        }

        double sine = Math.Sqrt(squaredSine);
        return Math.CopySign(sine > 0 ? Math.Atan2(sine, Math.Abs(cosine)) / sine : 0, cosine);
    }

    /// <summary>The Hamilton product of (w, x, y, z) and a state's quaternion, or its conjugate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double W, double X, double Y, double Z) Product(
        double w, double x, double y, double z, ReadOnlySpan<double> state, bool conjugate)
    {
        double sign = conjugate ? -1 : 1;
        (double a, double b, double c, double d) = (state[W], sign * state[X], sign * state[Y], sign * state[Z]);
        return (
            (w * a) - (x * b) - (y * c) - (z * d),
            (w * b) + (x * a) + ((y * d) - (z * c)),
            (w * c) + (y * a) + ((z * b) - (x * d)),
            (w * d) + (z * a) + ((x * c) - (y * b)));
    }

    private void Scale(Span<double> state, double factor) =>
        Set(state, factor * state[W], factor * state[X], factor * state[Y], factor * state[Z]);

    // Adding zero turns −0 into 0, which would otherwise show in tables.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(Span<double> state, double w, double x, double y, double z) =>
        (state[W], state[X], state[Y], state[Z]) = (w + 0.0, x + 0.0, y + 0.0, z + 0.0);
}
