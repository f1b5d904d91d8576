namespace StableGp;

/// <summary>uᵀP₀u + Σₗ max{0, uᵀPₗ(u − εₗ)}². The parameters are the factors of P₀ … P₃, then ε₁ … ε₃.</summary>
internal sealed record WsaqfFamily() : ParametricFamily("wsaqf")
{
    private const int Terms = 3;

    protected override int Starts => 8;

    internal override double[] Start(int dimension, Random random) =>
    [
        .. Enumerable.Range(0, Terms + 1).SelectMany(_ => Square.DiagonalTriangle(dimension, 1))
            .Select(entry => entry + (0.3 * random.Gaussian())),
        .. Enumerable.Range(0, Terms * dimension).Select(_ => random.Gaussian()),
    ];

    internal override LyapunovFunction At(double[] parameters, int dimension, double length)
    {
        int size = Square.TriangleSize(dimension);
        StateList Matrix(int l) => Square.FromFactor(parameters.AsSpan(l * size), dimension, 1, Square.EigenvalueFloor);
        return new Wsaqf(
            new(Enumerable.Range(0, Terms + 1).Select(Matrix)), new(dimension, parameters[((Terms + 1) * size)..]),
            length);
    }

    internal override void Gradient(double[] parameters, StateList points, double[] weights, double[] gradient)
    {
        int dimension = points.Dimension, size = Square.TriangleSize(dimension);
        var function = (Wsaqf)At(parameters, dimension, 1);
        double[] product = new double[dimension], offset = new double[dimension];
        Array.Clear(gradient);
        for (int l = 0; l <= Terms; l++)
        {
            double[] byMatrix = new double[dimension * dimension];
            for (int i = 0; i < points.Count; i++)
            {
                if (weights[i] == 0)
                {
                    continue;
                }

                ReadOnlySpan<double> u = points.Row(i);
                u.CopyTo(offset);
                double factor = weights[i];
                if (l > 0)
                {
                    factor *= 2 * function.Bump(l, u, product);
                    Vec.AddScaled(offset, -1, function.Centres.Row(l - 1));
                    Vec.AddScaled(
                        gradient.AsSpan(((Terms + 1) * size) + ((l - 1) * dimension), dimension), -factor, product);
                }

                Square.AddOuter(byMatrix, factor / 2, u, offset);
                Square.AddOuter(byMatrix, factor / 2, offset, u);
            }

            Square.ToFactorGradient(byMatrix, parameters.AsSpan(l * size), dimension, gradient.AsSpan(l * size));
        }
    }
}

/// <summary>V(x) = length² · (uᵀP₀u + Σₗ max{0, uᵀPₗ(u − εₗ)}²), with u = x / length.</summary>
internal sealed record Wsaqf(ValueList<StateList> Matrices, StateList Centres, double Length) : LyapunovFunction
{
    public override LyapunovFamily Family => LyapunovFamily.Wsaqf;

    public override double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> u = stackalloc double[x.Length], product = stackalloc double[x.Length];
        x.CopyTo(u);
        Vec.Scale(u, 1 / Length);
        double value = Square.Apply(Matrices[0].Span, u, product);
        product[..gradient.Length].CopyTo(gradient);
        for (int l = 1; l < Matrices.Count; l++)
        {
            double bump = Bump(l, u, product);
            value += bump * bump;
            if (bump > 0 && !gradient.IsEmpty)
            {
                // Half the gradient of the square is bump · Pₗ(2u − εₗ).
                Vec.AddScaled(gradient, 2 * bump, product);
                Square.Apply(Matrices[l].Span, Centres.Row(l - 1), product);
                Vec.AddScaled(gradient, -bump, product);
            }
        }

        Vec.Scale(gradient, 2 * Length);
        return Length * Length * value;
    }

    /// <summary>Writes Pₗu and returns max{0, uᵀPₗ(u − εₗ)}.</summary>
    public double Bump(int l, ReadOnlySpan<double> u, Span<double> product) =>
        Math.Max(0, Square.Apply(Matrices[l].Span, u, product) - Vec.Dot(product, Centres.Row(l - 1)));
}
