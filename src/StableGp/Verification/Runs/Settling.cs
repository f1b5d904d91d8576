namespace StableGp;

/// <summary>Watches a robot once its setpoint rests at the goal, and says when it has settled there.</summary>
/// <param name="done">The first moment at which the controller was done.</param>
/// <param name="deadTime">The seconds for which the robot may still be answering earlier setpoints.</param>
internal sealed class Settling(Moment done, double deadTime)
{
    /// <summary>A robot that covers less than this many diagonals in a demonstration's time is at rest.</summary>
    private const double Creep = 1e-3;

    private readonly TrainingSet data = done.Model.Data;
    private readonly double demonstration = ClosedLoop.DemonstrationTime(done.Model.Data);
    private double lastFar = done.Time;

    /// <summary>
    /// Whether the robot has settled, given each moment in turn. The robot must be near the goal, and at rest. A robot
    /// that never rests, as with a noisy sensor, must have stayed near for a demonstration's time.
    /// </summary>
    public bool HasSettled(Moment before, Moment now)
    {
        double away = data.Chart.Distance(now.Position, now.Setpoint.Position);
        if (!(away <= SpaceMeasures.NearGoal * data.Diagonal) || now.Time - done.Time < deadTime)
        {
            lastFar = now.Time;
            return false;
        }

        double moved = data.Chart.Distance(now.Position, before.Position);
        bool isAtRest = moved * demonstration <= Creep * data.Diagonal * (now.Time - before.Time);
        bool hasObeyed = before.Position == before.Setpoint.Position && now.Position == now.Setpoint.Position;
        return isAtRest || hasObeyed || now.Time - lastFar >= demonstration;
    }
}
