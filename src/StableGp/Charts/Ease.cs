namespace StableGp;

/// <summary>A smooth way from 0 to 1 that starts and ends at rest.</summary>
internal static class Ease
{
    /// <summary>Its steepest slope.</summary>
    public const double Slope = 1.5;

    public static double At(double share) => share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - (2 * share));
}
