namespace StableGp.IO;

/// <summary>
/// Sorts a table's columns into families, such as hand_x, hand_y and hand_z, for a refusal to offer the likeliest.
/// </summary>
internal static class ColumnFamilies
{
    /// <summary>A family of more columns is written as a pattern, if one fits it.</summary>
    private const int MostListed = 4;

    /// <summary>Where the names show no family, so many first columns are offered, as a position's.</summary>
    private const int Leading = 3;

    private const int MostFamilies = 500;

    public static IEnumerable<Offer> Offers(ColumnPlan plan, Source source)
    {
        Candidate Of(Column[] family) =>
            new(WordFor(family, plan), RoleOf(family[0]), family.Length) { Name = family[0].Name };
        Candidate[] families = [.. plan.State.GroupBy(column => (Stem(column), RoleOf(column)))
            .Select(Enumerable.ToArray).Where(CouldBeChosen).Take(MostFamilies).Select(Of)];
        if (families.Any(family => family.Role == Role.State))
        {
            return Suggestion.Among(families, Option.Columns, source);
        }

        string leading = WordFor([.. plan.State.Take(Leading)], plan);
        return [Offer.Of(Option.Columns, leading, "the first columns are the motion")];
    }

    private static bool CouldBeChosen(Column[] family) =>
        family.Length <= State.MaxDimension && (family.Length > 1 || RoleOf(family[0]) == Role.Gripper);

    private static Role RoleOf(Column column) => column.PoseRole switch
    {
        PoseRole.Orientation => Role.Orientation,
        PoseRole.Gripper => Role.Gripper,
        _ when column.Name.Has("qx", "qy", "qz", "qw") => Role.Orientation,
        _ => Grippers.IsNamed(column.Name.Text) && !column.Name.IsLength ? Role.Gripper : Role.State,
    };

    /// <summary>The name with a star for its last axis or number, or else for all but its last word.</summary>
    private static string Stem(Column column)
    {
        string[] words = column.Name.Words;
        int axis = Array.FindLastIndex(words, IsAxis);
        return axis >= 0
            ? string.Join(' ', [.. words[..axis], "*", .. words[(axis + 1)..]])
            : $"* {words.LastOrDefault()}";
    }

    private static bool IsAxis(string word) => word is "x" or "y" or "z" or "w" or "roll" or "pitch" or "yaw"
        or ['p' or 'q' or 'r', 'x' or 'y' or 'z' or 'w'] or [>= '0' and <= '9', ..];

    private static string WordFor(Column[] family, ColumnPlan plan)
    {
        Column[] own = [.. family.SelectMany(column => column.Sources ?? [column]).Distinct()];
        int shared = own.Min(column => column.Name.Text.AsSpan().CommonPrefixLength(own[0].Name.Text));
        string pattern = $"{own[0].Name.Text[..shared]}*";
        bool fits = own.Length > MostListed && !pattern.Contains(',', StringComparison.Ordinal)
            && plan.Matches(pattern).SequenceEqual(own);
        return fits ? pattern : string.Join(',', own.Select(plan.WordFor));
    }
}
