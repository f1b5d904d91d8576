using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace StableGp.IO;

/// <summary>Reads NumPy's .npy format: a Python dictionary that describes the array, then its bytes.</summary>
internal static class NpyFile
{
    private const int LongestHeader = 1 << 16;
    private const int MostAxes = 64;
    private const int VersionAt = 6, NewestVersion = 3;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>A file of one array, as one variable without a name, or as the fields of its records.</summary>
    public static ValueScope ReadAlone(ArraySegment<byte> bytes, Source source)
    {
        StoredValue array = Read(bytes, "", source);
        return array as ValueScope ?? new([new("", array)]);
    }

    public static StoredValue Read(ArraySegment<byte> bytes, string name, Source source)
    {
        InputException Damaged(string detail) =>
            source.Refuse(name, $"the NumPy array is truncated or damaged: {detail}");

        if (bytes.Count > VersionAt && bytes.AsSpan().StartsWith(Magic) && bytes[VersionAt] > NewestVersion)
        {
            throw source.Refuse(
                name, $"is in version {bytes[VersionAt]} of NumPy's format, which is not supported; use numpy.savetxt");
        }

        (string header, ArraySegment<byte> data) = SplitHeader(bytes) ?? throw Damaged("its header is not whole");
        string description = After("descr", header).ToString();
        NpyRecords.Member[]? members = description is ['[', ..] ? NpyRecords.Members(description) : [];
        if (members is null || description is [_, _, 'O', ..])
        {
            return new OtherValue(members is null
                ? "a structured array of objects or nested records (save its columns with numpy.column_stack)"
                : "an array of pickled Python objects, which are never loaded (use numpy.savez(file, *demos))");
        }

        // The names of a record's fields come before the other keys, and may look like them.
        string rest = members is [] ? header : header[header.LastIndexOf(']')..];
        ReadOnlySpan<char> order = After("fortran_order", rest);
        bool isColumnMajor = order.StartsWith("True");
        if (description is not ['\'' or '"' or '[', _, _, _, _, ..] || !(isColumnMajor || order.StartsWith("False"))
            || Shape(After("shape", rest)) is not { } shape)
        {
            throw Damaged("its header cannot be understood");
        }

        NpyType type = new(description[1..].Split('\'', '"')[0]);
        if (members is [] && !type.IsNumber && !type.IsText)
        {
            return type.Unread;
        }

        if (members is not [] && shape.Length != 1)
        {
            return new OtherValue("a structured array of several axes (save its fields with numpy.savez)");
        }

        long each = members is [] ? type.Size : Math.Min(members.Sum(member => member.Size), int.MaxValue);
        long size = NumericArray.CountOf(shape) * each;
        source.Require(size <= Limits.Bytes, Limits.TooLarge, name);
        if (size > data.Count)
        {
            throw Damaged($"its shape needs {size} bytes, but {data.Count} follow");
        }

        if (size < data.Count)
        {
            throw source.Refuse(name, Surplus(data.AsSpan((int)size)));
        }

        return members is [] ? type.Array(shape, isColumnMajor, new(data)) : NpyRecords.Fields(members, shape, data);
    }

    // NumPy itself ignores what follows an array, and so would drop rows that were appended.
    private static string Surplus(ReadOnlySpan<byte> rest) => rest.StartsWith(Magic)
        ? "holds several arrays end to end; save them together with numpy.savez"
        : $"has {Wording.Count(rest.Length, "byte")} after its array, so it either was appended to or is damaged; "
            + "if numpy.load gives all of it, save that again";

    private static (string Header, ArraySegment<byte> Data)? SplitHeader(ArraySegment<byte> bytes)
    {
        if (bytes.Count < 12 || !bytes.AsSpan().StartsWith(Magic) || bytes[VersionAt] == 0)
        {
            return null;
        }

        (int start, uint length) = bytes[VersionAt] == 1
            ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8)));
        if (length > bytes.Count - start)
        {
            return null;
        }

        // Only a structured array has a longer header, and its beginning tells that.
        Encoding encoding = bytes[VersionAt] == NewestVersion ? Encoding.UTF8 : Encoding.Latin1;
        string header = encoding.GetString(bytes.Slice(start, (int)Math.Min(length, LongestHeader)));
        return (header, bytes[(start + (int)length)..]);
    }

    // The rest of the header from a key's value on, or nothing.
    private static ReadOnlySpan<char> After(string key, string header)
    {
        int at = header.Replace('"', '\'').IndexOf($"'{key}'", StringComparison.Ordinal);
        return at < 0 ? [] : header.AsSpan(at + key.Length + 2).TrimStart(": ");
    }

    private static int[]? Shape(ReadOnlySpan<char> text)
    {
        if (text is not ['(', ..] || text.IndexOf(')') is not (> 0 and int end))
        {
            return null;
        }

        // Python 2 wrote long integers with an L.
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        int[] shape = Array.ConvertAll(text[1..end].ToString().Split(',', Tidy), length =>
            ulong.TryParse(length.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out ulong count)
                ? (int)Math.Min(count, int.MaxValue)
                : -1);
        return shape.Length <= MostAxes && !shape.Contains(-1) ? shape : null;
    }
}
