namespace StableGp.IO;

/// <summary>
/// Cuts an array into matrices by the order of its axes: a letter for each, n for demonstrations, t for time and d for
/// coordinates.
/// </summary>
internal static class ArrayAxes
{
    /// <summary>The matrices in an array, which comes as one long vector.</summary>
    public static IEnumerable<StoredMatrix> Matrices(StoredMatrix whole, Source source)
    {
        NumericArray array = whole.Whole;
        bool isGiven = source.Options.Axes != "";
        if (isGiven && array.Axes.Length >= 2)
        {
            return Cut(whole, source.Options.Axes, source);
        }

        if (!isGiven && IsFlatStack(array, source.Options))
        {
            source.Note($"{array.Description} is read as demonstrations of one coordinate");
            return CutAsGuessed(whole, "nt", source);
        }

        if (array.Axes.Length > 2)
        {
            return CutAsGuessed(whole, StackOrder.OfPoses(array) ?? StackOrder.Detect(whole, source), source);
        }

        int[] axes = array.Shape.Length == 2 ? [0, 1] : array.Axes;
        return [axes is [int rows, int columns] ? whole with { Values = array.Matrix(rows, [columns], 0) } : whole];
    }

    /// <summary>Whether an array is n×t×1, with a t that is too long to be the coordinates.</summary>
    private static bool IsFlatStack(NumericArray array, ReadOptions options) =>
        array.Shape is [> 1 and int demos, > 1 and int samples, 1]
        && (samples > demos || samples > State.MaxDimension)
        && options.SamplesIn != SampleLayout.Columns;

    private static IEnumerable<StoredMatrix> CutAsGuessed(StoredMatrix whole, string order, Source source)
    {
        source.Guess($"the axes of {whole.Whole.Description} are {order}", Option.Axes, order);
        return Cut(whole, order, source);
    }

    private static IEnumerable<StoredMatrix> Cut(StoredMatrix whole, string order, Source source)
    {
        (NumericArray array, int[] axes) = (whole.Whole, whole.Whole.Axes);
        bool isKnown = string.Concat(order.Order()) is "dt" or "ddt" or "nt" or "dnt" or "ddnt";
        if (!isKnown || order.Length != axes.Length)
        {
            throw source.Refuse(whole.Path, Message.Of(
                $"is {array.Description}; give {Option.Axes} a letter for each axis longer than 1: n for "
                + $"demonstrations, t for time, and d for coordinates or markers, as in {Option.Axes} ntd"));
        }

        int[] Of(char letter) => [.. axes.Where((_, k) => order[k] == letter)];
        (int count, int stride) = Of('n') is [int stack] ? (array.Shape[stack], array.Stride(stack)) : (1, 0);
        int time = Of('t')[0];

        // With time last, the coordinates of markers come first: 3×m×t.
        int[] across = order == "ddt" && StackOrder.OfPoses(array) is null ? [axes[1], axes[0]] : Of('d');
        string[]? names = MarkerNames(array, across);
        string PathOf(int demo) => count == 1 ? whole.Path : $"{whole.Path} demonstration {demo + 1}".TrimStart();
        return Range(0, count).Select(demo => new StoredMatrix(
            PathOf(demo), array.Matrix(time, across, demo * stride), whole.Scopes, array, names, IsUpright: true));
    }

    /// <summary>marker1_x, marker1_y, …, if two axes are markers and their coordinates.</summary>
    private static string[]? MarkerNames(NumericArray array, int[] across)
    {
        const string Letters = "xyz";
        if (across is not [int markerAxis, int coordinateAxis])
        {
            return null;
        }

        (int markers, int coordinates) = (array.Shape[markerAxis], array.Shape[coordinateAxis]);
        if (markers >= Limits.Width || coordinates > Letters.Length || StackOrder.OfPoses(array) is not null)
        {
            return null;
        }

        return [.. Range(1, markers).SelectMany(k => Letters[..coordinates].Select(x => $"marker{k}_{x}"))];
    }
}
