namespace StableGp;

/// <summary>
/// P = 0.01 I + c LLᵀ, with c such that det P = 1. Were the size of P free as well as σ_f, the likelihood would grow
/// without bound as P shrinks. The parameters are the triangle L, with the logarithm of its diagonal.
/// </summary>
internal sealed record QuadraticStageCost() : StageCost("quadratic")
{
    internal override IEnumerable<(double Start, double Lower, double Upper)> Parameters(int dimension) =>
        Square.DiagonalTriangle(dimension, 1)
            .Select(onDiagonal => onDiagonal == 1 ? (0.0, -4.0, 2.0) : (0.0, -8.0, 8.0));

    internal override CostFunction At(ReadOnlySpan<double> parameters, int dimension)
    {
        double[] triangle = Triangle(parameters, dimension);
        return new QuadraticCost(Matrix(triangle, dimension, Normalizer(triangle, dimension)));
    }

    internal override void AddGradient(
        ReadOnlySpan<double> parameters, StateList points, double[] weights, Span<double> gradient)
    {
        int size = points.Dimension;
        double[] triangle = Triangle(parameters, size), byMatrix = new double[size * size];
        for (int i = 0; i < points.Count; i++)
        {
            Square.AddOuter(byMatrix, weights[i], points.Row(i), points.Row(i));
        }

        // With Q = LLᵀ, det P stays 1 when dc = −c tr(P⁻¹dQ) / tr(P⁻¹Q).
        double scale = Normalizer(triangle, size);
        double[] inverse = Inverse(Matrix(triangle, size, scale)).Matrix, byFactor = new double[triangle.Length];
        ReadOnlySpan<double> q = Square.FromFactor(triangle, size, 1, 0).Span;
        Vec.AddScaled(byMatrix, -Vec.Dot(byMatrix, q) / Vec.Dot(inverse, q), inverse);
        Square.ToFactorGradient(byMatrix, triangle, size, byFactor);
        foreach (int i in Diagonal(size))
        {
            byFactor[i] *= triangle[i];
        }

        Vec.AddScaled(gradient, scale, byFactor);
    }

    private static IEnumerable<int> Diagonal(int size) =>
        Enumerable.Range(1, size).Select(i => Square.TriangleSize(i) - 1);

    private static double[] Triangle(ReadOnlySpan<double> parameters, int size)
    {
        double[] triangle = parameters.ToArray();
        foreach (int i in Diagonal(size))
        {
            triangle[i] = Math.Exp(triangle[i]);
        }

        return triangle;
    }

    private static StateList Matrix(double[] triangle, int size, double scale) =>
        Square.FromFactor(triangle, size, scale, Square.EigenvalueFloor);

    /// <summary>Newton's method on log det P, which is convex in log c and has the slope n − 0.01 tr P⁻¹.</summary>
    private static double Normalizer(double[] triangle, int size)
    {
        double scale = size / Vec.Dot(triangle, triangle);
        for (int round = 0; round < 50; round++)
        {
            (double[] inverse, double logDeterminant) = Inverse(Matrix(triangle, size, scale));
            if (!(Math.Abs(logDeterminant) > 1e-13))
            {
                break;
            }

            double trace = Enumerable.Range(0, size).Sum(i => inverse[i * (size + 1)]);
            scale *= Math.Exp(Math.Min(3, -logDeterminant / (size - (Square.EigenvalueFloor * trace))));
        }

        return scale;
    }

    /// <summary>NaN where round-off has swamped the floor, which turns the search away.</summary>
    private static (double[] Matrix, double LogDeterminant) Inverse(StateList matrix)
    {
        int size = matrix.Dimension;
        Cholesky? factor = Square.Factorise(matrix);
        SymmetricMatrix? negated = factor?.NegatedInverse();
        return ([.. Enumerable.Range(0, size * size).Select(i => -negated?[i / size, i % size] ?? double.NaN)],
            factor?.LogDeterminant() ?? double.NaN);
    }
}

internal sealed record QuadraticCost(StateList Matrix) : CostFunction
{
    public override StageCost Kind => StageCost.Quadratic;

    public override double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> product = stackalloc double[x.Length];
        double value = Square.Apply(Matrix.Span, x, product);
        Vec.AddScaled(gradient, 2, product);
        return value;
    }

    public override double Least(double radius) => Square.EigenvalueFloor * radius * radius;
}
