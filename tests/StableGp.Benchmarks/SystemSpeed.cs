using System.Diagnostics;
using StableGp.IO;

namespace StableGp.Benchmarks;

/// <summary>Prints the seconds of the fastest of some fits with the system preset, for build/peers/system.py.</summary>
internal static class SystemSpeed
{
    private const int Fits = 15;

    public static void Print(string path)
    {
        Recording recording = Recordings.Read(path, ReadOptions.System).Value;
        double Seconds()
        {
            long started = Stopwatch.GetTimestamp();
            _ = recording.Fit(FitOptions.System).Value;
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        Console.WriteLine(FormattableString.Invariant($"{Enumerable.Range(0, Fits).Min(_ => Seconds())}"));
    }
}
