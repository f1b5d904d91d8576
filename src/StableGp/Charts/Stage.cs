namespace StableGp;

/// <summary>
/// One change of coordinates in a <see cref="Chart"/>, made in place. Its one law is that there and back is the
/// identity. Stability survives any such change, so a stage needs no proof of its own.
/// </summary>
internal abstract record Stage
{
    /// <summary>Towards the model.</summary>
    public abstract void Inward(Span<double> state);

    /// <summary>Towards the user.</summary>
    public abstract void Outward(Span<double> point);
}
