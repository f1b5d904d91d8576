namespace StableGp;

/// <summary>
/// Moves the goal or key poses of a run that is under way. A key pose whose approach has begun stays where it is.
/// </summary>
internal static class Changes
{
    /// <summary>The setting that takes over, and a line for each key pose that it is too late to move.</summary>
    public static Outcome<(Setting Setting, ValueList<string> Ignored)> Apply(
        Setting setting, RunMemory run, Placement change)
    {
        ValueList<Leg> legs = setting.LegsOf(run);
        int committed = new Takeover(setting, run).CommittedLegs(), demo = run.Heading.Step.Demonstration;
        bool hasEnded = run.Course.Phase is Phase.Arrived or Phase.Blocked;
        IEnumerable<Leg> closed = legs.Take(hasEnded ? Math.Min(committed, legs.Count - 1) : committed);
        bool IsLate(KeyPlace place) => closed.Any(leg => leg.IsMovedBy(place)) && IsPlace(setting, place);
        KeyPlace[] late = [.. change.KeyPlaces.Where(IsLate)], timely = [.. change.KeyPlaces.Except(late)];
        ValueList<string> ignored = new(late.Select(place =>
            $"key pose {KeyPose.NameOf(place.Key)} stays where it was: its approach has begun"));

        // A run that has arrived has no leg left to change, so its controller takes everything, for the next start.
        if (run.Course.Phase == Phase.Arrived
            && Place(setting, change.Goal, change.KeyPlaces, demo) is { IsSuccess: true } whole)
        {
            return (whole.Value, ignored);
        }

        Outcome<Setting> moved =
            change.Goal is null && timely.Length == 0 ? setting : Place(setting, change.Goal, timely, demo);
        if (moved.IsSuccess && moved.Value.Fingerprint != setting.Fingerprint
            && ArmChecks.OfWay(moved.Value, run) is { } obstructed)
        {
            return obstructed;
        }

        return moved.Then<(Setting, ValueList<string>)>(next => (next, ignored));
    }

    /// <summary>
    /// The setting of the same run in another place: from the same start, along the same demonstration.
    /// </summary>
    public static Outcome<Setting> Place(Setting setting, State? goal, IEnumerable<KeyPlace> keyPlaces, int? demo) =>
        setting.Model.PlaceAgain(setting.Specification.Moved(goal, keyPlaces).Placement, demo)
            .Then(model => BoundsCheck.Checked(setting.With(model)));

    /// <summary>
    /// Whether a key pose's place has the right count of numbers. A wrong count is an error even in a late move.
    /// </summary>
    private static bool IsPlace(Setting setting, KeyPlace key) =>
        key.Place.Dimension == setting.Space.Dimension || key.Place.Dimension == setting.Space.Position.Count;
}
