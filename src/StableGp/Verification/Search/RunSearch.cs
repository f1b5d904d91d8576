using System.Runtime.ExceptionServices;

namespace StableGp;

/// <summary>
/// Looks for the case whose run measures worst. Half of the runs are random, and the others are ever closer round the
/// worst so far. One thread draws each batch before any of it is run, so the number of cores cannot change the answer.
/// </summary>
internal sealed class RunSearch(Subject subject, RunClaim claim)
{
    private const int Batches = 24, SmallestBatch = 6;

    /// <summary>
    /// The most draws for each run that was asked for. A region that is nearly all skipped then gives fewer runs.
    /// </summary>
    private const int DrawsPerRun = 20;

    private (RunCase Case, Reading Reading)? worst;
    private RunCase? lastSkipped;
    private ValueList<double>? premises;
    private int runs, skipped, randomRuns, randomFailures;

    /// <summary>How many of the given or random cases were run.</summary>
    private int askedRuns;

    /// <summary>
    /// Whether the search can end: nothing is worse than an infinite measure, and runs that do not arrive are the
    /// slowest.
    /// </summary>
    private bool IsSettled => worst is { } found && Finding.Rank(found.Reading.Measure) == double.PositiveInfinity;

    public Finding Worst()
    {
        (StableModel model, ValueList<State> given) = (subject.Model, subject.Options.States);
        CaseSpace[] spaces = given.Count == 0
            ? [new(model, claim.Conditions)]
            : [.. given.Select(start => new CaseSpace(model, claim.Conditions.Finally(at => at.WithStart(start))))];
        if (spaces[0].Centre.Region is StartSpace)
        {
            // This throws for what is no state of the model.
            given.ToList().ForEach(start => model.Full(start));
        }

        if (spaces.All(space => space.Dimension == 0))
        {
            Try(spaces, space => space.Centre);
            (askedRuns, skipped) = (runs, spaces.Length - runs);
            return Found();
        }

        foreach ((int index, CaseSpace space) in spaces.Index())
        {
            Search(space, subject.Context.Part((double)index / spaces.Length, (index + 1.0) / spaces.Length));
        }

        return Found();
    }

    private void Search(CaseSpace space, FitContext context)
    {
        int total = subject.Options.Runs, atRandom = (total + 1) / 2, batch = Math.Max(SmallestBatch, total / Batches);
        BoxSearch<Severity> box = new(space.Dimension, subject.Options.Seed);
        for (int done = 0; done < atRandom && !IsSettled; done += batch)
        {
            context.Report((double)done / total);
            int count = Math.Min(batch, atRandom - done);
            (List<Reading> readings, int passedOver) = Batch(space, box, box.AtRandom, count);
            skipped += passedOver;
            askedRuns = randomRuns += readings.Count;
            randomFailures += readings.Count(reading => reading.IsBroken);
        }

        for (int done = atRandom; done < total && !IsSettled && !box.IsEmpty && space.Dimension > 0; done += batch)
        {
            context.Report((double)done / total);
            Func<State> draw = box.RoundTheBest((double)(done - atRandom) / (total - atRandom));
            Batch(space, box, draw, Math.Min(batch, total - done));
        }
    }

    /// <summary>Draws points until the given number were run. It also counts the points that were skipped.</summary>
    private (List<Reading> Readings, int Skipped) Batch(
        CaseSpace space, BoxSearch<Severity> box, Func<State> draw, int count)
    {
        List<Reading> readings = [];
        int drawn = 0;
        while (readings.Count < count && drawn < DrawsPerRun * count)
        {
            State[] points = [.. Enumerable.Range(0, count - readings.Count).Select(_ => draw())];
            drawn += points.Length;
            Reading?[] results = Try(points, space.FromUnitBox);
            foreach ((State point, Reading? reading) in points.Zip(results).Where(run => run.Second is not null))
            {
                box.Tell(point, reading!.Severity);
                readings.Add(reading);
            }
        }

        return (readings, drawn - readings.Count);
    }

    /// <summary>Runs some cases, and notes what they show. A case that is skipped has no reading.</summary>
    private Reading?[] Try<T>(T[] sources, Func<T, RunCase> caseOf)
    {
        (RunCase Case, Reading? Reading)[] results = OnAllCores(sources.Length, i => caseOf(sources[i]));
        foreach ((RunCase run, Reading? reading) in results)
        {
            if (reading is null)
            {
                lastSkipped = run;
                continue;
            }

            runs++;
            premises = premises is null ? reading.Premises : Margins.Best(premises, reading.Premises);
            if (worst is not { } found || reading.Severity.CompareTo(found.Reading.Severity) > 0)
            {
                worst = (run, reading);
            }
        }

        return [.. results.Select(result => result.Reading)];
    }

    /// <summary>
    /// Runs cases in parallel. If several throw, the first case's exception is thrown, whichever thread ended first.
    /// </summary>
    private (RunCase, Reading?)[] OnAllCores(int count, Func<int, RunCase> caseAt)
    {
        var results = new (RunCase, Reading?)[count];
        var errors = new ExceptionDispatchInfo?[count];
        Parallel.For(0, count, new() { CancellationToken = subject.Context.Cancellation }, i =>
        {
            try
            {
                RunCase run = caseAt(i);
                results[i] = (run, run.IsSkipped ? null : claim.Read(subject.Model, run));
            }
            catch (Exception error)
            {
                errors[i] = ExceptionDispatchInfo.Capture(error);
            }
        });
        errors.FirstOrDefault(error => error is not null)?.Throw();
        return results;
    }

    private Finding Found()
    {
        const string AllSkipped = "every start is inside a ball, outside the bounds or out of reach";
        (RunCase run, Reading reading) =
            worst ?? (lastSkipped!, RunMeasures.NoRun(subject.Model, lastSkipped!.Start, AllSkipped));
        string unmet = reading.IsBroken ? "" : claim.Formula?.UnmetPremise(premises!) ?? "";
        RequirementStatus status =
            runs == 0 ? RequirementStatus.MostlySkipped
            : reading.IsTooLong ? RequirementStatus.TooLong
            : reading.IsBroken ? RequirementStatus.Broken
            : skipped > askedRuns ? RequirementStatus.MostlySkipped
            : unmet.Length > 0 ? RequirementStatus.NeverApplied
            : RequirementStatus.Holds;
        return new(reading.Measure, run.Start, runs)
        {
            Runs = new(status, reading.Moment.Value, reading.Fault)
            {
                Point = run.Point,
                Values = reading.Values,
                Duration = reading.Duration,
                UnmetPremise = unmet,
                RandomRuns = randomRuns,
                RandomFailures = randomFailures,
                Skipped = skipped,
            },
        };
    }
}
