using System.Buffers.Binary;
using System.Text;

namespace StableGp.IO.Logs;

/// <summary>A kind of time that Parquet stores as plain integers.</summary>
internal sealed record ArrowTime(string Unit, bool IsDuration);

/// <summary>
/// The schema that pandas, Polars and other Arrow writers leave in a Parquet file. Parquet has no type for durations or
/// for whole seconds, so their units are only here. It is a FlatBuffer, in which a table is known by its position.
/// </summary>
internal sealed class ArrowSchema(byte[] message)
{
    // The slots of the tables Message, Schema and Field, and the one in which each kind of time has its unit.
    private const int HeaderSlot = 2, FieldsSlot = 1, NameSlot = 0, KindSlot = 2, TypeSlot = 3, ChildrenSlot = 5;
    private const int UnitSlot = 0;

    private const int Date = 8, Time = 9, Timestamp = 10, Duration = 18;
    private const int Seconds = 0, Milliseconds = 1;

    private static readonly string[] Units = ["s", "ms", "us", "ns"];

    /// <summary>Null unless the field at this path is a time.</summary>
    public ArrowTime? TimeOf(string[] path)
    {
        if (FieldAt(path) is not int field || Slot(field, KindSlot) is not int kind
            || message[kind] is not (Date or Time or Timestamp or Duration) || Slot(field, TypeSlot) is not int type)
        {
            return null;
        }

        // A value that equals its default is left out.
        int usual = message[kind] == Timestamp ? Seconds : Milliseconds;
        int unit = Slot(Follow(type), UnitSlot) is int stated ? message[stated] : usual;
        bool countsDays = message[kind] == Date && unit != Milliseconds;
        return countsDays ? null : new(Units[unit], message[kind] == Duration);
    }

    private int? FieldAt(string[] path)
    {
        // The message follows its length, and since Arrow 0.15 a marker before that.
        int root = Follow(Integer(0) == -1 ? 8 : 4);
        int? table = Slot(root, HeaderSlot) is int header ? Follow(header) : null;
        for (int depth = 0; depth < path.Length && table is int parent; depth++)
        {
            table = Named(Slot(parent, depth == 0 ? FieldsSlot : ChildrenSlot), Encoding.UTF8.GetBytes(path[depth]));
        }

        return table;
    }

    private int? Named(int? fields, byte[] name)
    {
        if (fields is null)
        {
            return null;
        }

        int vector = Follow(fields.Value);
        for (int i = 1; i <= Integer(vector); i++)
        {
            int field = Follow(vector + (4 * i));
            if (Slot(field, NameSlot) is int text
                && new ByteCursor(message.AsSpan(Follow(text))).Counted().SequenceEqual(name))
            {
                return field;
            }
        }

        return null;
    }

    // A table points back to a list of 16-bit numbers: the list's size, the table's size, and each slot's offset or 0.
    private int? Slot(int table, int slot)
    {
        int offsets = table - Integer(table), entry = 4 + (2 * slot);
        int offset = entry < Short(offsets) ? Short(offsets + entry) : 0;
        return offset == 0 ? null : table + offset;
    }

    private int Follow(int pointer) => pointer + Integer(pointer);

    private int Integer(int at) => BinaryPrimitives.ReadInt32LittleEndian(message.AsSpan(at));

    private int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(message.AsSpan(at));
}
