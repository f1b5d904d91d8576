using System.Diagnostics;

namespace StableGp.Benchmarks;

/// <summary>
/// Times single steps, since a control loop cares about the slowest and BenchmarkDotNet reports means.
/// </summary>
internal static class Latency
{
    private const int Steps = 100_000;

    public static object Measure()
    {
        StableModel model = Workload.Robot();
        State[] states = Subject.Of(model, VerifyOptions.Default).Samples(Steps);
        double[] next = new double[3], seconds = new double[Steps];
        int corrected = 0;

        // A background collection that is still running would add the thread's unused buffer to the count.
        GC.Collect();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < Steps; i++)
        {
            long start = Stopwatch.GetTimestamp();
            corrected += model.Step(states[i].Span, next) ? 1 : 0;
            seconds[i] = (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
        }

        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        Array.Sort(seconds);
        (double median, double tail) = (seconds[Steps / 2], seconds[Steps - (Steps / 1000)]);
        return new { pairs = model.Data.PairCount, steps = Steps, corrected, bytes, median, tail };
    }
}
