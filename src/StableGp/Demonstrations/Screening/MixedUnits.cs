namespace StableGp;

/// <summary>Finds a demonstration that is like the others once it is converted to another unit.</summary>
internal static class MixedUnits
{
    private static readonly (double Factor, string Units)[] Conversions =
    [
        (1000, "millimetres and metres"), (100, "centimetres and metres"), (10, "millimetres and centimetres"),
        (180 / Math.PI, "degrees and radians"), (25.4, "millimetres and inches"), (1 / 0.0254, "inches and metres"),
        (1e6, "micrometres and metres"),
    ];

    /// <param name="demos">Of one dimension.</param>
    /// <param name="name">What the message calls the demonstration at an index.</param>
    public static Problem? Check(IReadOnlyList<Demonstration> demos, Func<int, string> name) =>
        demos.Count < 2 ? null : CheckWhole(demos, name, "its numbers") ?? CheckColumns(demos, name);

    /// <summary>Finds a demonstration whose samples and whole motion both take hundreds of times as long.</summary>
    public static Problem? CheckTimes(IReadOnlyList<Demonstration> demos)
    {
        double[] durations =
            [.. demos.Select(demo => demo.Times.Count < Trace.FewSamples ? 0 : demo.Times[^1] - demo.Times[0])];
        (int slow, int fast) = (Array.IndexOf(durations, durations.Max()), Array.IndexOf(durations, durations.Min()));
        double ratio = durations[slow] / durations[fast], sparser = ratio * demos[fast].Times.Count;
        return durations[fast] > 0 && Math.Min(ratio, sparser / demos[slow].Times.Count) > 200
            ? new($"demonstration {slow + 1}", Invariant($"it lasts {ratio:N0} times as long as demonstration ")
                + Message.Of($"{fast + 1}, as with milliseconds and seconds; convert its times to the same unit, "
                    + $"or give {Option.Dt}"))
            : null;
    }

    /// <summary>The same for one column, if the ends of the demonstrations lie far apart in it.</summary>
    private static Problem? CheckColumns(IReadOnlyList<Demonstration> demos, Func<int, string> name)
    {
        State apart = Box.Around(StateList.From(demos.Select(demo => demo.States[^1]))).Ranges;
        double size = demos.Min(demo => Box.Around(demo.States).Diagonal);
        for (int axis = 0; axis < apart.Dimension && size > 0; axis++)
        {
            Demonstration Column(Demonstration demo) => demo with { States = demo.States.Map(x => State.Of(x[axis])) };
            if (apart[axis] > 3 * size
                && CheckWhole([.. demos.Select(Column)], name, $"its values of coordinate {axis + 1}") is { } mixed)
            {
                return mixed;
            }
        }

        return null;
    }

    private static Problem? CheckWhole(IReadOnlyList<Demonstration> demos, Func<int, string> name, string what)
    {
        double[] sizes = [.. demos.Select(demo => Box.Around(demo.States).Diagonal)];
        int usual = Array.IndexOf(sizes, -Vec.Median(sizes.Select(size => -size)));
        (State start, State end, double size) = (demos[usual].States[0], demos[usual].States[^1], sizes[usual]);
        foreach ((int i, StateList odd) in demos.Select(demo => demo.States).Index())
        {
            double ratio = Math.Max(sizes[i] / size, size / sizes[i]);
            double Factor(double conversion) => sizes[i] > size ? conversion : 1 / conversion;
            double Miss(double conversion) => (odd[^1].Times(1 / Factor(conversion)).DistanceTo(end) / size)
                + (odd[0].Times(1 / Factor(conversion)).DistanceTo(start) / size / 4)
                + (Math.Abs(Math.Log(ratio / conversion)) / 4);
            if (ratio is not (> 5 and < 1e7) || odd.Count <= 2)
            {
                continue;
            }

            // With the goal at the origin, a motion a tenth as large may be just that.
            (double factor, string units) = Conversions.MinBy(known => Miss(known.Factor));
            bool mayBeSmallMotion = factor <= 50 && odd[^1].DistanceTo(end) <= Math.Min(size, sizes[i]);
            if (Miss(factor) < 0.75 && !mayBeSmallMotion)
            {
                return new(name(i), Invariant($"{what} are {factor:0.#} times ")
                    + $"{(sizes[i] > size ? "larger" : "smaller")} than those of {name(usual)}, as with {units}; "
                    + "convert it to the same unit, or leave it out");
            }
        }

        return null;
    }
}
