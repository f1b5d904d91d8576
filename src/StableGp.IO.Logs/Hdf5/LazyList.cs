using System.Collections;

namespace StableGp.IO.Logs;

/// <summary>The members of a group or a cell, which are listed when first asked for.</summary>
internal sealed class LazyList<T>(Lazy<T[]> items) : IReadOnlyList<T>
{
    public int Count => items.Value.Length;

    public T this[int index] => items.Value[index];

    public IEnumerator<T> GetEnumerator() => items.Value.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
