namespace StableGp;

internal static class TimeUnits
{
    /// <summary>How many of a unit make a second; null if the word is no unit of time.</summary>
    public static decimal? PerSecond(string unit) => unit.Trim('(', ')', '[', ']').ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "msecs" or "millis" or "millisec" or "millisecs" or "millisecond" or "milliseconds" => 1e3m,
        "us" or "µs" or "μs" or "usec" or "usecs" or "µsec" or "micros" or "microsec" or "microsecs" or "microsecond"
            or "microseconds" => 1e6m,
        "ns" or "nsec" or "nsecs" or "nanos" or "nanosec" or "nanosecs" or "nanosecond" or "nanoseconds" => 1e9m,
        "min" or "mins" or "minutes" => 1m / 60,
        "h" or "hours" => 1m / 3600,
        _ => null,
    };
}
