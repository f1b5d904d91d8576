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

    /// <summary>Deflate cannot shrink data further, so a larger declared size is false.</summary>
    public static bool CanInflate(long packed, long declared) => declared <= (packed * 1032) + 64;

    public static void CheckNumbers(long count, Source source)
    {
        if (count > Numbers)
        {
            throw source.Refuse($"holds {count} numbers, which at 8 bytes each pass the limit of 256 MB a file");
        }
    }

    public static void CheckParts(long count, string parts, Source source)
    {
        if (count > Parts)
        {
            throw source.Refuse($"holds more than the limit of {Parts} {parts}");
        }
    }

    /// <summary>The cells of a row of text, state or not.</summary>
    public static void CheckWidth(int cells, Source source)
    {
        if (cells > Width)
        {
            throw source.Refuse($"has more than {Width} columns, and the limit is {State.MaxDimension} dimensions; "
                + "if each column is a sample, give --samples-in columns");
        }
    }

    public static void CheckDimension(int dimension, Source source)
    {
        if (dimension > State.MaxDimension)
        {
            throw source.Refuse(
                $"has {dimension} state columns, but the limit is {State.MaxDimension} dimensions; "
                + "choose some with --columns");
        }
    }
}
