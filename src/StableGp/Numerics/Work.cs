namespace StableGp;

/// <summary>
/// Spreads independent items over the cores. Each writes its own result, so thread count never matters.
/// </summary>
internal static class Work
{
    /// <summary>Below this many arithmetic operations, waking other threads costs more than it saves.</summary>
    private const double WorthSharing = 2e7;

    public static void For(int count, double operations, Action<int> body, CancellationToken cancellation)
    {
        if (operations < WorthSharing)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < count; i++)
            {
                body(i);
            }

            return;
        }

        Parallel.For(0, count, new ParallelOptions { CancellationToken = cancellation }, body);
    }

    public static T[] Map<T>(int count, double operations, Func<int, T> body, CancellationToken cancellation)
    {
        var results = new T[count];
        For(count, operations, i => results[i] = body(i), cancellation);
        return results;
    }

    /// <summary>The rough cost of evaluating a kernel between so many states and so many centres.</summary>
    public static double KernelSums(int states, int centres) => 50.0 * states * centres;
}
