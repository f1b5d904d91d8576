namespace StableGp;

/// <summary>
/// Solves (K + η I) w = b from products with K alone, in memory that grows linearly with the points. The sparse inverse
/// only sets the pace: the answer is that of the full K.
/// </summary>
internal sealed class ConjugateGradients
{
    /// <summary>The most pairs whose matrix is ever stored. It then takes 400 MB.</summary>
    public const int MostFactorised = 10_000;

    /// <summary>Beyond this many pairs a rough kernel is solved sooner here than by a factorisation.</summary>
    private const int BreakEven = 2_500;

    /// <summary>A solve gives up when this many products have not gained a digit.</summary>
    private const int Patience = 25;

    /// <summary>Round-off leaves no more than this to gain in one solve. Refinement finds the rest.</summary>
    private const double MostGain = 1e-13;

    private readonly GramProduct gram;
    private readonly SparseInverse inverse;
    private readonly double noiseRatio;
    private readonly FitContext context;
    private double done;

    private ConjugateGradients(GramProduct gram, SparseInverse inverse, double noiseRatio, FitContext context) =>
        (this.gram, this.inverse, this.noiseRatio, this.context) = (gram, inverse, noiseRatio, context);

    public static bool Suit(Kernel kernel, int pairs) => pairs > (kernel.IsRough ? BreakEven : MostFactorised);

    /// <summary>Null if K is not positive definite.</summary>
    public static ConjugateGradients? For(
        Covariance covariance, PointCloud points, double noiseRatio, FitContext context) =>
        SparseInverse.Of(covariance, points, noiseRatio, context.Cancellation) is { } inverse
            ? new(new(covariance, points), inverse, noiseRatio, context)
            : null;

    /// <summary>The w for each b, with no residual above the tolerance if that can be reached.</summary>
    public double[][] Solve(double[][] targets, double tolerance) => Iterate(targets, tolerance, inverse.Times);

    /// <summary>The w with Σw = 0 for which K w is b plus some constant.</summary>
    public double[] SolveUpToConstant(double[] target, double tolerance)
    {
        // Taking the right constant off a residual makes its image sum to zero, and so every direction of the search.
        double[] ones = [.. target.Select(_ => 1.0)], image = inverse.Times(ones);
        double total = Vec.Dot(image, ones);
        double[] Precondition(double[] residual)
        {
            Vec.AddScaled(residual, -Vec.Dot(image, residual) / total, ones);
            return inverse.Times(residual);
        }

        return Iterate([target], tolerance, Precondition)[0];
    }

    /// <summary>The outputs go in step, so that each product serves them all.</summary>
    private double[][] Iterate(double[][] targets, double tolerance, Converter<double[], double[]> precondition)
    {
        Search[] searches = Array.ConvertAll(targets, b => new Search([.. b], precondition));
        double first = searches.Max(search => search.Error), goal = Math.Max(tolerance, MostGain * first), mark = first;
        for (int idle = 0; idle < Patience; idle++)
        {
            Search[] open = Array.FindAll(searches, search => search.Error > goal);
            if (open.Length == 0)
            {
                break;
            }

            double[][] products = gram.Times(Array.ConvertAll(open, search => search.Direction), context.Cancellation);
            foreach ((Search search, double[] product) in open.Zip(products))
            {
                Vec.AddScaled(product, noiseRatio, search.Direction);
                search.Advance(product);
            }

            double error = searches.Max(search => search.Error);
            (mark, idle) = error < mark / 10 ? (error, -1) : (mark, idle);

            // The error often rises before it falls, so every product counts for a little.
            double share = Math.Log(first / error) / Math.Log(first / goal), least = done + ((1 - done) / 50);
            context.Report(done = share > least ? Math.Min(1, share) : least);
        }

        return Array.ConvertAll(searches, search => search.Solution);
    }

    /// <summary>The state of the iteration for one right-hand side.</summary>
    private sealed class Search
    {
        private readonly double[] residual;
        private readonly Converter<double[], double[]> precondition;
        private double energy;

        public Search(double[] target, Converter<double[], double[]> precondition)
        {
            (residual, this.precondition, Solution) = (target, precondition, new double[target.Length]);
            Direction = precondition(residual);
            energy = Vec.Dot(residual, Direction);
        }

        public double[] Solution { get; }

        public double[] Direction { get; }

        public double Error => Vec.MaxAbs(residual);

        public void Advance(double[] product)
        {
            double length = energy / Vec.Dot(Direction, product), before = energy;
            Vec.AddScaled(Solution, length, Direction);
            Vec.AddScaled(residual, -length, product);
            double[] image = precondition(residual);
            energy = Vec.Dot(residual, image);
            Vec.Scale(Direction, energy / before);
            Vec.AddScaled(Direction, 1, image);
        }
    }
}
