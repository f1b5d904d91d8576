namespace StableGp;

/// <summary>
/// The starts of an arm, which are joint values. Conditions with a number for each joint give them directly. Other
/// conditions give the hand, and the inverse kinematics finds the joints. Those joints stay near one posture, as a real
/// arm's do, so that no run gets the posture that happens to suit it.
/// </summary>
internal sealed class ArmStartSpace : IStartSpace
{
    private readonly RunSpecification run;
    private readonly Mounting mounting;
    private readonly StartSpace hand;
    private readonly Lazy<State> centre;

    /// <summary>The range of each joint; null if the conditions give the hand.</summary>
    private readonly (State Low, State High)? box;

    public ArmStartSpace(RunSpecification run, Mounting mounting, RunConditions conditions, State? posture)
    {
        (this.run, this.mounting, int joints) = (run, mounting, mounting.Arm.Joints.Count);
        box = conditions switch
        {
            { Start: { } start } when start.Dimension >= joints => (start, start),
            { Starts: { } region } when region.Low.Dimension == joints => (region.Low, region.High),
            _ => null,
        };
        hand = new(run.Model, box is null ? conditions : conditions.WithStart(run.Model.Data.Goal));
        centre = new(() => box is null ? JointsAt(hand.Centre, posture) : At(_ => 0.5));
    }

    public State Centre => centre.Value;

    public IEnumerable<int> FreeAxes => box is var (low, high)
        ? Enumerable.Range(0, low.Dimension).Where(joint => low[joint] < high[joint])
        : hand.FreeAxes;

    public State At(Func<int, double> share) => box is var (low, high)
        ? State.From(low.Select((least, joint) => CaseSpace.Between(least, high[joint], share(joint))))
        : JointsAt(hand.At(share), Centre);

    /// <summary>Joint values beyond their ranges are not skipped, so that the run is refused and says why.</summary>
    public bool IsSkipped(State start) =>
        !Vec.IsFinite(start.Span) || (HandAt(start) is { } state && hand.IsSkipped(state));

    public State Nearest(State other) => box is var (low, high)
        ? State.From(other.Select((value, joint) => Math.Clamp(value, low[joint], high[joint])))
        : HandAt(other) is { } state ? JointsAt(hand.Nearest(state), other)
        : Centre;

    private State? HandAt(State start) => mounting.Joints("", start) is { IsSuccess: true } joints
        ? mounting.HandAt(run.Model.Data.Space, joints.Value)
        : null;

    /// <summary>A hand that is out of reach has NaN for its joints, and is skipped.</summary>
    private State JointsAt(State state, State? near)
    {
        HandAxes axes = new(run.Model.Data.Space);
        State pose = axes.Read(state.Span, Quat.Identity).ToState();
        State target = axes.Turn is null ? State.Copy(pose.Span[..3]) : pose;
        if (near is not null && mounting.Joints("", near).Then(from => mounting.Arm.Reach(target, from)) is
            { IsSuccess: true } reached)
        {
            return State.From(mounting.Columns.ToUser(reached.Value));
        }

        return run.StartAt(state) is { IsSuccess: true } found
            ? found.Value
            : State.From(mounting.Arm.Joints.Select(_ => double.NaN));
    }
}
