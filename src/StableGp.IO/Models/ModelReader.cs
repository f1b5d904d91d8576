using System.Text.Json;

namespace StableGp.IO;

/// <summary>Reads a model file, and refuses one whose parts do not fit together.</summary>
internal static class ModelReader
{
    public static StableModel Read(ReadOnlyMemory<byte> bytes, string name)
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
            return Model(new(document.RootElement, name, ""));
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

    private static StableModel Model(JsonField root)
    {
        root["format"].OneOf(format => format, ModelWriter.Format);
        if (root["version"].AtLeast(1) is not ModelWriter.Version and double version)
        {
            throw root.Refuse(FormattableString.Invariant($"the model file has version {version}")
                + $", but this release reads up to {ModelWriter.Version}; upgrade StableGp");
        }

        TrainingSet data = Data(root);
        return new(
            data,
            NominalFormat.Read(root["dynamics"], data.Points),
            LyapunovFormat.Read(root["lyapunov"], data.Points),
            ReadMargin(root["margin"]),
            root["smoothed"].OneOf(ModelWriter.Name, Smoothed.Nothing, Smoothed.Demonstrations, Smoothed.Pairs));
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
        int dimension = columns.Count;
        Check(root["columns"], Screening.CheckDimension(dimension));
        Chart chart = new(new ScaledAxes(root["goal"].Vector(dimension), root["scale"].PositiveVector(dimension)));
        PairSet pairs = Pairs(root["pairs"], dimension);
        ValueList<StateList> demonstrations = new(root["demonstrations"].Items().Select(path => path.Rows(dimension)));
        TrainingSet data = new(demonstrations, chart, pairs, root["diagonal"].Positive())
        {
            Columns = columns,
            TimeStep = root["timeStep"].Positive(),
            Notes = new(root["notes"].Items().Select(note => note.Text())),
        };
        return Agree(data) ? data : throw root["demonstrations"].Refuse("their steps are not the pairs of the model");
    }

    private static PairSet Pairs(JsonField field, int dimension)
    {
        Check(field, Screening.CheckPairCount(field["inputs"].Items().Count()));
        StateList inputs = field["inputs"].Rows(dimension), outputs = field["outputs"].Rows(dimension, inputs.Count);
        Outcome<PairSet> distinct = PairSet.From(inputs.Zip(outputs));
        Check(field, distinct.IsSuccess ? Screening.CheckExtent(distinct.Value.Extent) : distinct.Problem);

        // The weights go with the order in the file.
        return distinct.Value.Count == inputs.Count ? new(inputs, outputs) : throw field.Refuse("a pair is repeated");
    }

    /// <summary>
    /// Whether the demonstrations' steps are the pairs: exactly, or to round-off if the goal was moved.
    /// </summary>
    private static bool Agree(TrainingSet data)
    {
        PairSet pairs = data.Points.WithEquilibrium();
        double tolerance =
            (1e-12 * pairs.Extent) + (1e-15 * data.Goal.Zip(data.Chart.Units, (x, scale) => Math.Abs(x) / scale).Sum());
        Dictionary<State, int> indices = pairs.Inputs.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        HashSet<int> unused = [.. Enumerable.Range(0, data.PairCount)];
        foreach (Pair step in data.Pairs())
        {
            (State from, State to) = (data.Chart.ToModel(step.From), data.Chart.ToModel(step.To));
            bool Matches(int m) => Vec.Distance(pairs.Inputs.Row(m), from.Span) <= tolerance
                && Vec.Distance(pairs.Outputs.Row(m), to.Span) <= tolerance;
            int[] matches = indices.TryGetValue(from, out int m) && Matches(m)
                ? [m]
                : [.. Enumerable.Range(0, pairs.Count).Where(Matches)];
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
            throw field.Refuse(problem.ToString());
        }
    }
}
