using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What inspect says of the key poses of a model or a recording.</summary>
internal static class KeyPoseListing
{
    /// <summary>The table with the lines that explain it, or nothing if there are no key poses.</summary>
    public static string Table(TrainingSet data)
    {
        bool turns = data.Positions.Count < data.Dimension;
        string[] Row(int demo, KeyPose key) =>
        [
            $"{key.Number}", $"{demo + 1}", $"{key.Progress:F3}",
            $"{Wording.OneLine(key.Column)} {key.Before:g4} to {key.After:g4}", TextTable.Brief(key.Pose),
            (key.Name == "" ? "-" : key.Name) + (key.IsReference && turns ? " *" : ""),
            key.Reason,
        ];
        string[][] rows = [.. All(data).Select(entry => Row(entry.Demonstration, entry.Key))];
        if (rows.Length == 0)
        {
            return "";
        }

        string[] header = ["key pose", "demonstration", "progress", "switch", "pose", "name", "reason"];
        string star = turns ? "* a position that --key gives takes this orientation, and :DEGREES turns from it\n" : "";
        IEnumerable<string> notes = data.KeyPoseNotesForTool()
            .Where(note => !note.StartsWith("warning: ", StringComparison.Ordinal))
            .Select(note => Wording.OneLine(note) + "\n");
        return $"\n{TextTable.Format([header, .. rows], "lllllll")}\n{star}{string.Concat(notes)}";
    }

    public static void Write(Utf8JsonWriter json, TrainingSet data)
    {
        json.List("keyPoses", All(data), entry => json.Section(() =>
        {
            json.WriteNumber("number", entry.Key.Number);
            json.WriteString("name", entry.Key.Name == "" ? null : entry.Key.Name);
            json.WriteString("reason", entry.Key.Reason);
            json.WriteBoolean("reference", entry.Key.IsReference);
            json.WriteNumber("demonstration", entry.Demonstration + 1);
            json.WriteNumber("progress", entry.Key.Progress);
            json.WriteString("column", entry.Key.Column);
            json.WriteNumber("before", entry.Key.Before);
            json.WriteNumber("after", entry.Key.After);
            json.Vector("pose", [.. entry.Key.Pose]);
        }));
        json.List("keyPoseNotes", data.KeyPoseNotesForTool(), json.WriteStringValue);
    }

    private static IEnumerable<(int Demonstration, KeyPose Key)> All(TrainingSet data) =>
        from entry in data.KeyPosesForTool().Index()
        from key in entry.Item
        orderby key.Number
        select (entry.Index, key);
}
