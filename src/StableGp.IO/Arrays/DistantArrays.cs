using System.IO.Enumeration;

namespace StableGp.IO;

/// <summary>The arrays that go with a demonstration's matrix although they are not beside it.</summary>
internal sealed class DistantArrays(StoredMatrix matrix, int count, ArrayChannels maker, Source source)
{
    /// <summary>ALOHA's joints are six of each arm and then its gripper.</summary>
    public const int AlohaWidth = 14;

    public static string? AlohaGripper(int axis) => axis switch
    {
        6 => "left_gripper",
        13 => "right_gripper",
        _ => null,
    };

    /// <summary>The words of the options that are paths, and no names of columns.</summary>
    public static string[] PathsIn(ReadOptions options) =>
    [
        .. options.Kept.Union([.. options.TimeColumn.Split(',', StringSplitOptions.TrimEntries), options.DemoColumn])
            .Where(word => word.Contains('/', StringComparison.Ordinal)),
    ];

    /// <summary>
    /// The array at a path as <c>inspect</c> lists it. In numbered groups, the path is that within each
    /// demonstration's.
    /// </summary>
    public static NumericArray? At(string path, StoredMatrix matrix)
    {
        static NumericArray? Follow(StoredValue? value, string[] steps) => steps is [string next, .. var rest]
            ? Follow((value as ValueScope)?.Fields.FirstOrDefault(field => field.Name == next)?.Value, rest)
            : value as NumericArray;

        // The scopes run from the matrix outwards, and the path's first steps lead to one of them.
        string[] steps = path.Trim('/').Split('/'), own = matrix.Path.Split('.');
        bool IsOwnGroup(int depth) => depth < matrix.Scopes.Length - 1 && depth < own.Length
            && FileSystemName.MatchesSimpleExpression(RecordingFolder.Numbers.Replace(steps[depth], "*"), own[depth]);
        int shared = Range(0, steps.Length - 1).TakeWhile(IsOwnGroup).Count();
        return Follow(matrix.Scopes[^(shared + 1)], steps[shared..]) ?? Follow(matrix.Scopes[^1], steps);
    }

    /// <summary>The channels to add to those of the matrix and the arrays beside it.</summary>
    public Channel[] Channels(List<Channel> beside) => [.. NamedByPath(), .. Commands(beside)];

    /// <summary>
    /// The arrays that options name by their paths. Each is called by its path, so that the option finds it.
    /// </summary>
    private IEnumerable<Channel> NamedByPath()
    {
        string[] times = source.Options.TimeColumn.Split(',', StringSplitOptions.TrimEntries);
        foreach (string path in PathsIn(source.Options))
        {
            if (At(path, matrix) is { } array)
            {
                source.Inventory.Use(array);
                Role role = times.Contains(path) ? Role.Time : Role.Unused;
                Channel[] found = maker.Fit(path, array, role, ArrayChannels.NotShared, count);
                source.Require(found.Length > 0, $"has no value for each of the {count} samples", path);
                foreach (Channel channel in found)
                {
                    yield return channel with { Path = path };
                }
            }
        }
    }

    /// <summary>What a measured gripper was told, for a task to carry in its place.</summary>
    private IEnumerable<Channel> Commands(List<Channel> channels)
    {
        bool hasGripper = channels.Any(channel => Grippers.IsNamed(channel.TaskName ?? channel.Name));
        if (!hasGripper || !(source.Options.KeepsPose || source.Options.MayServeTask))
        {
            return [];
        }

        Channel[] Read(string path, NumericArray array)
        {
            Channel[] found = maker.Fit(path, array, Role.Unused, ArrayChannels.NotShared, count);
            return [.. found.Select(channel => channel with { Reason = "named like a command" })];
        }

        if (channels.Any(channel => channel.TaskName is not null)
            && matrix.Scopes[^1].Find("action")?.Value is NumericArray all)
        {
            return Read("action", all).Select((channel, axis) => (channel, Name: AlohaGripper(axis)))
                .Where(part => part.Name is not null)
                .Select(part => part.channel with { Name = $"action.{part.Name}" });
        }

        var unread = GripperCommands().Where(command => !source.Inventory.IsUsed(command.Values)).ToList();
        unread.ForEach(command => source.Inventory.Use(command.Values));
        return unread.SelectMany(command => Read(command.Path, command.Values));
    }

    /// <summary>The arrays in the groups around a matrix whose paths name a gripper's command.</summary>
    private IEnumerable<(string Path, NumericArray Values)> GripperCommands()
    {
        IEnumerable<(string Path, StoredValue Value)> Within(Field field) => field.Value is ValueScope group
            ? group.Fields.Select(member => ($"{field.Name}/{member.Name}", member.Value))
            : [(field.Name, field.Value)];
        return matrix.Scopes.SelectMany(scope => scope.Fields)
            .Where(field => Vocabulary.IsCommand(new(field.Name))).SelectMany(Within)
            .Where(entry => entry.Value is NumericArray && Grippers.IsNamed(entry.Path))
            .Select(entry => (entry.Path, (NumericArray)entry.Value));
    }
}
