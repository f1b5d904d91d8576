using System.Runtime.CompilerServices;

namespace StableGp.IO.Logs;

/// <summary>
/// A buffered view of a file for a library that follows the file's own addresses. Addresses that lead in a circle or
/// past the end throw, where they would overflow the stack or be read for ever.
/// </summary>
internal sealed class WatchedStream(Stream file) : Stream
{
    private readonly BufferedStream inner = new(file);

    /// <summary>What is shown in place of the file's first bytes.</summary>
    public byte[] Front { get; init; } = [];

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position { get => inner.Position; set => inner.Position = value; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        int count = inner.Read(buffer);
        if (count == 0 && !buffer.IsEmpty)
        {
            throw new EndOfStreamException();
        }

        if (Front.Length > 0 && Position - count < Front.Length)
        {
            Span<byte> shown = Front.AsSpan((int)Position - count);
            shown[..Math.Min(count, shown.Length)].CopyTo(buffer);
        }

        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
