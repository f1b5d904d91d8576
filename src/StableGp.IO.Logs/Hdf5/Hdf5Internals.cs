using System.Collections;
using System.Reflection;
using PureHDF;

namespace StableGp.IO.Logs;

/// <summary>What the library parses but does not tell. This is why its version is pinned.</summary>
internal static class Hdf5Internals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>LittleEndian, BigEndian or VaxEndian.</summary>
    public static string ByteOrder(IH5DataType type) => $"{Property(Property(Message(type), "BitField"), "ByteOrder")}";

    /// <summary>One of the numbers that say which bits of a value mean what, such as BitPrecision.</summary>
    public static long Bits(IH5DataType type, string name) =>
        Convert.ToInt64(Property(((IList)Property(Message(type), "Properties"))[0]!, name), null);

    public static bool HasVersion4Layout(IH5Dataset dataset) =>
        Property(dataset, "InternalDataLayout").GetType().Name == "DataLayoutMessage4";

    /// <summary>The numbers of the filters, in the order in which they were applied.</summary>
    public static int[] Filters(IH5Dataset dataset)
    {
        if (dataset.GetType().GetProperty("InternalFilterPipeline", Any)!.GetValue(dataset) is not { } pipeline)
        {
            return [];
        }

        IEnumerable<object> filters = ((IList)Property(pipeline, "FilterDescriptions")).Cast<object>();
        return [.. filters.Select(filter => (int)(ushort)Property(filter, "Identifier"))];
    }

    /// <summary>Whether a chunk skipped a filter, given the library's function that reads the chunk.</summary>
    public static bool SkipsFilters(ulong chunk, Delegate read)
    {
        object closure = read.Target!, layout = closure.GetType().GetField("<>4__this", Any)!.GetValue(closure)!;
        if ((bool)FirstField(layout, "_readingChunkIndexAddressIsUndefined"))
        {
            return false;
        }

        object info = layout.GetType().GetMethod("GetReadChunkInfo", Any)!.Invoke(layout, [chunk])!;
        return (uint)Property(info, "FilterMask") != 0;
    }

    private static object Message(IH5DataType type) => FirstField(type, "_dataType");

    private static object Property(object owner, string name) =>
        owner.GetType().GetProperty(name, Any)!.GetValue(owner)!;

    // Reflection does not show a base class's private fields.
    private static object FirstField(object owner, string name)
    {
        Type type = owner.GetType();
        while (type.GetField(name, Any) is null)
        {
            type = type.BaseType!;
        }

        return type.GetField(name, Any)!.GetValue(owner)!;
    }
}
