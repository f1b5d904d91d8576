namespace StableGp;

/// <summary>
/// Lets a run go on under another placement. The run holds the end and the fingerprint of each leg as it was planned,
/// and only this type writes them. A leg whose approach has begun stays as it is, with its pause and its retreat, and
/// so does each leg before the first that has moved.
/// </summary>
internal readonly ref struct Takeover(Setting setting, RunMemory run)
{
    /// <summary>A goal that is placed twice differs by no more than this share of the diagonal.</summary>
    private const double RoundOff = 1e-12;

    private readonly RunMemory run = run;
    private readonly ValueList<Leg> legs = setting.LegsOf(run);

    /// <summary>
    /// How many legs the run is committed to: those whose approach begins before the path can change, or before the
    /// retreat from an earlier key pose is over.
    /// </summary>
    public int CommittedLegs()
    {
        double reached = run.Answer.Ticks == 0 ? double.NegativeInfinity : new Planner(setting, run).FixedProgress();
        int count = 0;
        for (; count < legs.Count && (count < run.Course.Leg || reached > legs[count].Approach); count++)
        {
            reached = Math.Max(reached, legs[count].Retreat);
        }

        return count;
    }

    /// <summary>Replaces the legs that have moved. It returns false if the path ends too soon for that.</summary>
    public bool TryReplan()
    {
        Planner planner = new(setting, run);
        if (!planner.CanReplace)
        {
            return false;
        }

        // The goal can move at any time, since no gripper switches there.
        int committed = CommittedLegs();
        committed = committed == legs.Count && HasGoalMoved() ? committed - 1 : committed;
        int moved = committed;
        while (moved < legs.Count && run.FingerprintOfLeg(moved) == legs[moved].Fingerprint)
        {
            moved++;
        }

        AdoptLegs(committed);
        if (moved < legs.Count)
        {
            planner.ReplaceAfter(moved == 0 ? double.NegativeInfinity : legs[moved - 1].Retreat);
        }

        return true;
    }

    /// <summary>Takes the legs from an index on as the placement has them.</summary>
    public void AdoptLegs(int first)
    {
        for (int index = first; index < legs.Count; index++)
        {
            legs[index].End.Span.CopyTo(run.EndOfLeg(index));
            run.FingerprintOfLeg(index) = legs[index].Fingerprint;
        }
    }

    /// <summary>Makes every leg count as moved under the next placement.</summary>
    public void ForgetLegs()
    {
        for (int index = 0; index < legs.Count; index++)
        {
            run.FingerprintOfLeg(index) = Fingerprint.None;
        }
    }

    /// <summary>
    /// Moves a step of the present placement to where the run is committed to have it. The two places differ only on
    /// the approach and retreat of a key pose that a controller has moved without knowing how far the run had come.
    /// </summary>
    public void KeepCommitment(scoped Span<double> waypoint, double progress)
    {
        int index = 0;
        while (progress > legs[index].Retreat + Leg.RoundOff)
        {
            index++;
        }

        (Leg leg, Space space) = (legs[index], setting.Space);
        if (leg.Key is not null && progress > leg.Approach && !leg.End.Span.SequenceEqual(run.EndOfLeg(index)))
        {
            Span<double> offset = stackalloc double[space.Dimension];
            space.Difference(run.EndOfLeg(index), leg.End.Span, offset);
            space.Move(waypoint, 1, offset);
        }
    }

    private bool HasGoalMoved()
    {
        TrainingSet data = setting.Model.Data;
        ReadOnlySpan<double> planned = run.EndOfLeg(legs.Count - 1);
        return Locating.Beside(data.Chart, data.Chart.Goal.Span, planned, planned).Distance > RoundOff * data.Diagonal;
    }
}
