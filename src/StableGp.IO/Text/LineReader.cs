namespace StableGp.IO;

/// <summary>Reads lines with any line end. It reads the stream only when it holds no whole line.</summary>
internal sealed class LineReader(Stream stream, Source source)
{
    private readonly TextDecoder decoder = new(stream);
    private char[] buffer = new char[2 * TextDecoder.Chunk];
    private int start, end;
    private bool followsReturn;

    /// <summary>The number of the line last read, from 1.</summary>
    public long Number { get; private set; }

    public bool AssumedCodePage => decoder.AssumedCodePage;

    /// <summary>Gives the next line, which is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        int searched = 0, length;
        while (true)
        {
            // Waiting for a line feed after a carriage return could block, so it is dropped when it comes.
            if (followsReturn && start < end)
            {
                (start, followsReturn) = (buffer[start] == '\n' ? start + 1 : start, false);
            }

            int found = buffer.AsSpan((start + searched)..end).IndexOfAny('\n', '\r');
            length = found < 0 ? end - start : searched + found;
            searched = length;
            if (found >= 0 || !Fill())
            {
                break;
            }
        }

        // Joined files have byte-order marks in their middle, and DOS ended files with Ctrl+Z.
        line = buffer.AsSpan(start, length).TrimStart('\uFEFF').TrimEnd('\u001A');
        if (start == end)
        {
            return false;
        }

        followsReturn = start + length < end && buffer[start + length] == '\r';
        start = Math.Min(start + length + 1, end);
        Number++;
        return true;
    }

    private bool Fill()
    {
        int held = end - start;
        source.Require(
            held <= Limits.LineLength, "is longer than the limit of 4 million characters", $"line {Number + 1}");
        if (buffer.Length - end < TextDecoder.Chunk)
        {
            char[] target = buffer.Length - held < TextDecoder.Chunk ? new char[2 * buffer.Length] : buffer;
            Array.Copy(buffer, start, target, 0, held);
            (buffer, start, end) = (target, 0, held);
        }

        int read = decoder.Read(buffer.AsSpan(end));
        end += read;
        return read > 0;
    }
}
