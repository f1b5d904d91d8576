using System.Globalization;

namespace StableGp.IO;

/// <summary>
/// Reads a <c>joint_limits.yaml</c>. MoveIt and UR list the joints under <c>joint_limits</c>, and ros2_control wraps
/// that in <c>ros__parameters</c>. Franka lists them at the top, each with a <c>limit</c> as in a URDF.
/// </summary>
internal sealed class JointLimitsReader(string file)
{
    private const string Section = "joint_limits", Parameters = "ros__parameters";

    /// <summary>By a joint's name in the URDF, what the file changes in it.</summary>
    public static Dictionary<string, Func<Joint, Joint>> Read(byte[] bytes, string file, Urdf urdf)
    {
        (YamlNode root, JointLimitsReader reader) = (YamlNode.Read(bytes, file), new(file));
        string[] names = [.. urdf.Joints.Select(joint => joint.Name)];
        (string Name, YamlNode Node, Func<Joint, Joint> Change)[] entries = FindSection(root) is { } section
            ? [.. section.Entries.Select(entry => (entry.Key, entry.Value, reader.MoveIts(entry.Value)))]
            : [.. root.Entries.Where(entry => entry.Value["limit"] is not null).Select(entry =>
                (Prefixed(entry.Key, names) ?? entry.Key, entry.Value, reader.Frankas(entry.Value["limit"]!)))];
        if (entries.Length == 0)
        {
            throw new InputException(
                file, $"lists no joints; it needs '{Section}:', and below that each joint's name with its limits");
        }

        Dictionary<string, Func<Joint, Joint>> changes = [];
        foreach ((string name, YamlNode node, Func<Joint, Joint> change) in entries)
        {
            changes[name] = names.Contains(name) ? change : throw reader.Refuse(node, Unknown(name, urdf, names));
        }

        return changes;
    }

    /// <summary>At the top, or among a node's parameters, perhaps within a namespace.</summary>
    private static YamlNode? FindSection(YamlNode root)
    {
        static IEnumerable<YamlNode> Below(IEnumerable<YamlNode> nodes) =>
            nodes.SelectMany(node => node.Entries.Values).Distinct<YamlNode>(ReferenceEqualityComparer.Instance);
        YamlNode[] nodes = [root, .. Below([root]), .. Below(Below([root]))];
        return nodes.Select(node => node[Parameters]?[Section]).Append(root[Section])
            .FirstOrDefault(section => section is not null);
    }

    /// <summary>The one joint whose name is this one behind a prefix, which xacro adds for each arm; or null.</summary>
    private static string? Prefixed(string name, string[] names)
    {
        string[] longer = [.. names.Where(one => one.EndsWith($"_{name}", StringComparison.Ordinal))];
        return longer is [var only] && !names.Contains(name) ? only : null;
    }

    private static string Unknown(string name, Urdf urdf, string[] names)
    {
        IEnumerable<string> moving = urdf.Joints.Where(joint => !joint.IsFixed).Select(joint => joint.Name);
        return $"{urdf.Name} has no joint '{name}'; " + (Prefixed(name, names) is { } likely
            ? $"if {likely} is meant, give the joints in this file the prefix {likely[..^name.Length]}"
            : $"take it out of this file, or call it one of {string.Join(", ", moving.Take(State.MaxDimension))}");
    }

    /// <summary>A limit whose flag is false says nothing, so the URDF's stays.</summary>
    private Func<Joint, Joint> MoveIts(YamlNode joint)
    {
        if (joint.Text is not (null or ""))
        {
            throw Refuse(joint, $"a joint needs keys such as max_velocity, but has '{joint.Text}'");
        }

        YamlNode? Given(string quantity, string end = "max")
        {
            string flag = $"has_{quantity}_limits", key = $"{end}_{quantity}";
            return IsTrue(joint[flag]) switch
            {
                false => null,
                true when quantity != "position" && joint[key] is null => throw Refuse(joint, $"{flag} needs {key}"),
                _ => joint[key],
            };
        }

        return Change(
            Given("position", "min"), Given("position"), Given("velocity"), Given("acceleration"), Given("jerk"));
    }

    private Func<Joint, Joint> Frankas(YamlNode limit) =>
        Change(limit["lower"], limit["upper"], limit["velocity"], limit["acceleration"], limit["jerk"]);

    private Func<Joint, Joint> Change(
        YamlNode? lower, YamlNode? upper, YamlNode? speed, YamlNode? acceleration, YamlNode? jerk)
    {
        (JointLimit? low, JointLimit? high) = (Limit(lower), Limit(upper));
        (JointLimit? first, JointLimit? second, JointLimit? third) = (Rate(speed), Rate(acceleration), Rate(jerk));
        return joint => joint with
        {
            LowerEnd = low ?? joint.LowerEnd,
            UpperEnd = high ?? joint.UpperEnd,
            Speed = first ?? joint.Speed,
            Acceleration = second ?? joint.Acceleration,
            Jerk = third ?? joint.Jerk,
        };
    }

    private JointLimit? Rate(YamlNode? node) => Limit(node) is { } limit && !JointLimit.IsRate(limit.Value)
        ? throw Refuse(node!, $"a limit of {node!.Text} lets nothing move; give one above 0, or set its flag to false")
        : Limit(node);

    private JointLimit? Limit(YamlNode? node)
    {
        if (node is null)
        {
            return null;
        }

        bool isNumber = double.TryParse(node.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
        {
            throw Refuse(node, $"expected a finite number, but got '{node.Text}'");
        }

        return node.Tag switch
        {
            "" or "!radians" or "tag:yaml.org,2002:float" => new(value, Path.GetFileName(file)),
            "!degrees" => new(double.DegreesToRadians(value), Path.GetFileName(file)),
            _ => throw Refuse(node, $"the tag {node.Tag} is unknown; give radians or metres, or !degrees"),
        };
    }

    private bool? IsTrue(YamlNode? flag) => flag is null ? null : flag.Text?.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => throw Refuse(flag, $"expected true or false, but got '{flag.Text}'"),
    };

    private InputException Refuse(YamlNode node, string cause) => new($"{file}, line {node.Line}", cause);
}
