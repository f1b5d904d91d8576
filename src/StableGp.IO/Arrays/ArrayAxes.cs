namespace StableGp.IO;

/// <summary>Decides which axes of an array are its demonstrations (n), its time (t) and its coordinates (d).</summary>
internal static class ArrayAxes
{
    /// <summary>The matrices in an array, which comes as one long vector.</summary>
    public static IEnumerable<StoredMatrix> Matrices(StoredMatrix whole, Source source)
    {
        (NumericArray array, int[] axes, string told) = (whole.Whole, whole.Whole.Axes, source.Options.Axes);
        bool isFlatStack = array.Shape is [> 1 and int n, > 1 and int t, 1] && (t > n || t > State.MaxDimension)
            && source.Options.SamplesIn != SampleLayout.Columns && told == "";
        source.Note(isFlatStack, $"{array.Description} is read as demonstrations of one coordinate");
        if (!isFlatStack && (axes.Length < 2 || (axes.Length == 2 && told == "")))
        {
            axes = array.Shape.Length == 2 ? [0, 1] : axes;
            return [axes is [int rows, int columns] ? whole with { Values = array.Matrix(rows, [columns], 0) } : whole];
        }

        string order = isFlatStack ? "nt" : told != "" ? told : Poses(array) ?? Detect(whole, source);
        if (told == "")
        {
            source.Guess($"the axes of {array.Description} are {order}", Option.Axes, order);
        }

        string letters = string.Concat(order.Order());
        source.Require(order.Length == axes.Length && letters is "dt" or "ddt" or "nt" or "dnt" or "ddnt",
            Message.Of($"is {array.Description}; give {Option.Axes} a letter for each axis longer than 1: n for "
                + $"demonstrations, t for time, and d for coordinates or markers, as in {Option.Axes} "
                + $"ntd"), whole.Path);
        int[] Of(char letter) => [.. axes.Where((_, k) => order[k] == letter)];
        (int count, int stride) = Of('n') is [int stack] ? (array.Shape[stack], array.Stride(stack)) : (1, 0);
        int[] across = order == "ddt" && Poses(array) is null ? [axes[1], axes[0]] : Of('d');
        string[]? names = across is [int m, int d] && array.Shape[m] < Limits.Width && array.Shape[d] <= 3
            && Poses(array) is null
            ? [.. Range(1, array.Shape[m]).SelectMany(k => "xyz"[..array.Shape[d]].Select(x => $"marker{k}_{x}"))]
            : null;
        return Range(0, count).Select(i => new StoredMatrix(
            count == 1 ? whole.Path : $"{whole.Path} demonstration {i + 1}".TrimStart(),
            array.Matrix(Of('t')[0], across, i * stride), whole.Scopes, array, names, IsUpright: true));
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
                Message.Of($"mixed dimensions: it is {Size(odd)}, but {first.Path} is {Size(first)}; every "
                    + $"demonstration needs the same number of {(inRows ? "columns" : "rows")}, unless "
                    + $"{Option.SamplesIn} says otherwise"));
    }

    // The order of a stack of transforms or rotations, which NumPy has on its last axes and MATLAB on its first.
    private static string? Poses(NumericArray array)
    {
        bool IsPose(int[] two) => (array.Shape[two[0]], array.Shape[two[1]]) is (4, 4) or (3, 4) or (3, 3)
            && Rotations.IsRotation(array.Matrix(two[0], [two[1]], 0).At);
        return array.Axes is not { Length: 3 or 4 } axes ? null
            : IsPose(axes[^2..]) ? "ntdd"[^axes.Length..] : IsPose(axes[..2]) ? "ddtn"[..axes.Length] : null;
    }

    private static string Detect(StoredMatrix whole, Source source)
    {
        (NumericArray array, bool isNumPy) = (whole.Whole, whole.Scopes[^1].Origin == ArrayOrigin.NumPy);
        int[] Axes(string order) => [.. "ntd".Select(x => array.Axes[order.IndexOf(x, StringComparison.Ordinal)])];
        int[] Lengths(string order) => [.. Axes(order).Select(axis => array.Shape[axis])];
        if (array.Axes.Length != 3)
        {
            return "";
        }

        // The first order that is about as good as any wins. SciPy writes MAT files in NumPy's order too.
        string[] orders = (source.Options.SamplesIn switch
        {
            SampleLayout.Rows => isNumPy ? "ntd tdn tnd" : "tdn ntd tnd",
            SampleLayout.Columns => isNumPy ? "ndt dtn dnt" : "dtn ndt dnt",
            _ => isNumPy ? "ntd ndt tdn tnd dtn dnt" : "tdn dtn ntd ndt tnd dnt",
        }).Split(' ');
        bool isChosen = source.Options.Columns.Count > 0;
        double[] scores =
            [.. orders.Select(x => Score(array, Axes(x)) + (Lengths(x)[2] > State.MaxDimension && !isChosen ? 1 : 0))];
        double least = scores.Min(), custom = isNumPy && orders[0] == "ntd" && least > 0.3 ? 0.8 : 0.3;
        string[] likely = [.. orders.Where((_, i) => scores[i] <= least + (i == 0 ? custom : 0.3))];
        string Reading(string x) => $"{Lengths(x)[0]} demonstrations of {Lengths(x)[1]}×{Lengths(x)[2]}";
        InputException Either(Message one, Message other) =>
            source.Refuse(whole.Path, Message.Of($"{array.Description} could be {one} or {other}"));
        string best = isNumPy && likely is ["tdn", "tnd", ..] && Lengths("tnd")[2] <= 3 ? "tnd" : likely[0];
        if (best is "tnd" or "dnt" && Lengths(best) is [int n, _, <= 3])
        {
            return isChosen ? best.Replace('n', 'd')
                : throw Either(Message.Of(
                    $"{n} markers (choose with {Option.Columns} marker1)"),
                        Message.Of($"{Reading(best)} ({Option.Axes} {best})"));
        }

        source.Note(likely[0] != orders[0],
            Message.Of($"{array.Description} is read as {Reading(likely[0])}; {Option.Axes} overrides"));
        return likely is ["dtn", "ntd", ..]
            ? throw Either(
                Message.Of($"{Reading("dtn")} ({Option.SamplesInColumns})"),
                    Message.Of($"{Reading("ntd")} ({Option.SamplesInRows})"))
            : likely[0];
    }

    // Paths are smooth along time, and end near one another. Each fault counts 1 at its worst.
    private static double Score(NumericArray array, int[] ntd)
    {
        int count = array.Shape[ntd[1]], gap = 1 + (count / 25), all = array.Shape[ntd[0]], demos = Math.Min(all, 10);
        Samples[] paths = [.. Range(0, demos)
            .Select(i => array.Matrix(ntd[1], [ntd[2]], (int)(i * (all - 1L) / (demos - 1)) * array.Stride(ntd[0])))
            .Select(x => new Samples(count / gap, Math.Min(x.Width, 64), (i, k) => x.At(count - 1 - (i * gap), k)))];
        double Mean(int lag) =>
            paths.Sum(path => Range(0, path.Count - lag).Average(i => double.MaxNumber(0, path.Distance(i, i + lag))));
        double spread = new Samples(demos, paths[0].Width, (i, axis) => paths[i].At(0, axis)).Extent();
        return (count < 5 ? 1 : double.MinNumber(1, 2 - (Mean(2) / Mean(1))))
            + double.MinNumber(1, spread / paths.Average(path => path.Extent()));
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
        source.Note(origin == ArrayOrigin.NumPy && shorter > 1,
            Message.Of(
                $"the array is {Size(matrix)}, so each column is read as a sample; {Option.SamplesIn} overrides"));
        string excess = columns > State.MaxDimension ? $", past the limit of {State.MaxDimension} dimensions" : "";
        if (isClear && shorter > 1 && (origin == ArrayOrigin.NumPy || longer <= State.MaxDimension))
        {
            Option side = rows >= columns ? Option.SamplesInRows : Option.SamplesInColumns;
            source.Guess(new($"the samples of a {Size(matrix)} matrix are its {side.Choice}", side));
        }

        return isClear
            ? rows >= columns
            : throw source.Refuse(
                matrix.Path,
                Message.Of($"a {Size(matrix)} matrix could be {Wording.Count(rows, "sample")} of {columns} "
                    + $"coordinates{excess} ({Option.SamplesInRows}) or {Wording.Count(columns, "sample")} of {rows} "
                    + $"({Option.SamplesInColumns})"));
    }

    private static string Size(StoredMatrix matrix) => $"{matrix.Values.Count}×{matrix.Values.Width}";
}
