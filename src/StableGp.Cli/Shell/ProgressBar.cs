using System.Diagnostics;

namespace StableGp.Cli;

/// <summary>One line of progress, only on a terminal and only once the work has proved slow.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Cells = 24;

    private readonly Lock gate = new();
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly string label;
    private readonly Timer? timer;
    private readonly CancellationTokenRegistration interrupted;
    private double done;
    private int shown;
    private bool isOver;

    public ProgressBar(string label)
    {
        this.label = label;
        if (!Console.IsErrorRedirected)
        {
            timer = new(_ => Draw(), null, dueTime: 400, period: 100);
            interrupted = Interruption.Token.Register(End);
        }
    }

    public void Report(double value) => done = Math.Clamp(value, done, 1);

    /// <summary>Says a line without mixing it into the bar.</summary>
    public void Say(string line)
    {
        lock (gate)
        {
            Erase();
            Notices.Say(line);
        }
    }

    public void Dispose()
    {
        timer?.Dispose();
        interrupted.Dispose();
        End();
    }

    private void Draw()
    {
        lock (gate)
        {
            if (!isOver)
            {
                string bar = new string('#', (int)(Cells * done)).PadRight(Cells, '-');
                string line =
                    $"{label} [{bar}] {100 * done,3:F0}%  {Stopwatch.GetElapsedTime(start).TotalSeconds:F0} s";
                Notices.Write($"\r{line}");
                shown = line.Length;
            }
        }
    }

    private void End()
    {
        lock (gate)
        {
            isOver = true;
            Erase();
        }
    }

    private void Erase()
    {
        if (shown > 0)
        {
            Notices.Write($"\r{new string(' ', shown)}\r");
            shown = 0;
        }
    }
}
