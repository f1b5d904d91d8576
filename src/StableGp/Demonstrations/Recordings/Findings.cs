namespace StableGp;

/// <summary>Takes what screening and preparation decide. It is there to look at even if they then refuse.</summary>
internal sealed class Findings(List<Message> notes)
{
    public List<Message> Notes => notes;

    public List<Guess> Guesses { get; } = [];

    /// <summary>The columns that screening found to be angles, since they wrap.</summary>
    public List<Angle> WrappedAngles { get; } = [];

    /// <summary>Null until the columns have their roles.</summary>
    public ColumnRoles? Roles { get; set; }
}
