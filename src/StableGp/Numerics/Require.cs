using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>Argument checks that hand the argument back.</summary>
internal static class Require
{
    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value, value > 0 && double.IsFinite(value), "a finite number above 0", name);

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value, value >= 0 && double.IsFinite(value), "a finite number of at least 0", name);

    /// <summary>The first member, which is the usual one, passes without the cost of loading the others.</summary>
    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum => Unsafe.BitCast<T, int>(value) == 0
            ? value
            : That(value, Enum.IsDefined(value), $"a member of {typeof(T).Name}", name);

    public static string NewName(string name, IEnumerable<string> taken)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return taken.Contains(name) ? throw new ArgumentException($"'{name}' is a built-in name.", nameof(name)) : name;
    }

    public static T That<T>(T value, bool holds, string expected, string name) =>
        holds
            ? value
            : throw new ArgumentOutOfRangeException(name, Invariant($"Expected {expected}, but got {value}."));
}
