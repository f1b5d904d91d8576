namespace StableGp;

/// <summary>Predicts the states of a system's stabilised run at any times, in model coordinates.</summary>
internal static class Forecast
{
    /// <summary>
    /// The states along the model's own steps from a start. Between two steps the state follows the flow, plus a
    /// growing share of whatever the step adds to the flow, such as a correction.
    /// </summary>
    /// <param name="model">A model of a system.</param>
    /// <param name="start">The state at time 0.</param>
    /// <param name="times">The times of the wanted states, never falling.</param>
    public static StateList Path(StableModel model, State start, IEnumerable<double> times)
    {
        (Chart chart, double timeStep) = (model.Data.Chart, model.Data.TimeStep);
        VectorField field = model.Data.System!.Posterior.Field;
        State Flow(State x, double time) => Space.Changed(x, span => field.Advance(span, time));
        State Step(State x) => chart.ToModel(model.Step(chart.ToUser(x)).Next);

        (State from, State to, long steps) = (start, Step(start), 0);
        State? added = null;
        List<State> path = [];
        foreach (double time in times)
        {
            // At the goal nothing changes any more, however far off the time is.
            for (; time > (steps + 1) * timeStep && from.Norm > 0; steps++)
            {
                (from, to, added) = (to, Step(to), null);
            }

            added ??= to - Flow(from, timeStep);
            double share = Math.Min(1, (time / timeStep) - steps);
            State between = Flow(from, share * timeStep).Plus(added, share);
            path.Add(Vec.IsFinite(between.Span) ? between : from.Plus(to - from, share));
        }

        return StateList.From(path);
    }

    /// <summary>
    /// The error in percent on runs that are each predicted from their first samples. A run that is too short to
    /// predict is left out, and the error is 0 if that leaves none.
    /// </summary>
    public static double Error(StableModel model, IEnumerable<Readings> runs)
    {
        double? MeanSquare(Readings run) => SplitRun.Of(run, model.Data.System!.Posterior, null) is { } split
            ? Scoring.MeanSquare(split.Later, Path(model, split.Start, split.Later.Times), Scoring.Units(run))
            : null;
        return Scoring.Percent(runs.Select(MeanSquare).OfType<double>().DefaultIfEmpty());
    }
}
