using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace StableGp.IO;

/// <summary>
/// A scalar or a mapping of a YAML file; a list is an empty node. It is built from the parser's events, so that the
/// depth is bounded, an alias is never copied, and no tag makes an object.
/// </summary>
/// <param name="Line">Where it begins.</param>
/// <param name="Text">A scalar's value; otherwise null.</param>
/// <param name="Tag">Such as !degrees; empty for none.</param>
/// <param name="Entries">A mapping's keys and values.</param>
internal sealed record YamlNode(long Line, string? Text, string Tag, IReadOnlyDictionary<string, YamlNode> Entries)
{
    /// <summary>A merge copies entries, so their number is bounded too.</summary>
    private const int MostEntries = 2_000;

    public YamlNode? this[string key] => Entries.GetValueOrDefault(key);

    /// <summary>The first document of a file.</summary>
    public static YamlNode Read(byte[] bytes, string name)
    {
        using StreamReader text = new(new MemoryStream(bytes), Encoding.UTF8);
        try
        {
            Parser parser = new(text);
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _)
                ? new Builder(parser, name).Next(depth: 0)
                : throw new InputException(name, "is empty");
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            string place = error is YamlException { Start.Line: var line } ? $"{name}, line {line}" : name;
            throw new InputException(place, $"is not well-formed YAML: {error.Message}");
        }
    }

    private sealed class Builder(Parser parser, string name)
    {
        private readonly Dictionary<AnchorName, YamlNode> anchors = [];
        private int merged;

        public YamlNode Next(int depth)
        {
            if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
            {
                return anchors.GetValueOrDefault(alias.Value)
                    ?? throw Refuse(alias.Start.Line, $"the alias *{alias.Value} has no anchor before it");
            }

            NodeEvent start = parser.Consume<NodeEvent>();
            if (depth > Limits.Nesting)
            {
                throw Refuse(start.Start.Line, $"is nested deeper than the limit of {Limits.Nesting}");
            }

            Dictionary<string, YamlNode> entries = start is MappingStart ? Entries(depth + 1) : [];
            while (start is SequenceStart && !parser.TryConsume<SequenceEnd>(out _))
            {
                Next(depth + 1);
            }

            string tag = start.Tag.IsEmpty ? "" : start.Tag.Value;
            YamlNode node = new(start.Start.Line, (start as Scalar)?.Value, tag, entries);
            if (!start.Anchor.IsEmpty)
            {
                anchors[start.Anchor] = node;
            }

            return node;
        }

        private Dictionary<string, YamlNode> Entries(int depth)
        {
            Dictionary<string, YamlNode> entries = [];
            while (!parser.TryConsume<MappingEnd>(out _))
            {
                YamlNode key = Next(depth);
                if (!entries.TryAdd(key.Text ?? "", Next(depth)))
                {
                    throw Refuse(key.Line, $"the key '{key.Text}' is given twice; keep one");
                }
            }

            if (entries.Remove("<<", out YamlNode? defaults))
            {
                merged += defaults.Entries.Count;
                if (defaults.Entries.Count == 0 || merged > MostEntries)
                {
                    throw Refuse(defaults.Line, $"<< must merge one mapping, and a file at most {MostEntries} keys");
                }

                foreach ((string key, YamlNode value) in defaults.Entries)
                {
                    entries.TryAdd(key, value);
                }
            }

            return entries;
        }

        private InputException Refuse(long line, string cause) => new($"{name}, line {line}", cause);
    }
}
