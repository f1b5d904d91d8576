namespace StableGp;

/// <summary>Drops what a tracker wrote while it did not see its target.</summary>
internal static class LostSamples
{
    private const string FalseDetection = "a false detection far from the path";

    /// <summary>Fewer samples show too little of a path to judge the others by.</summary>
    private const int FewSeen = 8;

    /// <summary>The leap back is one of this many leaps after the leap away.</summary>
    private const int LeapsExamined = 8;

    /// <summary>Drops rows such as 0, 0, 0 or −1, −1 that lie far from the samples around them.</summary>
    public static Trace DropPlaceholders(Trace trace, List<Flaw> found)
    {
        int count = Enumerable.Range(0, trace.Count).Count(i => IsPlaceholder(trace, i));
        if (count == 0 || trace.Count - count < FewSeen)
        {
            return trace;
        }

        Trace seen = trace.Where(i => !IsPlaceholder(trace, i));
        double diagonal = Trace.Diagonal([seen]);
        HashSet<int> lost = [];
        for (int i = 0, next = 0; i < trace.Count; i++)
        {
            if (!IsPlaceholder(trace, i))
            {
                next++;
                continue;
            }

            // A path that really reaches such a point gets there by steps like its others.
            int end = i;
            while (end + 1 < trace.Count && IsPlaceholder(trace, end + 1))
            {
                end++;
            }

            // At either end there is only one leap to show it, so that must be longer.
            bool isFirst = i == 0, isLast = end == trace.Count - 1;
            double share = isFirst || isLast ? 0.25 : Leap.LeastShare;
            double least = Math.Max(Leap.Contrast * seen.Around(next, seen.Step), share * diagonal);
            if ((isFirst || trace.Step(i) > least) && (isLast || trace.Step(end + 1) > least))
            {
                lost.UnionWith(Enumerable.Range(i, end + 1 - i));
            }

            i = end;
        }

        return lost.Count == 0 ? trace : Drop(trace, lost, $"a lost marker at {trace.States[lost.Min()]}", found);
    }

    /// <summary>
    /// Drops a few wild samples in a row, among which no step stands out from its neighbours. Each end has calm steps
    /// on one side only, so it must be twice what makes a leap elsewhere.
    /// </summary>
    public static Trace DropBursts(Trace trace, double diagonal, List<Flaw> found)
    {
        const int Calm = Leap.Neighbours;
        double Pace(int first) => Enumerable.Range(first, Calm).Max(trace.Step);
        HashSet<int> lost = [];
        for (int away = Calm + 1, longest = trace.Count / 8; away < trace.Count - Calm - 1; away++)
        {
            if (trace.Step(away) < 2 * Leap.LeastShare * diagonal)
            {
                continue;
            }

            double pace = Pace(away - Calm);
            if (pace == 0 || trace.Step(away) < 2 * Leap.Contrast * pace)
            {
                continue;
            }

            bool CalmsDown(int i) => trace.Step(i) > 2 * Leap.Contrast * Pace(i + 1);
            int back = Enumerable.Range(away + 1, Math.Min(longest, trace.Count - Calm - 1 - away))
                .TakeWhile(i => trace.Step(i) > Leap.Contrast * pace)
                .FirstOrDefault(i => i > away + 1 && CalmsDown(i) && LandsNear(trace, away, i));
            lost.UnionWith(Enumerable.Range(away, Math.Max(0, back - away)));
            away = Math.Max(away, back);
        }

        return Drop(trace, lost, FalseDetection, found);
    }

    /// <summary>Drops the samples between a leap away and a leap back, and a few stray ones at either end.</summary>
    public static Trace DropExcursions(Trace trace, double diagonal, Leaps policy, List<Flaw> found)
    {
        // Where the options say that samples were lost, longer runs of them are believed.
        List<int> leaps = trace.Leaps(diagonal);
        bool isDeclared = policy == Leaps.Bridge;
        int longest = isDeclared ? trace.Count / 2 : Math.Max(3, trace.Count / 8);
        HashSet<int> lost = [];
        for (int k = 0; k < leaps.Count; k++)
        {
            int away = leaps[k];
            int back = leaps.Skip(k + 1).Take(LeapsExamined).TakeWhile(i => i - away <= longest)
                .FirstOrDefault(i => Returns(trace, away, i, isDeclared) && !(trace.IsGap(away) && trace.IsGap(i)));
            int strayAtStart = isDeclared && !trace.IsAlongPath(away) ? trace.Count / 10 : 2;
            int strayAtEnd = isDeclared ? Math.Max(2, trace.Count / 10) : 0;
            if (back > 0)
            {
                lost.UnionWith(Enumerable.Range(away, back - away));
                k = leaps.IndexOf(back, k);
            }
            else if (away <= strayAtStart && !trace.IsGap(away))
            {
                lost.UnionWith(Enumerable.Range(0, away));
            }
            else if (trace.Count - away <= strayAtEnd && !trace.IsGap(away))
            {
                lost.UnionWith(Enumerable.Range(away, trace.Count - away));
            }
        }

        return Drop(trace, lost, FalseDetection, found);
    }

    /// <summary>Warns if the target was lost at speed and never seen again, which would pass for the goal.</summary>
    public static void CheckEnd(Trace trace, double diagonal, List<Flaw> found)
    {
        int last = trace.HeldSince(trace.Count - 1), unseen = trace.Recorded.States.Count - 1 - trace.Origin(last);
        if (last < Trace.FewSamples || 20 * unseen < trace.Count)
        {
            return;
        }

        // Its last four steps are shorter than one step of a straight run along the diagonal.
        bool hasSlowedDown = trace.Distance(last - 4, last) * last < diagonal;
        if (hasSlowedDown)
        {
            return;
        }

        // A formula may well stop dead, but a sensor that is noisy on the way is noisy at rest too.
        bool isDropped = trace.Origin(trace.Count - 1) < trace.Recorded.States.Count - 1;
        if (isDropped || Rests.Jitter(trace.States.Pick(Enumerable.Range(0, last))) > trace.Step(last) / 50)
        {
            found.Add(new(
                trace.Place(last), $"the path is {(isDropped ? "lost" : "frozen")} from here on, while it still moves",
                Message.Of($"this point counts as its end; if the motion went further, give {Option.Goal}"),
                IsWarning: true));
        }
    }

    /// <summary>Whether the second of two leaps ends within half a leap of where the first began.</summary>
    private static bool LandsNear(Trace trace, int away, int back) =>
        2 * trace.Distance(away - 1, back) < Math.Min(trace.Step(away), trace.Step(back));

    /// <summary>Whether the second of two leaps brings the path back: to where it was, or would be by now.</summary>
    private static bool Returns(Trace trace, int away, int back, bool isDeclared)
    {
        if (LandsNear(trace, away, back))
        {
            return true;
        }

        double miss = trace.Distance(away - 1, back), leap = Math.Min(trace.Step(away), trace.Step(back));
        double travelled = (back - away + 1) * trace.Around(away, trace.Step);

        // Two leaps in one direction, as of a joint that is read less often than the others, are no excursion.
        bool turnsRound = miss < 2 * leap && trace.Cosine(away, back) < -0.3;
        return miss < 2 * travelled && (isDeclared || turnsRound);
    }

    // One marker of several may be lost, so two neighbouring coordinates are enough.
    private static bool IsPlaceholder(Trace trace, int i)
    {
        ReadOnlySpan<double> row = trace.States.Row(i);
        for (int k = 1; k < trace.Axes.Length; k++)
        {
            if (row[trace.Axes[k]] == row[trace.Axes[k - 1]] && double.IsInteger(row[trace.Axes[k]]))
            {
                return true;
            }
        }

        return trace.Axes is [int only] && row[only] == 0;
    }

    private static Trace Drop(Trace trace, HashSet<int> lost, string finding, List<Flaw> found)
    {
        if (lost.Count == 0 || trace.Count - lost.Count < 2)
        {
            return trace;
        }

        found.Add(new(trace.Place(lost.Min()), $"{finding}, in {Wording.Count(lost.Count, "sample")}", "dropped"));
        return trace.Where(i => !lost.Contains(i));
    }
}
