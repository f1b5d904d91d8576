namespace StableGp.IO;

/// <summary>Picks the demonstrations among the variables of a file or the fields of a struct.</summary>
internal static class VariableChoice
{
    public static readonly string[] TimeNames = ["t", "ts", "time", "times", "timestamp", "timestamps", "stamps"];

    // Gains, goals and covariances are this small; recordings hardly ever.
    private const int FewSamples = 8;

    private static readonly string[] UsualNames =
    [
        "demos", "demo", "demonstrations", "data", "trajectories", "trajectory", "trajs", "traj",
        "pos", "position", "positions", "states",
    ];

    private static readonly string[] OtherNames =
        [.. TimeNames, "dt", "vel", "velocity", "velocities", "acc", "acceleration", "accelerations"];

    /// <summary>One field, or several that belong together: x, y, z, or demo1, demo2, ….</summary>
    public static Field[] Choose(ValueScope scope, string where, Source source)
    {
        Field[] candidates = [.. scope.Fields.Where(IsCandidate)];
        if (candidates.Length == 0)
        {
            string found = Wording.List(scope.Fields.Select(field => $"{field.Name} is {field.Value.Description}"));
            throw source.Refuse(where, $"holds no matrix of real numbers{(found.Length > 0 ? ": " : "")}{found}");
        }

        Field[] coordinates = Coordinates(scope);
        candidates = Prefer(candidates, field => SamplesIn(field.Value) >= FewSamples);
        if (coordinates.Length > 0 && candidates.All(field => field.Value is NumericArray { IsVector: true }))
        {
            return coordinates;
        }

        // A vector called pos may be a motion in one dimension, so an unfamiliar matrix does not win over it.
        Field[] rivals = [.. candidates.Where(IsUsual), .. coordinates];
        candidates = Prefer(candidates, field => field.Value is not NumericArray { IsVector: true });
        if (IsSeries(candidates))
        {
            Array.Sort(candidates, (a, b) => RecordingFolder.CompareNaturally(a.Name, b.Name));
            return candidates;
        }

        // Files often hold their demonstrations twice: apart in a cell, and end to end in one matrix.
        Field[] usual = [.. candidates.Where(IsUsual)];
        Field[] best = usual.Length > 0 ? Prefer(usual, field => field.Value is ValueSequence) : candidates;
        return best.Length == 1 && (usual.Length > 0 || rivals.Length == 0)
            ? best
            : throw source.Refuse(
                where,
                $"any of {Wording.List(candidates.Union(rivals).Select(field => field.Name))} could hold the "
                + "demonstrations; choose one with --variable");
    }

    private static bool IsUsual(Field field) => UsualNames.Contains(field.Name.ToLowerInvariant());

    private static bool IsCandidate(Field field) =>
        !OtherNames.Contains(field.Name.ToLowerInvariant()) && SamplesIn(field.Value) > 1;

    private static int SamplesIn(StoredValue value) => value switch
    {
        NumericArray { Length: > 1 } array => array.Shape.Max(),
        ValueSequence { Items.Count: > 0 } sequence => sequence.Items.Max(SamplesIn),
        ValueScope { Fields.Count: > 0 } scope => scope.Fields.Max(field => SamplesIn(field.Value)),
        _ => 0,
    };

    private static Field[] Prefer(Field[] fields, Predicate<Field> isBetter) =>
        Array.FindAll(fields, isBetter) is { Length: > 0 } better ? better : fields;

    private static Field[] Coordinates(ValueScope scope)
    {
        Field? x = scope.Find("x"), y = scope.Find("y"), z = scope.Find("z");
        return x is { Value: NumericArray { IsVector: true } } && y is { Value: NumericArray { IsVector: true } }
            ? z is { Value: NumericArray { IsVector: true } } ? [x, y, z] : [x, y]
            : [];
    }

    private static bool IsSeries(Field[] fields)
    {
        static string Stem(Field field) => field.Name.TrimEnd("0123456789".ToCharArray());
        return fields.Length > 1 && fields.All(field =>
            field.Value is ValueScope or NumericArray { Axes.Length: 2 }
            && Stem(field) == Stem(fields[0]) && Stem(field) != field.Name);
    }
}
