using System.Collections;
using Microsoft.FSharp.Core;

namespace StableGp;

/// <summary>An immutable sequence of states of one dimension, such as a path. It compares by its states.</summary>
[StructuredFormatDisplay($"{{{nameof(Text)}}}")]
public sealed class StateList : IReadOnlyList<State>, IEquatable<StateList>
{
    private readonly double[] values;

    /// <summary>Takes over an array of row after row, which the caller must not change afterwards.</summary>
    internal StateList(int dimension, double[] values)
    {
        Dimension = dimension;
        Count = values.Length / dimension;
        this.values = values;
    }

    /// <summary>The number of coordinates of each state.</summary>
    public int Dimension { get; }

    /// <inheritdoc />
    public int Count { get; }

    internal static IComparer<StateList> Lexicographic { get; } =
        Comparer<StateList>.Create((a, b) => a.Span.SequenceCompareTo(b.Span));

    internal ReadOnlySpan<double> Span => values;

    internal string Text => ToString();

    /// <inheritdoc />
    public State this[int index] => State.Copy(Row(index));

    /// <summary>Whether the states are equal.</summary>
    public static bool operator ==(StateList? left, StateList? right) => Equals(left, right);

    /// <summary>Whether the states differ.</summary>
    public static bool operator !=(StateList? left, StateList? right) => !Equals(left, right);

    /// <summary>Copies one or more states.</summary>
    /// <exception cref="ArgumentException">There is no state, or their dimensions differ or are zero.</exception>
    public static StateList From(IEnumerable<State> states)
    {
        List<double> values = [];
        int dimension = 0;
        foreach (State state in Require.NotNull(states))
        {
            ArgumentNullException.ThrowIfNull(state, nameof(states));
            dimension = values.Count == 0 ? Math.Max(1, state.Dimension) : dimension;
            if (state.Dimension != dimension)
            {
                throw new ArgumentException(
                    $"Expected states of {dimension} coordinates, but got one of {state.Dimension}.", nameof(states));
            }

            values.AddRange(state.Span);
        }

        return values.Count > 0
            ? new(dimension, [.. values])
            : throw new ArgumentException("Expected at least one state.", nameof(states));
    }

    /// <inheritdoc />
    public IEnumerator<State> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc />
    public bool Equals(StateList? other) => Dimension == other?.Dimension && Span.SequenceEqual(other.Span);

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as StateList);

    /// <inheritdoc />
    public override int GetHashCode() => Vec.Hash(Span);

    /// <inheritdoc />
    public override string ToString() => $"[{string.Join(", ", this)}]";

    internal ReadOnlySpan<double> Row(int index) => values.AsSpan(index * Dimension, Dimension);

    internal StateList Map(Func<State, State> change) => From(this.Select(change));

    internal StateList Pick(IEnumerable<int> rows)
    {
        List<double> picked = [];
        foreach (int row in rows)
        {
            picked.AddRange(Row(row));
        }

        return new(Dimension, [.. picked]);
    }
}
