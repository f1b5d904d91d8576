using StableGp.IO.Logs;

namespace StableGp.IO;

/// <summary>Adds the formats that robots record to those that <see cref="Recordings"/> reads.</summary>
public static class LogFormats
{
    /// <summary>Also reads HDF5, MAT 7.3, Parquet, LeRobot folders, ROS bags and .xlsx workbooks.</summary>
    public static ReadOptions WithLogs(this ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return options with { Logs = new Decoders() };
    }
}
