namespace StableGp.IO;

/// <summary>An array, a topic or a family of columns that an option could choose.</summary>
/// <param name="Word">What the option calls it.</param>
/// <param name="Role">What its name says that it is.</param>
/// <param name="Width">Its numbers in each sample; 0 if that is not known.</param>
internal sealed record Candidate(string Word, Role Role, int Width)
{
    /// <summary>Its samples; 0 if all candidates have as many, or if that is not known.</summary>
    public int Rows { get; init; }

    /// <summary>The words that say what it is.</summary>
    public ColumnName Name { get; init; } = new(Word);

    /// <summary>A candidate with the role that an array of this name and width has.</summary>
    public static Candidate Named(string name, int width) => new(name, VariableChoice.RoleOf(name, width), width);
}

/// <summary>
/// For a file that is refused because it leaves a choice: the options that read its likeliest motion, and then the next
/// likeliest. They go by names and shapes alone, so they are offered and never carried out.
/// </summary>
internal static class Suggestion
{
    private const int MostOffers = 4;

    private static readonly string[] HandWords =
        ["cartesian", "eef", "ee", "tcp", "tool", "hand", "effector", "wrist"];

    private static readonly string[] PlaceWords =
        ["pose", "poses", "pos", "position", "positions", "xyz", "translation", "qpos"];

    /// <param name="all">Everything that there is to choose from, in the file's order.</param>
    /// <param name="option">The option that chooses, and that puts several side by side.</param>
    /// <param name="source">The file.</param>
    public static IEnumerable<Offer> Among(Candidate[] all, Option option, Source source)
    {
        Candidate[] motions = [.. Likeliest(all).Take(MostOffers)];
        IEnumerable<Offer> each = motions.Select(motion => WithCompanions(motion, all, option, source));

        // What is measured of a system is its state together, however it is named.
        bool areOneState = source.Options.IsForSystem && motions.Length > 1
            && motions.All(motion => motion.Width == 1 && motion.Rows == motions[0].Rows);
        return areOneState ? each.Prepend(Offer.Of(option, Words(all.Where(IsMeasured)))) : each;
    }

    /// <summary>The positions, if any is named like one: measured before commanded, the hand before joints.</summary>
    public static IEnumerable<Candidate> Likeliest(Candidate[] all)
    {
        Candidate[] measured = Array.FindAll(all, IsMeasured), places = Array.FindAll(measured, IsPlace);
        return (places is [] ? measured : places)
            .OrderBy(candidate => Vocabulary.IsCommand(candidate.Name))
            .ThenBy(candidate => candidate.Name.Has("joint", "joints"))
            .ThenByDescending(candidate => candidate.Name.Has(HandWords))
            .ThenBy(candidate => candidate.Width == 1);
    }

    private static bool IsMeasured(Candidate candidate) => candidate.Role == Role.State;

    private static bool IsPlace(Candidate candidate) => candidate.Width is not (1 or > State.MaxDimension)
        && (candidate.Name.Has(PlaceWords) || Vocabulary.IsCoordinate(candidate.Name));

    private static string Words(IEnumerable<Candidate?> candidates) =>
        string.Join(',', candidates.OfType<Candidate>().Select(candidate => candidate.Word));

    /// <summary>A motion with its time and, for a task, its orientation and its gripper.</summary>
    private static Offer WithCompanions(Candidate motion, Candidate[] all, Option option, Source source)
    {
        // Of several, the one in the motion's own group belongs to it.
        Candidate? Beside(Func<Candidate, bool> isSo) => all.Where(other => other.Rows == motion.Rows && isSo(other))
            .MaxBy(other => (!Vocabulary.IsCommand(other.Name), other.Word.AsSpan().CommonPrefixLength(motion.Word)));
        bool isTask = source.Options.KeepsPose, areArrays = option == Option.Variable;
        Candidate? turn = Beside(other => isTask && motion.Width == 3 && other.Role == Role.Orientation);
        Candidate? gripper = Beside(other => isTask && other.Role == Role.Gripper);
        List<Offer.Choice> settings = [new(option, Words([motion, turn, gripper]))];

        // A table finds its own time column, but an array's clock may lie anywhere in the tree.
        bool IsClock(Candidate other) =>
            other.Width <= 2 && other.Word.Split('/').Any(step => NameRoles.Of(step) == Role.Time);
        if (areArrays && source.Options.TimeColumn == "" && Beside(IsClock) is { } clock)
        {
            settings.Add(new(Option.TimeColumn, clock.Word));
        }

        // Universal Robots' TCP pose has a rotation vector, which is known by its name.
        bool hasAngles = areArrays && source.Options.Rotation == "" && motion.Width == 6
            && motion.Name.Has([.. HandWords, "pose", "poses"]) && !motion.Name.Has("tcp", "joint", "joints");
        return hasAngles
            ? new(new([.. settings, new(Option.Rotation, "rpy:4,5,6")]), "its angles are roll, pitch and yaw")
            : new(new(settings));
    }
}
