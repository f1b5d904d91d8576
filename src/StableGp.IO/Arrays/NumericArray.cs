using System.Buffers.Binary;

namespace StableGp.IO;

/// <summary>How one number is stored.</summary>
/// <param name="Kind">As in NumPy: f for floating point, i for signed and u for unsigned integers.</param>
/// <param name="Size">In bytes: 1, 2, 4 or 8.</param>
/// <param name="IsBigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool IsBigEndian);

/// <summary>An array of numbers that stay as the file has them until they are asked for.</summary>
internal sealed record NumericArray(int[] Shape, bool IsColumnMajor, NumberType Type, Lazy<ArraySegment<byte>> Bytes)
    : StoredValue("an array")
{
    public int Length => (int)CountOf(Shape);

    /// <summary>The unit of times, if the format states one.</summary>
    public string Unit { get; init; } = "";

    /// <summary>
    /// Whether it holds truth values, as 0 and 1. Such an array may be a gripper, but never the state.
    /// </summary>
    public bool IsLogical { get; init; }

    /// <summary>Whether its type is that of dates.</summary>
    public bool IsDate { get; init; }

    /// <summary>The axes that are not of length 1.</summary>
    public int[] Axes => [.. Range(0, Shape.Length).Where(axis => Shape[axis] != 1)];

    public bool IsVector => Axes.Length == 1;

    public override string Description => (IsLogical, Length) switch
    {
        (true, _) => "a logical array",
        (_, 1) => "a single number",
        _ => $"a {string.Join('×', Shape)} array",
    };

    /// <summary>The number at a position in storage order.</summary>
    public double this[int index] => Type switch
    {
        { Kind: 'f', Size: 8 } => BitConverter.UInt64BitsToDouble(Bits(index)),
        { Kind: 'f', Size: 4 } => BitConverter.UInt32BitsToSingle((uint)Bits(index)),
        { Kind: 'f' } => (double)BitConverter.UInt16BitsToHalf((ushort)Bits(index)),
        { Kind: 'i' } => (long)(Bits(index) << (64 - (8 * Type.Size))) >> (64 - (8 * Type.Size)),
        _ => Bits(index),
    };

    /// <summary>The product of the lengths, or more than any file can hold if that would overflow.</summary>
    public static long CountOf(int[] shape) => shape.Aggregate(1L, (count, n) => Math.Min(count * n, int.MaxValue));

    /// <summary>The bytes of one field of each record, end to end.</summary>
    public static ArraySegment<byte> FieldOf(ArraySegment<byte> records, int recordSize, int offset, int size)
    {
        int count = records.Count / recordSize;
        byte[] column = new byte[count * Math.Min(size, recordSize)];
        for (int i = 0; i < count; i++)
        {
            records.Slice((i * recordSize) + offset, size).CopyTo(column, i * size);
        }

        return column;
    }

    /// <summary>A 64-bit integer, such as a count of nanoseconds, which a double would round.</summary>
    public long Whole(int index) => (long)Bits(index);

    /// <summary>How far apart in storage the neighbours along an axis are.</summary>
    public int Stride(int axis) => (int)CountOf(IsColumnMajor ? Shape[..axis] : Shape[(axis + 1)..]);

    /// <summary>The matrix that begins at a position in storage. Two axes of columns are laid row after row.</summary>
    public Samples Matrix(int rowAxis, int[] columnAxes, int start)
    {
        (int down, int inner) = (Stride(rowAxis), columnAxes is [.., int last] ? Shape[last] : 1);
        (int far, int near) = columnAxes is [] ? (0, 0) : (Stride(columnAxes[0]), Stride(columnAxes[^1]));
        return new(Shape[rowAxis], inner * (columnAxes.Length > 1 ? Shape[columnAxes[0]] : 1), (row, column) =>
            this[start + (row * down) + (column / inner * far) + (column % inner * near)]);
    }

    private ulong Bits(int index)
    {
        ReadOnlySpan<byte> bytes = Bytes.Value.AsSpan(index * Type.Size, Type.Size);
        ulong bits = Type.Size switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
        return Type.IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * Type.Size)) : bits;
    }
}
