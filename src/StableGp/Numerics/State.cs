using System.Collections;

namespace StableGp;

/// <summary>An immutable point of the state space. States with equal coordinates are equal.</summary>
public sealed class State : IReadOnlyList<double>, IEquatable<State>
{
    /// <summary>The most coordinates that a model's states can have.</summary>
    public const int MaxDimension = 32;

    private readonly double[] coordinates;

    private State(double[] coordinates) => this.coordinates = coordinates;

    /// <summary>The number of coordinates.</summary>
    public int Dimension => coordinates.Length;

    int IReadOnlyCollection<double>.Count => Dimension;

    internal ReadOnlySpan<double> Span => coordinates;

    /// <inheritdoc />
    public double this[int index] => coordinates[index];

    /// <summary>A state with a copy of these coordinates.</summary>
    public static State Of(params double[] coordinates) => From(coordinates);

    /// <summary>A state with a copy of these coordinates.</summary>
    public static State From(IEnumerable<double> coordinates) => new([.. coordinates]);

    /// <summary>The Euclidean distance to a state of the same dimension.</summary>
    public double DistanceTo(State other)
    {
        other.Require(Dimension, nameof(other));
        return Vec.Distance(Span, other.Span);
    }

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

    internal static State Copy(ReadOnlySpan<double> coordinates) => new(coordinates.ToArray());

    /// <summary>Takes over the array, which the caller must not change afterwards.</summary>
    internal static State Own(double[] coordinates) => new(coordinates);

    internal static State Zero(int dimension) => new(new double[dimension]);

    /// <summary>this + factor · other.</summary>
    internal State Plus(State other, double factor = 1)
    {
        double[] sum = Span.ToArray();
        Vec.AddScaled(sum, factor, other.Span);
        return new(sum);
    }

    internal State Minus(State other) => Plus(other, -1);

    internal State Times(double factor) => Zero(Dimension).Plus(this, factor);

    internal void Require(int dimension, string name) => Require(Span, dimension, name);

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
}
