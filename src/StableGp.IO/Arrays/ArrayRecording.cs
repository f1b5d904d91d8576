using static System.FormattableString;

namespace StableGp.IO;

/// <summary>Makes a recording of the variables of a MAT or NumPy file.</summary>
internal static class ArrayRecording
{
    public static Recording Read(ValueScope variables, Source source, ArrayOrigin origin)
    {
        List<StoredMatrix> matrices = new MatrixFinder(source, origin).Find(variables);
        bool inRows = ArrayAxes.AreSamplesInRows(matrices, origin, source);
        List<Samples> all = matrices.ConvertAll(matrix => inRows ? matrix.Values : matrix.Values.Transpose());
        if (all.FindIndex(samples => samples.Count < 2) is >= 0 and int single)
        {
            throw source.Refuse(matrices[single].Path, Wording.OnePoint);
        }

        string[]? names = matrices[0].Names;
        ArrayTimes times = new(matrices, source);
        Trend first = names is null && !times.HasTimeVector ? FirstCoordinate(all, source) : Trend.Free;
        int[] axes = ChooseCoordinates(all, names, first == Trend.Free ? 0 : 1, source);
        first = axes.Contains(0) ? Trend.Free : first;
        if (first != Trend.Free)
        {
            string finding = first == Trend.Counter ? "counts the samples" : "is the time, since it rises steadily";
            source.Note($"assumed that coordinate 1 {finding}; --columns can make it state");
        }

        Limits.CheckNumbers(all.Sum(samples => (long)samples.Count) * axes.Length, source);

        List<Demonstration> demonstrations = [];
        for (int i = 0; i < all.Count; i++)
        {
            CheckFinite(all[i], axes, inRows, matrices[i].Path, source);
            demonstrations.AddRange(first == Trend.Free
                ? times.Attach(i, all[i].Pick(axes))
                : times.Attach(i, all[i].Pick(axes), all[i], first == Trend.Counter));
        }

        if (demonstrations.Count == 1 && Jumps.Find(all[0].Pick(axes)) is [int jump, ..])
        {
            source.Note(
                $"read as one demonstration, though it leaps at sample {jump + 1}; "
                + "if there are several, store each as a matrix of its own");
        }

        ValueList<string> columns = names is null
            ? Recording.DefaultColumns(axes.Length)
            : new(axes.Select(axis => names[axis]));
        return new(new(demonstrations), columns, source.Notes);
    }

    // Clock or Counter if the matrices are [t, x, y], and otherwise Free.
    private static Trend FirstCoordinate(List<Samples> all, Source source)
    {
        int width = all[0].Width;
        if (width is < 2 or > (3 * State.MaxDimension) + 1 || source.Options.TimeColumn == ColumnPlan.NoColumn
            || all.Any(demo => demo.Count < 5 || !(Trends.StartsAtZero(demo, 0) || demo.At(0, 0) >= 1e9))
            || all.Any(demo => Trends.Of(demo, 0) is not (Trend.Clock or Trend.Counter))
            || all.All(Trends.IsUniform))
        {
            return Trend.Free;
        }

        return width == 2 && source.Options.Columns.Count == 0
            ? throw source.Refuse(
                "coordinate 1 rises steadily, so it could be time (--columns 2) or state (--columns 1,2)")
            : all.All(demo => Trends.Of(demo, 0) == Trend.Counter) ? Trend.Counter : Trend.Clock;
    }

    private static int[] ChooseCoordinates(List<Samples> all, string[]? names, int first, Source source)
    {
        int width = all[0].Width;
        if (source.Options.Columns.Count > 0)
        {
            Limits.CheckParts(width, "coordinates", source);
            return ColumnName.FindChosen(names ?? [.. Recording.DefaultColumns(width)], source);
        }

        int positions = Velocities.CountPositions(
            all.ConvertAll(demo => new Samples(demo.Count, width - first, (i, axis) => demo.At(i, first + axis))),
            source);
        Limits.CheckDimension(positions, source);
        if (first + positions < width)
        {
            string kind = width - first == 2 * positions ? "velocities" : "derivatives";
            string others = first == 0 ? $"the first {positions}" : $"the {positions} before them";
            source.Note(
                $"coordinates {first + positions + 1} to {width} are {kind} "
                + $"of {others}, so only those positions are used; --columns overrides");
        }
        else if (width > 2 && first == 0 && names is null
            && all.All(demo => Trends.Of(demo, 0) is Trend.Clock or Trend.Counter))
        {
            source.Note("coordinate 1 is read as state, though it rises like a clock; --columns can leave it out");
        }

        return [.. Enumerable.Range(first, positions)];
    }

    private static void CheckFinite(Samples samples, int[] axes, bool inRows, string path, Source source)
    {
        for (int i = 0; i < samples.Count; i++)
        {
            foreach (int axis in axes)
            {
                if (!double.IsFinite(samples.At(i, axis)))
                {
                    (int row, int column) = inRows ? (i, axis) : (axis, i);
                    throw source.Refuse(
                        $"{path}, row {row + 1}, column {column + 1}".TrimStart(',', ' '),
                        Invariant($"expected a finite number, but found {samples.At(i, axis)}"));
                }
            }
        }
    }
}
