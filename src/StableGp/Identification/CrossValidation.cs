namespace StableGp;

/// <summary>How well a fit predicts samples that were left out of it.</summary>
/// <param name="Error">The error of the learned field, in percent as <see cref="Scoring"/> defines it.</param>
/// <param name="LinearError">The error of an affine field.</param>
internal sealed record HeldOut(double Error, double LinearError)
{
    /// <summary>From this error on, in percent, a field predicts poorly whatever the noise.</summary>
    public const double Poor = 50;

    /// <summary>One error is clearly larger than another if their ratio is at least this.</summary>
    private const double Clearly = 1.2;

    /// <summary>
    /// Whether the learned field has bent to follow noise: the affine field is not poor, and is clearly better.
    /// </summary>
    public bool IsOverfitted => LinearError < Poor && Error >= Clearly * LinearError;
}

/// <summary>
/// Leaves out each quarter of the runs in turn, and predicts it from the rest. The normal equations are sums over runs,
/// so the weights without a quarter are one solve away. Length scales and noise levels stay those of the whole fit.
/// </summary>
internal static class CrossValidation
{
    private const int Folds = 4;

    /// <summary>A fold is scored on at most this many pieces of runs, and each piece at this many times.</summary>
    private const int MostPieces = 8, MostTimes = 60;

    /// <summary>With fewer runs than folds, runs are cut into pieces of at least this many samples.</summary>
    private const int ShortestPiece = 4;

    private const double MostWidening = 1000;

    /// <summary>The errors, and the factor by which the model's deviations must widen for the band to hold.</summary>
    /// <returns>Null if no run is long enough to be predicted.</returns>
    public static (HeldOut Errors, double Widening)? Of(FieldFit fit, FieldFit affine, CancellationToken cancellation)
    {
        Piece[] pieces = Cut(fit.Runs);
        int count = Math.Min(Folds, pieces.Length);
        Piece[][] folds = [.. Enumerable.Range(0, count)
            .Select(fold => pieces.Where((_, i) => i * count / pieces.Length == fold).ToArray())];
        LeastSquares[] Problems(FieldFit of) => Work.Map(
            count, of.Operations, fold => of.Linearise(folds[fold].Select(piece => piece.In(of)), cancellation),
            cancellation);
        (LeastSquares[] curved, LeastSquares[] straight) = (Problems(fit), Problems(affine));

        Score[] Without(int fold)
        {
            if (fit.Solve(curved.Where((_, i) => i != fold)) is not var (weights, precision)
                || affine.Solve(straight.Where((_, i) => i != fold)) is not var (linear, _))
            {
                return [];
            }

            FieldPosterior posterior = FieldPosterior.Of(fit, weights, precision);
            Score? Predicted(Piece piece) => Predict(
                piece.In(fit).Readings, Scoring.Units(fit.Runs[piece.Run].Readings), posterior,
                affine.FieldWith(linear));
            IEnumerable<Piece> scored = Evenly.Spread(folds[fold].Length, MostPieces).Select(i => folds[fold][i]);
            return [.. scored.Select(Predicted).OfType<Score>()];
        }

        Score[] scores = [.. Work.Map(count, fit.Operations, Without, cancellation).SelectMany(fold => fold)];
        if (scores is [])
        {
            return null;
        }

        double[] needs = [.. scores.SelectMany(score => score.Widenings).DefaultIfEmpty().Order()];
        HeldOut errors = new(
            Scoring.Percent(scores.Select(score => score.MeanSquare)),
            Scoring.Percent(scores.Select(score => score.LinearMeanSquare)));
        return (errors, Math.Clamp(needs[(int)(Scoring.BandShare * (needs.Length - 1))], 1, MostWidening));
    }

    private static Piece[] Cut(Estimate[] runs)
    {
        IEnumerable<Piece> Pieces(Estimate run, int index)
        {
            int samples = run.Readings.Count;
            int pieces = Math.Clamp(samples / ShortestPiece, 1, (Folds + runs.Length - 1) / runs.Length);
            return Enumerable.Range(0, pieces)
                .Select(piece => new Piece(index, piece * samples / pieces, (piece + 1) * samples / pieces));
        }

        return [.. runs.SelectMany(Pieces)];
    }

    private static Score? Predict(Readings run, double[] units, FieldPosterior posterior, VectorField linear)
    {
        if (SplitRun.Of(run, posterior, askedWarmUp: null) is not { } split)
        {
            return null;
        }

        Readings scored = split.Later.Pick(Evenly.Spread(split.Later.Count, MostTimes));
        Deviations deviations = new(posterior, split.Start, split.StartCovariance);
        (List<State> path, List<double> widenings) = ([], []);
        foreach ((double time, State measured) in scored.Times.Zip(scored.Values))
        {
            deviations.AdvanceTo(time);
            path.Add(deviations.State);
            foreach ((int column, double value) in measured.Index().Where(cell => !double.IsNaN(cell.Item)))
            {
                double error = path[^1][column] - value;
                widenings.Add(Widening(error, deviations.Variance(column), posterior.Noises.Sensor[column]));
            }
        }

        StateList straight = Scoring.Flow(linear, split.Start, scored.Times);
        return new(
            Scoring.MeanSquare(scored, StateList.From(path), units), Scoring.MeanSquare(scored, straight, units),
            [.. widenings]);
    }

    /// <summary>The least factor on the model's standard deviation at which the band includes this error.</summary>
    private static double Widening(double error, PredictedVariance variance, double sensor)
    {
        double lacking = Math.Pow(error / Scoring.BandWidth, 2) - variance.Fixed - (sensor * sensor);
        double widening = Math.Sqrt(Math.Max(0, lacking) / variance.Model);
        return double.IsNaN(widening) ? 0 : widening;
    }

    /// <summary>The samples of one run from First up to, but not including, End.</summary>
    private sealed record Piece(int Run, int First, int End)
    {
        public Estimate In(FieldFit fit) => fit.Runs[Run].Slice(First, End - First);
    }

    private sealed record Score(double MeanSquare, double LinearMeanSquare, double[] Widenings);
}
