using System.Collections;
using Microsoft.FSharp.Core;

namespace StableGp;

/// <summary>An immutable list that compares by its items, so that a record holding one does too.</summary>
/// <typeparam name="T">An immutable item type.</typeparam>
[StructuredFormatDisplay($"{{{nameof(Text)}}}")]
public sealed class ValueList<T> : IReadOnlyList<T>, IEquatable<ValueList<T>>
{
    private readonly T[] items;

    /// <summary>Copies the items.</summary>
    public ValueList(IEnumerable<T> items) => this.items = [.. Require.NotNull(items)];

    /// <inheritdoc />
    public int Count => items.Length;

    internal ReadOnlySpan<T> Span => items;

    internal string Text => ToString();

    /// <inheritdoc />
    public T this[int index] => items[index];

    /// <summary>Whether the items are equal.</summary>
    public static bool operator ==(ValueList<T>? left, ValueList<T>? right) => Equals(left, right);

    /// <summary>Whether the items differ.</summary>
    public static bool operator !=(ValueList<T>? left, ValueList<T>? right) => !Equals(left, right);

    /// <inheritdoc />
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc />
    public bool Equals(ValueList<T>? other) => other is not null && Span.SequenceEqual(other.Span);

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as ValueList<T>);

    /// <inheritdoc />
    public override int GetHashCode() => items.Aggregate(Count, HashCode.Combine);

    /// <inheritdoc />
    public override string ToString() => $"[{string.Join(", ", items.Select(item => Invariant($"{item}")))}]";
}

internal static class ValueList
{
    public static ValueList<T> Of<T>(params IEnumerable<T> items) => new(items);

    public static ValueList<T> ToValueList<T>(this IEnumerable<T> items) => new(items);
}
