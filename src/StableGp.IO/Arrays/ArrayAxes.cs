namespace StableGp.IO;

/// <summary>Decides which axes of an array are its demonstrations (n), its time (t) and its coordinates (d).</summary>
internal static class ArrayAxes
{
    public static string Order(NumericArray array, string path, ArrayOrigin origin, Source source) =>
        source.Options.Axes is [_, ..] given ? given : Poses(array) ?? Detect(array, path, origin, source);

    /// <summary>The matrices of an array whose axes are in this order, each with a sample in each row.</summary>
    public static List<StoredMatrix> Unstack(NumericArray array, StoredMatrix whole, string order, Source source)
    {
        int[] axes = array.Axes;
        if (order.Length != axes.Length || order.Count('t') != 1 || order.Count('n') > 1 || order.Any(letter => letter is not ('n' or 't' or 'd')) || order.Count('d') > 2)
        {
            throw source.Refuse(whole.Path, $"is {array.Description}; give --axes a letter for each axis longer than 1: "
                + "n for demonstrations, t for time, and d for coordinates or markers, as in --axes ntd");
        }

        int[] Of(char letter) => [.. axes.Where((_, k) => order[k] == letter)];
        (int count, int stride) = Of('n') is [int n] ? (array.Shape[n], array.Stride(n)) : (1, 0);
        Limits.CheckParts(count, "demonstrations", source);
        Limits.CheckParts(NumericArray.CountOf([.. Of('d').Select(axis => array.Shape[axis])]), "coordinates", source);
        string[]? names = Of('d') is [int marker, int d] && Poses(array) is null && array.Shape[d] <= 3
            ? [.. Enumerable.Range(1, array.Shape[marker]).SelectMany(k => "xyz"[..array.Shape[d]].Select(x => $"marker{k}_{x}"))]
            : null;
        return [.. Enumerable.Range(0, count).Select(i => whole with
        {
            Path = count == 1 ? whole.Path : $"{whole.Path} demonstration {i + 1}".TrimStart(),
            Values = array.Matrix(Of('t')[0], Of('d'), i * stride),
            Names = names,
            IsUpright = true,
        })];
    }

    /// <summary>Whether each row of these matrices is a sample. Matrices of mixed dimensions are refused.</summary>
    public static bool AreSamplesInRows(List<StoredMatrix> matrices, ArrayOrigin origin, Source source)
    {
        StoredMatrix first = matrices[0];
        int rows = matrices.Max(matrix => matrix.Values.Count), columns = matrices.Max(matrix => matrix.Values.Width);
        StoredMatrix? otherRows = matrices.Find(matrix => matrix.Values.Count != first.Values.Count);
        StoredMatrix? otherColumns = matrices.Find(matrix => matrix.Values.Width != first.Values.Width);
        bool inRows = first.IsUpright || source.Options.SamplesIn switch
        {
            SampleLayout.Rows => true,
            SampleLayout.Columns => false,
            _ when otherRows is not null || otherColumns is not null => rows > columns
                || (rows == columns && otherColumns is null),
            _ => ByShape(first, origin, source),
        };

        return (inRows ? otherColumns : otherRows) is not { } odd
            ? inRows
            : throw source.Refuse(
                odd.Path,
                $"mixed dimensions: it is {Size(odd)}, but {first.Path} is {Size(first)}; every demonstration needs "
                + $"the same number of {(inRows ? "columns" : "rows")}, unless --samples-in says otherwise");
    }

    // The order of a stack of transforms or rotations, which NumPy has on its last axes and MATLAB on its first.
    private static string? Poses(NumericArray array)
    {
        bool IsPose(int[] two) => (array.Shape[two[0]], array.Shape[two[1]]) is (4, 4) or (3, 4) or (3, 3)
            && Rotations.IsRotation(array.Matrix(two[0], [two[1]], 0).At);
        return array.Axes is not { Length: 3 or 4 } axes ? null
            : IsPose(axes[^2..]) ? "ntdd"[^axes.Length..] : IsPose(axes[..2]) ? "ddtn"[..axes.Length] : null;
    }

    private static string Detect(NumericArray array, string path, ArrayOrigin origin, Source source)
    {
        if (array.Axes is not [_, _, _] axes)
        {
            return "";
        }

        // MATLAB stacks pages along the last axis and NumPy along the first, but SciPy writes MAT files too.
        int Length(string order, char letter) => array.Shape[axes[order.IndexOf(letter, StringComparison.Ordinal)]];
        SampleLayout layout = source.Options.SamplesIn;
        var scores = (origin == ArrayOrigin.NumPy ? "ntd ndt tdn tnd dtn dnt" : "tdn dtn ntd ndt tnd dnt").Split(' ')
            .Where(order => layout == SampleLayout.Detect || (layout == SampleLayout.Rows) == (order.Replace("n", "", StringComparison.Ordinal) == "td"))
            .Select(order => (Order: order, Score: Score(array, [.. "ntd".Select(letter => axes[order.IndexOf(letter, StringComparison.Ordinal)])])
                + (Length(order, 'd') > State.MaxDimension && source.Options.Columns.Count == 0 ? 1 : 0))).ToList();
        (string best, double least) = scores.MinBy(entry => entry.Score);
        string[] likely = [.. scores.Where(entry => entry.Score <= least + 0.3
            || (entry.Order == "ntd" && origin == ArrayOrigin.NumPy && best[1] == 't' && Length("ntd", 'd') <= State.MaxDimension)).Select(entry => entry.Order)];
        string first = likely[0], other = string.Concat(first.Select(letter => letter == 't' ? 't' : letter == 'n' ? 'd' : 'n'));
        bool areMarkers = first[0] == 't' && array.Shape[axes[2]] <= 3 && (first == "tnd" || (origin == ArrayOrigin.NumPy && array.Shape[axes[1]] > 3));
        if (areMarkers)
        {
            return source.Options.Columns.Count > 0 ? "tdd" : throw source.Refuse(path,
                $"{array.Description} could be {Length("tnd", 'n')} markers (choose with --columns marker1) or as many demonstrations (--axes tnd)");
        }

        string Reading(string order) => $"{Length(order, 'n')} demonstrations of {Length(order, 't')} samples and {Length(order, 'd')} coordinates";
        source.Note(first != (origin == ArrayOrigin.NumPy ? "ntd" : "tdn"), $"{array.Description} is read as {Reading(first)}; --axes overrides");
        return first == "dtn" && likely.Contains(other)
            ? throw source.Refuse(path, $"{array.Description} could be {Reading(first)} (--samples-in columns) or {Reading(other)} (--samples-in rows)")
            : first;
    }

    // Paths are smooth along time, and end near one another. Each fault counts about 1 at its worst.
    private static double Score(NumericArray array, int[] ntd)
    {
        int count = array.Shape[ntd[1]], stride = 1 + (count / 25), demos = Math.Min(array.Shape[ntd[0]], 10);
        Samples[] paths = [.. Enumerable.Range(0, demos)
            .Select(i => array.Matrix(ntd[1], [ntd[2]], (int)(i * (array.Shape[ntd[0]] - 1L) / (demos - 1)) * array.Stride(ntd[0])))
            .Select(path => (path with { Width = Math.Min(path.Width, 64) }).Pick([.. Enumerable.Range(0, count / stride).Select(i => count - 1 - (i * stride))]))];
        double Sum(int lag) => paths.Sum(path => Enumerable.Range(0, Math.Max(0, path.Count - lag)).Sum(i => double.MaxNumber(0, path.Distance(i, i + lag))));
        double roughness = count < 5 ? 1 : 2 - (Sum(2) / Sum(1) * (paths[0].Count - 1) / (paths[0].Count - 2));
        double spread = new Samples(demos, paths[0].Width, (i, axis) => paths[i].At(0, axis)).Extent() / paths.Average(path => path.Extent());
        return double.MinNumber(1, roughness) + double.MinNumber(1, spread);
    }

    private static bool ByShape(StoredMatrix matrix, ArrayOrigin origin, Source source)
    {
        (int rows, int columns) = (matrix.Values.Count, matrix.Values.Width);
        (int shorter, int longer) = (Math.Min(rows, columns), Math.Max(rows, columns));
        if (origin == ArrayOrigin.NumPy && rows >= columns)
        {
            return true;
        }

        // NumPy's custom is a sample a row, so going against it takes more evidence. A short vector may be one point.
        bool isClear = shorter > State.MaxDimension || longer == 1
            || (shorter == 1 ? longer > State.MaxDimension : longer >= shorter * (origin == ArrayOrigin.NumPy ? 8 : 2))
            || (origin == ArrayOrigin.Matlab && longer > State.MaxDimension);
        if (isClear && origin == ArrayOrigin.NumPy)
        {
            source.Note($"the array is {Size(matrix)}, so each column is read as a sample; --samples-in overrides");
        }

        string excess = columns > State.MaxDimension ? $", past the limit of {State.MaxDimension} dimensions" : "";
        return isClear
            ? rows >= columns
            : throw source.Refuse(
                matrix.Path,
                $"a {Size(matrix)} matrix could be {Wording.Count(rows, "sample")} of {columns} coordinates{excess} "
                + $"(--samples-in rows) or {Wording.Count(columns, "sample")} of {rows} (--samples-in columns)");
    }

    private static string Size(StoredMatrix matrix) => $"{matrix.Values.Count}×{matrix.Values.Width}";
}
