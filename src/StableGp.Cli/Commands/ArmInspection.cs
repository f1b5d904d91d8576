using System.CommandLine;
using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What inspect says of a URDF: the chain, each limit with its source, and the possible tips.</summary>
internal static class ArmInspection
{
    /// <summary>False if the input is no URDF. Options that are for the other kind of input are refused.</summary>
    public static bool TryRun(ParseResult parsed, string[] paths, ArmFlags flags, Option<bool> json)
    {
        bool isUrdf = Path.GetExtension(paths[0]).ToLowerInvariant() is ".urdf" or ".xacro";
        string? flag = InputKind.Given(parsed).Select(given => given.Option)
            .FirstOrDefault(option => option != json && flags.All.Contains(option) != isUrdf)?.Name;
        if (((isUrdf ? paths.ElementAtOrDefault(1) : null) ?? flag) is { } stray)
        {
            throw new UsageException($"{stray} does not apply to {paths[0]}, which is {(isUrdf ? "a" : "no")} URDF");
        }

        if (isUrdf)
        {
            Run(parsed, flags.Describe(parsed, paths[0]), flags, json);
        }

        return isUrdf;
    }

    private static void Run(ParseResult parsed, Urdf urdf, ArmFlags flags, Option<bool> json)
    {
        // With several ends and no tip, it shows as much of the chain as they share.
        bool needsTip = flags.Tip(parsed) is null && urdf.NeedsTip;
        string? tip = needsTip ? urdf.Trunk() : flags.Tip(parsed);
        Arm? arm = needsTip && tip is null ? null : flags.Lowered(parsed, urdf.ArmTo(tip).OrExit());
        AngleUnit unit = flags.Unit(parsed);
        if (parsed.GetValue(json))
        {
            Output.Json(writer => WriteJson(writer, urdf, arm, unit, needsTip));
        }
        else
        {
            Output.Text(null, (arm is null ? "" : Chain(arm, unit)) + Tips(urdf));
        }

        if (needsTip)
        {
            Notices.Say("the arm has several ends, so a run needs --tip with the link that is its hand");
        }
    }

    private static string KindOf(Joint joint) => joint.Kind.ToString().ToLowerInvariant();

    /// <summary>Each limit has the number of its source, and the sources are listed below the table.</summary>
    private static string Chain(Arm arm, AngleUnit unit)
    {
        List<string> sources = [.. arm.Joints.SelectMany(joint => joint.Limits(unit))
            .Select(limit => limit.Source).Where(source => source != "").Distinct()];
        string Cell(ReportedLimit limit) =>
            limit.Source == "" ? "none" : $"{limit.Value:G6} [{sources.IndexOf(limit.Source) + 1}]";
        string[] Row(Joint joint) =>
            [Wording.OneLine(joint.Name), KindOf(joint), joint.UnitName(unit), .. joint.Limits(unit).Select(Cell)];
        string[] header = ["joint", "type", "unit", .. arm.Joints[0].Limits(unit).Select(limit => limit.Name)];
        return Wording.OneLine($"{Wording.Count(arm.Joints.Count, "joint")} from {arm.Root} to {arm.Tip}")
            + $"\n\n{TextTable.Format([header, .. arm.Joints.Select(Row)], "lllr")}\n"
            + string.Concat(sources.Select((source, i) => $"[{i + 1}] {Wording.OneLine(source)}\n"))
            + (sources.Count > 0 ? "\n" : "");
    }

    private static string Tips(Urdf urdf)
    {
        static string[] Row(PossibleTip tip) => [Wording.OneLine(tip.Link), $"{tip.Joints}"];
        return TextTable.Format([["possible tip", "joints"], .. urdf.Tips.Select(Row)], "lr");
    }

    private static void WriteJson(Utf8JsonWriter json, Urdf urdf, Arm? arm, AngleUnit unit, bool needsTip)
    {
        json.WriteString("root", arm?.Root);
        json.WriteString("tip", needsTip ? null : arm?.Tip);
        json.List("joints", arm?.Joints ?? new([]), joint => json.Section(() =>
        {
            json.WriteString("name", joint.Name);
            json.WriteString("type", KindOf(joint));
            json.WriteString("unit", joint.UnitName(unit));
            foreach (ReportedLimit limit in joint.Limits(unit).Where(limit => limit.Source != ""))
            {
                json.Section(limit.Name, () =>
                {
                    json.WriteNumber("value", limit.Value);
                    json.WriteString("source", limit.Source);
                });
            }
        }));
        json.List("possibleTips", urdf.Tips, tip => json.WriteStringValue(tip.Link));
    }
}
