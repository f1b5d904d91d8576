using System.Xml;

namespace StableGp.IO;

/// <summary>
/// Finds the links and joints of a URDF: the root element's own children. It keeps their attributes as text, since a
/// fault away from the chain is no reason to refuse a file.
/// </summary>
internal static class UrdfReader
{
    private const int MostJoints = 2_000;

    public static Urdf Read(byte[] bytes, string name)
    {
        // Without namespaces, a prefix that is not declared, such as xacro: or drake:, is part of a name.
        using XmlTextReader xml = new(new MemoryStream(bytes))
        {
            Namespaces = false,
            DtdProcessing = DtdProcessing.Ignore,
            EntityHandling = EntityHandling.ExpandEntities,
            XmlResolver = null,
        };
        try
        {
            return Read(xml, name);
        }
        catch (Exception error) when (error is XmlException or ArgumentException)
        {
            throw new InputException(name, $"is no URDF, since it is not well-formed XML: {error.Message}");
        }
    }

    private static Urdf Read(XmlTextReader xml, string name)
    {
        if (xml.MoveToContent() != XmlNodeType.Element || xml.Name != "robot")
        {
            throw new InputException(name, $"is no URDF: its root element is <{xml.Name}>, and not <robot>");
        }

        List<string> links = [];
        List<UrdfJoint> joints = [];
        UrdfJoint? open = null;
        string? xacro = null;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, Depth: 1 })
            {
                open = xml.Name == "joint" ? new(name, xml.LineNumber) : null;
                if (open is not null)
                {
                    joints.Add(open);
                }
                else if (xml.Name == "link" && xml.GetAttribute("name") is { } link)
                {
                    links.Add(link);
                }
                else if (UrdfJoint.IsXacro(xml.Name))
                {
                    xacro ??= $"<{xml.Name}> in line {xml.LineNumber}";
                }
            }

            if (xml is { NodeType: XmlNodeType.Element, Depth: 1 or 2 })
            {
                open?.Add(xml);
            }

            if (joints.Count > MostJoints)
            {
                throw new InputException(name, $"holds more than the limit of {MostJoints} joints");
            }
        }

        return new(name, links, joints, xacro);
    }
}
