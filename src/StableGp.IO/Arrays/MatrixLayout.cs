namespace StableGp.IO;

/// <summary>Decides whether the samples of some matrices are their rows or their columns.</summary>
internal static class MatrixLayout
{
    /// <summary>
    /// The longer side is clearly time if it is this many times the shorter. NumPy's custom is a sample a row, so going
    /// against it takes more evidence.
    /// </summary>
    private const int ClearRatio = 2, ClearRatioInNumPy = 8;

    /// <summary>Whether each row is a sample. Matrices of mixed dimensions are refused.</summary>
    public static bool AreSamplesInRows(List<StoredMatrix> matrices, ArrayOrigin origin, Source source)
    {
        StoredMatrix first = matrices[0];
        bool inRows = first.IsUpright || source.Options.SamplesIn switch
        {
            SampleLayout.Rows => true,
            SampleLayout.Columns => false,
            _ => ByDifferingSizes(matrices) ?? ByShape(first, origin, source),
        };

        int Dimension(StoredMatrix matrix) => inRows ? matrix.Values.Width : matrix.Values.Count;
        if (matrices.Find(matrix => Dimension(matrix) != Dimension(first)) is { } odd)
        {
            throw source.Refuse(odd.Path, Message.Of(
                $"mixed dimensions: it is {Size(odd)}, but {first.Path} is {Size(first)}; every demonstration needs "
                + $"the same number of {(inRows ? "columns" : "rows")}, unless {Option.SamplesIn} says otherwise"));
        }

        return inRows;
    }

    /// <summary>Time is the side that gets longest, or else the one that varies. Null if neither varies.</summary>
    private static bool? ByDifferingSizes(List<StoredMatrix> matrices)
    {
        int rows = matrices.Max(matrix => matrix.Values.Count), columns = matrices.Max(matrix => matrix.Values.Width);
        bool rowsVary = matrices.Exists(matrix => matrix.Values.Count != rows);
        bool columnsVary = matrices.Exists(matrix => matrix.Values.Width != columns);
        if (!rowsVary && !columnsVary)
        {
            return null;
        }

        return rows > columns || (rows == columns && !columnsVary);
    }

    private static bool ByShape(StoredMatrix matrix, ArrayOrigin origin, Source source)
    {
        (int rows, int columns) = (matrix.Values.Count, matrix.Values.Width);
        (int shorter, int longer) = (Math.Min(rows, columns), Math.Max(rows, columns));
        bool isNumPy = origin == ArrayOrigin.NumPy, isTall = rows >= columns, isVector = shorter <= 1;
        if (isNumPy && isTall)
        {
            return true;
        }

        if (isNumPy && !isVector)
        {
            source.Note(Message.Of(
                $"the array is {Size(matrix)}, so each column is read as a sample; {Option.SamplesIn} overrides"));
        }

        if (!IsLongerSideTime(shorter, longer, isNumPy))
        {
            string excess = columns > State.MaxDimension ? $", past the limit of {State.MaxDimension} dimensions" : "";
            throw source.Refuse(matrix.Path, Message.Of(
                $"a {Size(matrix)} matrix could be {Wording.Count(rows, "sample")} of {columns} coordinates{excess} "
                + $"({Option.SamplesInRows}) or {Wording.Count(columns, "sample")} of {rows} "
                + $"({Option.SamplesInColumns})"));
        }

        // MATLAB has no custom to go against, so a side that is too long for a state leaves nothing to guess.
        if (!isVector && (isNumPy || longer <= State.MaxDimension))
        {
            Option side = isTall ? Option.SamplesInRows : Option.SamplesInColumns;
            source.Guess(new($"the samples of a {Size(matrix)} matrix are its {side.Choice}", side));
        }

        return isTall;
    }

    private static bool IsLongerSideTime(int shorter, int longer, bool isNumPy)
    {
        bool isTooLongForState = longer > State.MaxDimension;
        if (shorter == 1)
        {
            // A short vector may be one point.
            return isTooLongForState || longer == 1;
        }

        return isNumPy
            ? shorter > State.MaxDimension || longer >= ClearRatioInNumPy * shorter
            : isTooLongForState || longer >= ClearRatio * shorter;
    }

    private static string Size(StoredMatrix matrix) => $"{matrix.Values.Count}×{matrix.Values.Width}";
}
