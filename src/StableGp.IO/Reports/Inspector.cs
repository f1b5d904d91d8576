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
        IEnumerable<Message> notes = first.Recording?.NoteMessages.Concat(findings.Notes) ?? findings.Notes;
        RecordingReport report = new(first.Result, reading.For(preparation), preparation.WithStrict())
        {
            Channels = channels.Finish(first.Recording, findings.Roles),
            GuessMessages = new(findings.Guesses.Select(guess => guess.Finding).Distinct()),
            NoteMessages = new(notes.Distinct()),
        };
        if (!first.Result.IsSuccess)
        {
            return report;
        }

        report = SettleClosedEnd(Settle(report, first));
        return preparation.IsStrict && findings.Guesses.Count > 0
            ? report with { Result = Guess.Forbidden(findings.Guesses) }
            : report;
    }

    private static RecordingReport With(RecordingReport report, Guess guess)
    {
        (_, Option option, string value) = guess;
        PrepareOptions preparation = With(report.Preparation, option, value);
        return report with
        {
            Reading = With(report.Reading, option, value).For(preparation),
            Preparation = preparation,
            Flags = new([.. report.Flags.Where(old => old.Flag != option.Flag), (option.Flag, value)]),
        };
    }

    private static PrepareOptions With(PrepareOptions preparation, Option option, string value) => option switch
    {
        _ when option == Option.LeapsMend => preparation.WithLeaps(Leaps.Mend),
        _ when option == Option.Orientation => preparation.WithOrientation(value.Split(',')),
        _ when option == Option.AngleUnit =>
            preparation.WithAngleUnit(value == "deg" ? AngleUnit.Degrees : AngleUnit.Radians),
        _ => preparation,
    };

    private static ReadOptions With(ReadOptions reading, Option option, string value) => option switch
    {
        _ when option == Option.Axes => reading.WithAxes(value),
        _ when option == Option.Columns => reading.WithColumns(value.Split(',')),
        _ when option == Option.DecimalComma => reading.WithDecimalMark(DecimalMark.Comma),
        _ when option == Option.DecimalPoint => reading.WithDecimalMark(DecimalMark.Point),
        _ when option == Option.DemoColumn => reading.WithDemoColumn(value),
        _ when option == Option.Rotation => reading.WithRotation(value),
        _ when option == Option.Rows => reading.WithRows(value),
        _ when option == Option.SamplesInColumns => reading.WithSamplesIn(SampleLayout.Columns),
        _ when option == Option.SamplesInRows => reading.WithSamplesIn(SampleLayout.Rows),
        _ when option == Option.TimeColumn => reading.WithTimeColumn(value),
        _ when option == Option.TimeUnit =>
            reading.WithTimeUnit(ClockUnit.All.First(unit => unit.Option == value).Unit),
        _ when option == Option.Variable => reading.WithVariable(value),
        _ => reading,
    };

    private RecordingReport Settle(RecordingReport report, Attempt first)
    {
        Attempt last = first;
        for (int round = 0; round < MostRounds && last.Findings.Guesses.Count > 0; round++)
        {
            report = last.Findings.Guesses.DistinctBy(guess => guess.Option.Flag).Aggregate(report, With);
            last = Try(report.Reading, report.Preparation);
        }

        TrainingSet wanted = first.Result.Value;
        bool isSame = last.Result.IsSuccess
            && last.Result.Value with { NoteMessages = wanted.NoteMessages } == wanted;
        return report with { IsSettled = isSame && last.Findings.Guesses is [] };
    }

    /// <summary>
    /// The end at which a gripper is closed only names the key poses, so strict options allow that guess. Options that
    /// are said to need no guess must state it all the same.
    /// </summary>
    private RecordingReport SettleClosedEnd(RecordingReport report)
    {
        TrainingSet data = report.Result.Value;
        if (!report.IsSettled || !data.Grasps.IsEndGuessed)
        {
            return report;
        }

        string[] columns = [.. data.CarriedColumns.Where((_, column) => data.Signals.Gripper!.Signs[column] != 0)];
        string value = $"{string.Join(',', columns)}:{(data.Grasps.ClosedEnd == ClosedEnd.Low ? "low" : "high")}";
        PrepareOptions stated = report.Preparation.WithGripper(columns, data.Grasps.ClosedEnd);
        Attempt tried = Try(report.Reading, stated);
        bool isSame = tried is { Result: { IsSuccess: true, Value: var again }, Findings.Guesses: [] }
            && again.Demonstrations == data.Demonstrations && again.Carried == data.Carried;
        return !isSame || columns.Any(name => name.Contains(',', StringComparison.Ordinal))
            ? report with { IsSettled = false }
            : report with
            {
                Reading = report.Reading.For(stated),
                Preparation = stated,
                Flags = new([.. report.Flags, (Option.Gripper.Flag, value)]),
            };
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
