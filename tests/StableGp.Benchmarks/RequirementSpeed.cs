using System.Diagnostics;
using StableGp.IO;

namespace StableGp.Benchmarks;

/// <summary>Times one requirement on 3,000 runs of the tutorial's model, through the controller at 100 Hz.</summary>
internal static class RequirementSpeed
{
    private const int Runs = 3000;

    /// <param name="recording">The file that examples/arm/record.py prints.</param>
    public static void Print(string recording)
    {
        StableModel model = Recordings.Read(recording, ReadOptions.Task).Then(read => read.Fit(FitOptions.Task)).Value;
        StartRegion starts = StartRegion.Box(State.Of(0.25, -0.1, 0.35), State.Of(0.45, 0.1, 0.55)).WithAngle(30);
        RunConditions conditions = RunConditions.Default
            .WithStarts(starts)
            .WithController(100, MotionLimits.None.WithSpeed(0.3).WithAcceleration(2).WithJerk(50));
        Law law = Law.Always("z >= 0.02", conditions, moment => moment.Position[2] - 0.02);

        (long started, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        LawResult result = law.Check(model, VerifyOptions.Default.WithRuns(Runs));
        double elapsed = Stopwatch.GetElapsedTime(started).TotalSeconds;
        double processor = (Environment.CpuUsage.TotalTime - used).TotalSeconds;
        Console.WriteLine(result.Describe());
        Console.WriteLine($"{result.Cases} runs took {elapsed:F1} s on {Environment.ProcessorCount} cores, "
            + $"and {processor:F1} s of processor time");
    }
}
