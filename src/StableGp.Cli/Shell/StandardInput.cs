namespace StableGp.Cli;

/// <summary>
/// Standard input for readers that take turns, such as that of a model and then that of states. What one has read and
/// not used, it puts back for the next.
/// </summary>
internal sealed class StandardInput : MemoryStream
{
    private static ReadOnlyMemory<byte> unread;

    private readonly Stream source = StandardStream.Input();

    public override bool CanSeek => false;

    public static Stream Open() => new StandardInput();

    public static void PutBack(ReadOnlySpan<byte> bytes) => unread = (byte[])[.. bytes, .. unread.Span];

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (unread.IsEmpty)
        {
            return source.Read(buffer);
        }

        int count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }
}
