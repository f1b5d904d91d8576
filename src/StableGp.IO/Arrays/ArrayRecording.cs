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
        int[] axes = ChooseCoordinates(all, names, source);
        Limits.CheckNumbers(all.Sum(samples => (long)samples.Count) * axes.Length, source);

        ArrayTimes times = new(matrices, source);
        List<Demonstration> demonstrations = [];
        for (int i = 0; i < all.Count; i++)
        {
            CheckFinite(all[i], axes, inRows, matrices[i].Path, source);
            demonstrations.AddRange(times.Attach(i, all[i].Pick(axes)));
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

    private static int[] ChooseCoordinates(List<Samples> all, string[]? names, Source source)
    {
        int width = all[0].Width;
        if (source.Options.Columns.Count > 0)
        {
            Limits.CheckParts(width, "coordinates", source);
            return ColumnName.FindChosen(names ?? [.. Recording.DefaultColumns(width)], source);
        }

        int positions = Velocities.CountPositions(all, source);
        Limits.CheckDimension(positions, source);
        if (positions < width)
        {
            source.Note(
                $"coordinates {positions + 1} to {width} are {(width == 2 * positions ? "velocities" : "derivatives")} "
                + $"of the first {positions}, so only those positions are used; --columns overrides");
        }
        else if (width > 2 && names is null && all.All(demo => Trends.Of(demo, 0) is Trend.Clock or Trend.Counter))
        {
            source.Note("coordinate 1 is read as state, though it rises like a clock; --columns can leave it out");
        }

        return [.. Enumerable.Range(0, positions)];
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
