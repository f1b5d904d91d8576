namespace StableGp;

/// <summary>Options that may get past a refusal. The tool tries them before it shows them.</summary>
/// <param name="Settings">Each option with the word that follows its flag.</param>
/// <param name="Assumption">What must be true for them to be right, if a trial cannot show that.</param>
internal sealed record Offer(ValueList<Offer.Choice> Settings, string Assumption = "")
{
    public static Offer Of(Option option, string value, string assumption = "") =>
        new(ValueList.Of(new Choice(option, value)), assumption);

    /// <summary>One option and its value.</summary>
    public sealed record Choice(Option Option, string Value);
}
