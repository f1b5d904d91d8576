using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The standard deviations of a system's noise, in the field's coordinates. In a time t at the speed v, a coordinate
/// drifts from the flow with the variance (disturbance² + neglected² v⁴) t.
/// </summary>
/// <param name="Sensor">The noise of each measured column.</param>
/// <param name="Disturbance">The disturbances that act on each coordinate even at rest.</param>
/// <param name="Neglected">
/// The nonlinear terms that the field lacks, which grow with the square of the speed. Without this, the misfit of
/// violent runs would bend the field where runs are gentle.
/// </param>
internal sealed record NoiseLevels(State Sensor, State Disturbance, State Neglected)
{
    /// <summary>
    /// v⁴ t for a move at the mean speed v that took the time t. The neglected terms add variance in proportion to it.
    /// </summary>
    public static double Exertion(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double time)
    {
        double squareSpeed = time > 0 ? Vec.SquaredDistance(from, to) / (time * time) : 0;
        return squareSpeed * squareSpeed * time;
    }

    /// <summary>Adds the variances of one move to a covariance matrix.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddDrift(Span<double> covariance, double time, double exertion)
    {
        for (int axis = 0; axis < Disturbance.Dimension; axis++)
        {
            covariance[axis * (Disturbance.Dimension + 1)] +=
                (Disturbance[axis] * Disturbance[axis] * time) + (Neglected[axis] * Neglected[axis] * exertion);
        }
    }
}
