namespace StableGp.IO;

/// <summary>What the times of consecutive samples say: where demonstrations begin, and how long steps take.</summary>
internal static class Timeline
{
    /// <summary>The samples at which time starts over. A smaller step back means that they are out of order.</summary>
    public static List<int> Restarts(int count, Func<int, double> time, Func<int, Exception> outOfOrder)
    {
        List<int> restarts = [];
        double start = time(0), previous = start;
        for (int i = 1; i < count; i++)
        {
            double now = time(i);
            if (now < previous)
            {
                bool startsOver = previous > start && now < start + ((previous - start) / 3);
                restarts.Add(startsOver ? i : throw outOfOrder(i));
                start = now;
            }

            previous = now;
        }

        return restarts;
    }

    /// <summary>A demonstration's times, from its seconds since the first sample; none if the clock stands.</summary>
    public static ValueList<double> Times(double[] seconds, Source source)
    {
        if (!double.IsFinite(seconds[^1]) || seconds[^1] <= 0)
        {
            source.Note("the time does not advance within a demonstration, so it is ignored; --dt gives the time step");
            return new([]);
        }

        int repeats = 0;
        for (int i = 1; i < seconds.Length; i++)
        {
            repeats += seconds[i] == seconds[i - 1] ? 1 : 0;
        }

        if (2 * repeats < seconds.Length - 1)
        {
            return new(seconds);
        }

        source.Note("the clock is coarser than the samples, so they are spread evenly; --dt gives the time step");
        return Even(seconds.Length, seconds[^1] / (seconds.Length - 1));
    }

    public static ValueList<double> Even(int count, double step)
    {
        double[] seconds = new double[count];
        for (int i = 0; i < count; i++)
        {
            seconds[i] = i * step;
        }

        return new(seconds);
    }

    /// <summary>The unit that makes a count since 1970 a date of our time; smaller counts are seconds.</summary>
    public static TimeUnit UnitOf(double time) => time switch
    {
        >= 1e17 => TimeUnit.Nanoseconds,
        >= 1e14 => TimeUnit.Microseconds,
        >= 1e11 => TimeUnit.Milliseconds,
        _ => TimeUnit.Seconds,
    };

    public static int PerSecond(this TimeUnit unit) => unit switch
    {
        TimeUnit.Nanoseconds => 1_000_000_000,
        TimeUnit.Microseconds => 1_000_000,
        TimeUnit.Milliseconds => 1_000,
        _ => 1,
    };

    public static string Word(this TimeUnit unit) => unit switch
    {
        TimeUnit.Nanoseconds => "nanoseconds",
        TimeUnit.Microseconds => "microseconds",
        TimeUnit.Milliseconds => "milliseconds",
        _ => "seconds",
    };
}
