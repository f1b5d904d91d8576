namespace StableGp;

/// <summary>Looks inside a model.</summary>
public static class Inspection
{
    /// <summary>The hyperparameters and their likelihoods. It factorises each matrix, so keep the result.</summary>
    public static MakeUp Inspect(this StableModel model)
    {
        NominalModel nominal = Require.NotNull(model).Nominal;
        MakeUp makeUp =
            new(model.Data.Chart.Axes.Scale, nominal.Prior.Kind, new(nominal.Processes.SelectMany(Outputs)));
        return model.Function is not NonparametricLyapunov function ? makeUp : makeUp with
        {
            CostToGo = CostToGo(function, model.Data.Points),
            StageCost = function.Cost.Kind,
            DistanceSlope = function.DistanceSlope,
        };
    }

    /// <summary>l(x), by which the nonparametric V falls along a training pair. A parametric V is its own.</summary>
    public static double StageCostAt(this StableModel model, State state) =>
        Require.NotNull(model).Function.StageCost(model.ToModel(state).Span);

    /// <summary>
    /// ∇V(x), by each coordinate of the state as it was given. V has kinks, on the demonstrations among other places;
    /// there the result lies between the slopes on either side. A progress that is not given is held still.
    /// </summary>
    public static State ValueGradient(this StableModel model, State state)
    {
        State full = Require.NotNull(model).Full(state), point = model.ToModel(full);
        double[] byPoint = new double[point.Dimension];
        model.Function.Value(point.Span, byPoint);

        // V's own gradient is analytic. The chart is smooth and mostly linear, so a difference gives its part.
        double Slope(int axis)
        {
            double scale = model.Data.Chart.Axes.Scale[axis];
            bool isFlat = model.Data.Space.Flat.Contains(axis);
            double step = 1e-6 * (isFlat ? (scale * (model.Data.Points.Extent + point.Norm)) : 1);
            step = Math.Max(step, 1e-14 * Math.Abs(full[axis]));
            (double low, double high) = axis < model.Data.Space.Dimension
                ? (full[axis] - step, full[axis] + step)
                : (Math.Max(0, full[axis] - step), Math.Min(1, full[axis] + step));
            State At(double value) => model.ToModel(Space.Changed(full, span => span[axis] = value));
            return Vec.Dot(byPoint, (At(high) - At(low)).Span) / (high - low);
        }

        return State.From(Enumerable.Range(0, state.Dimension).Select(Slope));
    }

    private static IEnumerable<Hyperparameters> Outputs(Process process)
    {
        (Covariance covariance, PointCloud centres, _) = process.Sum;
        double? logDeterminant = LogDeterminant(
            centres.Count - 1, process.Nugget, nugget => covariance.Gram(centres, nugget, default));
        return process.SignalVariances.Select(variance => new Hyperparameters(covariance, variance, process.Nugget)
        {
            LogLikelihood = LogLikelihood(centres.Count, variance, logDeterminant),
        });
    }

    private static Hyperparameters CostToGo(NonparametricLyapunov function, PairSet pairs)
    {
        // λᵀl = wᵀf for the folded weights w = Dᵀλ and any f whose drops are the targets l.
        Differences all = new(pairs.WithEndsClosed());
        (Covariance covariance, _, PointCloud weights) = function.CostToGo;
        double[] remaining = all.Accumulate(function.Cost.Values(all.Pairs.Outputs));
        double variance = Math.Max(0, Vec.Dot(remaining, weights.Points.Span)) / all.Pairs.Count;
        double? logDeterminant =
            LogDeterminant(pairs.Count, function.Regularizer, nugget => all.Kappa(covariance, nugget, default));
        return new(covariance, variance, function.Regularizer)
        {
            LogLikelihood = LogLikelihood(all.Pairs.Count, variance, logDeterminant),
        };
    }

    /// <summary>At the likeliest σ_f², yᵀK⁻¹y / σ_f² is the count of the targets.</summary>
    private static double? LogLikelihood(int count, double variance, double? logDeterminant) =>
        variance > 0 ? -0.5 * ((count * (1 + Math.Log(Math.Tau * variance))) + logDeterminant) : null;

    private static double? LogDeterminant(int pairs, double nugget, Func<double, SymmetricMatrix> matrix)
    {
        if (pairs > ConjugateGradients.MostFactorised
            || Interpolation.Factorise(least => matrix(Math.Max(least, nugget)), default) is not var (factor, _))
        {
            return null;
        }

        double logDeterminant = factor.LogDeterminant();
        factor.Release();
        return logDeterminant;
    }
}
