using PureHDF;

namespace StableGp.IO.Logs;

/// <summary>HDF5 lets a number use only some of its bits. This makes ordinary numbers of those, or refuses.</summary>
internal static class Hdf5Bits
{
    /// <summary>Mends the values of a type in place: one at a position, and one at each stride from there.</summary>
    public static void Normalize(IH5DataType type, byte[] bytes, int start, int stride)
    {
        switch (type.Class)
        {
            case H5DataTypeClass.FloatingPoint when type.Size is 2 or 4 or 8 && !IsIeee(type):
                throw new UnsupportedException(
                    "has a floating-point type other than IEEE's, such as bfloat16", Hdf5Bytes.Export);
            case H5DataTypeClass.FixedPoint when type.Size <= 8:
                WidenIntegers(type, bytes, start, stride);
                break;
            case H5DataTypeClass.Compound:
                foreach (CompoundMember member in type.Compound.Members)
                {
                    Normalize(member.Type, bytes, start + member.Offset, stride);
                }

                break;
            case H5DataTypeClass.Array when type.Array.BaseType is { Size: > 0 } item:
                for (int offset = 0; offset < type.Size; offset += item.Size)
                {
                    Normalize(item, bytes, start + offset, stride);
                }

                break;
        }
    }

    private static bool IsIeee(IH5DataType type)
    {
        (int mantissa, int bias) = type.Size switch
        {
            2 => (10, 15),
            4 => (23, 127),
            _ => (52, 1023),
        };
        return Hdf5Internals.ByteOrder(type) != "VaxEndian"
            && Hdf5Internals.Bits(type, "BitPrecision") == 8 * type.Size
            && Hdf5Internals.Bits(type, "MantissaLocation") == 0
            && Hdf5Internals.Bits(type, "MantissaSize") == mantissa
            && Hdf5Internals.Bits(type, "ExponentLocation") == mantissa
            && Hdf5Internals.Bits(type, "ExponentBias") == bias;
    }

    // Converters give 12 or 24 bits, which are stored without their sign in the bits above them.
    private static void WidenIntegers(IH5DataType type, byte[] bytes, int start, int stride)
    {
        int size = type.Size, precision = (int)Hdf5Internals.Bits(type, "BitPrecision");
        if (precision == 8 * size)
        {
            return;
        }

        int offset = (int)Hdf5Internals.Bits(type, "BitOffset"), spare = 64 - precision;
        (bool isBigEndian, bool isSigned) = (Hdf5Bytes.IsBigEndian(type), type.FixedPoint.IsSigned);
        for (int at = start; at < bytes.Length; at += stride)
        {
            long highest = new ByteCursor(bytes.AsSpan(at), isBigEndian).Integer(size) << (spare - offset);
            long value = isSigned ? highest >> spare : highest >>> spare;
            for (int i = 0; i < size; i++)
            {
                bytes[at + (isBigEndian ? size - 1 - i : i)] = (byte)(value >> (8 * i));
            }
        }
    }
}
