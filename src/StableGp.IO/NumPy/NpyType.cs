using System.Globalization;
using System.Text;

namespace StableGp.IO;

/// <summary>The type of a NumPy array's values: a byte order, a letter and a size, such as &lt;f8.</summary>
internal sealed class NpyType(string code)
{
    private const int BytesACharacter = 4;

    /// <summary>The bytes of one value; 0 if the code does not tell.</summary>
    public int Size => code is ['<' or '>' or '|' or '=', not 'O', .. string rest]
        && ushort.TryParse(rest.Split('[')[0], NumberStyles.None, CultureInfo.InvariantCulture, out ushort count)
            ? count * (code[1] == 'U' ? BytesACharacter : 1)
            : 0;

    public bool IsText => Size > 0 && code[1] is 'U' or 'S';

    public bool IsNumber => Size > 0 && code[1..] is "f2" or "f4" or "f8" or "b1"
        or ['i' or 'u', '1' or '2' or '4' or '8'] or ['M' or 'm', '8', '[', _, .., ']'];

    public OtherValue Unread => new($"an array of type {Wording.Quote(code)} (convert it to float64)");

    public StoredValue Array(int[] shape, bool isColumnMajor, Lazy<ArraySegment<byte>> bytes)
    {
        bool isBigEndian = code.StartsWith('>');
        if (IsText && shape is [int length])
        {
            Encoding encoding = code[1] == 'S' ? Encoding.UTF8 : new UTF32Encoding(isBigEndian, byteOrderMark: false);
            return TextVector.Padded(length, Size, encoding, bytes);
        }

        if (!IsNumber)
        {
            return Unread;
        }

        // datetime64 and timedelta64 are 64-bit counts of the unit in brackets.
        bool isTime = code[1] is 'M' or 'm', isLogical = code[1] == 'b';
        NumberType type = new(isTime ? 'i' : isLogical ? 'u' : code[1], Size, isBigEndian);
        NumericArray array = new(shape, isColumnMajor, type, bytes) { IsLogical = isLogical, IsDate = code[1] == 'M' };
        return isTime ? NpyTimes.WithUnit(array, code[4..^1]) : array;
    }
}
