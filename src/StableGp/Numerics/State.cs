using System.Collections;
using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;
using static StableGp.Require;

namespace StableGp;

/// <summary>An immutable point of the state space. States with equal coordinates are equal.</summary>
[StructuredFormatDisplay($"{{{nameof(Source)}}}")]
public sealed class State : IReadOnlyList<double>, IEquatable<State>
{
    /// <summary>The most coordinates that a model's states can have.</summary>
    public const int MaxDimension = 32;

    /// <summary>Shared, since every setpoint begins with one for each of its optional parts.</summary>
    private static readonly State Empty = new([]);

    private readonly double[] coordinates;

    private State(double[] coordinates) => this.coordinates = coordinates;

    /// <summary>The number of coordinates.</summary>
    public int Dimension => coordinates.Length;

    /// <summary>The Euclidean length.</summary>
    public double Norm => Vec.Norm(Span);

    int IReadOnlyCollection<double>.Count => Dimension;

    internal ReadOnlySpan<double> Span => coordinates;

    /// <summary>The expression that makes this state, in both C# and F#, with every digit.</summary>
    internal string Source => $"State.Of({string.Join(", ", coordinates.Select(Literal))})";

    /// <inheritdoc />
    public double this[int index] => coordinates[index];

    /// <summary>Whether the coordinates are equal.</summary>
    public static bool operator ==(State? left, State? right) => Equals(left, right);

    /// <summary>Whether the coordinates differ.</summary>
    public static bool operator !=(State? left, State? right) => !Equals(left, right);

    /// <summary>The sum of two states of one dimension.</summary>
    public static State operator +(State left, State right) => NotNull(left).Plus(left.Like(right));

    /// <summary>The difference of two states of one dimension.</summary>
    public static State operator -(State left, State right) => NotNull(left).Minus(left.Like(right));

    /// <summary>The opposite.</summary>
    public static State operator -(State state) => -1 * state;

    /// <summary>Every coordinate multiplied.</summary>
    public static State operator *(double factor, State state) => NotNull(state).Times(factor);

    /// <summary>Every coordinate multiplied.</summary>
    public static State operator *(State state, double factor) => factor * state;

    /// <summary>Every coordinate divided.</summary>
    public static State operator /(State state, double divisor) =>
        From(NotNull(state).Select(x => x / divisor));

    /// <summary>A state with a copy of these coordinates.</summary>
    public static State Of(params double[] coordinates) => From(coordinates);

    /// <summary>A state with a copy of these coordinates.</summary>
    public static State From(IEnumerable<double> coordinates) => new([.. NotNull(coordinates)]);

    /// <summary>The Euclidean distance to a state of the same dimension.</summary>
    public double DistanceTo(State other)
    {
        other.Require(Dimension, nameof(other));
        return Vec.Distance(Span, other.Span);
    }

    /// <summary>The inner product with a state of the same dimension.</summary>
    public double Dot(State other) => Vec.Dot(Span, Like(other).Span);

    /// <inheritdoc />
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)coordinates).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc />
    public bool Equals(State? other) => other is not null && Span.SequenceEqual(other.Span);

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as State);

    /// <inheritdoc />
    public override int GetHashCode() => Vec.Hash(Span);

    /// <inheritdoc />
    public override string ToString() => $"({string.Join(", ", coordinates.Select(x => Invariant($"{x}")))})";

    internal static State Copy(ReadOnlySpan<double> coordinates) =>
        coordinates.IsEmpty ? Empty : new(coordinates.ToArray());

    /// <summary>Takes over the array, which the caller must not change afterwards.</summary>
    internal static State Own(double[] coordinates) => new(coordinates);

    internal static State Zero(int dimension) => dimension == 0 ? Empty : new(new double[dimension]);

    /// <summary>this + factor · other.</summary>
    internal State Plus(State other, double factor = 1)
    {
        double[] sum = Span.ToArray();
        Vec.AddScaled(sum, factor, other.Span);
        return new(sum);
    }

    internal State Minus(State other) => Plus(other, -1);

    internal State Times(double factor) => Zero(Dimension).Plus(this, factor);

    internal static void Require(ReadOnlySpan<double> state, int dimension, string name)
    {
        if (state.Length != dimension)
        {
            throw new ArgumentException($"Expected a state of {dimension} coordinates, but got {state.Length}.", name);
        }

        if (!Vec.IsFinite(state))
        {
            throw new ArgumentException($"Expected a finite state, but got {Copy(state)}.", name);
        }
    }

    private static string Literal(double x) => x switch
    {
        double.NaN => "Double.NaN",
        double.PositiveInfinity => "Double.PositiveInfinity",
        double.NegativeInfinity => "Double.NegativeInfinity",
        _ => WithPoint(Invariant($"{x}")),
    };

    private static string WithPoint(string digits) => digits.AsSpan().ContainsAny('.', 'E') ? digits : $"{digits}.0";

    private State Like(State other, [CallerArgumentExpression(nameof(other))] string name = "") =>
        NotNull(other, name).Dimension == Dimension
            ? other
            : throw new ArgumentException(
                $"Expected a state of {Dimension} coordinates, but got {other.Dimension}.", name);
}

internal static class StateArguments
{
    /// <summary>Throws unless the state is there, finite and of this dimension.</summary>
    public static void Require(this State state, int dimension, string name) =>
        State.Require(NotNull(state, name).Span, dimension, name);
}
