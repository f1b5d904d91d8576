namespace StableGp;

/// <summary>
/// Orders runs for the search, from the best to the worst. The later members guide the search where the measure is
/// flat.
/// </summary>
/// <param name="IsBroken">Whether the run breaks the law.</param>
/// <param name="Measure">Its measure, with NaN as infinity.</param>
/// <param name="Premise">The margin of the premise that is furthest from holding; 0 if all hold.</param>
/// <param name="Duration">How long the run takes, if its measure is infinite, as when <c>done</c> decides it.</param>
internal readonly record struct Severity(bool IsBroken, double Measure, double Premise, double Duration)
    : IComparable<Severity>
{
    public int CompareTo(Severity other) => (IsBroken, Measure, Premise, Duration)
        .CompareTo((other.IsBroken, other.Measure, other.Premise, other.Duration));
}

/// <summary>What one run showed.</summary>
/// <param name="Measure">Small where the law holds.</param>
/// <param name="IsBroken">Whether the run breaks the law.</param>
/// <param name="Moment">
/// The moment that decides the measure. Runs are not kept, so finding the moment may repeat the run.
/// </param>
internal sealed record Reading(double Measure, bool IsBroken, Lazy<Moment> Moment)
{
    /// <summary>Why the run did not arrive; empty if it did.</summary>
    public Message Fault { get; init; } = "";

    public bool IsTooLong { get; init; }

    public double Duration { get; init; }

    public ValueList<double> Premises { get; init; } = new([]);

    public ValueList<TermValue> Values { get; init; } = new([]);

    public Severity Severity =>
        new(IsBroken, Finding.Rank(Measure), Premises.Append(0).Min(), double.IsFinite(Measure) ? 0 : Duration);
}

/// <summary>
/// Measures runs. A run that is refused or does not arrive has an infinite measure, whatever the law.
/// </summary>
internal static class RunMeasures
{
    public static Reading OfTrial(StableModel model, RunCase run, double tolerance, Func<Trial, double> measure)
    {
        Outcome<Trial> trial = run.Conditions.Run(model, run.Start);
        if (!trial.IsSuccess)
        {
            return Refused(model, run.Start, trial.Problem);
        }

        Moment last = trial.Value.Moments[^1];
        if (!last.HasArrived)
        {
            return NotArrived(last);
        }

        double value = measure(trial.Value);
        return new(value, IsBroken: !(value <= tolerance), new(last)) { Duration = last.Time };
    }

    /// <summary>The measure is the opposite of the formula's margin. Only the given columns are kept.</summary>
    public static Reading OfFormula(StableModel model, RunCase run, Formula formula, RunColumn[] columns)
    {
        Outcome<IEnumerable<Moment>> moments = run.Conditions.Moments(model, run.Start, RunOptions.Default);
        Outcome<(RunTable Table, Moment Last)> rows = moments.Then(all => RunColumns.Tabulate(all, columns));
        if (!rows.IsSuccess)
        {
            return Refused(model, run.Start, rows.Problem);
        }

        (RunTable table, Moment last) = rows.Value;
        if (!last.HasArrived)
        {
            return NotArrived(last);
        }

        FormulaResult result = RequirementCheck.Of(formula, table);
        Lazy<Moment> deciding = result.Row == table.Times.Count - 1 ? new(last) : Later(model, run, result.Row);
        return new(0 - result.Margin, !Margins.Hold(result.Margin), deciding)
        {
            Duration = last.Time,
            Premises = result.Premises,
            Values = result.Values,
        };
    }

    public static Reading NoRun(StableModel model, State start, Message fault)
    {
        // The start of an arm may have fewer numbers than a state.
        State at = start.Dimension >= model.Data.Dimension ? model.Data.Space.WithoutProgress(start) : model.Data.Goal;
        Setpoint rest = new(0, 0, at, State.Zero(at.Dimension), false);
        return Failed(new(model, rest, at), fault);
    }

    /// <summary>
    /// The moment at one row of a run. The run is made again, up to that row, only if the moment is asked for.
    /// </summary>
    private static Lazy<Moment> Later(StableModel model, RunCase run, int row) =>
        new(() => run.Conditions.Moments(model, run.Start, RunOptions.Default).Value.Take(row + 1).Last());

    private static Reading Refused(StableModel model, State start, Problem problem) =>
        NoRun(model, start, Message.Of($"it is refused: {problem.Line}")) with { IsTooLong = problem == Trial.TooLong };

    private static Reading NotArrived(Moment last)
    {
        TrainingSet data = last.Model.Data;
        bool isRobotsFault = last.Setpoint.IsDone;
        double away = data.Chart.Distance(isRobotsFault ? last.Position : last.Setpoint.Position, data.Goal);
        string fault = Invariant($"{(isRobotsFault ? "the robot" : "it")} ends {away:G4} from the goal");
        return Failed(last, last.Reason.Length > 0 ? $"{fault}: {last.Reason}" : fault);
    }

    private static Reading Failed(Moment moment, Message fault) =>
        new(double.PositiveInfinity, IsBroken: true, new(moment)) { Fault = fault, Duration = moment.Time };
}
