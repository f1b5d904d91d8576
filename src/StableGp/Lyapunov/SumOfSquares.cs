namespace StableGp;

/// <summary>m(u)ᵀP m(u), with monomials up to degree 1 (the quadratic) or 2. The parameters are P's factor.</summary>
internal sealed record SumOfSquaresFamily(string Name, int Degree) : ParametricFamily(Name)
{
    protected override int Starts => 1;

    public int MonomialCount(int dimension) => dimension + (Degree == 1 ? 0 : Square.TriangleSize(dimension));

    /// <summary>u₁ … u_d, then uᵢuⱼ for i = 1 … d and j = 1 … i.</summary>
    public void Monomials(ReadOnlySpan<double> x, double length, Span<double> monomials)
    {
        for (int i = 0, next = x.Length; i < x.Length; i++)
        {
            monomials[i] = x[i] / length;
            for (int j = 0; j <= i && Degree == 2; j++)
            {
                monomials[next++] = monomials[i] * monomials[j];
            }
        }
    }

    internal override double[] Start(int dimension, Random random) =>
        Square.DiagonalTriangle(MonomialCount(dimension), 1);

    internal override LyapunovFunction At(double[] parameters, int dimension, double length) =>
        new SumOfSquares(
            this, Square.FromFactor(parameters, MonomialCount(dimension), 1, Square.EigenvalueFloor), length);

    internal override void Gradient(double[] parameters, StateList points, double[] weights, double[] gradient)
    {
        int size = MonomialCount(points.Dimension);
        double[] byMatrix = new double[size * size], monomials = new double[size];
        for (int i = 0; i < points.Count; i++)
        {
            if (weights[i] != 0)
            {
                Monomials(points.Row(i), 1, monomials);
                Square.AddOuter(byMatrix, weights[i], monomials, monomials);
            }
        }

        Square.ToFactorGradient(byMatrix, parameters, size, gradient);
    }
}

/// <summary>V(x) = length² · m(u)ᵀP m(u), with u = x / length.</summary>
internal sealed record SumOfSquares(SumOfSquaresFamily Basis, StateList Matrix, double Length) : LyapunovFunction
{
    public override LyapunovFamily Family => Basis;

    public override double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> monomials = stackalloc double[Matrix.Dimension], product = stackalloc double[Matrix.Dimension];
        Basis.Monomials(x, Length, monomials);
        double value = Square.Apply(Matrix.Span, monomials, product);
        for (int i = 0, next = x.Length; i < gradient.Length; i++)
        {
            gradient[i] = product[i];
            for (int j = 0; j <= i && Basis.Degree == 2; j++, next++)
            {
                gradient[i] += product[next] * monomials[j];
                gradient[j] += product[next] * monomials[i];
            }
        }

        Vec.Scale(gradient, 2 * Length);
        return Length * Length * value;
    }
}
