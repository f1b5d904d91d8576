using System.Buffers;
using ICSharpCode.SharpZipLib.BZip2;
using ICSharpCode.SharpZipLib.Checksum;
using K4os.Compression.LZ4.Streams;

namespace StableGp.IO.Logs;

/// <summary>
/// The next so many bytes of a stream, read forward. What is skipped takes no memory, and no time either unless it
/// is compressed.
/// </summary>
internal sealed class Section(Stream inner, long length) : Stream
{
    private const int Block = 1 << 14;

    // Kept only while every byte is seen.
    private Crc32? checksum;

    public long Remaining { get; private set; } =
        length < 0 || length > Available(inner) ? throw new InvalidDataException("a record runs past its end") : length;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>A file from a position to its end.</summary>
    public static Section From(Stream file, long position)
    {
        file.Position = position >= 0 && position <= file.Length
            ? position
            : throw new InvalidDataException("the index points outside the file");
        return new(file, file.Length - position);
    }

    /// <summary>Hands the rest, unpacked, to a reader, and checks its size and its CRC-32 unless that is 0.</summary>
    public void Unpack(string compression, long size, long crc, Action<Section> read)
    {
        using Stream stream = compression switch
        {
            "" or "none" => this,
            _ when Remaining == 0 => this,
            "bz2" => new BZip2InputStream(this),
            "lz4" => LZ4Stream.Decode(this),
            "zstd" => new ZstdSharp.DecompressionStream(this),
            _ => throw new UnsupportedException(
                $"uses the compression {Wording.Quote(compression)}", "write it again with lz4 or without compression"),
        };
        Section content = new(stream, size) { checksum = crc == 0 ? null : new() };
        read(content);

        // A compressed stream verifies its own checksum at its end.
        if (stream.ReadByte() >= 0 || (content.checksum is { } found && found.Value != crc))
        {
            throw new InvalidDataException("a chunk does not match its size or checksum");
        }
    }

    public long Integer(int size)
    {
        Span<byte> bytes = stackalloc byte[size];
        ReadExactly(bytes);
        return new ByteCursor(bytes).Integer(size);
    }

    public byte[] Take(long count)
    {
        if (count < 0 || count > Remaining)
        {
            throw new InvalidDataException($"a record declares {(ulong)count} bytes");
        }

        if (count > Limits.Bytes)
        {
            throw new UnsupportedException("has a single record of more than 256 MB", "save the motion without it");
        }

        // Inside a compressed chunk the count is only a claim, so memory is taken as the bytes arrive.
        byte[] bytes = new byte[Math.Min(count, Block)];
        ReadExactly(bytes);
        while (bytes.Length < count)
        {
            int filled = bytes.Length;
            Array.Resize(ref bytes, (int)Math.Min(count, 4L * filled));
            ReadExactly(bytes.AsSpan(filled));
        }

        return bytes;
    }

    public void Skip(long count)
    {
        if (count < 0 || count > Remaining)
        {
            throw new InvalidDataException("a record runs past its end");
        }

        if (count > Block && TryJump(count))
        {
            return;
        }

        byte[] scratch = ArrayPool<byte>.Shared.Rent(Block);
        for (; count > 0; count -= Block)
        {
            ReadExactly(scratch, 0, (int)Math.Min(count, Block));
        }

        ArrayPool<byte>.Shared.Return(scratch);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = count == 0 || Remaining == 0 ? 0 : inner.Read(buffer, offset, (int)Math.Min(count, Remaining));
        checksum?.Update(new ArraySegment<byte>(buffer, offset, read));
        Remaining -= read;
        return read;
    }

    public override int ReadByte()
    {
        int next = Remaining == 0 ? -1 : inner.ReadByte();
        if (next >= 0)
        {
            checksum?.Update(next);
            Remaining--;
        }

        return next;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private static long Available(Stream stream) => stream is Section outer ? outer.Remaining : long.MaxValue;

    private bool TryJump(long count)
    {
        if (inner.CanSeek)
        {
            inner.Position += count;
        }
        else if (inner is not Section outer || !outer.TryJump(count))
        {
            return false;
        }

        checksum = null;
        Remaining -= count;
        return true;
    }
}
