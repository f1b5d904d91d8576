using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace StableGp.IO;

/// <summary>Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, reading the stream only when it has nothing left.</summary>
/// <remarks>StreamReader cannot fall back to a code page, and reads on until its caller's buffer is full.</remarks>
internal sealed class TextDecoder(Stream stream)
{
    /// <summary>The room that <see cref="Read"/> needs.</summary>
    public const int Chunk = 1 << 14;

    // Half a chunk leaves room for what a decoder held back from the read before.
    private readonly byte[] bytes = new byte[Chunk / 2];
    private int count;
    private bool hasStarted, hasEnded;
    private Decoder? wide;

    /// <summary>Whether some bytes were not UTF-8, and so were taken as Windows-1252.</summary>
    public bool AssumedCodePage { get; private set; }

    /// <summary>Returns the number of characters written, which is 0 only at the end.</summary>
    public int Read(Span<char> text)
    {
        int written = 0;
        while (written == 0 && !hasEnded)
        {
            int read = stream.Read(bytes, count, bytes.Length - count);
            (count, hasEnded) = (count + read, read == 0);
            if (!hasStarted)
            {
                if (count < 4 && !hasEnded && bytes.AsSpan(0, count) is not [.., (byte)'\n' or (byte)'\r'])
                {
                    continue;
                }

                (wide, hasStarted) = (WideEncoding(bytes.AsSpan(0, count))?.GetDecoder(), true);
            }

            if (wide is null)
            {
                written = DecodeNarrow(text);
            }
            else
            {
                written = wide.GetChars(bytes.AsSpan(0, count), text, hasEnded);
                count = 0;
            }
        }

        return written;
    }

    // Without a byte-order mark, the zero bytes of a first Latin letter or digit give the encoding away.
    private static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private int DecodeNarrow(Span<char> text)
    {
        Span<byte> rest = bytes.AsSpan(0, count);
        int total = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(
                rest, text[total..], out int read, out int written, replaceInvalidSequences: false, hasEnded);
            rest = rest[read..];
            total += written;
            if (status != OperationStatus.InvalidData)
            {
                break;
            }

            total += CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetChars(rest[..1], text[total..]);
            rest = rest[1..];
            AssumedCodePage = true;
        }

        // What is left is the start of a character whose other bytes have yet to come.
        rest.CopyTo(bytes);
        count = rest.Length;
        return total;
    }
}
