namespace StableGp.Testing;

/// <summary>Puts the simulated robots into laws about runs.</summary>
public static class RobotConditions
{
    /// <summary>
    /// Closes the controller's loop with this robot. A moment's position is then what its sensor says, so for a robot
    /// that leaps or fails, state the margin on the setpoint.
    /// </summary>
    /// <exception cref="InvalidOperationException">The conditions have no controller.</exception>
    public static RunConditions WithSimulatedRobot(this RunConditions conditions, Robot robot)
    {
        ArgumentNullException.ThrowIfNull(robot);
        return Require.NotNull(conditions).WithSimulatedRobot(SimulatedRobot.Of(robot.Answers));
    }
}
