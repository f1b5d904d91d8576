namespace StableGp;

/// <summary>Drops what a tracker wrote while it did not see its target.</summary>
internal static class LostSamples
{
    private const string FalseDetection = "a false detection far from the path";

    /// <summary>Drops rows such as 0, 0, 0 or −1, −1 that lie far from the samples around them.</summary>
    public static Trace DropPlaceholders(Trace trace, List<Flaw> found)
    {
        if (Enumerable.Range(0, trace.Count).Count(i => IsPlaceholder(trace, i)) is int count
            && (count == 0 || trace.Count - count < 8))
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

            double least = Math.Max(
                Trace.Contrast * seen.Around(next, seen.Step),
                (i == 0 || end == trace.Count - 1 ? 0.25 : Trace.LeastShare) * diagonal);
            if ((i == 0 || trace.Step(i) > least) && (end == trace.Count - 1 || trace.Step(end + 1) > least))
            {
                lost.UnionWith(Enumerable.Range(i, end + 1 - i));
            }

            i = end;
        }

        return lost.Count == 0 ? trace : Drop(trace, lost, $"a lost marker at {trace.States[lost.Min()]}", found);
    }

    /// <summary>Drops a few wild samples in a row, among which no step stands out from its neighbours.</summary>
    public static Trace DropBursts(Trace trace, double diagonal, List<Flaw> found)
    {
        const int Calm = 4;
        double Pace(int first) => Enumerable.Range(first, Calm).Max(trace.Step);
        HashSet<int> lost = [];
        for (int away = Calm + 1, longest = trace.Count / 8; away < trace.Count - Calm - 1; away++)
        {
            if (trace.Step(away) < 2 * Trace.LeastShare * diagonal
                || Pace(away - Calm) is not (> 0 and double pace) || trace.Step(away) < 2 * Trace.Contrast * pace)
            {
                continue;
            }

            int back = Enumerable.Range(away + 1, Math.Min(longest, trace.Count - Calm - 1 - away))
                .TakeWhile(i => trace.Step(i) > Trace.Contrast * pace)
                .FirstOrDefault(i => i > away + 1 && trace.Step(i) > 2 * Trace.Contrast * Pace(i + 1)
                    && 2 * trace.Distance(away - 1, i) < Math.Min(trace.Step(away), trace.Step(i)));
            lost.UnionWith(Enumerable.Range(away, Math.Max(0, back - away)));
            away = Math.Max(away, back);
        }

        return Drop(trace, lost, FalseDetection, found);
    }

    /// <summary>Drops the samples between a leap away and a leap back, and a few stray ones at either end.</summary>
    public static Trace DropExcursions(Trace trace, double diagonal, Leaps policy, List<Flaw> found)
    {
        List<int> leaps = trace.Leaps(diagonal);
        bool isTold = policy == Leaps.Bridge;
        int longest = isTold ? trace.Count / 2 : Math.Max(3, trace.Count / 8);
        HashSet<int> lost = [];
        for (int k = 0; k < leaps.Count; k++)
        {
            int away = leaps[k];

            // Two leaps in one direction, as of a joint that is read less often than the others, are no excursion.
            bool Returns(int back) => trace.Distance(away - 1, back) is double miss
                && Math.Min(trace.Step(away), trace.Step(back)) is double leap
                && (2 * miss < leap || (miss < 2 * (back - away + 1) * trace.Around(away, trace.Step)
                    && (isTold || (miss < 2 * leap && trace.Cosine(away, back) < -0.3))));
            int back = leaps.Skip(k + 1).Take(8).TakeWhile(i => i - away <= longest)
                .FirstOrDefault(i => Returns(i) && !(trace.IsGap(away) && trace.IsGap(i)));
            if (back > 0)
            {
                lost.UnionWith(Enumerable.Range(away, back - away));
                k = leaps.IndexOf(back, k);
            }
            else if (away <= (isTold && !trace.IsAlongPath(away) ? trace.Count / 10 : 2) && !trace.IsGap(away))
            {
                lost.UnionWith(Enumerable.Range(0, away));
            }
            else if (isTold && trace.Count - away <= Math.Max(2, trace.Count / 10) && !trace.IsGap(away))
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
        if (last < Trace.FewSamples || 20 * unseen < trace.Count || trace.Distance(last - 4, last) * last < diagonal)
        {
            return;
        }

        // A formula may well stop dead, but a sensor that is noisy on the way is noisy at rest too.
        bool isDropped = trace.Origin(trace.Count - 1) < trace.Recorded.States.Count - 1;
        if (isDropped || Rests.Jitter(trace.States.Pick(Enumerable.Range(0, last))) > trace.Step(last) / 50)
        {
            found.Add(new(
                trace.Place(last), $"the path is {(isDropped ? "lost" : "frozen")} from here on, while it still moves",
                "this point counts as its end; if the motion went further, give --goal", IsWarning: true));
        }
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
