namespace StableGp.IO;

/// <summary>Picks the demonstrations among the variables of a file or the fields of a struct.</summary>
internal static class VariableChoice
{
    // Gains, goals and covariances are this small; recordings hardly ever.
    public const int FewSamples = 8;

    private const int MostPathsCounted = 99;

    private static readonly string[] UsualNames =
    [
        "demos", "demo", "demonstrations", "data", "trajectories", "trajectory", "trajs", "traj",
        "pos", "position", "positions", "states",
    ];

    /// <summary>With four columns, these name a quaternion too.</summary>
    private static readonly string[] QuaternionWords =
        ["xyzw", "wxyz", "rot", "rots", "rotation", "rotations", "orientations", "quats", "quaternions", "attitude"];

    /// <summary>One field, or several that belong together: x, y, z, or q1, q2, …, or demo1, demo2, ….</summary>
    public static Field[] Choose(ValueScope scope, string where, Source source)
    {
        Field[] candidates = [.. scope.Fields.Where(IsCandidate)];
        string found = Wording.List(scope.Fields.Select(field => $"{field.Name} is {field.Value.Description}"));
        source.Require(candidates is not [], $"holds no matrix of real numbers: {found}".TrimEnd(':', ' '), where);
        candidates = Prefer(candidates, field => SamplesIn(field.Value) >= FewSamples);
        HashSet<string> keys = [.. candidates.Select(field => new ColumnName(field.Name).Key)];
        candidates = Prefer(candidates, field => MayBePositions(field, keys));
        Field[] coordinates = Coordinates(candidates);
        if (coordinates.Length > 0 && candidates.All(field => field.Value is NumericArray { IsVector: true }))
        {
            return coordinates;
        }

        // A vector called pos may be a motion in one dimension, so an unfamiliar matrix does not win over it.
        Field[] rivals = [.. candidates.Where(IsUsual), .. coordinates];
        candidates = Prefer(candidates, field => field.Value is not NumericArray { IsVector: true });
        if (IsSeries(candidates))
        {
            return WithoutVelocities(Sorted(candidates), where, source);
        }

        // Files often hold their demonstrations twice: apart in a cell, and end to end in one matrix.
        Field[] usual = [.. candidates.Where(IsUsual)];
        Field[] best = usual.Length > 0 ? Prefer(usual, field => field.Value is ValueSequence) : candidates;
        if (best.Length == 1 && (usual.Length > 0 || rivals.Length == 0))
        {
            return best;
        }

        IEnumerable<string> paths =
            candidates.Union(rivals).SelectMany(Leaves).Take(MostPathsCounted).Select(leaf => Above(where) + leaf);
        Message refusal = Message.Of($"any of {Wording.List(paths)} could hold the demonstrations; choose with "
            + $"{Option.Variable}, where * matches any name and a,b puts two side by side");
        throw source.Refuse(where, refusal.Offering(ArrayCandidates.Offers(scope, Above(where), source)));
    }

    public static Field[] Sorted(IEnumerable<Field> fields) =>
        [.. fields.OrderBy(field => field.Name, Comparer<string>.Create(RecordingFolder.CompareNaturally))];

    /// <summary>What an array's name says that it is.</summary>
    public static Role RoleOf(Field field)
    {
        int width = field.Value is NumericArray { Axes.Length: > 1 } array ? array.Axes.Min(k => array.Shape[k]) : 1;
        return RoleOf(field.Name, width, isStack: field.Value is NumericArray { Axes.Length: > 2 });
    }

    /// <summary>The same for an array with so many numbers in each sample, or for a stack of such arrays.</summary>
    public static Role RoleOf(string text, int width, bool isStack = false)
    {
        (ColumnName name, Role role) = (new(text), NameRoles.Of(text));
        return role switch
        {
            Role.Time when Vocabulary.MayBeTime(name) && width > 1 => Role.State,
            not Role.State => role,
            _ when name.Has("twist") && width > 1 => Role.Derivative,
            _ when name.Has("ori", "rpy", "rotvec", "euler") => Role.Orientation,
            _ when width == 4 && name.Has(QuaternionWords) => Role.Orientation,

            // Three columns are where the fingers are, and not how far they are open.
            _ when Grippers.IsNamed(text) && (width <= 2 || isStack) && !name.IsLength => Role.Gripper,
            _ => Role.State,
        };
    }

    /// <summary>Whether it is the t of numpy.savez(file, t, x).</summary>
    public static bool IsUnnamedClock(Field field) => field is { Value: NumericArray { IsVector: true } t }
        && Stem(field) == "arr_*" && Trends.Of(new(t.Length, 1, (i, _) => t[i]), 0) == Trend.Clock;

    private static IEnumerable<string> Leaves(Field field) => field.Value switch
    {
        ValueScope scope => scope.Fields.Where(IsCandidate).SelectMany(Leaves).Select(leaf => $"{field.Name}/{leaf}"),
        NumericArray array => [$"{field.Name} ({string.Join('×', array.Shape)})"],
        _ => [field.Name],
    };

    public static bool IsUsual(Field field) => UsualNames.Contains(field.Name.ToLowerInvariant());

    private static bool MayBePositions(Field field, HashSet<string> keys) =>
        IsUsual(field) || field.Value is not NumericArray
        || (RoleOf(field) is Role.State or Role.Demo && !Vocabulary.IsDerivative(new(field.Name), keys));

    private static bool IsCandidate(Field field) => SamplesIn(field.Value) > 1 && !IsRate(field) && !IsClock(field);

    private static bool IsRate(Field field) =>
        field.Name.ToLowerInvariant() is "dt" or "vel" or "velocity" or "velocities" or "acc" or "acceleration";

    private static bool IsClock(Field field)
    {
        bool mayBeTransforms = field is { Name: "T", Value: ValueSequence or NumericArray { Axes.Length: > 2 } };
        if (RoleOf(field) != Role.Time || mayBeTransforms)
        {
            return false;
        }

        // A matrix called time_series may be anything.
        return field.Value is NumericArray { IsVector: true } || new ColumnName(field.Name).Words.Length == 1;
    }

    public static int SamplesIn(StoredValue value) => value switch
    {
        NumericArray { Length: > 1, IsLogical: false } array => array.Shape.Max(),
        ValueSequence { Items.Count: > 0 } sequence => sequence.Items.Max(SamplesIn),
        ValueScope { Fields.Count: > 0 } scope => scope.Fields.Max(field => SamplesIn(field.Value)),
        _ => 0,
    };

    private static Field[] Prefer(Field[] fields, Predicate<Field> isBetter) =>
        Array.FindAll(fields, isBetter) is { Length: > 0 } better ? better : fields;

    // Vectors x, y and z, or those whose names differ only in such a letter or in a number.
    public static Field[] Coordinates(Field[] fields)
    {
        IEnumerable<IGrouping<string, Field>> families = fields
            .Where(field => field.Value is NumericArray { IsVector: true } && Stem(field) != "arr_*")
            .GroupBy(Stem)
            .Where(family => family.Count() > 1);
        IGrouping<string, Field>? best = families
            .OrderByDescending(family => Vocabulary.IsCoordinate(new(family.First().Name)))
            .ThenBy(family => family.Key.Length)
            .FirstOrDefault();
        return best is null ? [] : Sorted(best);
    }

    private static string Stem(Field field) => field.Name switch
    {
        [.., >= '0' and <= '9'] => field.Name.TrimEnd("0123456789".ToCharArray()) + "*",
        [.. string rest, 'x' or 'y' or 'z' or 'X' or 'Y' or 'Z'] => $"{rest}?",
        ['x' or 'y' or 'z' or 'X' or 'Y' or 'Z', .. string rest] => $"?{rest}",
        _ => field.Name,
    };

    // A place as the beginning of a path for the option: demo_*/obs/.
    private static string Above(string where) => string.Concat(
        where.Split('.', StringSplitOptions.RemoveEmptyEntries).Select(step => $"{Starred(step.Split('{')[0])}/"));

    // With * for each number: demo_*_ok.
    private static string Starred(string name) => RecordingFolder.Numbers.Replace(name, "*");

    private static bool IsSeries(Field[] fields) =>
        fields.Length > 1 && fields.All(field => IsNumberedLike(field, fields[0]));

    private static bool IsNumberedLike(Field field, Field first) => field.Value switch
    {
        ValueScope => Starred(field.Name) == Starred(first.Name),
        NumericArray { Axes.Length: > 1 } =>
            Stem(field).EndsWith('*') && Stem(field) == Stem(first) && !IsPartOfOneMotion(field),
        _ => false,
    };

    private static bool IsPartOfOneMotion(Field field) =>
        new ColumnName(field.Name).Has("marker", "joint", "sensor", "body");

    // numpy.savez(file, position, velocity) numbers its arrays too.
    private static Field[] WithoutVelocities(Field[] series, string where, Source source)
    {
        if (HoldsVelocities(series, where, source))
        {
            return [series[0]];
        }

        return HoldsVelocities([.. series.Reverse()], where, source) ? [series[^1]] : series;
    }

    private static bool HoldsVelocities(Field[] series, string where, Source source)
    {
        if (series is not [{ Value: NumericArray { Axes: [int a, int b] } x }, { Value: NumericArray v }, ..]
            || !x.Shape.SequenceEqual(v.Shape) || series.Length > 3)
        {
            return false;
        }

        (int time, int axis, int d) = x.Shape[a] > x.Shape[b] ? (a, b, x.Shape[b]) : (b, a, x.Shape[a]);
        Samples[] each = [x.Matrix(time, [axis], 0), v.Matrix(time, [axis], 0)];
        Samples both = new(x.Shape[time], 2 * d, (i, k) => each[k / d].At(i, k % d));
        bool isRate = Velocities.CountPositions([both]) is { IsSuccess: true } positions && positions.Value == d;
        if (isRate)
        {
            string finding = $"{series[1].Name} holds the velocities of {series[0].Name}, so it is no demonstration";
            source.Note(finding);
            source.Guess(finding, Option.Variable, Above(where) + series[0].Name);
        }

        return isRate;
    }
}
