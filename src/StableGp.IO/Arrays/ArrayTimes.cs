using static System.FormattableString;

namespace StableGp.IO;

/// <summary>Finds the times of a matrix's samples in a `t` or `dt` beside it, or in a struct around it.</summary>
internal sealed class ArrayTimes(List<StoredMatrix> matrices, Source source)
{
    private readonly Dictionary<ValueScope, Field?[]> known = new(ReferenceEqualityComparer.Instance);

    /// <summary>The demonstrations in a matrix: one, or more if its time starts over.</summary>
    public List<Demonstration> Attach(int index, Samples samples)
    {
        for (ScopeChain? scope = matrices[index].Scope; scope is not null; scope = scope.Outer)
        {
            Field?[] fields = known.TryGetValue(scope.Fields, out Field?[]? cached)
                ? cached
                : known[scope.Fields] = [scope.Fields.Find(VariableChoice.TimeNames), scope.Fields.Find("dt")];
            if (fields[0] is { } time)
            {
                if (Locate(time.Value, index, samples.Count) is { } stamps)
                {
                    return Split(samples, stamps, time.Name, matrices[index].Path);
                }

                source.Note($"ignored {time.Name}, which does not hold one time for each sample");
            }

            if (fields[1] is { } step && Step(step, index) is { } seconds)
            {
                return [new(samples.ToStates(), Timeline.Even(samples.Count, seconds))];
            }
        }

        return [new(samples.ToStates(), new([]))];
    }

    /// <summary>Whether a `t` stands beside the first matrix.</summary>
    public bool HasTimeVector => matrices[0].Scope.Fields.Find(VariableChoice.TimeNames) is not null;

    /// <summary>The demonstrations in a matrix whose first coordinate is a clock or a counter.</summary>
    public List<Demonstration> Attach(int index, Samples samples, Samples clock, bool isCounter)
    {
        Stamps stamps = new(i => clock.At(i, 0), (from, to) => clock.At(to, 0) - clock.At(from, 0));
        List<Demonstration> parts = Split(samples, stamps, "coordinate 1", matrices[index].Path);
        return isCounter ? [.. parts.SelectMany(part => Attach(index, Samples.Of(part.States)))] : parts;
    }

    private double? Step(Field step, int index)
    {
        double seconds = step.Value switch
        {
            NumericArray { Length: 1 } one => one[0],
            NumericArray each when each.Length == matrices.Count => each[index],
            _ => double.NaN,
        };
        if (seconds is > 0 and < 1e100)
        {
            return seconds;
        }

        source.Note($"ignored {step.Name}, which is not a positive number; --dt gives the time step");
        return null;
    }

    private Stamps? Locate(StoredValue value, int index, int count) => value switch
    {
        NumericArray { IsVector: true } vector when vector.Length == count => Stamps.In(vector, 0, 1),
        ValueSequence each when each.Items.Count == matrices.Count => Locate(each.Items[index], index, count),
        NumericArray { Axes: [int a, int b] } table when table.Shape[a] == matrices.Count && table.Shape[b] == count =>
            Stamps.In(table, index * table.Stride(a), table.Stride(b)),
        NumericArray { Axes: [int a, int b] } table when table.Shape[b] == matrices.Count && table.Shape[a] == count =>
            Stamps.In(table, index * table.Stride(b), table.Stride(a)),
        _ => null,
    };

    private List<Demonstration> Split(Samples samples, Stamps stamps, string name, string path)
    {
        InputException Refuse(int i, string cause) => source.Refuse($"{path} sample {i + 1}".TrimStart(), cause);
        double Time(int i) => double.IsFinite(stamps[i])
            ? stamps.Between(0, i)
            : throw Refuse(i, Invariant($"its time in {name} is {stamps[i]}"));

        TimeUnit unit = source.Options.TimeUnit;
        if (unit == TimeUnit.Detect && (unit = Timeline.UnitOf(stamps[0])) != TimeUnit.Seconds)
        {
            source.Note($"{name} is read as {unit.Word()} since 1970; --time-unit overrides");
        }

        List<int> restarts = Timeline.Restarts(
            samples.Count, Time, i => Refuse(i, $"the time in {name} goes back without starting over"));
        Limits.CheckParts(restarts.Count, "demonstrations", source);
        if (restarts.Count > 0)
        {
            source.Note($"a new demonstration begins wherever {name} starts over");
        }

        List<Demonstration> demonstrations = [];
        int start = 0;
        foreach (int end in restarts.Append(samples.Count))
        {
            double[] seconds = end - start > 1 ? new double[end - start] : throw Refuse(start, Wording.OnePoint);
            for (int i = 0; i < seconds.Length; i++)
            {
                seconds[i] = stamps.Between(start, start + i) / unit.PerSecond();
            }

            demonstrations.Add(new(samples.Slice(start, end - start).ToStates(), Timeline.Times(seconds, source)));
            start = end;
        }

        return demonstrations;
    }

    private sealed record Stamps(Func<int, double> At, Func<int, int, double> Between)
    {
        public double this[int i] => At(i);

        public static Stamps In(NumericArray array, int start, int stride) => new(
            i => array[start + (i * stride)],
            (from, to) => array.Difference(start + (from * stride), start + (to * stride)));
    }
}
