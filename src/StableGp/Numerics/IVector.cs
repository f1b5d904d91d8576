using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StableGp;

/// <summary>
/// Arithmetic lane by lane, so that a formula is written once for both widths. The results are the same, bit for bit.
/// </summary>
internal interface IVector<T>
    where T : struct, IVector<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>a · b + c, fused where the hardware can.</summary>
    static abstract T Fma(T a, T b, T c);

    static abstract T Min(T a, T b);

    static abstract T Sqrt(T a);

    static abstract bool AnyBelow(T a, T b);

    /// <summary>a, but zero where b is.</summary>
    static abstract T ZeroWhereZero(T a, T b);

    /// <summary>a · 2ⁿ, where n is the integer in the low bits of b.</summary>
    static abstract T AddToExponent(T a, T b);
}

/// <summary>The runtime's own vector, which stops at 256 bits.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Narrow(Vector<double> lanes) : IVector<Narrow>
{
    private readonly Vector<double> lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Narrow(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow operator +(Narrow a, Narrow b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow operator -(Narrow a, Narrow b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow operator *(Narrow a, Narrow b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow operator /(Narrow a, Narrow b) => new(a.lanes / b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Fma(Narrow a, Narrow b, Narrow c) =>
        new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Min(Narrow a, Narrow b) => new(Vector.MinNative(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Sqrt(Narrow a) => new(Vector.SquareRoot(a.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBelow(Narrow a, Narrow b) => Vector.LessThanAny(a.lanes, b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow ZeroWhereZero(Narrow a, Narrow b) => new(Vector.AndNot(a.lanes, Vector.IsZero(b.lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow AddToExponent(Narrow a, Narrow b) =>
        new(Vector.AsVectorDouble(Vector.AsVectorInt64(a.lanes) + (Vector.AsVectorInt64(b.lanes) << 52)));
}

/// <summary>Eight lanes, for use where <see cref="Lanes.AreWide"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Wide(Vector512<double> lanes) : IVector<Wide>
{
    private readonly Vector512<double> lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide a, Wide b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(Wide a, Wide b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide a, Wide b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator /(Wide a, Wide b) => new(a.lanes / b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Fma(Wide a, Wide b, Wide c) => new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Min(Wide a, Wide b) => new(Vector512.MinNative(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Sqrt(Wide a) => new(Vector512.Sqrt(a.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBelow(Wide a, Wide b) => Vector512.LessThanAny(a.lanes, b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide ZeroWhereZero(Wide a, Wide b) => new(Vector512.AndNot(a.lanes, Vector512.IsZero(b.lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide AddToExponent(Wide a, Wide b) =>
        new((a.lanes.AsInt64() + (b.lanes.AsInt64() << 52)).AsDouble());
}
