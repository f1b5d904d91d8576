using System.Text;

namespace StableGp.IO;

/// <summary>
/// Reads an arm from a URDF, and further limits from a <c>joint_limits.yaml</c>. It resolves no entity and opens no
/// file that these name.
/// </summary>
public static class ArmFile
{
    /// <summary>Real descriptions are below 1 MB.</summary>
    private const int MostBytes = 8 << 20;

    /// <summary>
    /// The chain from the root to the one end that the file has. With several, the problem lists them.
    /// </summary>
    public static Outcome<Arm> Load(string path) => Load(path, ArmOptions.Default);

    /// <summary>
    /// The chain from the root to a tip. Left-over xacro or an unsupported joint in the chain, a tip that is unknown or
    /// ambiguous, and limits for joints that do not exist are problems.
    /// </summary>
    public static Outcome<Arm> Load(string path, ArmOptions options) =>
        Describe(Require.NotNull(path), Require.NotNull(options).JointLimits).Then(urdf => urdf.ArmTo(options.Tip));

    /// <summary>
    /// Reads the content of a URDF. Only the joint limits, if the options name any, come from a file.
    /// </summary>
    public static Outcome<Arm> FromUrdf(string xml, ArmOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Describe(Encoding.UTF8.GetBytes(Require.NotNull(xml)), "the URDF")
            .Then(urdf => WithLimits(urdf, options.JointLimits))
            .Then(urdf => urdf.ArmTo(options.Tip));
    }

    /// <summary>All that the files say, before a tip is chosen.</summary>
    internal static Outcome<Urdf> Describe(string path, string? limits) =>
        Read(path).Then(bytes => Describe(bytes, path)).Then(urdf => WithLimits(urdf, limits));

    internal static Outcome<Urdf> Describe(byte[] bytes, string name) =>
        InputException.Catch(name, () => UrdfReader.Read(bytes, name));

    internal static Outcome<Urdf> WithLimits(Urdf urdf, byte[] bytes, string name) =>
        InputException.Catch(name, () => urdf with { Overrides = JointLimitsReader.Read(bytes, name, urdf) });

    private static Outcome<Urdf> WithLimits(Urdf urdf, string? path) =>
        path is null ? urdf : Read(path).Then(bytes => WithLimits(urdf, bytes, path));

    private static Outcome<byte[]> Read(string path) => InputException.Catch(path, () =>
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException("", $"'{path}' is not a file");
        }

        using FileStream stream = InputBytes.Open(path);
        long expected = stream is { CanSeek: true, Length: > 0 } ? Math.Min(stream.Length, MostBytes) : MostBytes;
        byte[] bytes = new byte[expected + 1];
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count <= MostBytes ? bytes[..count] : throw new InputException(path, "is larger than the limit of 8 MB");
    });
}

/// <summary>What <see cref="ArmFile"/> reads.</summary>
public sealed record ArmOptions
{
    private ArmOptions()
    {
    }

    /// <summary>The chain to the one end that the URDF has, with the URDF's limits.</summary>
    public static ArmOptions Default { get; } = new();

    /// <summary>The link that is the hand; null for the only end.</summary>
    public string? Tip { get; private init; }

    /// <summary>The path of a <c>joint_limits.yaml</c>; null for none.</summary>
    public string? JointLimits { get; private init; }

    /// <summary>Ends the chain at this link.</summary>
    public ArmOptions WithTip(string link) => this with { Tip = Require.NotNull(link) };

    /// <summary>
    /// Takes limits from this file in place of the URDF's: MoveIt's, ros2_control's, UR's or Franka's.
    /// </summary>
    public ArmOptions WithJointLimits(string path) => this with { JointLimits = Require.NotNull(path) };
}
