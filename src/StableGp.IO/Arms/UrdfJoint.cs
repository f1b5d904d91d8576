using System.Globalization;
using System.Xml;

namespace StableGp.IO;

/// <summary>A joint as a URDF words it. It is checked only when a chain needs it.</summary>
internal sealed class UrdfJoint(string file, int line)
{
    public const string Expand = "expand it first, with: xacro FILE.xacro > FILE.urdf";

    /// <summary>In metres or radians. Nothing real comes near it, and nothing within it overflows.</summary>
    public const double Largest = 1e6;

    private const string FromUrdf = "URDF", FromSafetyController = "safety_controller";

    private static readonly string[] Kinematic =
        ["joint", "parent", "child", "origin", "axis", "limit", FromSafetyController];

    /// <summary>
    /// The attributes of the joint's element and of its children, by element. The first of each counts.
    /// </summary>
    private readonly Dictionary<string, Dictionary<string, string>> elements = [];

    public string Name => Text("joint", "name") ?? "";

    public string Type => Text("joint", "type") ?? "";

    public string Parent => Text("parent", "link") ?? throw Refuse(Lacks("parent link"));

    public string Child => Text("child", "link") ?? throw Refuse(Lacks("child link"));

    public bool IsFixed => Type == "fixed";

    public bool IsMimic => elements.ContainsKey("mimic");

    public bool IsSupported => IsFixed || (Type is "revolute" or "continuous" or "prismatic" && !IsMimic);

    /// <summary>The first piece of xacro in what a chain needs of it, or null.</summary>
    private string? Xacro => elements.Keys.Where(IsXacro).Select(name => $"<{name}>")
        .Concat(elements.IntersectBy(Kinematic, element => element.Key)
            .SelectMany(element => element.Value.Where(attribute => attribute.Key != "effort"))
            .Select(attribute => attribute.Value)
            .Where(HasSubstitution))
        .FirstOrDefault();

    public static bool IsXacro(string element) => element.StartsWith("xacro:", StringComparison.Ordinal);

    /// <summary>Takes in the element at which a reader stands.</summary>
    public void Add(XmlReader xml)
    {
        Dictionary<string, string> attributes = [];
        elements.TryAdd(xml.Name, attributes);
        while (xml.MoveToNextAttribute())
        {
            attributes[xml.Name] = xml.Value;
        }

        xml.MoveToElement();
    }

    /// <summary>Its frame in its parent link's.</summary>
    public Transform Origin()
    {
        if (Xacro is { } xacro)
        {
            throw Refuse($"it has unexpanded xacro, {xacro}; {Expand}");
        }

        Vec3 position = Vector("origin", "xyz") ?? default, angles = Vector("origin", "rpy") ?? default;
        if (Numbers("origin", "quat_xyzw", 4) is not [var x, var y, var z, var w])
        {
            return new(position, Quat.FromRollPitchYaw(angles.X, angles.Y, angles.Z));
        }

        return Text("origin", "rpy") is not null ? throw Refuse("its origin has both rpy and quat_xyzw; keep one")
            : Vec.Norm([x, y, z, w]) < 1e-9 ? throw Refuse("its origin's quat_xyzw is zero")
            : new(position, new Quat(w, new(x, y, z)).Normalized());
    }

    /// <summary>
    /// The moving joint with the URDF's limits, at an origin that includes the fixed joints before it.
    /// </summary>
    public Joint ToJoint(Transform origin)
    {
        if (!IsSupported)
        {
            string kind = IsMimic ? $"it mimics {Text("mimic", "joint")}" : $"its type is '{Type}'";
            throw Refuse(Message.Of($"{kind}, but a chain takes only revolute, continuous, prismatic and fixed joints "
                + $"that move on their own; give a {Option.Tip} before it, or make it fixed"));
        }

        Vec3 axis = Vector("axis", "xyz") ?? new(1, 0, 0);
        if (axis.Norm < 1e-9)
        {
            throw Refuse("its axis is zero; give the direction about or along which it moves");
        }

        Joint joint = new(Name, Enum.Parse<JointKind>(Type, ignoreCase: true), origin, 1 / axis.Norm * axis)
        {
            Speed = Rate("velocity"),
            Acceleration = Rate(Text("limit", "acceleration") is null ? "drake:acceleration" : "acceleration"),
            Jerk = Rate("jerk"),
        };
        return joint.Kind == JointKind.Continuous ? joint : WithRange(joint);
    }

    public InputException Refuse(Message cause) => new($"{file}, line {line}", Message.Of($"joint {Name}: {cause}"));

    private static bool HasSubstitution(string value) =>
        value.Contains("${", StringComparison.Ordinal) || value.Contains("$(", StringComparison.Ordinal);

    private string Lacks(string part) =>
        Xacro is { } xacro ? $"it has unexpanded xacro, {xacro}; {Expand}" : $"it has no {part}";

    /// <summary>
    /// An end that the limit does not give is 0. Soft limits narrow the range, unless they span nothing.
    /// </summary>
    private Joint WithRange(Joint joint)
    {
        JointLimit lower = new(Number("limit", "lower") ?? 0, FromUrdf);
        JointLimit upper = new(Number("limit", "upper") ?? 0, FromUrdf);
        double softLower = Number(FromSafetyController, "soft_lower_limit") ?? lower.Value;
        double softUpper = Number(FromSafetyController, "soft_upper_limit") ?? upper.Value;
        bool isSoft = softLower != softUpper;
        return joint with
        {
            LowerEnd = isSoft && softLower > lower.Value ? new(softLower, FromSafetyController) : lower,
            UpperEnd = isSoft && softUpper < upper.Value ? new(softUpper, FromSafetyController) : upper,
        };
    }

    /// <summary>Exporters write 0 where they know no limit.</summary>
    private JointLimit Rate(string attribute) => Number("limit", attribute) switch
    {
        null or 0 or > 1e30 => JointLimit.None,
        double value when JointLimit.IsRate(value) => new(value, FromUrdf),
        _ => throw Refuse($"its {attribute} limit is {Text("limit", attribute)}; give a number above 0, or 0 for none"),
    };

    private string? Text(string element, string attribute) =>
        elements.GetValueOrDefault(element)?.GetValueOrDefault(attribute);

    private double? Number(string element, string attribute) => Numbers(element, attribute, 1, double.MaxValue)?[0];

    private Vec3? Vector(string element, string attribute) =>
        Numbers(element, attribute, 3) is [var x, var y, var z] ? new(x, y, z) : null;

    private double[]? Numbers(string element, string attribute, int count, double largest = Largest)
    {
        if (Text(element, attribute) is not { } text)
        {
            return null;
        }

        double[] numbers = [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) ? x : double.NaN)];
        return numbers.Length == count && numbers.All(x => Math.Abs(x) <= largest)
            ? numbers
            : throw Refuse($"the {attribute} of its {element} is '{text}', but needs {Wording.Count(count, "number")} "
                + "of an ordinary size");
    }
}
