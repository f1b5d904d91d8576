namespace StableGp;

/// <summary>A stationary correlation k(r), where r is the distance measured in length scales and k(0) = 1.</summary>
public abstract record Kernel
{
    private protected Kernel(string name) => Name = name;

    /// <summary>exp(−r²/2): infinitely smooth.</summary>
    public static Kernel SquaredExponential { get; } = new SquaredExponentialKernel();

    /// <summary>exp(−r): continuous, with a kink at each centre. It hardly overshoots.</summary>
    public static Kernel Matern12 { get; } = new Matern12Kernel();

    /// <summary>(1 + a) exp(−a) with a = √3 r: once differentiable.</summary>
    public static Kernel Matern32 { get; } = new Matern32Kernel();

    /// <summary>(1 + a + a²/3) exp(−a) with a = √5 r: twice differentiable.</summary>
    public static Kernel Matern52 { get; } = new Matern52Kernel();

    /// <summary>The name in a model file.</summary>
    public string Name { get; }

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;

    /// <summary>
    /// Replaces each r² by k(r). Unless <paramref name="slopes"/> is empty, it receives −k′(r)/r, from which follow
    /// the derivatives by the state and by the length scales.
    /// </summary>
    internal abstract void Apply(Span<double> values, Span<double> slopes);
}

/// <summary>How many length scales a kernel has.</summary>
public enum LengthScales
{
    /// <summary>One for all axes. All outputs of μ then share it, and are evaluated in one pass.</summary>
    Shared,

    /// <summary>One for each axis. Each output of μ then has its own set.</summary>
    PerAxis,
}
