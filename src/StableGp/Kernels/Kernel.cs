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

    internal static ValueList<Kernel> BuiltIn { get; } = ValueList.Of(SquaredExponential, Matern12, Matern32, Matern52);

    /// <summary>The r² beyond which k is negligible.</summary>
    internal virtual double Reach => double.PositiveInfinity;

    /// <summary>Whether K is conditioned well enough for conjugate gradients to beat a factorisation.</summary>
    internal virtual bool IsRough => false;

    /// <summary>A kernel of your own. Its derivative is taken numerically.</summary>
    /// <param name="name">What a model file calls it. To load that file, supply the kernel again.</param>
    /// <param name="correlation">
    /// k(r): pure, safe to call from several threads, positive definite, 1 at r = 0, and fading as r grows.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank or taken, or the function is no correlation.</exception>
    public static Kernel Create(string name, Func<double, double> correlation) =>
        new OwnKernel(Require.NewName(name, BuiltIn.Select(kernel => kernel.Name)), Require.NotNull(correlation));

    /// <summary>k(r), as models evaluate it. A built-in kernel stays level once it has fallen to about 1e-17.</summary>
    public double At(double distance)
    {
        Span<double> values = stackalloc double[Lanes.Pad(1)];
        values.Fill(Require.NotNegative(distance) * distance);
        Apply(values, []);
        return values[0];
    }

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;

    /// <summary>
    /// Replaces each r² by k(r). Unless <paramref name="slopes"/> is empty, it receives −k′(r)/r, from which follow
    /// the derivatives by the state and by the length scales.
    /// </summary>
    internal abstract void Apply(Span<double> values, Span<double> slopes);

    /// <summary>Adds Σⱼ wⱼ k(‖(cⱼ − x) / lengths‖) to the sum of each state x. The sums are padded.</summary>
    internal abstract void AddSums(
        StateList states, State lengths, StateList centres, ReadOnlySpan<double> weights, Span<double> sums);
}

/// <summary>How many length scales a kernel has.</summary>
public enum LengthScales
{
    /// <summary>One for all axes. All outputs of μ then share it, and are evaluated in one pass.</summary>
    Shared,

    /// <summary>One for each axis. Each output of μ then has its own set.</summary>
    PerAxis,
}

/// <summary>Which length scales μ ends up with. Single steps are exact with either.</summary>
public enum LengthScaleChoice
{
    /// <summary>
    /// The likeliest, shortened until round-off cannot carry a whole run off its demonstration. Shorter scales predict
    /// worse beside the data.
    /// </summary>
    Replay,

    /// <summary>The likeliest, as in the paper. A whole run may then drift from its demonstration.</summary>
    Likeliest,
}
