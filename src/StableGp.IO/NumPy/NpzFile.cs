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
            return total > Limits.Bytes ? throw source.Refuse(Limits.TooLarge)
                : Limits.CanInflate(stream.Length, total) ? new(arrays.ConvertAll(entry => Unpack(entry, source)))
                : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException
            or ArgumentOutOfRangeException)
        {
            // The last is how a memory stream rejects an offset from a damaged directory.
            throw source.Refuse("the .npz archive is truncated or damaged");
        }
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(Extension, StringComparison.Ordinal);

    private static Field Unpack(ZipArchiveEntry entry, Source source)
    {
        byte[] content = GC.AllocateUninitializedArray<byte>((int)entry.Length);
        using Stream stream = entry.Open();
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
