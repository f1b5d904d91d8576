using System.Text;

namespace StableGp.IO.Logs;

/// <summary>
/// A struct in Thrift's compact protocol, in which Parquet describes itself. Fields go by their numbers in the format's
/// parquet.thrift. They are decoded only when asked for, so a large footer costs no more than its bytes.
/// </summary>
internal sealed class ThriftStruct
{
    private readonly List<(long Id, Kind Kind, ArraySegment<byte> From)> fields = [];

    /// <summary>Steps over the struct, and notes where its fields are.</summary>
    public ThriftStruct(PageBytes bytes)
    {
        long id = 0;
        while (NextField(bytes, ref id) is Kind kind)
        {
            fields.Add((id, kind, bytes.Rest));
            SkipField(bytes, kind, depth: 0);
        }
    }

    private enum Kind { True = 1, False, Byte, Short, Int, Long, Double, Binary, List, Set, Map, Struct, Uuid }

    /// <summary>The number of the one field that a union has.</summary>
    public long Choice => fields.Count > 0 ? fields[0].Id : 0;

    public bool Has(int id) => Find(id, Kind.True, Kind.Uuid) is not null;

    public bool IsFalse(int id) => Find(id, Kind.False, Kind.False) is not null;

    public long? OptionalInteger(int id) => Find(id, Kind.Short, Kind.Long)?.Signed();

    /// <summary>A size, a position or a code, which must be there.</summary>
    public long Count(int id) => OptionalInteger(id) is long count and >= 0 ? count : throw Incomplete();

    public string Text(int id) =>
        Find(id, Kind.Binary, Kind.Binary) is { } bytes ? Encoding.UTF8.GetString(bytes.Take(bytes.Unsigned())) : "";

    public ThriftStruct? OptionalStruct(int id) => Find(id, Kind.Struct, Kind.Struct) is { } bytes ? new(bytes) : null;

    public ThriftStruct Struct(int id) => OptionalStruct(id) ?? throw Incomplete();

    /// <summary>The structs of a list, from a place in it on.</summary>
    public IEnumerable<ThriftStruct> List(int id, int from = 0)
    {
        if (Find(id, Kind.List, Kind.List) is not { } bytes)
        {
            yield break;
        }

        long count = ListHeader(bytes).Count;
        for (long place = 0; place < count; place++)
        {
            if (place < from)
            {
                Skip(bytes, Kind.Struct, depth: 0);
            }
            else
            {
                yield return new(bytes);
            }
        }
    }

    public static InvalidDataException Incomplete() => new("its description of itself is incomplete");

    // A field's header has its kind, and how far its number is from the last one's, or 0 if the number follows.
    private static Kind? NextField(PageBytes bytes, ref long id)
    {
        byte header = bytes.Next();
        if (header == 0)
        {
            return null;
        }

        id = header >> 4 == 0 ? bytes.Signed() : id + (header >> 4);
        return (Kind)(header & 15);
    }

    private static (Kind Kind, long Count) ListHeader(PageBytes bytes)
    {
        byte header = bytes.Next();
        return ((Kind)(header & 15), header >> 4 == 15 ? bytes.Unsigned() : header >> 4);
    }

    // A boolean field is all in its header, whereas a boolean in a list takes a byte.
    private static void SkipField(PageBytes bytes, Kind kind, int depth)
    {
        if (kind is not (Kind.True or Kind.False))
        {
            Skip(bytes, kind, depth);
        }
    }

    private static void Skip(PageBytes bytes, Kind kind, int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw Incomplete();
        }

        switch (kind)
        {
            case Kind.True or Kind.False or Kind.Byte:
                bytes.Next();
                break;
            case Kind.Short or Kind.Int or Kind.Long:
                bytes.Unsigned();
                break;
            case Kind.Double or Kind.Uuid:
                bytes.Take(kind == Kind.Double ? 8 : 16);
                break;
            case Kind.Binary:
                bytes.Take(bytes.Unsigned());
                break;
            case Kind.List or Kind.Set:
                for ((Kind item, long left) = ListHeader(bytes); left > 0; left--)
                {
                    Skip(bytes, item, depth + 1);
                }

                break;
            case Kind.Map:
                SkipMap(bytes, depth + 1);
                break;
            case Kind.Struct:
                for (long id = 0; NextField(bytes, ref id) is Kind field;)
                {
                    SkipField(bytes, field, depth + 1);
                }

                break;
            default:
                throw Incomplete();
        }
    }

    private static void SkipMap(PageBytes bytes, int depth)
    {
        long count = bytes.Unsigned();
        int kinds = count > 0 ? bytes.Next() : 0;
        for (; count > 0; count--)
        {
            Skip(bytes, (Kind)(kinds >> 4), depth);
            Skip(bytes, (Kind)(kinds & 15), depth);
        }
    }

    private PageBytes? Find(int id, Kind first, Kind last)
    {
        foreach ((long found, Kind kind, ArraySegment<byte> from) in fields)
        {
            if (found == id && kind >= first && kind <= last)
            {
                return new(from);
            }
        }

        return null;
    }
}
