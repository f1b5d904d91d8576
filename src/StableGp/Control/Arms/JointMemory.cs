using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>How much of the joints' path is planned.</summary>
/// <param name="Held">The hand's orientation at the start, which it keeps if the model has none.</param>
/// <param name="Obstruction">Why the path cannot go on, if it cannot.</param>
/// <param name="Demonstration">For a model of joints, the demonstration near whose joints the arm stays.</param>
/// <param name="Count">The nodes so far.</param>
/// <param name="Current">The node that begins the piece on which the setpoint is.</param>
/// <param name="Parts">The parts of the hand's path that the joints are known to follow.</param>
/// <param name="IsComplete">Whether the path has its end.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct JointPlan(
    Quat Held, Obstruction Obstruction, int Demonstration, int Count, int Current, int Parts, bool IsComplete);

/// <summary>
/// The arm's share of a run's buffer. A node of the joints' path has a place on the hand's path, counted in parts, the
/// joint values that put the hand there, and a control point. The nodes are kept in a ring.
/// </summary>
internal readonly ref struct JointMemory(int joints, Span<double> buffer)
{
    /// <summary>
    /// The ring holds a node for each planned part, and this many more for the dense nodes near a singularity.
    /// </summary>
    private const int SpareNodes = 256;

    private readonly Span<double> buffer = buffer;

    public ref JointPlan Plan => ref Unsafe.As<double, JointPlan>(ref buffer[0]);

    public Span<double> Setpoint => buffer.Slice(RunMemory.LengthOf<JointPlan>(), joints);

    /// <summary>The joints' setpoint in the latest answer.</summary>
    public Span<double> Reported => buffer.Slice(RunMemory.LengthOf<JointPlan>() + joints, joints);

    /// <summary>How many nodes the ring holds.</summary>
    public int Capacity => (buffer.Length - HeadLength(joints)) / NodeLength(joints);

    public static int LengthFor(int joints, int parts) =>
        HeadLength(joints) + ((parts + SpareNodes) * NodeLength(joints));

    public ref double Place(int node) => ref buffer[Offset(node)];

    public Span<double> Solution(int node) => buffer.Slice(Offset(node) + 1, joints);

    public Span<double> Control(int node) => buffer.Slice(Offset(node) + 1 + joints, joints);

    private static int HeadLength(int joints) => RunMemory.LengthOf<JointPlan>() + (2 * joints);

    private static int NodeLength(int joints) => 1 + (2 * joints);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(int node) => HeadLength(joints) + (node % Capacity * NodeLength(joints));
}
