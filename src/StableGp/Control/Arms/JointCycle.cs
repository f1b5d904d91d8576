using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The arm's share of a tick. The hand's setpoint is always where the joints' setpoint puts it.</summary>
internal readonly ref struct JointCycle(Setting setting, Drive drive, RunMemory run)
{
    private readonly RunMemory run = run;

    /// <summary>Begins a run with the arm at rest at these joint values, in the chain's order.</summary>
    public void Begin(scoped ReadOnlySpan<double> joints)
    {
        joints.CopyTo(run.Joints.Setpoint);
        joints.CopyTo(run.Joints.Reported);
        run.Joints.Plan = new() { Held = drive.Arm.Hand(joints).Rotation, Demonstration = Followed(joints) };
    }

    /// <summary>Writes the state of the hand at the user's joint values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Measure(scoped ReadOnlySpan<double> written, scoped Span<double> state)
    {
        Span<double> joints = stackalloc double[drive.Count];
        drive.Mounting.Columns.ToChain(written, joints);
        drive.Hand.Write(drive.Arm.Hand(joints), state);
    }

    /// <summary>Moves the joints to the setpoint's place on the path, and corrects the hand's next setpoint.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Move(scoped Span<double> next)
    {
        new JointPath(setting, drive, run).At(run.MovingAverage.Piece, run.MovingAverage.Share, run.Joints.Setpoint);
        drive.Hand.Write(drive.Arm.Hand(run.Joints.Setpoint), next);
        setting.Space.AlignSigns(next, run.Setpoint);
    }

    /// <summary>Writes the user's joint values and their velocities, as backward differences.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Report(scoped Span<double> output)
    {
        (JointColumns columns, int count) = (drive.Mounting.Columns, drive.Count);
        Span<double> rates = stackalloc double[count], joints = run.Joints.Setpoint, before = run.Joints.Reported;
        for (int i = 0; i < count; i++)
        {
            rates[i] = (joints[i] - before[i]) * setting.Scaling.Rate;
        }

        joints.CopyTo(before);
        columns.ToUser(joints, output[^(2 * count)..]);
        columns.ToUser(rates, output[^count..]);
    }

    /// <summary>
    /// The demonstration whose joints the arm stays near. A run with key poses keeps to one demonstration, and any
    /// other run takes the nearest.
    /// </summary>
    private int Followed(scoped ReadOnlySpan<double> joints) =>
        drive.Mounting.Postures is { } postures && !setting.Model.Data.Signals.HasSwitches
            ? postures.Nearest(joints, run.SetpointProgress)
            : run.Heading.Step.Demonstration;
}
