using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace StableGp;

/// <summary>
/// A line for a person, which knows the options that it mentions: <c>Message.Of($"give {Option.Stride}")</c>. The
/// library calls them by their names, and the tool by their flags. Any string is a message that mentions none.
/// </summary>
/// <remarks>It is a class, since lists and queries of a struct would each be compiled as the tool starts.</remarks>
internal sealed record Message
{
    private readonly string text;

    // Null for a plain string.
    private readonly ValueList<Mention>? mentions;

    private readonly ValueList<Offer>? offers;

    private Message(string text, ValueList<Mention>? mentions, ValueList<Offer>? offers = null) =>
        (this.text, this.mentions, this.offers) = (text, mentions, offers);

    /// <summary>Options that may get past this refusal, the likeliest first. They are no part of its text.</summary>
    public ValueList<Offer> Offers => offers ?? new([]);

    public static implicit operator Message(string text) => new(text, null);

    public static Message operator +(Message first, Message second) => Of($"{first}{second}");

    /// <summary>Options and messages in the holes stay data. Numbers are written in the invariant culture.</summary>
    public static Message Of(Builder message) => message.Build();

    public static ValueList<Message> FromTexts(IEnumerable<string> texts) => new(texts.Select(text => (Message)text));

    public static ValueList<string> ForLibrary(IEnumerable<Message> messages) =>
        new(messages.Select(message => message.ForLibrary()));

    public Message Offering(IEnumerable<Offer> remedies) => new(text, mentions, new(remedies));

    public string ForLibrary() => text;

    public string ForTool()
    {
        StringBuilder line = new();
        int copied = 0;
        foreach ((int start, Option option) in Mentions)
        {
            line.Append(text.AsSpan(copied..start)).Append(option.ForTool);
            copied = start + option.Name.Length;
        }

        return line.Append(text.AsSpan(copied)).ToString();
    }

    /// <summary>Blanks out line ends and terminal escapes. That moves no mention.</summary>
    public Message OneLine() => new(Wording.OneLine(text), mentions, offers);

    /// <summary>A model file keeps only the text of a note, and a model must equal itself once loaded.</summary>
    public bool Equals(Message? other) => text == other?.text;

    public override int GetHashCode() => HashCode.Combine(text);

    public override string ToString() => text;

    private ReadOnlySpan<Mention> Mentions => mentions is null ? [] : mentions.Span;

    /// <summary>An option, and where its name begins in the text.</summary>
    private sealed record Mention(int Start, Option Option);

    /// <summary>The compiler calls this for the pieces of an interpolated string.</summary>
    [InterpolatedStringHandler]
    public struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength);
        private readonly List<Mention> mentions = new(formattedCount);
        private ValueList<Offer>? offers;

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted(Option option)
        {
            mentions.Add(new(text.Length, option));
            text.Append(option.Name);
        }

        public void AppendFormatted(Message message)
        {
            foreach (Mention mention in message.Mentions)
            {
                mentions.Add(mention with { Start = text.Length + mention.Start });
            }

            text.Append(message.text);
            offers ??= message.offers;
        }

        public void AppendFormatted(string? words) => text.Append(words);

        public void AppendFormatted<T>(T number, string? format = null)
            where T : IFormattable => text.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public Message Build() => new(text.ToString(), new(mentions), offers);
    }
}
