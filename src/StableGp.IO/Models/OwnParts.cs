namespace StableGp.IO;

/// <summary>
/// The kernels and prior means that a user wrote. A file cannot hold code, so it has their names and a few of their
/// values, and whoever loads it supplies the functions.
/// </summary>
internal sealed record OwnParts(IReadOnlyList<Kernel> Kernels, IReadOnlyList<PriorMean> PriorMeans)
{
    public static OwnParts None { get; } = new([], []);

    public static OwnParts Of(IEnumerable<Kernel> kernels, IEnumerable<PriorMean> priorMeans) => new(
        [.. Require.NotNull(kernels).Select(kernel => Require.NotNull(kernel, nameof(kernels)))],
        [.. Require.NotNull(priorMeans).Select(prior => Require.NotNull(prior, nameof(priorMeans)))]);

    /// <summary>Whether the model has any, and so needs version 2 of the file.</summary>
    public static bool AreIn(StableModel model) =>
        model.Nominal.Prior is OwnMean
        || model.Nominal.Processes.Any(process => process.Sum.Covariance.Kernel is OwnKernel)
        || model.Function is NonparametricLyapunov { CostToGo.Covariance.Kernel: OwnKernel };

    /// <summary>The supplied part with the field's name that gives the field's values.</summary>
    public static T Find<T>(JsonField field, string what, IEnumerable<T> parts, Func<T, double[]> sample)
        where T : class
    {
        string name = field["name"].Text(), part = $"the {what} {Wording.Quote(name)}";
        double[] saved = [.. field["values"].Items().Select(value => value.Number())];
        bool Agrees(double[] values) =>
            values.Length == saved.Length && Vec.Distance(values, saved) <= 1e-12 * Vec.Norm(saved);

        T[] named = [.. parts.Where(candidate => candidate.ToString() == name)];
        if (named.Length == 0)
        {
            throw field.Refuse($"{part} is a user's own; load the model in a program that gives it to ModelFile.Load");
        }

        return named.FirstOrDefault(candidate => Agrees(sample(candidate)))
            ?? throw field.Refuse($"{part} gives other values than it did when the model was saved");
    }
}
