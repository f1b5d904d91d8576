namespace StableGp;

/// <summary>Tells at which end a gripper is closed: by the option, else its name, else the hand's motion.</summary>
internal static class ClosedEnds
{
    /// <summary>The reason for an end that was taken from the numbers.</summary>
    public const string Guessed = "a guess from where the hand stops and turns back";

    private static readonly string[] LowWords =
        ["width", "open", "opened", "opening", "openness", "aperture", "gap", "distance"];

    private static readonly string[] HighWords =
        ["close", "closed", "closing", "closure", "closedness", "grasp", "grasped", "grasping", "suction", "vacuum"];

    /// <summary>Two contacts that differ by less than this are alike.</summary>
    private const double Margin = 0.25;

    /// <summary>
    /// The outer switches' contact over the inner ones': at objects from the first, in the air below the second.
    /// </summary>
    private const double AtObjects = 0.7, InTheAir = 0.6;

    /// <summary>A single hold must carry over this share of the size, or it may be the way down to an object.</summary>
    private const double LeastCarry = 1.0 / 3;

    /// <summary>The end, which is Detect if it cannot be told, and the reason.</summary>
    public static (ClosedEnd End, Message Reason) Of(CarriedSignals signals, Gripper gripper, Handling[] hands)
    {
        if (signals.Given is { ClosedEnd: not ClosedEnd.Detect } given)
        {
            return (given.ClosedEnd, Message.Of($"as {Option.Gripper} says"));
        }

        if (signals.Given is null && !gripper.IsOne)
        {
            return (ClosedEnd.Detect, "several grippers switch, each at its own times");
        }

        ColumnName name = new(signals.Columns[gripper.Lead]);
        if (name.Has(LowWords) != name.Has(HighWords))
        {
            return (name.Has(LowWords) ? ClosedEnd.Low : ClosedEnd.High, "by its name");
        }

        bool[] votesForHigh =
        [
            .. from demo in hands.Zip(signals.Switches)
               let closes = FirstSwitchCloses(demo.First)
               where closes is not null
               select closes == gripper.Rises(demo.Second[0]),
        ];
        int high = votesForHigh.Count(vote => vote), low = votesForHigh.Length - high;
        return Math.Max(high, low) > 2 * Math.Min(high, low)
            ? (high > low ? ClosedEnd.High : ClosedEnd.Low, Guessed)
            : (ClosedEnd.Detect, "neither its name nor the hand's motion shows at which end the gripper is closed");
    }

    /// <summary>
    /// Closings and openings take turns, so the two readings of a demonstration differ only in whether its first and
    /// its last switch belong to a hold. Null if the hand's motion does not tell.
    /// </summary>
    private static bool? FirstSwitchCloses(Handling hand) => hand.Contacts switch
    {
        [] or [_] => null,
        [double first, _] => first >= Handling.Stops && hand.Reach(0, 1) >= LeastCarry * hand.Size ? true : null,
        [double first, .. var inner, double last] when inner.Length % 2 == 1 =>
            Math.Abs(first - last) > Margin ? first > last : null,
        [double first, .. var inner, double last] when inner.Average() >= Handling.Stops / 2 =>
            ((first + last) / 2 / inner.Average()) switch
            {
                >= AtObjects => true,
                < InTheAir => false,
                _ => null,
            },
        _ => null,
    };
}
