using StableGp.IO;

namespace StableGp.Benchmarks;

/// <summary>The data and models that the benchmarks share with the peers.</summary>
internal static class Workload
{
    public static string DataFolder => Environment.GetEnvironmentVariable("STABLEGP_DATA") ?? "";

    /// <summary>The paper's S shape under the paper's settings: 75 pairs.</summary>
    public static StableModel Paper() => Read("lasa24/Sshape.mat").Fit(FitOptions.Paper).Value;

    /// <summary>The default model on about 1,000 pairs in the plane.</summary>
    public static StableModel Thousand() => Guided(Read("lasa30/Sshape.mat"), stride: 7);

    /// <summary>The default model on at least 1,500 pairs in 3-D.</summary>
    public static StableModel Robot()
    {
        Recording sink = Read("robot/3D_sink.mat");
        return Guided(Recording.From(sink.Demonstrations.Take(10)), stride: 4);
    }

    /// <summary>Every recording in one of the data's folders.</summary>
    public static Recording[] Folder(string name) =>
        [.. Directory.GetFileSystemEntries(Path.Combine(DataFolder, name)).Order(StringComparer.Ordinal).Select(Read)];

    public static State[] Grid(StableModel model) => [.. Reproduction.Grid(Box.Around(model.Data.Demonstrations))];

    public static Recording Read(string name) => Recordings.Read(Path.Combine(DataFolder, name)).Value;

    private static StableModel Guided(Recording recording, int stride) =>
        recording.Fit(FitOptions.Guided.WithPreparation(PrepareOptions.Default.WithStride(stride))).Value;
}
