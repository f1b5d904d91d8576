namespace StableGp;

/// <summary>What a leap is: a step far beyond its neighbours.</summary>
public enum Leaps
{
    /// <summary>Mend wraps, lost samples and short gaps, split at a sure new demonstration, refuse the rest.</summary>
    Detect,

    /// <summary>Where it is not clear, samples were lost: cross in a straight line, at the pace around it.</summary>
    Bridge,

    /// <summary>Where it is not clear, a new demonstration begins.</summary>
    Split,

    /// <summary>Every leap is part of the motion, and nothing is mended.</summary>
    Keep,

    /// <summary>As <see cref="Detect"/>, but asked for, so that strict options allow the mending.</summary>
    Mend,
}
