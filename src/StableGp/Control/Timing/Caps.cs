namespace StableGp;

/// <summary>The greatest speed and acceleration of σ, in parts and seconds.</summary>
internal readonly record struct Caps(double Speed, double Acceleration)
{
    /// <summary>The shares of the acceleration and the jerk limit that the path's own shape may use.</summary>
    private const double ForCurving = 0.8, ForTwisting = 0.4;

    public Caps AtMost(Caps other) => new(Math.Min(Speed, other.Speed), Math.Min(Acceleration, other.Acceleration));

    /// <summary>
    /// The caps under which a part of a path p keeps the limits. By the chain rule ẍ = p″ ṡ² + p′ s̈, and the jerk is
    /// p‴ ṡ³ + 3 p″ ṡ s̈ + p′ s⃛. An average over a time T has |s⃛| of at most 2 / T times the cap on s̈.
    /// </summary>
    /// <param name="scaling">The constants of the timing.</param>
    /// <param name="demand">What the part asks of the limits.</param>
    /// <param name="mostInTick">The most parts that a tick may cover there.</param>
    /// <param name="scale">The greatest multiple of the demonstrated speed at which the part is to be run.</param>
    public static Caps Of(TimeScaling scaling, in Demand demand, double mostInTick, double scale)
    {
        double v1 = Math.Max(demand.Speed, demand.ShownSpeed / scale);
        ((double a1, double a2, _), (double j1, double j2, double j3)) = (demand.Acceleration, demand.Jerk);

        double speed = Math.Min(Math.Min(scaling.TopSpeedAt(scale), 1 / v1), mostInTick * scaling.Rate);
        speed = Math.Min(speed, Math.Min(Math.Sqrt(ForCurving / a2), Math.Cbrt(ForTwisting / j3)));
        double byAcceleration = (1 - (a2 * speed * speed)) / a1;
        double byJerk = (1 - (j3 * speed * speed * speed)) / ((3 * j2 * speed) + (2 * j1 / scaling.WindowTime));
        return new(speed, Math.Min(speed / scaling.StopTime, Math.Min(byAcceleration, byJerk)));
    }
}
