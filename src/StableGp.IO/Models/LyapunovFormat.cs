using System.Text.Json;

namespace StableGp.IO;

/// <summary>The "lyapunov" section of a model file.</summary>
internal static class LyapunovFormat
{
    public static void Write(Utf8JsonWriter json, LyapunovFunction function)
    {
        json.WriteString("kind", function.Family.Name);
        switch (function)
        {
            case NonparametricLyapunov np:
                json.Section("stageCost", () => WriteCost(json, np.Cost));
                json.WriteNumber("distanceSlope", np.DistanceSlope);
                KernelFormat.Write(json, np.CostToGo.Covariance);
                json.WriteNumber("regularizer", np.Regularizer);
                json.Vector("weights", np.CostToGo.Weights.Points.Span);
                json.Rows("centres", np.CostToGo.Centres.Points);
                WritePrior(json, np.Prior);
                break;
            case SumOfSquares sos:
                json.WriteNumber("length", sos.Length);
                json.Rows("matrix", sos.Matrix);
                break;
            case Wsaqf wsaqf:
                json.WriteNumber("length", wsaqf.Length);
                json.List("matrices", wsaqf.Matrices, json.Rows);
                json.Rows("centres", wsaqf.Centres);
                break;
            default:
                throw new NotSupportedException($"The model file has no case for {function.GetType().Name}.");
        }
    }

    public static LyapunovFunction Read(JsonField field, PairSet pairs, OwnParts? own = null) =>
        field["kind"].Text() switch
        {
            "np" => ReadNonparametric(field, pairs, own ?? OwnParts.None),
            "quadratic" => ReadSumOfSquares(field, (SumOfSquaresFamily)LyapunovFamily.Quadratic, pairs.Dimension),
            "sos" => ReadSumOfSquares(field, (SumOfSquaresFamily)LyapunovFamily.SumOfSquares, pairs.Dimension),
            "wsaqf" => ReadWsaqf(field, pairs.Dimension),
            _ => throw field["kind"].Refuse("expected np, quadratic, sos or wsaqf"),
        };

    private static NonparametricLyapunov ReadNonparametric(JsonField field, PairSet pairs, OwnParts own)
    {
        StateList centres =
            field["centres"].Rows(pairs.Dimension, new Differences(pairs.WithEndsClosed()).Centres.Count);
        double[] weights = [.. field["weights"].Vector(centres.Count)];
        KernelSum costToGo = KernelSum.Of(KernelFormat.Read(field, pairs.Dimension, own), new(centres), [weights]);
        return new(pairs, ReadCost(field["stageCost"], pairs.Dimension), costToGo, field["regularizer"].AtLeast(0))
        {
            DistanceSlope = field["distanceSlope"].AtLeast(0),
            Prior = field.Optional("priorMean") is { } prior ? ReadPrior(prior, pairs.Dimension) : null,
        };
    }

    private static CostPrior ReadPrior(JsonField field, int dimension) =>
        new(field["matrix"].Rows(dimension, dimension), SystemFormat.ReadSum(field, dimension));

    private static void WritePrior(Utf8JsonWriter json, CostPrior? prior)
    {
        if (prior is not null)
        {
            json.Section("priorMean", () =>
            {
                json.Rows("matrix", prior.Quadratic);
                SystemFormat.WriteSum(json, prior.Sum);
            });
        }
    }

    private static SumOfSquares ReadSumOfSquares(JsonField field, SumOfSquaresFamily family, int dimension) =>
        new(family, field["matrix"].PositiveDefinite(family.MonomialCount(dimension)), field["length"].Positive());

    private static Wsaqf ReadWsaqf(JsonField field, int dimension)
    {
        StateList centres = field["centres"].Rows(dimension);
        return new(
            new(field["matrices"].Items(centres.Count + 1).Select(matrix => matrix.PositiveDefinite(dimension))),
            centres,
            field["length"].Positive());
    }

    private static void WriteCost(Utf8JsonWriter json, CostFunction cost)
    {
        switch (cost)
        {
            case NormCost:
                json.WriteString("kind", StageCost.Norm.Name);
                break;
            case QuadraticCost quadratic:
                json.WriteString("kind", StageCost.Quadratic.Name);
                json.Rows("matrix", quadratic.Matrix);
                break;
            default:
                throw new NotSupportedException($"The model file has no case for {cost.GetType().Name}.");
        }
    }

    private static CostFunction ReadCost(JsonField field, int dimension) => field["kind"].Text() switch
    {
        "norm" => new NormCost(),
        "quadratic" => new QuadraticCost(field["matrix"].PositiveDefinite(dimension)),
        _ => throw field["kind"].Refuse("expected norm or quadratic"),
    };
}
