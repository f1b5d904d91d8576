using System.Diagnostics;
using StableGp.IO;

namespace StableGp.Benchmarks;

/// <summary>Times every single tick of a controller for a pose, the ticks that step the model included.</summary>
internal static class ControllerLatency
{
    private const int Ticks = 2_000_000, Lag = 50;

    private static MotionLimits Panda => MotionLimits.None.WithSpeed(1.7).WithAcceleration(13).WithJerk(6500)
        .WithTurnSpeed(2.5).WithTurnAcceleration(25).WithTurnJerk(12500);

    /// <summary>At 1 kHz under a Panda's limits. The arm lags by 50 ms, and is pushed once in each run.</summary>
    public static object Measure()
    {
        StableModel model = Recordings.Read([Path.Combine(Workload.DataFolder, "robot/hammer")], ReadOptions.Task)
            .Then(recording => recording.Fit(FitOptions.Task)).Value;
        Controller controller = Controller.Create(model, 1000, Panda).Value;
        StartedRun[] runs =
            [.. model.Data.Demonstrations.Select(path => new StartedRun(controller, controller.Start(path[0]).Value))];
        (long bytes, double median, double tail, double worst) = Time(runs);
        return new { pairs = model.Data.PairCount, ticks = Ticks, bytes, median, tail, worst };
    }

    /// <summary>
    /// The same for the tutorial's seven joints, with the grasp in 50 places. It also times the starts.
    /// </summary>
    public static object MeasureArm()
    {
        RunSpecification run = Recordings.Read(["examples/expecto/pick.csv"], ReadOptions.Task)
            .Then(recording => recording.Fit(FitOptions.Task))
            .Then(model => RunSpecification.Of(model).WithArm(ArmFile.Load("examples/arm/panda.urdf").Value))
            .Value.WithRate(1000).WithLimits(Panda);
        State home = Math.PI / 4 * State.Of(0, -1, 0, -3, 0, 2, 1);
        Random random = new(1);
        RunSpecification[] placed = [.. Enumerable.Range(0, 50).Select(_ => run.WithPlacement(
            Placement.Default.WithKeyPose(
                KeyPose.Grasp,
                State.Of(random.Between(0.35, 0.65), random.Between(-0.35, 0.1), 0.025),
                random.Between(-45, 45))))];
        (long bytes, double median, double tail, double worst) = Time([.. placed.Select(one => one.Start(home).Value)]);
        double[] starts = [.. placed.Select(one =>
        {
            long before = Stopwatch.GetTimestamp();
            one.Start(home);
            return Stopwatch.GetElapsedTime(before).TotalSeconds;
        }).Order()];
        return new { ticks = Ticks, bytes, median, tail, worst, start = starts[^25], slowestStart = starts[^1] };
    }

    private static (long Bytes, double Median, double Tail, double Worst) Time(StartedRun[] runs)
    {
        double[] seconds = new double[Ticks];
        Run(runs, seconds);

        // A background collection that is still running would add the thread's unused buffer to the count.
        GC.Collect();
        long bytes = Run(runs, seconds);
        Array.Sort(seconds);
        return (bytes, seconds[Ticks / 2], seconds[^(Ticks / 10_000)], seconds[^1]);
    }

    /// <summary>Fills in the time of each tick, and returns the bytes that they allocated.</summary>
    private static long Run(StartedRun[] starts, double[] seconds)
    {
        (Controller controller, Setpoint first) = (starts[0].Controller, starts[0].State.Setpoint);
        int d = first.Command.Dimension, sentFrom = first.Joints.Dimension > 0 ? controller.OutputLength - (2 * d) : 0;
        double[] buffer = new double[controller.BufferLength], output = new double[controller.OutputLength];
        double[] sent = new double[Lag * d];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0, tick = 0, runs = 0; i < seconds.Length; i++)
        {
            StartedRun run = starts[runs % starts.Length];
            for (int slot = 0; slot < Lag && tick == 0; slot++)
            {
                run.State.Setpoint.Command.Span.CopyTo(sent.AsSpan(slot * d));
                run.Controller.CopyTo(run.State, buffer);
            }

            Span<double> measured = sent.AsSpan(tick % Lag * d, d);
            measured[0] += tick is > 5000 and < 5200 ? 0.3 : 0;
            long start = Stopwatch.GetTimestamp();
            ControlStatus status = run.Controller.Tick(buffer, measured, output);
            seconds[i] = (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
            output.AsSpan(sentFrom, d).CopyTo(measured);
            (tick, runs) = status == ControlStatus.Done ? (0, runs + 1) : (tick + 1, runs);
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
