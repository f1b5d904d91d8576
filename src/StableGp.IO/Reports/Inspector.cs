namespace StableGp.IO;

/// <summary>Reads and prepares some files while watching, and finds the options that need no guess.</summary>
/// <param name="read">Reads the files. It is called again to try the options.</param>
internal sealed class Inspector(Func<ReadOptions, Outcome<Recording>> read)
{
    /// <summary>An option can bring another guess to light, as --columns does that of a clock beside them.</summary>
    private const int MostRounds = 3;

    public RecordingReport Inspect(ReadOptions reading, PrepareOptions preparation)
    {
        ChannelReports channels = new();
        Findings untilRefusal = new([]);
        void Observe(Source source)
        {
            channels.Add(source);
            untilRefusal.Notes.AddRange(source.Notes);
            untilRefusal.Guesses.AddRange(source.Guesses);
        }

        Attempt first = Try(reading with { Observer = Observe }, preparation);
        Findings findings = first.Recording is null ? untilRefusal : first.Findings;
        IEnumerable<string> notes = first.Recording?.Notes.Concat(findings.Notes) ?? findings.Notes;
        RecordingReport report = new(first.Result, reading.For(preparation), preparation.WithStrict())
        {
            Channels = channels.Finish(first.Recording, findings.Roles, preparation),
            Guesses = new(findings.Guesses.Select(guess => OptionNames.ForLibrary(guess.Finding)).Distinct()),
            Notes = new(notes.Select(OptionNames.ForLibrary).Distinct()),
        };
        if (!first.Result.IsSuccess)
        {
            return report;
        }

        report = Settle(report, first);
        return preparation.IsStrict && findings.Guesses.Count > 0
            ? report with { Result = Guess.Forbidden(findings.Guesses) }
            : report;
    }

    private static RecordingReport With(RecordingReport report, Guess guess)
    {
        (ReadOptions reading, PrepareOptions preparation, string value) =
            (report.Reading, report.Preparation, guess.Value);
        preparation = guess.Flag switch
        {
            Guess.LeapsFlag => preparation.WithLeaps(Leaps.Mend),
            "--orientation" => preparation.WithOrientation(value.Split(',')),
            "--angle-unit" => preparation.WithAngleUnit(value == "deg" ? AngleUnit.Degrees : AngleUnit.Radians),
            _ => preparation,
        };
        reading = guess.Flag switch
        {
            "--axes" => reading.WithAxes(value),
            "--columns" => reading.WithColumns(value.Split(',')),
            "--decimal" => reading.WithDecimalMark(Enum.Parse<DecimalMark>(value, ignoreCase: true)),
            "--demo-column" => reading.WithDemoColumn(value),
            "--rotation" => reading.WithRotation(value),
            "--rows" => reading.WithRows(value),
            "--samples-in" => reading.WithSamplesIn(Enum.Parse<SampleLayout>(value, ignoreCase: true)),
            "--time-column" => reading.WithTimeColumn(value),
            "--time-unit" => reading.WithTimeUnit(ClockUnit.All.First(unit => unit.Option == value).Unit),
            "--variable" => reading.WithVariable(value),
            _ => reading,
        };
        return report with
        {
            Reading = reading.For(preparation),
            Preparation = preparation,
            Flags = new([.. report.Flags.Where(old => old.Flag != guess.Flag), (guess.Flag, value)]),
        };
    }

    private RecordingReport Settle(RecordingReport report, Attempt first)
    {
        Attempt last = first;
        for (int round = 0; round < MostRounds && last.Findings.Guesses.Count > 0; round++)
        {
            report = last.Findings.Guesses.DistinctBy(guess => guess.Flag).Aggregate(report, With);
            last = Try(report.Reading, report.Preparation);
        }

        TrainingSet wanted = first.Result.Value;
        bool isSame = last.Result.IsSuccess && last.Result.Value with { Notes = wanted.Notes } == wanted;
        return report with { IsSettled = isSame && last.Findings.Guesses is [] };
    }

    private Attempt Try(ReadOptions reading, PrepareOptions preparation)
    {
        Findings findings = new([]);
        Outcome<Recording> recording = read(reading.For(preparation));
        Outcome<TrainingSet> result = recording.Then(
            value =>
                Preparation.Prepare(value, preparation with { IsStrict = false }, findings, CancellationToken.None));
        return new(recording.IsSuccess ? recording.Value : null, findings, result);
    }

    private sealed record Attempt(Recording? Recording, Findings Findings, Outcome<TrainingSet> Result);
}
