namespace StableGp.IO;

/// <summary>Decides which axes of an array are its demonstrations, its samples and its coordinates.</summary>
internal static class ArrayAxes
{
    /// <summary>The axis along which matrices are stacked, or −1, and the axes of their rows and columns.</summary>
    public static (int Stack, int Rows, int Columns) Assign(
        NumericArray array, ArrayOrigin origin, string path, Source source)
    {
        int[] shape = array.Shape;
        SampleLayout layout = source.Options.SamplesIn;
        if (shape is [> 1, _, 1] && (shape[1] > shape[0] || shape[1] > State.MaxDimension)
            && layout != SampleLayout.Columns)
        {
            source.Note($"{array.Description} is read as {shape[0]} demonstrations of one coordinate");
            return (0, 1, 2);
        }

        if ((shape.Length == 2 ? [0, 1] : array.Axes) is not [int first, int second, .. int[] rest] || rest.Length > 1)
        {
            throw source.Refuse(
                path, $"is {array.Description}; expected at most demonstrations × samples × coordinates");
        }

        if (rest is not [int third])
        {
            return (-1, first, second);
        }

        // MATLAB stacks pages along the last axis and NumPy along the first, but SciPy writes MAT files too.
        (int a, int b, int c) = (shape[first], shape[second], shape[third]);
        bool stacksLast = origin == ArrayOrigin.Matlab && (a >= b && a > c || (b >= c && layout switch
        {
            SampleLayout.Columns => true,
            SampleLayout.Rows => false,
            _ when a > State.MaxDimension || c > State.MaxDimension => c > a,
            _ => throw source.Refuse(
                path,
                $"{array.Description} could be {c} demonstrations of {a} coordinates (--samples-in columns) "
                + $"or {a} of {c} (--samples-in rows)"),
        }));
        return stacksLast ? (third, first, second) : (first, second, third);
    }

    /// <summary>Whether each row of these matrices is a sample. Matrices of mixed dimensions are refused.</summary>
    public static bool AreSamplesInRows(List<StoredMatrix> matrices, ArrayOrigin origin, Source source)
    {
        StoredMatrix first = matrices[0];
        int rows = matrices.Max(matrix => matrix.Values.Count), columns = matrices.Max(matrix => matrix.Values.Width);
        StoredMatrix? otherRows = matrices.Find(matrix => matrix.Values.Count != first.Values.Count);
        StoredMatrix? otherColumns = matrices.Find(matrix => matrix.Values.Width != first.Values.Width);
        bool inRows = first.Names is not null || source.Options.SamplesIn switch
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
