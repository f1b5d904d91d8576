using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using K4os.Compression.LZ4.Streams;

namespace StableGp.IO.Logs;

/// <summary>Unpacks a page. Each library has a function of its own, so that it is loaded only when needed.</summary>
internal static class ParquetCodecs
{
    public const int None = 0;

    private const int Snappy = 1, Gzip = 2, Lzo = 3, Brotli = 4, OldLz4 = 5, Zstd = 6, Lz4 = 7;

    public static ArraySegment<byte> Unpack(long codec, ArraySegment<byte> packed, long size)
    {
        if (codec == None || packed.Count == 0)
        {
            return packed;
        }

        byte[] page = new byte[size];
        int found = codec switch
        {
            Snappy => FromSnappy(packed, page),
            Gzip => FromStream(new GZipStream(packed.Open(), CompressionMode.Decompress), page),
            Brotli => FromBrotli(packed, page),
            OldLz4 => FromOldLz4(packed, page),
            Zstd => FromZstd(packed, page),
            Lz4 => FromLz4(packed, page),
            _ => throw new UnsupportedException(
                $"uses the compression {(codec == Lzo ? "LZO" : $"number {codec}")}",
                "write it again with snappy, zstd or gzip"),
        };
        return found >= 0 ? new(page, 0, found) : throw new InvalidDataException("a page cannot be unpacked");
    }

    private static int FromSnappy(ArraySegment<byte> packed, byte[] page) =>
        new PageBytes(packed).Unsigned() <= page.Length ? Snappier.Snappy.Decompress(packed, page) : -1;

    private static int FromBrotli(ArraySegment<byte> packed, byte[] page) =>
        BrotliDecoder.TryDecompress(packed, page, out int found) ? found : -1;

    private static int FromZstd(ArraySegment<byte> packed, byte[] page)
    {
        using ZstdSharp.Decompressor zstd = new();
        return zstd.Unwrap(packed.AsSpan(), page.AsSpan());
    }

    private static int FromLz4(ReadOnlySpan<byte> packed, Span<byte> page) => LZ4Codec.Decode(packed, page);

    // Reading on to the end makes the stream verify its checksum.
    private static int FromStream(Stream stream, byte[] page)
    {
        using (stream)
        {
            int found = stream.ReadAtLeast(page, page.Length, throwOnEndOfStream: false);
            return stream.ReadByte() < 0 ? found : -1;
        }
    }

    // The format left this codec's framing open, and writers chose LZ4's own, Hadoop's, or none.
    private static int FromOldLz4(ArraySegment<byte> packed, byte[] page)
    {
        if (packed is [0x04, 0x22, 0x4D, 0x18, ..])
        {
            return FromStream(LZ4Stream.Decode(packed.Open()), page);
        }

        return TryHadoopLz4(packed, page) ? page.Length : FromLz4(packed, page);
    }

    // A block is its unpacked size and one or more pieces, each after its own size. The sizes are big-endian.
    private static bool TryHadoopLz4(ReadOnlySpan<byte> packed, Span<byte> page)
    {
        long leftInBlock = 0;
        while (packed.Length > sizeof(uint))
        {
            uint size = BinaryPrimitives.ReadUInt32BigEndian(packed);
            packed = packed[sizeof(uint)..];
            if (leftInBlock == 0)
            {
                leftInBlock = size;
                continue;
            }

            int found = size <= packed.Length ? FromLz4(packed[..(int)size], page) : -1;
            if (found <= 0)
            {
                return false;
            }

            leftInBlock -= found;
            packed = packed[(int)size..];
            page = page[found..];
        }

        return leftInBlock == 0 && page.IsEmpty;
    }
}
