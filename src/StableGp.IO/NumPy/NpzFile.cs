using System.IO.Compression;

namespace StableGp.IO;

/// <summary>Reads NumPy's .npz format: a zip archive of .npy files.</summary>
internal static class NpzFile
{
    private const string Extension = ".npy";

    private static readonly uint[] CrcTable = [.. Range(0, 256)
        .Select(i => Range(0, 8).Aggregate((uint)i, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320)))];

    public static ValueScope Read(Stream stream, Source source)
    {
        try
        {
            // ZipArchive makes an object of every entry in the directory at the end before it tells how many there are.
            stream.Position = Math.Max(0, stream.Length - (4 << 20));
            ReadOnlySpan<byte> end = InputBytes.Read(stream, source);
            Limits.CheckParts(end.Count("PK\u0001\u0002"u8), "variables", source, Limits.Variables);
            using ZipArchive archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
            List<ZipArchiveEntry> arrays = [.. archive.Entries.Where(IsArray)];
            source.Require(arrays.Count > 0, archive.GetEntry("content.xml") is null
                ? "is a zip archive without NumPy arrays; unpack it first"
                : "is a spreadsheet workbook; save the sheet as CSV");
            long total = arrays.Sum(entry => entry.Length is >= 0 and <= Limits.Bytes ? entry.Length : int.MaxValue);
            source.Require(total <= Limits.Bytes, Limits.TooLarge);
            if (!Limits.CanInflate(stream.Length, total))
            {
                // The sizes are false, unless another method than deflate packed the arrays.
                arrays.ForEach(entry => Open(entry, source).Dispose());
                throw new InvalidDataException();
            }

            return new(arrays.ConvertAll(entry => Unpack(entry, source)));
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException
            or ArgumentOutOfRangeException)
        {
            // The last is how a memory stream rejects an offset from a damaged directory.
            throw source.Refuse("the .npz archive is truncated or damaged");
        }
    }

    // The Finder adds a file of attributes for each file that it zips, with the same ending.
    private static bool IsArray(ZipArchiveEntry entry) =>
        entry.FullName.EndsWith(Extension, StringComparison.Ordinal)
        && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static Stream Open(ZipArchiveEntry entry, Source source)
    {
        const string Remedy = "which is not supported; save the arrays with numpy.savez_compressed";
        source.Require(!entry.IsEncrypted, $"is encrypted, {Remedy}");
        try
        {
            return entry.Open();
        }
        catch (InvalidDataException error) when (error.Message.Contains("supported", StringComparison.Ordinal))
        {
            throw source.Refuse($"uses another compression than deflate, such as bzip2 or LZMA, {Remedy}");
        }
    }

    private static Field Unpack(ZipArchiveEntry entry, Source source)
    {
        using Stream stream = Open(entry, source);
        byte[] content = GC.AllocateUninitializedArray<byte>((int)entry.Length);
        stream.ReadExactly(content);
        string name = entry.FullName[..^Extension.Length];
        return Crc(content) == entry.Crc32
            ? new(name, NpyFile.Read(content, name, source))
            : throw new InvalidDataException();
    }

    // ZipArchive does not verify checksums, and a flipped bit would pass for a coordinate.
    private static uint Crc(byte[] content) =>
        ~content.Aggregate(uint.MaxValue, (crc, next) => CrcTable[(byte)(crc ^ next)] ^ (crc >> 8));
}
