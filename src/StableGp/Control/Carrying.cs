namespace StableGp;

/// <summary>Replays the carried columns along a run, from the demonstration that the run is nearest.</summary>
internal static class Carrying
{
    /// <summary>The demonstration that a full state is nearest; the preferred one if nothing is carried.</summary>
    public static int Demonstration(this StableModel model, ReadOnlySpan<double> state, int preferred)
    {
        if (model.Data.CarriedColumns.Count == 0)
        {
            return preferred;
        }

        Span<double> own = stackalloc double[state.Length];
        state.CopyTo(own);
        model.Data.Chart.Unplace(own);
        return model.Data.Chart.Routes!.Nearest(own, preferred);
    }

    /// <summary>The memory of a run that has come to a full state, with the values of some progress.</summary>
    public static State Recall(this StableModel model, State memory, State state, double progress) =>
        model.Data.CarriedColumns.Count == 0 ? memory : Space.Changed(memory, span => model.Data.Signals.Recall(
            model.Data.Chart.Routes!, model.Demonstration(state.Span, (int)span[^1]), progress, span));

    /// <summary>The values in a memory.</summary>
    public static State Carried(this StableModel model, State memory) =>
        State.Copy(memory.Span[..model.Data.CarriedColumns.Count]);
}
