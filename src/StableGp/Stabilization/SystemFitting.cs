namespace StableGp;

/// <summary>
/// Makes a stable model of an identified system. μ and V each have a smooth prior mean, which predicts, and on top a
/// process that makes them exact on the training steps.
/// </summary>
internal static class SystemFitting
{
    /// <summary>
    /// The length scale of the processes that make μ and V exact, in median steps. It is tiny because what the prior
    /// means leave unexplained is noise, which says nothing about nearby states.
    /// </summary>
    private const double ExactLength = 1e-3;

    /// <summary>From this share of corrected steps on, the user is told that the data was overruled.</summary>
    private const double Overruled = 0.01;

    /// <summary>A left-out error below this, in percent, never gets a warning.</summary>
    private const double LeastPoor = 20;

    /// <summary>Noise explains an error of up to this many times its own size, since it also hides the start.</summary>
    private const double NoiseAllowance = 4;

    /// <summary>A field with less than this share of the linear fit's error has learned most of the system.</summary>
    private const double ShareOfLinear = 0.5;

    private const int MostJudgedStates = 2000, MostJudgedRuns = 32;

    public static Outcome<StableModel> Fit(TrainingSet data, FitOptions options, FitContext context)
    {
        if (data.System is { } system)
        {
            return Fit(data, system, options, context);
        }

        // Loose pairs, or a set that was prepared for another preset, are runs whose goal is known.
        Recording runs = Recording.From(data.Demonstrations.Select(Demonstration.From)).WithColumns(data.Columns);
        PrepareOptions timed =
            PrepareOptions.System.WithGoal(data.Goal).WithSampleInterval(data.TimeStep).WithStride(1);
        PrepareOptions preparation = timed with { Noise = options.Noise, HasProgress = data.HasProgress };
        return Preparation.Prepare(runs, preparation, context.Part(0, 0.8))
            .Then(identified => Fit(identified, options, context.Part(0.8, 1)));
    }

    /// <summary>Whether so many steps are corrected that the model is not the system that was measured.</summary>
    public static bool IsOverruled(this LearnedSystem system) => system.CorrectedShare >= Overruled;

    private static Outcome<StableModel> Fit(
        TrainingSet data, LearnedSystem system, FitOptions options, FitContext context)
    {
        PairSet pairs = data.Points;
        FlowMean mean = FlowMean.Of(data);
        State lengths = State.From(Enumerable.Repeat(ExactLength * pairs.StepLength, pairs.Dimension));
        if (NominalFit.Exact(pairs, mean, new(options.DynamicsKernel, lengths), context.Part(0, 0.2)) is not { } nominal
            || Lyapunov(pairs, mean, options, lengths, context.Part(0.2, 0.9)) is not { } function)
        {
            return Fitting.TooClose(data);
        }

        Smoothed smoothed = data.IsSmoothed ? Smoothed.Demonstrations : Smoothed.Nothing;
        StableModel model = new(data, nominal, function, options.Margin, smoothed);

        // Cross-validation judged the field without corrections, and V is not fitted again for each fold. So the
        // corrected model is judged on the training runs, and the larger of the two errors is reported.
        double corrected = Forecast.Error(model, system.Measurements);
        system = system with
        {
            CorrectedShare = CorrectedShare(model, mean),
            HeldOut = system.HeldOut with { Error = Math.Max(system.HeldOut.Error, corrected) },
        };
        context.Report(1);
        return model.Placed(model.Placement, null, data with
        {
            System = system,
            NoteMessages = new([.. data.NoteMessages, .. Warnings(system)]),
        });
    }

    private static LyapunovFunction? Lyapunov(
        PairSet pairs, FlowMean mean, FitOptions options, State lengths, FitContext context)
    {
        if (options.LyapunovFamily != LyapunovFamily.Nonparametric)
        {
            return options.LyapunovFamily.Fit(pairs, options.Lyapunov, context);
        }

        double[] round = [.. options.StageCost.Parameters(pairs.Dimension).Select(parameter => parameter.Start)];
        return NonparametricFamily.Exact(
            pairs, new(options.LyapunovKernel, lengths), options.StageCost.At(round, pairs.Dimension),
            CostPriorFit.Fit(mean, pairs.Inputs, context.Cancellation), options.DistanceWeight, context);
    }

    /// <summary>
    /// The share of the field's steps that V rejects, on the training runs and on as many steps again beyond their
    /// ends. V is taken without its exact process, which would make V fall along any recording, even one that grows.
    /// </summary>
    private static double CorrectedShare(StableModel model, FlowMean mean)
    {
        ValueList<StateList> paths = model.Data.Paths;
        IEnumerable<State> Continued(StateList path)
        {
            List<State> states = [.. model.Data.Chart.ToModel(path)];
            while (states.Count < 2 * path.Count && states[^1].Norm < 2 * model.Data.Points.Extent)
            {
                states.Add(mean.Next(states[^1]));
            }

            return states.Where(x => x.Norm > LearnedSystem.SettledRadius);
        }

        double Smooth(State x) => model.Function is NonparametricLyapunov { Prior: { } prior } function
            ? function.StageCost(x.Span) + Math.Max(0, prior.Value(x.Span, []))
            : model.Function.Value(x.Span, []);
        bool IsRejected(State x) =>
            !(Smooth(mean.Next(x)) <= model.Margin.Level(Smooth(x), model.Function.StageCost(x.Span)));
        State[] all = [.. Evenly.Spread(paths.Count, MostJudgedRuns).SelectMany(i => Continued(paths[i]))];
        int[] judged = Evenly.Spread(all.Length, MostJudgedStates);
        return judged.Count(i => IsRejected(all[i])) / Math.Max(1.0, judged.Length);
    }

    private static IEnumerable<Message> Warnings(LearnedSystem system)
    {
        if (system.IsOverruled())
        {
            yield return Invariant($"warning: stability overrules the data: {100 * system.CorrectedShare:0}% of the ")
                + "steps along these runs are corrected; the system may have a limit cycle, several equilibria or "
                + "growth, or too little damping to prove";
        }
        else if (PredictsPoorly(system))
        {
            Message hidden = system.Posterior.Order == 1
                ? Message.Of($"; if a rate or a second compartment was not measured, give {Option.Order} 2")
                : "";
            yield return "warning: the model predicts poorly; record more runs, and check that they differ only in "
                + "their starts" + hidden;
        }
    }

    /// <summary>
    /// Whether the left-out error is large, or is middling although noise does not explain it and the field gains
    /// little on a linear one. The columns are then not the whole state, or the runs are too few, and the equilibrium
    /// is often wrong too.
    /// </summary>
    private static bool PredictsPoorly(LearnedSystem system)
    {
        State sensor = system.Posterior.Noises.Sensor;
        double noise = Scoring.Percent(system.Measurements.Select(
            run => sensor.Zip(Scoring.Units(run), (deviation, unit) => Math.Pow(deviation / unit, 2)).Average()));
        double excusable = Math.Max(NoiseAllowance * noise, ShareOfLinear * system.HeldOut.LinearError);
        return system.HeldOut.Error >= Math.Clamp(excusable, LeastPoor, HeldOut.Poor);
    }
}
