using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The note that says what makes a run's setpoints, and what it does not keep.</summary>
internal static class Engines
{
    private const string Remedy = "--rate runs the controller, as a real robot needs";

    public static string Steps =>
        $"these are the model's own steps, with no limit on acceleration or jerk and no bounds; {Remedy}";

    public static string LiveRun => $"each answer is a whole step of the model, with no limits or bounds; {Remedy}";

    public static string Controller(RunSpecification run)
    {
        (MotionLimits limits, TrainingSet data) = (run.Limits, run.Model.Data);
        bool moves = Columns.Flat(data).Any(), turns = data.Orientations.Count > 0;
        (bool IsMissing, string Name)[] all =
        [
            (moves && limits.Speed.Count == 0, "--max-speed"),
            (moves && limits.Acceleration.Count == 0, "--max-acceleration"),
            (moves && limits.Jerk.Count == 0, "--max-jerk"),
            (turns && limits is { TurnSpeed: [], TurnAcceleration: [], TurnJerk: [] }, "--max-turn-speed"),
            (moves && limits.Lower.Count == 0, "--bounds"),
        ];
        string missing = string.Join(", ", all.Where(limit => limit.IsMissing).Select(limit => limit.Name));
        (string ofArm, string kind) = run.Arm is { } arm
            ? ($" of {Wording.Count(arm.Joints.Count, "joint")}, with the hand at {arm.Tip}", "limits on the hand")
            : ("", "limits");
        string unset = missing == "" ? "" : $"; {kind} that are not set: {missing}";
        return $"the controller makes the setpoints{ofArm}{unset}";
    }
}
