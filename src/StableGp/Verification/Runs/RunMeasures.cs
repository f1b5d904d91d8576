namespace StableGp;

/// <summary>The measure of one run, and the moment that decides it.</summary>
/// <param name="Measure">Small where the law holds.</param>
/// <param name="Moment">The moment.</param>
internal sealed record Reading(double Measure, Moment Moment)
{
    /// <summary>Why the run did not arrive; empty if it did.</summary>
    public Message Fault { get; init; } = "";
}

/// <summary>Measures runs. A margin is the opposite of a measure: the law holds where it is at least 0.</summary>
internal static class RunMeasures
{
    /// <summary>A run that is refused or does not arrive has an infinite measure, whatever the law.</summary>
    public static Reading Read(StableModel model, RunConditions conditions, State start, Func<Trial, Reading> measure)
    {
        Outcome<Trial> run = conditions.Run(model, start);
        if (!run.IsSuccess)
        {
            return NoRun(model, start, Message.Of($"it is refused: {run.Problem.Line}"));
        }

        Trial trial = run.Value;
        if (!trial.Arrived)
        {
            double away = trial.Model.Data.Chart.Distance(trial.Moments[^1].Setpoint.Position, trial.Model.Data.Goal);
            string fault = Invariant($"it ends {away:G4} from the goal");
            fault += trial.Reason.Length > 0 ? $": {trial.Reason}" : "";
            return new(double.PositiveInfinity, trial.Moments[^1]) { Fault = fault };
        }

        return measure(trial);
    }

    public static Reading NoRun(StableModel model, State start, Message fault)
    {
        State at = model.Data.Space.WithoutProgress(start);
        Setpoint rest = new(0, 0, at, State.Zero(at.Dimension), false);
        return new(double.PositiveInfinity, new(model, rest, at)) { Fault = fault };
    }

    /// <summary>−min margin.</summary>
    public static Reading Always(Trial trial, Func<Moment, double> margin) =>
        Deciding(trial.Moments, margin, (next, least) => next < least);

    /// <summary>−max margin, over the moments up to the deadline.</summary>
    public static Reading By(double deadline, Trial trial, Func<Moment, double> margin) => Deciding(
        trial.Moments.Where((moment, index) => index == 0 || moment.Time <= deadline),
        margin,
        (next, most) => next > most);

    /// <summary>The first moment whose margin no other beats, or else the first whose margin is NaN.</summary>
    private static Reading Deciding(
        IEnumerable<Moment> moments, Func<Moment, double> margin, Func<double, double, bool> beats)
    {
        (Moment? deciding, double found) = (null, 0);
        foreach (Moment moment in moments)
        {
            double next = margin(moment);
            if (double.IsNaN(next))
            {
                return new(double.NaN, moment);
            }

            if (deciding is null || beats(next, found))
            {
                (deciding, found) = (moment, next);
            }
        }

        return new(0 - found, deciding!);
    }
}
