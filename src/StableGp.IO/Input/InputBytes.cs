namespace StableGp.IO;

/// <summary>Brings a whole input into memory, up to the size limit.</summary>
internal static class InputBytes
{
    /// <summary>A spreadsheet or a logger may still have the file open.</summary>
    public static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    public static ArraySegment<byte> Read(string path)
    {
        using FileStream stream = Open(path);
        return Read(stream, new(path, ReadOptions.Default));
    }

    public static ArraySegment<byte> Read(Stream stream, Source source)
    {
        long expected = stream.CanSeek ? stream.Length - stream.Position : 0;
        source.Require(expected <= Limits.Bytes, Limits.TooLarge);

        // One spare byte shows whether the input really ends there.
        byte[] buffer = GC.AllocateUninitializedArray<byte>((expected > 0 ? (int)expected : 1 << 16) + 1);
        int count = 0;
        while (true)
        {
            count += stream.ReadAtLeast(buffer.AsSpan(count), buffer.Length - count, throwOnEndOfStream: false);
            if (count < buffer.Length)
            {
                return new(buffer, 0, count);
            }

            source.Require(count <= Limits.Bytes, Limits.TooLarge);

            // Untouched pages cost nothing, so steep growth keeps the peak near the input's own size.
            byte[] larger = GC.AllocateUninitializedArray<byte>((int)Math.Min(16L * count, Limits.Bytes + 1));
            buffer.CopyTo(larger, 0);
            buffer = larger;
        }
    }

    public static MemoryStream Open(this ArraySegment<byte> bytes) =>
        new(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);
}
