namespace StableGp;

/// <summary>
/// How far a setpoint may follow a robot that is beyond the lead. An arm that sags keeps its distance however far it is
/// followed, so only a robot that moves by itself earns more. All lengths are in leads.
/// </summary>
/// <param name="Used">The way that the setpoint has yielded.</param>
/// <param name="Granted">The way that it may yield.</param>
/// <param name="Nearest">The robot's least distance since the last grant.</param>
internal readonly record struct Allowance(double Used, double Granted, double Nearest)
{
    /// <summary>A robot that gets so much further away is moving by itself.</summary>
    private const double Moving = 0.25;

    public bool IsSpent => Used >= Granted;

    /// <summary>After a further way. It doubles for a robot that left a standing setpoint, as in a long drag.</summary>
    public Allowance After(double way, double distance) => distance > Nearest + Moving
        ? new(Used + way, Math.Max(Granted, (IsSpent ? 2 * Used : Used) + distance), distance)
        : new(Used + way, Granted, Math.Min(Nearest, distance));
}
