using System.IO.Compression;

namespace StableGp.IO;

/// <summary>Reads NumPy's .npz format: a zip archive of .npy files.</summary>
internal static class NpzFile
{
    private const string Extension = ".npy";

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    public static ValueScope Read(ArraySegment<byte> bytes, Source source)
    {
        try
        {
            CheckEntryCount(bytes, source);
            using ZipArchive archive = new(bytes.Open(), ZipArchiveMode.Read);
            List<ZipArchiveEntry> arrays = [.. archive.Entries.Where(IsArray)];
            if (arrays.Count == 0)
            {
                throw source.Refuse(
                    (archive.GetEntry("xl/workbook.xml") ?? archive.GetEntry("content.xml")) is not null
                        ? "is a spreadsheet workbook; save the sheet as CSV"
                        : "is a zip archive without NumPy arrays; unpack it first");
            }

            long total = arrays.Sum(entry => entry.Length is >= 0 and <= Limits.Bytes ? entry.Length : int.MaxValue);
            if (total > Limits.Bytes)
            {
                throw source.Refuse(Limits.TooLarge);
            }

            return Limits.CanInflate(bytes.Count, total)
                ? new(arrays.ConvertAll(entry => Unpack(entry, source)))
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

    // ZipArchive makes an object of every entry before it tells how many there are.
    private static void CheckEntryCount(ReadOnlySpan<byte> bytes, Source source)
    {
        if (bytes.Count("PK\u0001\u0002"u8) > Limits.Variables)
        {
            throw source.Refuse($"holds more than the limit of {Limits.Variables} variables");
        }
    }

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
    private static uint Crc(byte[] content)
    {
        uint[] table = CrcTable;
        uint crc = uint.MaxValue;
        foreach (byte next in content)
        {
            crc = table[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static uint CrcOfByte(int value)
    {
        uint crc = (uint)value;
        for (int bit = 0; bit < 8; bit++)
        {
            crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
        }

        return crc;
    }
}
