namespace StableGp;

/// <summary>The starts that some conditions allow: states of the model, or the joint values of an arm.</summary>
internal interface IStartSpace
{
    State Centre { get; }

    /// <summary>The axes along which starts differ.</summary>
    IEnumerable<int> FreeAxes { get; }

    /// <param name="model">The model that a law is checked on.</param>
    /// <param name="conditions">Conditions without ranges.</param>
    /// <param name="posture">Joint values near which an arm starts; null to find some.</param>
    static IStartSpace Of(StableModel model, RunConditions conditions, State? posture) =>
        conditions.SpecificationOf(model) is { Mounting: { } mounting } run
            ? new ArmStartSpace(run, mounting, conditions, posture)
            : new StartSpace(model, conditions);

    /// <summary>The start for a share from 0 to 1 on each axis. Uniform shares give uniform starts.</summary>
    State At(Func<int, double> share);

    /// <summary>Whether the robot cannot be there, as inside a ball or outside the bounds.</summary>
    bool IsSkipped(State start);

    /// <summary>A start of this space that is near a given start from outside it.</summary>
    State Nearest(State other);
}
