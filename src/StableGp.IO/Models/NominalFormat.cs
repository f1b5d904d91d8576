using System.Text.Json;

namespace StableGp.IO;

/// <summary>The "dynamics" section of a model file.</summary>
internal static class NominalFormat
{
    public static void Write(Utf8JsonWriter json, NominalModel model)
    {
        json.Section("priorMean", () => WritePrior(json, model.Prior, model.Processes[0].Sum.Centres.Points));
        json.List("processes", model.Processes, process => json.Section(() =>
        {
            KernelFormat.Write(json, process.Sum.Covariance);
            json.Vector("signalVariances", process.SignalVariances.Span);
            json.WriteNumber("nugget", process.Nugget);
            json.Rows("weights", process.Sum.Weights.Points);
        }));
    }

    public static NominalModel Read(JsonField field, PairSet pairs, OwnParts? own = null, FlowMean? flow = null)
    {
        own ??= OwnParts.None;
        PointCloud centres = new(pairs.WithEquilibrium().Inputs);
        Process Process(JsonField process)
        {
            State variances = State.From(process["signalVariances"].Items().Select(variance => variance.AtLeast(0)));
            StateList weights = variances.Dimension > 0
                ? process["weights"].Rows(variances.Dimension, centres.Count)
                : throw process.Refuse("it has no output");
            return new(new(KernelFormat.Read(process, pairs.Dimension, own), centres, new(weights)), variances,
                process["nugget"].AtLeast(0));
        }

        ValueList<Process> processes = new(field["processes"].Items().Select(Process));
        int outputs = processes.Sum(process => process.Sum.Outputs);
        return outputs == pairs.Dimension
            ? new(flow is null ? ReadPrior(field["priorMean"], pairs, own) : Flow(field["priorMean"], flow), processes)
            : throw field["processes"].Refuse($"expected {pairs.Dimension} outputs in all, but got {outputs}");
    }

    private static void WritePrior(Utf8JsonWriter json, MeanFunction prior, StateList centres)
    {
        switch (prior)
        {
            case ZeroMean:
                json.WriteString("kind", PriorMean.Zero.Name);
                break;
            case GuidedMean guided:
                json.WriteString("kind", PriorMean.Guided.Name);
                json.WriteNumber("width", guided.Width);
                json.WriteNumber("taper", guided.Taper);
                json.WriteNumber("pull", guided.Pull);
                json.WriteNumber("reach", guided.Reach);
                break;
            case FlowMean:
                json.WriteString("kind", PriorMean.Flow.Name);
                break;
            case OwnMean own:
                json.WriteString("kind", "own");
                json.WriteString("name", own.Prior.Name);
                json.Vector("values", Sample(own.Prior, centres));
                break;
            default:
                throw new NotSupportedException($"The model file has no case for {prior.GetType().Name}.");
        }
    }

    private static MeanFunction ReadPrior(JsonField field, PairSet pairs, OwnParts own) => field["kind"].Text() switch
    {
        "zero" => new ZeroMean(),
        "guided" => new GuidedMean(
            pairs, field["width"].Positive(), field["taper"].Positive(), field["pull"].AtLeast(0),
            field["reach"].Positive()),
        "own" => new OwnMean(OwnParts.Find(
            field, "prior mean", own.PriorMeans.OfType<OwnPrior>(),
            prior => Sample(prior, pairs.WithEquilibrium().Inputs))),
        _ => throw field["kind"].Refuse("expected zero, guided or own; or flow, in a model with a system"),
    };

    /// <summary>A model with a system has its flow, and no other prior mean.</summary>
    private static FlowMean Flow(JsonField field, FlowMean flow) => field["kind"].OneOf(mean => mean.Kind.Name, flow);

    /// <summary>m at the centres that lie a quarter, a half and three quarters through the list.</summary>
    private static double[] Sample(OwnPrior prior, StateList centres) =>
        [.. Enumerable.Range(1, 3).SelectMany(quarter => prior.Next(centres[quarter * (centres.Count - 1) / 4]))];
}
