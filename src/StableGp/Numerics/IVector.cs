using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StableGp;

/// <summary>
/// Arithmetic lane by lane, so that a formula is written once for every width. The results are the same, bit for bit.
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

/// <summary>Two narrow vectors in step, for a loop in which one alone would leave the processor waiting.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Twin(Narrow low, Narrow high) : IVector<Twin>
{
    private readonly Narrow low = low, high = high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Twin(double value) => new(value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin operator +(Twin a, Twin b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin operator -(Twin a, Twin b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin operator *(Twin a, Twin b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin operator /(Twin a, Twin b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin Fma(Twin a, Twin b, Twin c) =>
        new(Narrow.Fma(a.low, b.low, c.low), Narrow.Fma(a.high, b.high, c.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin Min(Twin a, Twin b) => new(Narrow.Min(a.low, b.low), Narrow.Min(a.high, b.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin Sqrt(Twin a) => new(Narrow.Sqrt(a.low), Narrow.Sqrt(a.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBelow(Twin a, Twin b) => Narrow.AnyBelow(a.low, b.low) || Narrow.AnyBelow(a.high, b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin ZeroWhereZero(Twin a, Twin b) =>
        new(Narrow.ZeroWhereZero(a.low, b.low), Narrow.ZeroWhereZero(a.high, b.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin AddToExponent(Twin a, Twin b) =>
        new(Narrow.AddToExponent(a.low, b.low), Narrow.AddToExponent(a.high, b.high));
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
