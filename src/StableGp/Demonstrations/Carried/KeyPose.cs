using System.Globalization;

namespace StableGp;

/// <summary>
/// Where a demonstration's gripper switches. At a grasp or a release the hand meets the world, so only the user moves
/// it. Wherever a key pose is moved, its <i>key</i> is its number, or one of the constants here for its name.
/// </summary>
public sealed record KeyPose
{
    /// <summary>The key of the goal.</summary>
    public const int End = int.MaxValue;

    /// <summary>The key of the first grasp, whatever its number in each demonstration.</summary>
    public const int Grasp = -1;

    /// <summary>The key of the first release.</summary>
    public const int Release = -2;

    private const int MostNamed = 1_000_000;

    internal KeyPose(int number, State state, string column, Switch change, double onset, Meaning meaning) =>
        (Number, State, Column, Switch, Onset, Meaning) = (number, state, column, change, onset, meaning);

    /// <summary>Its place among those of its demonstration, from 1.</summary>
    public int Number { get; }

    /// <summary><c>grasp</c>, <c>release</c>, <c>grasp2</c> and so on; empty for any other switch.</summary>
    public string Name => Meaning.Name == 0 ? "" : NameOf(Meaning.Name);

    /// <summary>Why it has that name, or none.</summary>
    public string Reason => Meaning.Reason;

    /// <summary>Whether this is the demonstration's pose from which a turn of the key pose is measured.</summary>
    public bool IsReference => Meaning.IsReference;

    /// <summary>The hand's state there.</summary>
    public State Pose => State.Copy(State.Span[..^1]);

    /// <summary>The progress at which the gripper passes the middle of its swing.</summary>
    public double Progress => State.Progress();

    /// <summary>The name of the gripper's column.</summary>
    public string Column { get; }

    /// <summary>The gripper's value before the switch.</summary>
    public double Before => Switch.Before;

    /// <summary>Its value afterwards.</summary>
    public double After => Switch.After;

    /// <summary>The pose with its progress.</summary>
    internal State State { get; }

    internal Switch Switch { get; }

    /// <summary>The progress at which the gripper begins to move.</summary>
    internal double Onset { get; }

    internal Meaning Meaning { get; }

    /// <summary>Whether it stays where it was shown unless it is moved. The others move with the path.</summary>
    internal bool IsAnchor => Meaning.Kind is not (SwitchKind.Try or SwitchKind.Other);

    /// <summary>The key of the nth grasp, from 1.</summary>
    public static int NthGrasp(int n) => NthRelease(n) + 1;

    /// <summary>The key of the nth release, from 1.</summary>
    public static int NthRelease(int n) =>
        -2 * Require.That(n, n is >= 1 and <= MostNamed, "a count from 1", nameof(n));

    /// <summary>The word for a key: its number, its name, or end.</summary>
    internal static string NameOf(int key) => key switch
    {
        End => "end",
        Grasp => "grasp",
        Release => "release",
        < 0 => key % 2 == 0 ? $"release{key / -2}" : $"grasp{(key / -2) + 1}",
        _ => $"{key}",
    };

    /// <summary>The key for a word such as <c>grasp2</c>, <c>end</c> or <c>3</c>; null if it is none.</summary>
    public static int? KeyOf(string word)
    {
        string stem = Require.NotNull(word).TrimEnd("0123456789".ToCharArray()), digits = word[stem.Length..];
        int? count = int.TryParse(digits, CultureInfo.InvariantCulture, out int parsed) ? parsed : null;
        return (stem.ToUpperInvariant(), digits == "" ? 1 : count) switch
        {
            ("" or "+", _) => count,
            ("END", _) when digits == "" => End,
            ("GRASP", >= 1 and <= MostNamed and int n) => NthGrasp(n),
            ("RELEASE", >= 1 and <= MostNamed and int n) => NthRelease(n),
            _ => null,
        };
    }

    internal bool IsSameEvent(KeyPose other) => Meaning.Event == other.Meaning.Event;

    /// <summary>Whether a key means it, by number or by name.</summary>
    internal bool Is(int key) => key == Number || (key < 0 && key == Meaning.Name);
}
