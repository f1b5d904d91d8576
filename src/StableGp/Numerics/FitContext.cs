namespace StableGp;

/// <summary>Where one part of a fit reports its progress, and how it is stopped.</summary>
internal sealed record FitContext(IProgress<double>? Progress, double From, double To, CancellationToken Cancellation)
{
    public static FitContext Silent { get; } = new(null, 0, 1, CancellationToken.None);

    /// <summary>A context that only stops the work.</summary>
    public static implicit operator FitContext(CancellationToken cancellation) => new(null, 0, 1, cancellation);

    /// <summary>The context of a part that takes up this share of the present one.</summary>
    public FitContext Part(double from, double to) => this with { From = At(from), To = At(to) };

    public void Report(double done)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(At(done));
    }

    private double At(double share) => From + (share * (To - From));
}
