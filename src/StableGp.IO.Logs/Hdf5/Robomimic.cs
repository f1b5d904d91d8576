using System.Globalization;
using System.Text.RegularExpressions;

namespace StableGp.IO.Logs;

/// <summary>The layout of robomimic: data/demo_N/obs holds an array for each observation, a row a sample.</summary>
internal static partial class Robomimic
{
    private const string Position = "robot0_eef_pos";

    /// <summary>A table for each demonstration, or null if the file has another layout.</summary>
    public static ValueSequence? TryRead(ValueScope file, Hdf5Reader reader, Source source)
    {
        Field[] demos = [.. (file.Find("data")?.Value as ValueScope)?.Fields.Where(demo => Number(demo) >= 0) ?? []];
        if (demos.Length == 0 || Observations(demos[0])?.Find(Position) is null)
        {
            return null;
        }

        Episodes episodes = new(source);
        episodes.CheckAmong([.. demos.Select(Number)]);
        double? rate = Rate(Hdf5Reader.Text(reader.Root.Get(file.Find("data")!.Name), "env_args"));
        if (source.Options.Columns.Count == 0)
        {
            source.Note($"read {Position} of each demonstration, as robomimic stores it; --columns chooses among obs");
        }

        StoredValue[] tables =
            [.. demos.Where(demo => episodes.Contains(Number(demo))).Select(demo => Read(demo, rate, source))];
        return new(tables, [tables.Length]);
    }

    private static double Number(Field demo) => Episodes.NumberIn(demo.Name, "demo_") ?? -1;

    private static ValueScope? Observations(Field demo) => (demo.Value as ValueScope)?.Find("obs")?.Value as ValueScope;

    // There are no time stamps, but the environment's settings have the samples a second.
    private static double? Rate(string settings) =>
        double.TryParse(ControlRate().Match(settings).Groups[1].Value, CultureInfo.InvariantCulture, out double rate)
        && rate > 0
            ? rate
            : null;

    [GeneratedRegex(@"""control_freq"":\s*([0-9.]+)")]
    private static partial Regex ControlRate();

    private static Table Read(Field demo, double? rate, Source source)
    {
        string path = $"data/{demo.Name}/obs";
        if (Observations(demo) is not { } all || all.Find(Position)?.Value is not NumericArray { Shape: [int rows, 3] })
        {
            throw source.Refuse(path, $"has no {Position} of three columns; choose another array with --variable");
        }

        List<Channel> channels =
            rate is double hertz ? [new("time", row => row / hertz) { Role = Role.Time, Unit = "s" }] : [];
        foreach (Field field in all.Fields.OrderBy(field => RoleOf(field.Name) == Role.Unused))
        {
            if (field.Value is NumericArray { Shape: [_] or [_, <= Limits.Width] } array && array.Shape[0] == rows)
            {
                int width = array.Shape is [_, int columns] ? columns : 1;
                channels.AddRange(Enumerable.Range(0, width).Select(axis =>
                    new Channel($"{field.Name}_{axis}", row => array[(row * width) + axis])
                    {
                        Role = RoleOf(field.Name),
                        Group = field.Name,
                    }));
            }
        }

        return new(rows, channels, row => $"{path}, row {row + 1}");
    }

    private static Role RoleOf(string observation) => observation switch
    {
        Position => Role.State,
        "robot0_eef_quat" => Role.Orientation,
        "robot0_gripper_qpos" => Role.Gripper,
        _ => Role.Unused,
    };
}
