namespace StableGp;

/// <summary>
/// Combines the items of a range that slides forward, by an associative operation, in constant time on average. It is
/// the queue of two stacks: the items before a split are kept as the result from each up to the split, and those after
/// it as one result.
/// </summary>
internal sealed class SlidingFold<T>(int count, Func<int, T> item, T identity, Func<T, T, T> combine)
{
    private readonly T none = identity;
    private T afterSplit = identity;

    // These are filled on demand: a requirement's outermost operator asks once, and often needs none of them.
    private T[] upToSplit = [];
    private int split, end;

    /// <summary>The result for the items from one to another, which may be none. Neither end may move back.</summary>
    public T Over(int first, int last)
    {
        for (; end <= last; end++)
        {
            afterSplit = combine(afterSplit, item(end));
        }

        if (first > split)
        {
            upToSplit = upToSplit.Length == 0 ? new T[count] : upToSplit;
            T result = none;
            for (int i = last; i >= first; i--)
            {
                upToSplit[i] = result = combine(item(i), result);
            }

            (split, afterSplit) = (end, none);
        }

        return first < split ? combine(upToSplit[first], afterSplit) : afterSplit;
    }
}
