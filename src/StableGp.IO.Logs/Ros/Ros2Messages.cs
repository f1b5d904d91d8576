namespace StableGp.IO.Logs;

/// <summary>Makes plain CDR of the messages of ROS 2, whichever kind of file they come from.</summary>
internal static class Ros2Messages
{
    // A block of 4 bytes can stand for 128 KB, so a frame that declares more than this many times its size is false.
    private const long MostZstdRatio = 1 << 15;

    public static MessageHandler Unpacking(MessageHandler handle, Source source)
    {
        Func<byte[], byte[]>? unpack = null;
        return (received, stored) =>
        {
            // With --compression-mode message, each message is a zstd frame. CDR never begins like one.
            byte[] message = stored;
            if (stored is [0x28, 0xB5, 0x2F, 0xFD, ..])
            {
                unpack ??= Zstd(source);
                message = unpack(stored);
            }

            // The second byte names the representation: 0 and 1 are plain CDR, and the rest of XTypes' end at 11.
            if (message is [0, >= 2 and <= 11, ..])
            {
                throw new UnsupportedException(
                    "has messages in XCDR2 or as parameter lists", "export the topic with ros2 topic echo --csv");
            }

            handle(received, message);
        };
    }

    private static Func<byte[], byte[]> Zstd(Source source)
    {
        ZstdSharp.Decompressor zstd = new();
        source.Open.Push(zstd);
        return frame =>
        {
            ulong size = ZstdSharp.Decompressor.GetDecompressedSize(frame);
            if (size > (ulong)(MostZstdRatio * frame.Length))
            {
                throw new InvalidDataException($"a message of {frame.Length} bytes declares {size}");
            }

            return size <= Limits.Bytes ? zstd.Unwrap(frame).ToArray() : throw source.Refuse(Limits.TooLarge);
        };
    }
}
