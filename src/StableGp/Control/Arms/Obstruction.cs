using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>What can keep an arm from following its hand's path.</summary>
internal enum ObstructionKind
{
    None,

    /// <summary>No joint values near the present ones put the hand at its place on the path.</summary>
    Reach,

    /// <summary>A joint would leave its range.</summary>
    Range,

    /// <summary>A joint would have to jump.</summary>
    Singularity,
}

/// <summary>Where and why an arm cannot follow its hand's path.</summary>
/// <param name="Place">The hand's position there.</param>
/// <param name="Progress">The progress there.</param>
/// <param name="Value">The value of the joint that is in the way.</param>
/// <param name="Joint">That joint's place in the chain.</param>
/// <param name="Kind">The cause.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Obstruction(Vec3 Place, double Progress, double Value, int Joint, ObstructionKind Kind)
{
    public bool Exists => Kind != ObstructionKind.None;

    /// <summary>Describes the obstruction in one line, for an arm that was on its way to a named place.</summary>
    public string Describe(Mounting mounting, string destination)
    {
        Joint joint = mounting.Arm.Joints[Joint];
        double value = Value * joint.UserUnits(mounting.Unit);
        string cause = Kind switch
        {
            ObstructionKind.Range => Invariant($"{joint.Name} would pass {value:G5}, the end of its range"),
            ObstructionKind.Singularity => $"the arm is at a singularity, where {joint.Name} would have to jump",
            _ => Invariant($"the pose is out of the arm's reach, {Place.Norm:F3} m from {mounting.Arm.Root}"),
        };
        return Invariant($"the arm cannot go on to {destination}: at progress {Progress:F3}, with the hand at ")
            + Invariant($"({Place.X:F3}, {Place.Y:F3}, {Place.Z:F3}), {cause}");
    }
}
