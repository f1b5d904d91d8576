using System.Globalization;
using System.Text.RegularExpressions;

namespace StableGp.IO.Logs;

/// <summary>The layout of robomimic: data/demo_N/obs holds an array for each observation, a row a sample.</summary>
internal static partial class Robomimic
{
    private const string Position = "robot0_eef_pos", Quaternion = "robot0_eef_quat";

    /// <summary>
    /// The chosen episodes: a table for each, or their groups for the options to choose from. Null if the file has no
    /// episodes.
    /// </summary>
    public static StoredValue? TryRead(ValueScope file, Hdf5Reader reader, Source source)
    {
        source.Inventory.Tree = file;
        Field? data = file.Find("data");
        Field[] demos = [.. (data?.Value as ValueScope)?.Fields.Where(demo => Number(demo) >= 0) ?? []];
        if (data is null || demos.Length == 0)
        {
            return null;
        }

        Episodes episodes = new(source);
        episodes.CheckAmong([.. demos.Select(Number)]);
        demos = Array.FindAll(demos, demo => episodes.Contains(Number(demo)));
        string settings = Hdf5Reader.Text(reader.Root.Get(data.Name), "env_args");
        if (source.Options.Variable.Length > 0
            || Observations(demos[0]) is not { } first || (first.Find(Position) is null && settings.Length == 0))
        {
            return episodes.AreAll ? file : new ValueScope([data with { Value = new ValueScope(demos) }]);
        }

        if (source.Options.Columns.Count == 0)
        {
            if (first.Find(Position) is null)
            {
                throw Groups.Ambiguous(Series(first).Select(series => (series.Name, series.Width)), source);
            }

            source.Note(Message.Of(
                $"read {Position} of each demonstration, as robomimic stores it; {Option.Columns} chooses among obs"));
        }

        double? rate = Rate(settings);
        return new ValueSequence([.. demos.Select(demo => Read(demo, rate, source))], [demos.Length]);
    }

    private static double Number(Field demo) => Episodes.NumberIn(demo.Name, "demo_") ?? -1;

    private static ValueScope? Observations(Field demo) => (demo.Value as ValueScope)?.Find("obs")?.Value as ValueScope;

    // A simulation has no time stamps, but its settings have the samples a second.
    private static double? Rate(string settings) =>
        double.TryParse(ControlRate().Match(settings).Groups[1].Value, CultureInfo.InvariantCulture, out double rate)
        && rate > 0
            ? rate
            : null;

    [GeneratedRegex(@"""control_freq"":\s*([0-9.]+)")]
    private static partial Regex ControlRate();

    private static IEnumerable<(string Name, NumericArray Values, int Width)> Series(ValueScope group) => group.Fields
        .Where(field => field.Value is NumericArray { Shape: [_] or [_, > 0 and <= Limits.Width] })
        .Select(field => (field.Name, Values: (NumericArray)field.Value))
        .Select(field => (field.Name, field.Values, field.Values.Stride(0)));

    private static Table Read(Field demo, double? rate, Source source)
    {
        string path = $"data/{demo.Name}/obs";
        ValueScope observed = Observations(demo)
            ?? throw source.Refuse(path, Message.Of($"is missing; see {Option.Episodes}"));
        var all = Series(observed).OrderBy(series => RoleOf(series.Name) == Role.Unused).ToList();
        source.Inventory.Use(demo.Value);
        int rows = all.Count > 0 ? all[0].Values.Shape[0] : 0;
        all.RemoveAll(series => series.Values.Shape[0] != rows);
        var clock = Series((ValueScope)demo.Value).Concat(all)
            .Where(series => series.Width == 1 && series.Values.Length == rows)
            .Where(series => NameRoles.Of(series.Name) == Role.Time).Take(1).ToList();
        all.Concat(clock).ToList().ForEach(series => source.Inventory.Use(series.Values));
        List<Channel> channels = [.. clock
            .Select(stamps => new Channel(stamps.Name, row => stamps.Values[row])
            {
                Role = Role.Time,
                Reason = "named like a time",
                Exact = stamps.Values.Type is { Kind: not 'f', Size: 8 } ? row => stamps.Values.Whole(row) : null,
            })];
        if (channels.Count == 0 && rate is double hertz)
        {
            channels.Add(new("time", row => row / hertz) { Role = Role.Time, Unit = "s", Reason = "control_freq" });
        }

        foreach ((string name, NumericArray values, int width) in all)
        {
            // The quaternion's scalar part comes last.
            string Part(int axis) => (name, width) is (Position, 3) or (Quaternion, 4) ? $"{"xyzw"[axis]}" : $"{axis}";
            channels.AddRange(Enumerable.Range(0, width).Select(axis =>
                new Channel($"{name}_{Part(axis)}", row => values[(row * width) + axis])
                {
                    Role = RoleOf(name),
                    Reason = RoleOf(name) == Role.Unused ? "another observation" : "robomimic's end effector",
                    Group = name,
                }));
        }

        channels.AddRange(source.Options.KeepsPose || source.Options.MayServeTask ? GripperCommand(demo, rows) : []);
        return new(rows, channels, row => $"{path}, row {row + 1}");
    }

    // An action of one arm is six increments of its pose, and then the command to its gripper.
    private static Channel[] GripperCommand(Field demo, int rows)
    {
        const int Width = 7;
        return (demo.Value as ValueScope)?.Find("actions")?.Value is NumericArray { Shape: [var count, Width] } actions
            && count == rows
            ? [new("action.gripper", row => actions[((row + 1) * Width) - 1]) { Role = Role.Unused }]
            : [];
    }

    private static Role RoleOf(string observation) => observation switch
    {
        Position => Role.State,
        Quaternion => Role.Orientation,
        "robot0_gripper_qpos" => Role.Gripper,
        _ => Role.Unused,
    };
}
