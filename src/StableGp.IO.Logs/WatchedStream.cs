using System.Runtime.CompilerServices;

namespace StableGp.IO.Logs;

/// <summary>
/// A buffered view of a file for a library that follows the file's own addresses. Addresses that lead in a circle or
/// past the end throw, where they would overflow the stack or be read for ever.
/// </summary>
internal sealed class WatchedStream(Stream file) : Stream
{
    private readonly BufferedStream inner = new(file);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position { get => inner.Position; set => inner.Position = value; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return inner.Read(buffer) is var count && (count > 0 || buffer.IsEmpty)
            ? count
            : throw new EndOfStreamException();
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
