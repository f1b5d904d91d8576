namespace StableGp;

/// <summary>How well a fit predicts what it was not shown.</summary>
/// <param name="Error">In percent, as <see cref="Scoring"/> has it.</param>
/// <param name="LinearError">The same for an affine field.</param>
internal sealed record HeldOut(double Error, double LinearError);

/// <summary>
/// Leaves out each quarter of the runs in turn, and predicts it from the rest. The normal equations are sums over runs,
/// so the weights without a quarter are one solve away. Length scales and noise levels stay those of the whole fit.
/// </summary>
internal static class CrossValidation
{
    private const int Folds = 4;

    /// <summary>A fold is scored on at most so many pieces, and each of those at so many times.</summary>
    private const int MostPieces = 8, MostTimes = 60;

    /// <summary>Fewer runs than folds are cut into pieces, which have at least so many samples.</summary>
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
        if (Scoring.WarmUp(run, posterior, asked: null) is not int warmUp)
        {
            return null;
        }

        Readings rest = run.Pick([.. Evenly.Spread(run.Count - warmUp, MostTimes).Select(row => warmUp + row)]);
        (State start, double[] covariance) = posterior.StateAfter(run.Slice(0, warmUp));
        Deviations deviations = new(posterior, start, covariance);
        (List<State> path, List<double> widenings, double now) = ([], [], run.Times[warmUp - 1]);
        foreach ((double time, State measured) in rest.Times.Zip(rest.Values))
        {
            deviations.Advance(time - now);
            path.Add(deviations.State);
            foreach ((int column, double value) in measured.Index().Where(cell => !double.IsNaN(cell.Item)))
            {
                double error = path[^1][column] - value;
                widenings.Add(Widening(error, deviations.Variance(column), posterior.Noises.Sensor[column]));
            }

            now = time;
        }

        StateList straight = Scoring.Flow(linear, start, run.Times[warmUp - 1], rest.Times);
        return new(
            Scoring.MeanSquare(rest, StateList.From(path), units), Scoring.MeanSquare(rest, straight, units),
            [.. widenings]);
    }

    /// <summary>The least factor on the model's deviation at which the band holds an error.</summary>
    private static double Widening(double error, PredictedVariance variance, double sensor)
    {
        double lacking = Math.Pow(error / Scoring.BandWidth, 2) - variance.Fixed - (sensor * sensor);
        double widening = Math.Sqrt(Math.Max(0, lacking) / variance.Model);
        return double.IsNaN(widening) ? 0 : widening;
    }

    /// <summary>The samples of a run from the first up to, but without, the end.</summary>
    private sealed record Piece(int Run, int First, int End)
    {
        public Estimate In(FieldFit fit) => fit.Runs[Run].Slice(First, End - First);
    }

    private sealed record Score(double MeanSquare, double LinearMeanSquare, double[] Widenings);
}
