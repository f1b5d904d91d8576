namespace StableGp;

/// <summary>A system's stabilised run at any times, in model coordinates.</summary>
internal static class Forecast
{
    /// <summary>
    /// The model's own steps from a start. Between two of them the state follows the flow, and takes a growing share of
    /// whatever the step adds to that.
    /// </summary>
    /// <param name="model">A model of a system.</param>
    /// <param name="start">The state at time 0.</param>
    /// <param name="times">Seconds since then, never falling.</param>
    public static StateList Path(StableModel model, State start, IEnumerable<double> times)
    {
        (Chart chart, double timeStep) = (model.Data.Chart, model.Data.TimeStep);
        VectorField field = model.Data.System!.Posterior.Field;
        State Flow(State x, double time) => Space.Changed(x, span => field.Advance(span, time));
        State Step(State x) => chart.ToModel(model.Step(chart.ToUser(x)).Next);

        (State from, State to, long steps) = (start, Step(start), 0);
        List<State> path = [];
        foreach (double time in times)
        {
            // At the goal nothing changes any more, however far off the time is.
            for (; time > (steps + 1) * timeStep && from.Norm > 0; steps++)
            {
                (from, to) = (to, Step(to));
            }

            double share = Math.Min(1, (time / timeStep) - steps);
            State between = Flow(from, share * timeStep).Plus(to - Flow(from, timeStep), share);
            path.Add(Vec.IsFinite(between.Span) ? between : from.Plus(to - from, share));
        }

        return StateList.From(path);
    }

    /// <summary>The variance of each coordinate at each state of a path that began at time 0.</summary>
    public static IEnumerable<PredictedVariance[]> Variances(
        FieldPosterior posterior, State start, double[] startCovariance, IEnumerable<(double Time, State State)> path)
    {
        (Deviations deviations, double now) = (new(posterior, start, startCovariance), 0);
        foreach ((double time, State state) in path)
        {
            deviations.Advance(time - now);
            deviations.MoveTo(state.Span);
            now = time;
            yield return [.. Enumerable.Range(0, state.Dimension).Select(deviations.Variance)];
        }
    }

    /// <summary>
    /// The mean square error on a run that is predicted from its first samples; 0 if it is too short.
    /// </summary>
    public static double MeanSquare(StableModel model, Readings run)
    {
        FieldPosterior posterior = model.Data.System!.Posterior;
        if (Scoring.WarmUp(run, posterior, asked: null) is not int warmUp)
        {
            return 0;
        }

        Readings rest = run.Slice(warmUp, run.Count - warmUp);
        State start = posterior.StateAfter(run.Slice(0, warmUp)).State;
        StateList path = Path(model, start, rest.Times.Select(time => time - run.Times[warmUp - 1]));
        return Scoring.MeanSquare(rest, path, Scoring.Units(run));
    }
}
