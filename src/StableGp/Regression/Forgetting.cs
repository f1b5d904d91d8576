namespace StableGp;

/// <summary>
/// Warns of a μ that is exact on its pairs and knows nothing beside them. The cause is pairs that lie close together
/// and disagree, as at the end of a decay: only length scales as short as their spacing interpolate such pairs.
/// </summary>
internal static class Forgetting
{
    /// <summary>
    /// μ is tried at the distance Beside from a pair's input. It goes astray if it then steps further than Astray from
    /// that pair's output. Both are shares of the data's extent.
    /// </summary>
    private const double Beside = 0.01, Astray = 0.1;

    private const int MostPairs = 100;

    /// <summary>
    /// The warning, if μ goes astray beside most of the pairs that are far from the goal; otherwise null.
    /// </summary>
    public static Message? Warning(NominalModel model, PairSet pairs)
    {
        if (model.Prior.FollowsData)
        {
            return null;
        }

        Random random = new(1);
        bool GoesAstray(int m)
        {
            State beside = pairs.Inputs[m].Plus(random.Direction(pairs.Dimension), Beside * pairs.Extent);
            return model.At(beside).DistanceTo(pairs.Outputs[m]) > Astray * pairs.Extent;
        }

        bool IsFar(int m) => pairs.Outputs[m].Norm > 2 * Astray * pairs.Extent;
        int[] far = [.. Enumerable.Range(0, pairs.Count).Where(IsFar)];
        int[] tried = [.. Evenly.Spread(far.Length, MostPairs).Select(i => far[i])];
        return 2 * tried.Count(GoesAstray) > tried.Length
            ? "warning: the model forgets everything beside its data, and leaps from 1% of the diagonal away; use "
                + Message.Of($"{Option.PresetSystem} to predict a system, or the default preset for a motion")
            : null;
    }
}
