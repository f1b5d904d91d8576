namespace StableGp.IO;

/// <summary>What one file may cost. Each limit is checked before the memory is taken.</summary>
internal static class Limits
{
    public const int Bytes = 256 << 20;

    /// <summary>A number takes 8 bytes once read, however few it took in the file.</summary>
    public const int Numbers = Bytes / sizeof(double);

    public const int Nesting = 32;

    public const int Variables = 10_000;

    /// <summary>Cells, fields or demonstrations, each of which costs far more than its bytes.</summary>
    public const int Parts = 500_000;

    public const int LineLength = 4 << 20;

    public const int Width = 2_000;

    /// <summary>Text with a sample in each column is turned round in memory, at several times its size.</summary>
    public const int SidewaysBytes = 16 << 20;

    public const string TooLarge = "is larger than the limit of 256 MB a file, counted after decompression";

    private static readonly Message WideColumns =
        Message.Of($"columns, and 32 dimensions; if each column is a sample, give {Option.SamplesInColumns}");

    /// <summary>Deflate cannot shrink data further, so a larger declared size is false.</summary>
    public static bool CanInflate(long packed, long declared) => declared <= (packed * 1032) + 64;

    public static void CheckNumbers(long count, Source source) =>
        CheckParts(count, "numbers, which is 256 MB at 8 bytes each", source, Numbers);

    public static void CheckParts(long count, Message parts, Source source, int most = Parts)
    {
        if (count > most)
        {
            throw source.Refuse($"holds more than the limit of {most} " + parts);
        }
    }

    public static void CheckWidth(int cells, Source source) => CheckParts(cells, WideColumns, source, Width);
}
