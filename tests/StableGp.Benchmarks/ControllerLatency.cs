using System.Diagnostics;
using StableGp.IO;

namespace StableGp.Benchmarks;

/// <summary>Times every single tick of a controller for a pose, the ticks that step the model included.</summary>
internal static class ControllerLatency
{
    private const int Ticks = 2_000_000, Lag = 50;

    /// <summary>At 1 kHz under a Panda's limits. The arm lags by 50 ms, and is pushed once in each run.</summary>
    public static object Measure()
    {
        StableModel model = Recordings.Read([Path.Combine(Workload.DataFolder, "robot/hammer")], ReadOptions.Task)
            .Then(recording => recording.Fit(FitOptions.Task)).Value;
        MotionLimits panda = MotionLimits.None.WithSpeed(1.7).WithAcceleration(13).WithJerk(6500)
            .WithTurnSpeed(2.5).WithTurnAcceleration(25).WithTurnJerk(12500);
        Controller controller = Controller.Create(model, 1000, panda).Value;
        ControllerState[] starts = [.. model.Data.Demonstrations.Select(path => controller.Start(path[0]).Value)];
        double[] seconds = new double[Ticks];
        Run(controller, starts, seconds);

        // A background collection that is still running would add the thread's unused buffer to the count.
        GC.Collect();
        long bytes = Run(controller, starts, seconds);
        Array.Sort(seconds);
        (double median, double tail, double worst) = (seconds[Ticks / 2], seconds[^(Ticks / 10_000)], seconds[^1]);
        return new { pairs = model.Data.PairCount, ticks = Ticks, bytes, median, tail, worst };
    }

    /// <summary>Fills in the time of each tick, and returns the bytes that they allocated.</summary>
    private static long Run(Controller controller, ControllerState[] starts, double[] seconds)
    {
        int d = controller.Model.Data.Dimension;
        double[] buffer = new double[controller.BufferLength], output = new double[controller.OutputLength];
        double[] sent = new double[Lag * d];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0, tick = 0, runs = 0; i < seconds.Length; i++)
        {
            for (int slot = 0; slot < Lag && tick == 0; slot++)
            {
                starts[runs % starts.Length].Setpoint.Position.Span.CopyTo(sent.AsSpan(slot * d));
                controller.CopyTo(starts[runs % starts.Length], buffer);
            }

            Span<double> measured = sent.AsSpan(tick % Lag * d, d);
            measured[0] += tick is > 5000 and < 5200 ? 0.3 : 0;
            long start = Stopwatch.GetTimestamp();
            ControlStatus status = controller.Tick(buffer, measured, output);
            seconds[i] = (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
            output.AsSpan(0, d).CopyTo(measured);
            (tick, runs) = status == ControlStatus.Done ? (0, runs + 1) : (tick + 1, runs);
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
