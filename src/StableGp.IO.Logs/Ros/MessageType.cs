using System.Globalization;

namespace StableGp.IO.Logs;

/// <summary>A field of a message.</summary>
/// <param name="Name">As in the definition.</param>
/// <param name="Type">Its type, or that of its elements.</param>
/// <param name="Length">Null for a single value, <see cref="Counted"/>, or the length of a fixed array.</param>
internal sealed record MessageField(string Name, MessageType Type, int? Length)
{
    /// <summary>Each message tells the array's length.</summary>
    public const int Counted = -1;
}

/// <summary>A ROS type: a number, a string, or a message of fields.</summary>
internal sealed class MessageType
{
    private MessageType(string name, MessageField[] fields, char kind = 'm', int size = 0) =>
        (Name, Fields, Kind, Size) = (name, fields, kind, size);

    /// <summary>Without the middle part that ROS 2 adds: geometry_msgs/Pose.</summary>
    public string Name { get; }

    public MessageField[] Fields { get; }

    /// <summary>f, i and u for numbers as in NumPy; s for a string, t for a time and m for a message.</summary>
    public char Kind { get; }

    /// <summary>The bytes of a number.</summary>
    public int Size { get; }

    /// <summary>Parses a topic's definition. An unusable one throws <see cref="NotSupportedException"/>.</summary>
    public static MessageType Of(Topic topic) => topic.Encoding is "ros1" or "cdr"
        ? new Parser(topic).Resolve(Shorten(topic.Type), depth: 0)
        : throw new NotSupportedException(
            $"its messages are {Wording.Quote(topic.Encoding)}, not ROS 1 or CDR; export them as CSV");

    private static string Shorten(string type) => type.Replace("/msg/", "/", StringComparison.Ordinal);

    private sealed class Parser
    {
        private readonly Dictionary<string, List<string>> texts = [];
        private readonly Dictionary<string, MessageType> resolved = [];
        private readonly bool isRos1;

        // The topic's own type comes first. Each further one follows a row of = and "MSG: its name".
        public Parser(Topic topic)
        {
            isRos1 = topic.Encoding == "ros1";
            List<string> lines = [];
            if (topic.Definition.Length > 0 || isRos1)
            {
                texts[Shorten(topic.Type)] = lines;
            }

            foreach (string raw in topic.Definition.Split('\n'))
            {
                string line = raw.Split('#')[0].Trim();
                if (line.StartsWith("MSG:", StringComparison.Ordinal))
                {
                    texts.TryAdd(Shorten(line[4..].Trim()), lines = []);
                }
                else if (line.Length > 0 && line[0] != '=')
                {
                    lines.Add(line);
                }
            }
        }

        public MessageType Resolve(string name, int depth)
        {
            if (resolved.TryGetValue(name, out MessageType? known))
            {
                return known;
            }

            if (depth > Limits.Nesting)
            {
                throw new NotSupportedException($"its type is nested deeper than the limit of {Limits.Nesting}");
            }

            IEnumerable<string> lines = texts.GetValueOrDefault(name) ?? (isRos1 ? null : StandardMessages.Find(name))
                ?? throw new NotSupportedException(
                    $"the file has no .msg definition of {Wording.Quote(name)}; "
                    + "rewrite it as MCAP with ros2 bag convert where that type is installed");
            string package = name.Split('/')[0];
            return resolved[name] =
                new(name, [.. lines.Select(line => Field(line, package, depth)).OfType<MessageField>()]);
        }

        // "TYPE[LENGTH] NAME", perhaps with a default value. Null for a constant: "TYPE NAME=VALUE".
        private MessageField? Field(string line, string package, int depth)
        {
            string[] words = line.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries);
            if (words is [_, var named, ..] && (named.Contains('=') || words is [_, _, ['=', ..]]))
            {
                return null;
            }

            string[] parts = words[0].Split('[');
            int? length = parts switch
            {
                _ when words.Length < 2 => throw Unreadable(line),
                [_] => null,
                [_, "]" or ['<', '=', ..]] => MessageField.Counted,
                [_, [.. var digits, ']']] when int.TryParse(digits, NumberStyles.None, null, out int count) => count,
                _ => throw Unreadable(line),
            };
            string type = Shorten(parts[0].Split('<')[0]);
            type = type == "Header" ? "std_msgs/Header" : type;
            string fullName = type.Contains('/') ? type : $"{package}/{type}";
            return new(words[1], BuiltIn(type) ?? Resolve(fullName, depth + 1), length);
        }

        private MessageType? BuiltIn(string type) => type switch
        {
            "byte" => new(type, [], isRos1 ? 'i' : 'u', 1),
            "bool" or "char" => new(type, [], 'u', 1),
            "int8" or "int16" or "int32" or "int64"
                or "uint8" or "uint16" or "uint32" or "uint64" or "float32" or "float64" =>
                new(type, [], type[0], type[^1] switch { '8' => 1, '6' => 2, '2' => 4, _ => 8 }),
            "string" => new(type, [], 's'),
            "time" or "builtin_interfaces/Time" => new("time", [], 't'),
            "duration" or "builtin_interfaces/Duration" => new("duration", [], 't'),
            "wstring" => throw new NotSupportedException(
                "its type has a wstring, which each middleware writes differently; export the topic as CSV"),
            _ => null,
        };

        private static NotSupportedException Unreadable(string line) =>
            new($"its definition has the unreadable line {Wording.Quote(line)}");
    }
}
