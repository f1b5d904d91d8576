using System.Text.Json;

namespace StableGp.IO;

/// <summary>Reads a model file, and refuses one whose parts do not fit together.</summary>
internal static class ModelReader
{
    private const string OtherSteps = "their steps are not the pairs of the model";

    public static StableModel Read(ReadOnlyMemory<byte> bytes, string name, OwnParts? own = null)
    {
        // An editor may have added a byte-order mark.
        bytes = bytes.Span.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes;
        if (bytes.Span.TrimStart(" \t\r\n"u8) is not [(byte)'{', ..] || !System.Text.Unicode.Utf8.IsValid(bytes.Span))
        {
            throw new InputException(name, "not a model file, which is JSON in UTF-8; `stablegp fit` makes one");
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(bytes, new() { AllowDuplicateProperties = false });
            return Model(new(document.RootElement, name, ""), own ?? OwnParts.None);
        }
        catch (JsonException) when (RepeatedKey(bytes.Span) is var (key, line))
        {
            throw new InputException($"{name}, line {line}", $"the key {Wording.Quote(key)} is repeated");
        }
        catch (JsonException error)
        {
            string place = error.LineNumber is long line
                ? $"{name}, line {line + 1}, column {error.BytePositionInLine + 1}"
                : name;
            throw new InputException(
                place, "the model file is cut short or is not valid JSON (which has no NaN or Infinity)");
        }
        catch (InvalidOperationException error) when (error.Source == "System.Text.Json.Rethrowable")
        {
            throw new InputException(name, "the model file holds text that is not valid Unicode");
        }
    }

    private static StableModel Model(JsonField root, OwnParts own)
    {
        root["format"].OneOf(format => format, ModelWriter.Format);
        double version = root["version"].AtLeast(1);
        if (version is not (1 or 2 or ModelWriter.Version))
        {
            throw root.Refuse(FormattableString.Invariant($"the model file has version {version}")
                + $", but this release reads up to {ModelWriter.Version}; upgrade StableGp");
        }

        Smoothed smoothed =
            root["smoothed"].OneOf(ModelWriter.Name, Smoothed.Nothing, Smoothed.Demonstrations, Smoothed.Pairs);
        TrainingSet data = Data(root) with { IsSmoothed = smoothed == Smoothed.Demonstrations };
        data = data with { System = SystemFormat.Read(root, data.Space) };
        FlowMean? flow = data.System is null ? null : FlowMean.Of(data);
        return ChartFormat.ReadPlacement(root, new(
            data,
            NominalFormat.Read(root["dynamics"], data.Points, own, flow),
            LyapunovFormat.Read(root["lyapunov"], data.Points, own),
            ReadMargin(root["margin"]),
            smoothed));
    }

    /// <summary>
    /// The first key that an object has twice, with its line. An error in the syntax ends the search.
    /// </summary>
    private static (string Key, int Line)? RepeatedKey(ReadOnlySpan<byte> bytes)
    {
        Utf8JsonReader reader = new(bytes);
        Stack<HashSet<string>> objects = [];
        try
        {
            while (reader.Read())
            {
                switch (reader.TokenType)
                {
                    case JsonTokenType.StartObject:
                        objects.Push([]);
                        break;
                    case JsonTokenType.EndObject:
                        objects.Pop();
                        break;
                    case JsonTokenType.PropertyName when reader.GetString() is { } key && !objects.Peek().Add(key):
                        return (key, 1 + bytes[..(int)reader.TokenStartIndex].Count((byte)'\n'));
                }
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The parser's own message names that place.
        }

        return null;
    }

    private static Margin ReadMargin(JsonField field) => (field["kind"].Text(), field["rate"].Positive()) switch
    {
        ("logarithmic", var rate) => Margin.Logarithmic(rate),
        ("proportional", <= Margin.GreatestProportion and var rate) => Margin.Proportional(rate),
        _ => throw field.Refuse("expected logarithmic, or proportional with a rate of at most 0.9"),
    };

    private static TrainingSet Data(JsonField root)
    {
        ValueList<string> columns = new(root["columns"].Items().Select(column => column.Text()));
        Check(root["columns"], DataChecks.CheckDimension(columns.Count));
        Space space = ChartFormat.ReadSpace(root, columns.Count);
        int size = space.FullDimension;
        Chart chart = new(space, new(root["goal"].Vector(size), root["scale"].PositiveVector(size)));
        if (space.Fault(chart.Goal.Span) is { } fault)
        {
            throw root["goal"].Refuse(fault);
        }

        PairSet pairs = Pairs(root["pairs"], size);
        ValueList<StateList> paths = new(root["demonstrations"].Items().Select(path => Path(path, space)));
        if (paths.Count == 0)
        {
            throw root["demonstrations"].Refuse(OtherSteps);
        }

        TrainingSet data = new(paths, chart, pairs, root["diagonal"].Positive())
        {
            Signals = ChartFormat.ReadCarried(root, paths),
            Columns = columns,
            TimeStep = root["timeStep"].Positive(),
            NoteMessages = Message.FromTexts(root["notes"].Items().Select(note => note.Text())),
        };
        return Agree(data) ? data : throw root["demonstrations"].Refuse(OtherSteps);
    }

    private static StateList Path(JsonField field, Space space)
    {
        int size = space.FullDimension;
        StateList path = space.HasProgress ? ChartFormat.ByProgress(field, size) : field.Rows(size);
        if (path.Count < 2 || path.Any(state => space.Fault(state.Span) is not null))
        {
            throw field.Refuse("expected at least 2 states, with unit quaternions if there are any");
        }

        return path;
    }

    private static PairSet Pairs(JsonField field, int dimension)
    {
        Check(field, DataChecks.CheckPairCount(field["inputs"].Items().Count()));
        StateList inputs = field["inputs"].Rows(dimension), outputs = field["outputs"].Rows(dimension, inputs.Count);
        Outcome<PairSet> distinct = PairSet.From(inputs.Zip(outputs));
        Check(field, distinct.IsSuccess ? DataChecks.CheckExtent(distinct.Value.Extent) : distinct.Problem);

        // The weights go with the order in the file.
        return distinct.Value.Count == inputs.Count ? new(inputs, outputs) : throw field.Refuse("a pair is repeated");
    }

    /// <summary>
    /// Whether the demonstrations' steps are the pairs: exactly, or to round-off if the goal was moved.
    /// </summary>
    private static bool Agree(TrainingSet data)
    {
        PairSet pairs = data.Points.WithEquilibrium();
        (State goal, State scale) = data.Chart.Axes;
        double tolerance = (1e-12 * pairs.Extent) + (1e-15 * goal.Zip(scale, (x, unit) => Math.Abs(x) / unit).Sum());
        int[] order = [.. Enumerable.Range(0, pairs.Count)];
        double[] norms = [.. pairs.Inputs.Select(input => input.Norm)];
        Array.Sort(norms, order);
        HashSet<int> unused = [.. Enumerable.Range(0, data.PairCount)];
        foreach (Pair step in data.Pairs())
        {
            (State from, State to) = (data.Chart.ToModel(step.From), data.Chart.ToModel(step.To));
            bool Matches(int m) => Vec.Distance(pairs.Inputs.Row(m), from.Span) <= tolerance
                && Vec.Distance(pairs.Outputs.Row(m), to.Span) <= tolerance;
            int found = Array.BinarySearch(norms, from.Norm - (2 * tolerance)), first = found < 0 ? ~found : found;
            int[] matches = [.. Enumerable.Range(first, norms.Length - first)
                .TakeWhile(i => norms[i] <= from.Norm + (2 * tolerance)).Select(i => order[i]).Where(Matches)];
            if (matches.Length == 0)
            {
                return false;
            }

            unused.ExceptWith(matches);
        }

        return unused.Count == 0;
    }

    private static void Check(JsonField field, Problem? problem)
    {
        if (problem is not null)
        {
            throw field.Refuse(problem.Line);
        }
    }
}
