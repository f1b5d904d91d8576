namespace StableGp;

/// <summary>
/// μ, V and the margin as the manual writes them, one number at a time, in model coordinates. It reads a model's
/// parameters and calls none of its arithmetic. A result comes with the size of its terms, which scales its round-off.
/// </summary>
internal sealed class PlainModel
{
    private const double LeastEigenvalue = 0.01, TaperRadius = 1e-3;

    private readonly StableModel model;
    private readonly PlainSum[] processes;
    private readonly PlainSum? costToGo;
    private readonly PlainSegments segments;
    private readonly PlainFlow? flow;
    private readonly PlainSum? bend;
    private readonly double[] priorAtGoal;

    public PlainModel(StableModel model)
    {
        (this.model, segments) = (model, new(model.Data.Points));
        processes = [.. model.Nominal.Processes.Select(process => new PlainSum(process.Sum))];
        costToGo = model.Function is NonparametricLyapunov function ? new(function.CostToGo) : null;
        flow = model.Nominal.Prior is FlowMean mean ? new(mean) : null;
        bend = model.Function is NonparametricLyapunov { Prior: { } prior } ? new(prior.Sum) : null;
        priorAtGoal = Prior(new double[model.Data.Points.Dimension]).Mean;
        GoalRadius = Math.Min(1e-7 * model.Data.Points.Extent, model.Data.Points.Inputs.Min(x => Norm([.. x])) / 2);
    }

    /// <summary>Within this distance of the goal, the model steps straight to the goal.</summary>
    public double GoalRadius { get; }

    public static double Norm(double[] x) => Math.Sqrt(x.Sum(coordinate => coordinate * coordinate));

    /// <summary>μ(x) = m(x) + k(x)ᵀw, less the same at the goal.</summary>
    public (State Next, double Size) Nominal(double[] x)
    {
        (double[] mean, double size) = Prior(x);
        IEnumerable<double> sums = processes.SelectMany(process => process.AboveGoal(x));
        return (
            State.From(sums.Select((sum, axis) => mean[axis] - priorAtGoal[axis] + sum)),
            size + Norm(x) + Norm(mean) + processes.Sum(process => process.Size));
    }

    public (double Value, double Size) Value(double[] x) => model.Function switch
    {
        NonparametricLyapunov function => Nonparametric(function, x),
        SumOfSquares function => Polynomial(function, [.. x.Select(coordinate => coordinate / function.Length)]),
        Wsaqf function => Asymmetric(function, [.. x.Select(coordinate => coordinate / function.Length)]),
        var other => throw Unknown(other),
    };

    /// <summary>The stage cost l(x). A parametric V is its own stage cost.</summary>
    public (double Value, double Size) StageCost(double[] x) => (model.Function as NonparametricLyapunov)?.Cost switch
    {
        null => Value(x),
        NormCost => (Norm(x), Norm(x)),
        QuadraticCost cost => Form(x, cost.Matrix, x),
        var other => throw Unknown(other),
    };

    public double Margin(double value, double stageCost) => model.Margin switch
    {
        ProportionalMargin margin => margin.Rate * stageCost,
        LogarithmicMargin margin => Math.Min(
            margin.Rate * (value < 1e-4 ? value * (1 - (value / 2) + (value * value / 3)) : Math.Log(1 + value)),
            stageCost / 2),
        var other => throw Unknown(other),
    };

    /// <summary>A lower bound on the margin at this distance from the goal and beyond, from V ≥ l.</summary>
    public double LeastMargin(double radius)
    {
        bool isNorm = model.Function is NonparametricLyapunov { Cost: NormCost };
        double cost = isNorm ? radius : LeastEigenvalue * radius * radius;
        return Margin(cost, cost);
    }

    /// <summary>aᵀPb.</summary>
    private static (double Value, double Size) Form(double[] a, StateList matrix, double[] b)
    {
        (double value, double size) = (0, 0);
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
            {
                double term = a[i] * matrix.Row(i)[j] * b[j];
                (value, size) = (value + term, size + Math.Abs(term));
            }
        }

        return (value, size);
    }

    private static (double, double) Polynomial(SumOfSquares function, double[] u)
    {
        double[] monomials = function.Basis.Degree == 1
            ? u
            : [.. u, .. u.SelectMany((first, i) => u.Take(i + 1).Select(second => first * second))];
        (double value, double size) = Form(monomials, function.Matrix, monomials);
        return (value * function.Length * function.Length, size * function.Length * function.Length);
    }

    private static (double, double) Asymmetric(Wsaqf function, double[] u)
    {
        (double value, double size) = Form(u, function.Matrices[0], u);
        foreach ((StateList matrix, State centre) in function.Matrices.Skip(1).Zip(function.Centres))
        {
            (double bump, _) = Form(u, matrix, [.. u.Zip(centre, (a, b) => a - b)]);
            value += Math.Pow(Math.Max(0, bump), 2);
            size += Math.Pow(Form(u, matrix, u).Size + Form(u, matrix, [.. centre]).Size, 2);
        }

        return (value * function.Length * function.Length, size * function.Length * function.Length);
    }

    private static NotSupportedException Unknown(object part) => new($"The laws have no formula for {part.GetType()}.");

    private (double, double) Nonparametric(NonparametricLyapunov function, double[] x)
    {
        (double cost, double size) = StageCost(x);
        double slope = function.DistanceSlope, distance = slope > 0 ? segments.Distance(x) : 0;
        (double smooth, double smoothSize) = function.Prior is { } prior ? Smooth(prior, x) : (0, 0);
        return (
            cost + Math.Max(0, smooth + costToGo!.AboveGoal(x)[0]) + (slope * distance),
            size + smoothSize + costToGo.Size + (slope * (Norm(x) + model.Data.Points.Extent)));
    }

    /// <summary>W(x). The slope at the goal of the squared exponential around c is k(c, 0) c / ℓ².</summary>
    private (double Value, double Size) Smooth(CostPrior prior, double[] x)
    {
        (Covariance covariance, PointCloud centres, PointCloud weights) = prior.Sum;
        double tangent = 0;
        foreach ((State centre, State weight) in centres.Points.Zip(weights.Points))
        {
            double[] scaled = [.. centre.Zip(covariance.Lengths, (c, length) => c / length)];
            double rise = scaled.Select((c, axis) => c * x[axis] / covariance.Lengths[axis]).Sum();
            tangent += weight[0] * Math.Exp(-Math.Pow(Norm(scaled), 2) / 2) * rise;
        }

        (double form, double size) = Form(x, prior.Quadratic, x);
        double taper = 1 / (1 + Math.Pow(TaperRadius / Norm(x), 2));
        return (form + (taper * (bend!.AboveGoal(x)[0] - tangent)), size + (taper * bend.Size * (1 + Norm(x))));
    }

    private (double[] Mean, double Size) Prior(double[] x) => model.Nominal.Prior switch
    {
        ZeroMean => (new double[x.Length], 0),
        OwnMean own => ([.. own.Prior.Next(State.From(x))], 0),
        FlowMean => flow!.Next(x),
        GuidedMean guided => Norm(x) == 0 ? (x, 0) : Guided(guided, x),
        var other => throw Unknown(other),
    };

    private (double[], double) Guided(GuidedMean prior, double[] x)
    {
        double variance = 1 / (Math.Pow(prior.Width, -2) + Math.Pow(prior.Taper * Norm(x), -2));
        (double[] step, double[] way, double distance) = segments.Blend(x, variance);
        double[] pull = [.. way.Select(coordinate => prior.Pull * coordinate)];
        double damping = Math.Sqrt(1 + Math.Pow(Norm(pull) / prior.Reach, 2)), extent = model.Data.Points.Extent;

        // The softmax multiplies the round-off of a squared distance by 1/σ².
        return (
            [.. x.Select((coordinate, axis) => coordinate + step[axis] + (pull[axis] / damping))],
            extent * (1 + ((distance + Math.Sqrt(variance)) * (Norm(x) + extent) / variance)));
    }
}
