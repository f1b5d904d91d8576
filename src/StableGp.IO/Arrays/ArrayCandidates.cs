namespace StableGp.IO;

/// <summary>The arrays of a tree, for a refusal to offer the likeliest.</summary>
internal static class ArrayCandidates
{
    private const int MostArrays = 500;

    /// <param name="scope">The group in which there is a choice.</param>
    /// <param name="above">Its path, as the option takes it.</param>
    /// <param name="source">The file.</param>
    public static IEnumerable<Offer> Offers(ValueScope scope, string above, Source source) =>
        Suggestion.Among([.. Leaves(scope, above).Take(MostArrays)], Option.Variable, source);

    private static IEnumerable<Candidate> Leaves(ValueScope scope, string above) => scope.Fields.SelectMany(field =>
        field.Value switch
        {
            ValueScope inner => Leaves(inner, $"{above}{field.Name}/"),
            ValueSequence => [new(above + field.Name, VariableChoice.RoleOf(field), Width: 0)],
            NumericArray { Length: > 1 } array when array.Shape.Max() >= VariableChoice.FewSamples =>
                [Of(above + field.Name, VariableChoice.RoleOf(field), array)],
            _ => [],
        });

    private static Candidate Of(string path, Role role, NumericArray array) =>
        new(path, role, array.Axes.Length > 2 ? 0 : array.Length / array.Shape.Max()) { Rows = array.Shape.Max() };
}
