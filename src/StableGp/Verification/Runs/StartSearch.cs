namespace StableGp;

/// <summary>
/// Looks for the start whose run measures worst. Half of the runs have random starts, and the others start ever closer
/// round the worst so far. One thread draws each batch of starts before any is run, so the number of cores cannot
/// change the answer.
/// </summary>
internal sealed class StartSearch
{
    private const int Batches = 24, SmallestBatch = 6;

    /// <summary>It looks round so many starts at first, since the worst may be on a lesser peak; at last one.</summary>
    private const int FirstLeaders = 12;

    /// <summary>Its steps shrink geometrically between these shares of the region's width.</summary>
    private const double FirstReach = 0.25, LastReach = 0.003;

    private readonly Subject subject;
    private readonly StartSpace region;
    private readonly Func<State, Reading> read;
    private readonly Random random;
    private readonly List<(State Start, double Measure)> tried = [];
    private (State Start, Reading Reading)? worst;
    private int skipped;

    private StartSearch(Subject subject, StartSpace region, Func<State, Reading> read) =>
        (this.subject, this.region, this.read, random) = (subject, region, read, new(subject.Options.Seed));

    /// <summary>Nothing is worse than an infinite measure, and runs that do not arrive are the slowest.</summary>
    private bool IsSettled => worst is { } found && Finding.Rank(found.Reading.Measure) == double.PositiveInfinity;

    public static Finding Worst(Subject subject, RunConditions conditions, double tolerance, Func<State, Reading> read)
    {
        StartSpace region = new(subject.Model, conditions);
        StartSearch search = new(subject, region, read);
        if (subject.Options.States.Count > 0)
        {
            return search.Among(subject.Options.States);
        }

        return region.IsOnePoint ? search.Among(new([region.Centre])) : search.Search(tolerance);
    }

    private Finding Among(ValueList<State> starts)
    {
        foreach (State start in starts)
        {
            // This throws for what is no state of the model.
            subject.Model.Full(start);
        }

        Try([.. starts.Where(start => !region.IsSkipped(start))]);
        skipped = starts.Count - tried.Count;
        return Found(randomRuns: 0, randomFailures: 0);
    }

    private Finding Search(double tolerance)
    {
        int runs = subject.Options.Runs, atRandom = (runs + 1) / 2, batch = Math.Max(SmallestBatch, runs / Batches);
        for (int done = 0; done < atRandom && !IsSettled; done += batch)
        {
            subject.Context.Report((double)done / runs);
            (List<State> starts, int passedOver) = region.Draw(random, Math.Min(batch, atRandom - done));
            skipped += passedOver;
            Try(starts);
        }

        (int randomRuns, int randomFailures) = (tried.Count, tried.Count(run => !(run.Measure <= tolerance)));
        for (int done = atRandom; done < runs && !IsSettled && tried.Count > 0; done += batch)
        {
            subject.Context.Report((double)done / runs);
            Try(StartsRoundTheWorst(Math.Min(batch, runs - done), (double)(done - atRandom) / (runs - atRandom)));
        }

        return Found(randomRuns, randomFailures);
    }

    /// <summary>The leaders are further apart than a step reaches, so that they do not all climb one peak.</summary>
    private List<State> StartsRoundTheWorst(int count, double shareDone)
    {
        double reach = FirstReach * Math.Pow(LastReach / FirstReach, shareDone);
        double wanted = Math.Round(Math.Pow(FirstLeaders, 1 - shareDone));
        List<State> leaders = [];
        foreach ((State start, _) in tried.OrderByDescending(run => run.Measure))
        {
            if (leaders.Count < wanted && leaders.All(leader => region.Separation(leader, start) > reach))
            {
                leaders.Add(start);
            }
        }

        return region.DrawRound(leaders, reach, random, count);
    }

    private void Try(List<State> starts)
    {
        foreach ((State start, Reading reading) in starts.Zip(ReadAll(starts)))
        {
            tried.Add((start, reading.Measure));
            if (worst is not { } found || Finding.Rank(reading.Measure) > Finding.Rank(found.Reading.Measure))
            {
                worst = (start, reading);
            }
        }
    }

    /// <summary>On all cores. Of several exceptions it throws that of the first start, whichever came first.</summary>
    private Reading[] ReadAll(List<State> starts)
    {
        var readings = new Reading[starts.Count];
        var errors = new Exception?[starts.Count];
        Parallel.For(0, starts.Count, new() { CancellationToken = subject.Context.Cancellation }, i =>
        {
            try
            {
                readings[i] = read(starts[i]);
            }
            catch (Exception error) when (error is MeasureException or OperationCanceledException)
            {
                errors[i] = error;
            }
        });
        return errors.FirstOrDefault(error => error is not null) is { } first ? throw first : readings;
    }

    private Finding Found(int randomRuns, int randomFailures)
    {
        const string AllSkipped = "every start is inside a ball or outside the bounds";
        (State start, Reading reading) =
            worst ?? (region.Centre, RunMeasures.NoRun(subject.Model, region.Centre, AllSkipped));
        return new(reading.Measure, start, tried.Count)
        {
            Runs = new(reading.Moment, reading.Fault)
            {
                RandomRuns = randomRuns,
                RandomFailures = randomFailures,
                Skipped = skipped,
            },
        };
    }
}
