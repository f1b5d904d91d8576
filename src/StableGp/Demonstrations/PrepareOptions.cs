namespace StableGp;

/// <summary>What to do with a demonstration that ends beside the goal.</summary>
public enum Alignment
{
    /// <summary>Go on to the goal in a straight line, with steps of ordinary length.</summary>
    Bridge,

    /// <summary>Translate the whole demonstration so that it ends at the goal.</summary>
    Shift,
}

/// <summary>How distances weigh the axes.</summary>
public enum Scaling
{
    /// <summary>All axes are in the same unit.</summary>
    None,

    /// <summary>Each axis is measured against its own range: for states of mixed units.</summary>
    Axes,
}

/// <summary>How a recording becomes a <see cref="TrainingSet"/>.</summary>
public sealed record PrepareOptions
{
    private PrepareOptions()
    {
    }

    /// <summary>About 50 steps a demonstration, bridged to the mean of the ends.</summary>
    public static PrepareOptions Default { get; } = new();

    internal int? Stride { get; private init; }

    internal State? Goal { get; private init; }

    internal double? SampleInterval { get; private init; }

    internal Alignment Alignment { get; private init; }

    internal Scaling Scaling { get; private init; }

    /// <summary>Keeps every <paramref name="stride"/>-th sample and the last, instead of thinning by time.</summary>
    public PrepareOptions WithStride(int stride)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, 1);
        return this with { Stride = stride };
    }

    /// <summary>Sets the goal, instead of taking the mean of the ends.</summary>
    public PrepareOptions WithGoal(State goal) => this with { Goal = goal };

    /// <summary>Sets the seconds between recorded samples, in place of any times that the recording has.</summary>
    public PrepareOptions WithSampleInterval(double seconds) =>
        this with { SampleInterval = Require.Positive(seconds) };

    /// <summary>Sets what happens to a demonstration that ends beside the goal.</summary>
    public PrepareOptions WithAlignment(Alignment alignment) => this with { Alignment = Require.Defined(alignment) };

    /// <summary>Sets how distances weigh the axes.</summary>
    public PrepareOptions WithScaling(Scaling scaling) => this with { Scaling = Require.Defined(scaling) };
}
