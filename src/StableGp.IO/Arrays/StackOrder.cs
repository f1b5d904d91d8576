namespace StableGp.IO;

/// <summary>Guesses the order of the axes of an array that has more than two.</summary>
internal static class StackOrder
{
    /// <summary>An order is about as good as the best if its score is within this.</summary>
    private const double Tolerance = 0.3;

    /// <summary>Where no order fits well, NumPy's custom stands unless it is worse than the best by this.</summary>
    private const double CustomTolerance = 0.8;

    /// <summary>What each fault of an order adds to its score at its worst.</summary>
    private const double Fault = 1;

    private const int MostMarkerCoordinates = 3;

    private const int DemosExamined = 10, SamplesExamined = 25, CoordinatesExamined = 64;

    /// <summary>A shorter axis is too short to be time.</summary>
    private const int FewSamples = 5;

    /// <summary>
    /// The order of a stack of transforms or rotations, which NumPy has on its last axes and MATLAB on its first.
    /// </summary>
    public static string? OfPoses(NumericArray array)
    {
        bool IsPose(int[] two) => (array.Shape[two[0]], array.Shape[two[1]]) is (4, 4) or (3, 4) or (3, 3)
            && Rotations.IsRotation(array.Matrix(two[0], [two[1]], 0).At);
        int[] axes = array.Axes;
        return axes.Length switch
        {
            3 when IsPose(axes[1..]) => "tdd",
            3 when IsPose(axes[..2]) => "ddt",
            4 when IsPose(axes[2..]) => "ntdd",
            4 when IsPose(axes[..2]) => "ddtn",
            _ => null,
        };
    }

    /// <summary>The order of three axes by the numbers; empty for more axes.</summary>
    public static string Detect(StoredMatrix whole, Source source)
    {
        NumericArray array = whole.Whole;
        if (array.Axes.Length != 3)
        {
            return "";
        }

        bool isNumPy = whole.Scopes[^1].Origin == ArrayOrigin.NumPy, isChosen = source.Options.Columns.Count > 0;
        string[] orders = ByCustom(source.Options.SamplesIn, isNumPy);
        string[] likely = Likely(array, orders, isNumPy, isChosen);
        InputException Either(Message one, Message other) =>
            source.Refuse(whole.Path, Message.Of($"{array.Description} could be {one} or {other}"));

        // What looks like demonstrations in the middle axis may as well be the markers of one.
        string best = likely[0];
        if (isNumPy && likely is ["tdn", "tnd", ..] && CouldBeMarkers(array, "tnd"))
        {
            best = "tnd";
        }

        if (CouldBeMarkers(array, best))
        {
            if (isChosen)
            {
                return best.Replace('n', 'd');
            }

            throw Either(
                Message.Of($"{Length(array, best, 'n')} markers (choose with {Option.Columns} marker1)"),
                Message.Of($"{Describe(array, best)} ({Option.Axes} {best})"));
        }

        if (best != orders[0])
        {
            source.Note(Message.Of($"{array.Description} is read as {Describe(array, best)}; {Option.Axes} overrides"));
        }

        if (likely is ["dtn", "ntd", ..])
        {
            throw Either(
                Message.Of($"{Describe(array, "dtn")} ({Option.SamplesInColumns})"),
                Message.Of($"{Describe(array, "ntd")} ({Option.SamplesInRows})"));
        }

        return best;
    }

    /// <summary>The possible orders, the most usual first. SciPy writes MAT files in NumPy's order too.</summary>
    private static string[] ByCustom(SampleLayout layout, bool isNumPy) => (layout, isNumPy) switch
    {
        (SampleLayout.Rows, true) => ["ntd", "tdn", "tnd"],
        (SampleLayout.Rows, false) => ["tdn", "ntd", "tnd"],
        (SampleLayout.Columns, true) => ["ndt", "dtn", "dnt"],
        (SampleLayout.Columns, false) => ["dtn", "ndt", "dnt"],
        (_, true) => ["ntd", "ndt", "tdn", "tnd", "dtn", "dnt"],
        (_, false) => ["tdn", "dtn", "ntd", "ndt", "tnd", "dnt"],
    };

    /// <summary>The orders that are about as good as any.</summary>
    private static string[] Likely(NumericArray array, string[] orders, bool isNumPy, bool areColumnsChosen)
    {
        bool IsTooWide(string order) => !areColumnsChosen && Length(array, order, 'd') > State.MaxDimension;
        double[] scores = [.. orders.Select(order => Score(array, order) + (IsTooWide(order) ? Fault : 0))];
        double least = scores.Min();
        bool favoursCustom = isNumPy && orders[0] == "ntd" && least > Tolerance;
        double Allowed(int rank) => least + (rank == 0 && favoursCustom ? CustomTolerance : Tolerance);
        return [.. orders.Where((_, rank) => scores[rank] <= Allowed(rank))];
    }

    /// <summary>Lower is better: paths are smooth along time, and end near one another.</summary>
    private static double Score(NumericArray array, string order)
    {
        Samples[] paths = PathsFromEnd(array, order);
        Samples ends = new(paths.Length, paths[0].Width, (demo, axis) => paths[demo].At(0, axis));
        double spread = ends.Extent() / paths.Average(path => path.Extent());
        double roughness = Length(array, order, 't') < FewSamples ? Fault : Roughness(paths);
        return double.MinNumber(Fault, roughness) + double.MinNumber(Fault, spread);
    }

    /// <summary>A smooth path gets twice as far in two steps as in one, and noise no further.</summary>
    private static double Roughness(Samples[] paths)
    {
        double Apart(int lag) =>
            paths.Sum(path => Range(0, path.Count - lag).Average(i => double.MaxNumber(0, path.Distance(i, i + lag))));
        return 2 - (Apart(2) / Apart(1));
    }

    /// <summary>A few demonstrations from all over the stack, thinned, and each from its end backwards.</summary>
    private static Samples[] PathsFromEnd(NumericArray array, string order)
    {
        int samples = Length(array, order, 't'), gap = 1 + (samples / SamplesExamined);
        int demos = Length(array, order, 'n'), examined = Math.Min(demos, DemosExamined);
        Samples Path(int rank)
        {
            int demo = (int)(rank * (demos - 1L) / (examined - 1));
            int start = demo * array.Stride(Axis(array, order, 'n'));
            Samples path = array.Matrix(Axis(array, order, 't'), [Axis(array, order, 'd')], start);
            int width = Math.Min(path.Width, CoordinatesExamined);
            return new(samples / gap, width, (i, axis) => path.At(samples - 1 - (i * gap), axis));
        }

        return [.. Range(0, examined).Select(Path)];
    }

    private static bool CouldBeMarkers(NumericArray array, string order) =>
        order is "tnd" or "dnt" && Length(array, order, 'd') <= MostMarkerCoordinates;

    private static int Axis(NumericArray array, string order, char letter) =>
        array.Axes[order.IndexOf(letter, StringComparison.Ordinal)];

    private static int Length(NumericArray array, string order, char letter) => array.Shape[Axis(array, order, letter)];

    private static string Describe(NumericArray array, string order) =>
        $"{Length(array, order, 'n')} demonstrations of {Length(array, order, 't')}×{Length(array, order, 'd')}";
}
