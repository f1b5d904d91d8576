namespace StableGp;

/// <summary>What a switch of the gripper is for.</summary>
internal enum SwitchKind
{
    /// <summary>It is not known which way the gripper closes.</summary>
    Unknown,
    Grasp,
    Release,

    /// <summary>The closing or opening of a grasp that failed, and was made again.</summary>
    Try,

    /// <summary>Any other, such as the opening above an object.</summary>
    Other,
}

/// <summary>Finds the grasps and releases among the switches of one demonstration.</summary>
internal static class Holds
{
    /// <summary>A try stays within this share of how far the hand then carries the object.</summary>
    private const double TryReach = 1.0 / 3;

    /// <summary>
    /// As shares of the size: the least that a hand carries anything, and the least between two objects.
    /// </summary>
    private const double LeastCarry = 0.05, OtherObject = 0.1;

    /// <param name="hand">Its motion.</param>
    /// <param name="closes">For each switch, whether it closes the gripper.</param>
    public static SwitchKind[] Kinds(Handling hand, bool[] closes)
    {
        // Fingers that switch one after the other count once, at the first.
        int[] changes = [.. Enumerable.Range(0, closes.Length).Where(i => i == 0 || closes[i] != closes[i - 1])];
        Hold HoldFrom(int k) => new(changes[k], k + 1 < changes.Length ? changes[k + 1] : null);
        Hold[] all = [.. Enumerable.Range(0, changes.Length).Where(k => closes[changes[k]]).Select(HoldFrom)];
        Hold[] tries = [.. Tries(hand, all)];
        Hold[] complete = [.. all.Except(tries).Where(hold => hold.Opens is not null)];
        Hold[] carrying = Array.FindAll(complete, hold => Carries(hand, hold));

        SwitchKind[] kinds = [.. closes.Select(_ => SwitchKind.Other)];
        foreach (Hold hold in tries)
        {
            kinds[hold.Closes] = kinds[hold.Opens!.Value] = SwitchKind.Try;
        }

        foreach (Hold hold in carrying.Length > 0 ? carrying : complete)
        {
            (kinds[hold.Closes], kinds[hold.Opens!.Value]) = (SwitchKind.Grasp, SwitchKind.Release);
        }

        // A task may begin or end with an object in the hand.
        int[] unpaired = [.. changes.Where(i => closes[i] ? i == changes[^1] : i == 0)];
        foreach (int index in AtObjects(hand, unpaired, kinds))
        {
            kinds[index] = closes[index] ? SwitchKind.Grasp : SwitchKind.Release;
        }

        return kinds;
    }

    /// <summary>The holds after which the gripper closes again nearby, to carry something much further.</summary>
    private static IEnumerable<Hold> Tries(Handling hand, Hold[] holds)
    {
        Hold? next = null;
        foreach (Hold hold in holds.Reverse())
        {
            if (next is not null
                && hand.Reach(next.Closes, hold.Closes) < TryReach * hand.Reach(next.Closes, next.Opens))
            {
                yield return hold;
            }
            else
            {
                next = hold;
            }
        }
    }

    /// <summary>Whether the hand goes anywhere with the gripper closed, and meets an object at either end.</summary>
    private static bool Carries(Handling hand, Hold hold) =>
        hand.Reach(hold.Closes, hold.Opens) >= LeastCarry * hand.Size
        && (hand.Contacts[hold.Closes] >= Handling.Stops || hand.Contacts[hold.Opens!.Value] >= Handling.TurnsBack);

    /// <summary>
    /// The unpaired switches at which the hand turns back, away from the holds. Without any hold, the likeliest one.
    /// </summary>
    private static int[] AtObjects(Handling hand, int[] unpaired, SwitchKind[] kinds)
    {
        int[] named =
            [.. Enumerable.Range(0, kinds.Length).Where(i => kinds[i] is SwitchKind.Grasp or SwitchKind.Release)];
        bool IsAtObject(int index) => hand.Contacts[index] >= Handling.TurnsBack
            && hand.Distance(index, named.MinBy(other => Math.Abs(other - index))) >= OtherObject * hand.Size;
        return named.Length > 0
            ? Array.FindAll(unpaired, IsAtObject)
            : [.. unpaired.OrderByDescending(index => hand.Contacts[index]).Take(1)];
    }

    /// <summary>A closing, and the opening after it if there is one.</summary>
    private sealed record Hold(int Closes, int? Opens);
}
