using System.IO.Compression;

namespace StableGp.IO;

/// <summary>Reads the variables of a level 5 MAT file, as MATLAB writes with -v6 and -v7.</summary>
internal static class MatFile
{
    private const int HeaderSize = 128;

    /// <summary>The header is free text, then the version and a mark of the byte order.</summary>
    public static bool HasHeader(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= HeaderSize
        && bytes[124..HeaderSize] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static ValueScope Read(ArraySegment<byte> bytes, Source source)
    {
        source.Require(HasHeader(bytes), "the MAT file is truncated or damaged: its header is not whole");
        MatElements file = new(bytes[HeaderSize..], isBigEndian: bytes[126] == 'M', source);
        try
        {
            // MATLAB keeps the insides of objects in a last variable without a name.
            MatArrays arrays = new(source);
            return new([.. Measure(file, source)
                .Select(element => element.Type == MatElement.Compressed ? Inflate(element, file) : element)
                .Select(matrix => arrays.Read(matrix, file, depth: 0)).Where(variable => variable.Name != "")]);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw file.Damaged("a compressed variable cannot be unpacked");
        }
    }

    // Adds up what all the variables declare before any is unpacked.
    private static List<MatElement> Measure(MatElements file, Source source)
    {
        List<MatElement> elements = [];
        long total = 0;
        while (file.Remaining > 0)
        {
            MatElement element = file.Next();
            total += element.Type == MatElement.Compressed ? DeclaredSize(element, file) : element.Bytes.Count;
            source.Require(total <= Limits.Bytes, Limits.TooLarge);
            elements.Add(element);
            Limits.CheckParts(elements.Count, "variables", source, Limits.Variables);
        }

        return elements;
    }

    private static long DeclaredSize(MatElement packed, MatElements file)
    {
        using ZLibStream stream = new(packed.Bytes.Open(), CompressionMode.Decompress);
        Span<byte> tag = stackalloc byte[MatElements.TagSize];
        stream.ReadExactly(tag);
        return MatElements.TagSize + (long)file.Word(tag[4..]);
    }

    private static MatElement Inflate(MatElement packed, MatElements file)
    {
        long size = DeclaredSize(packed, file);

        // Asking for more than is declared runs the stream to its end, where it verifies its checksum.
        byte[] content = Limits.CanInflate(packed.Bytes.Count, size)
            ? GC.AllocateUninitializedArray<byte>((int)size + MatElements.TagSize)
            : throw file.Damaged($"{packed.Bytes.Count} compressed bytes cannot hold the {size} that they declare");
        using ZLibStream stream = new(packed.Bytes.Open(), CompressionMode.Decompress);
        int count = stream.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);

        // Octave overstates the size of some arrays by a little, and what is inside them says where they end.
        return count < content.Length
            ? file.Inside(new(content, 0, count)).Next(slack: MatElements.TagSize)
            : throw file.Damaged("a compressed variable is longer than it declares");
    }
}
