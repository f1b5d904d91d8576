using Parquet;
using Parquet.Data;
using Parquet.Schema;
using ConvertedType = Parquet.Meta.ConvertedType;

namespace StableGp.IO.Logs;

/// <summary>Takes a value, with its row in its row group and its place in its list.</summary>
internal delegate void CellHandler(int group, int row, int place, IConvertible value);

/// <summary>One Parquet file, which is open only while it is read: a data set may have thousands.</summary>
internal sealed class ParquetPart(string name, Func<Stream> open, Source source)
{
    // Longer lists and texts are images or point clouds.
    private const int LongestList = 256, LongestText = 1024;

    /// <summary>Empty if the file is the whole input.</summary>
    public string Name => name;

    /// <summary>The columns of numbers, times and text, and the rows of each row group.</summary>
    public (ParquetColumn[] Columns, long[] Rows) Describe() => Use(async file =>
    {
        List<ParquetColumn> columns = [];
        string[] units = Array.ConvertAll(file.Schema.DataFields, UnitOf);
        DataField[] fields = PlainFields(file);
        ParquetRowGroupReader? first = file.RowGroups.FirstOrDefault(group => group.RowCount > 0);
        foreach ((DataField field, string unit) in first is null ? [] : fields.Zip(units))
        {
            ParquetColumn column = new(NameOf(field), field.ClrType, null) { Unit = unit };
            if (field.MaxRepetitionLevel == 0 && (column.IsNumber || column.IsTime
                || (column.IsText && Size(first!, field) / first!.RowCount <= LongestText)))
            {
                columns.Add(column);
            }
            else if (column.IsNumber && await WidthAsync(first!, field) is > 0 and <= LongestList and int width)
            {
                columns.Add(column with { Width = width });
            }
        }

        return (columns.ToArray(), file.RowGroups.Select(group => group.RowCount).ToArray());
    });

    /// <summary>Hands over each cell of a column in some row groups.</summary>
    public void Read(ParquetColumn column, IEnumerable<int> groups, CellHandler take) => Use(async file =>
    {
        DataField field = Array.Find(PlainFields(file), field => NameOf(field) == column.Name)
            ?? throw source.Refuse(name, $"lacks the column {Wording.Quote(column.Name)}, which the first file has");
        foreach (int index in groups)
        {
            ParquetRowGroupReader group = file.RowGroups[index];
            using RawColumnData data = await ReadAsync(group, field);
            Unfold(data, field, column, group.RowCount, (row, place, value) => take(index, row, place, value));
        }

        return true;
    });

    // The library would round a 64-bit time stamp to a DateTime, so it is shown plain integers.
    private static DataField[] PlainFields(ParquetReader file)
    {
        foreach (DataField field in file.Schema.DataFields.Where(IsStamp))
        {
            (field.SchemaElement!.LogicalType, field.SchemaElement.ConvertedType) = (null, null);
        }

        return file.Schema.DataFields;
    }

    private static bool IsStamp(DataField field) =>
        field.ClrType == typeof(DateTime) && field.SchemaElement?.Type == Parquet.Meta.Type.INT64;

    private static string UnitOf(DataField field) => field switch
    {
        _ when field.ClrType == typeof(DateTime) && !IsStamp(field) => "s",
        _ when field is not TimeDataField && !IsStamp(field) => "",
        { SchemaElement.ConvertedType: ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIME_MILLIS } => "ms",
        { SchemaElement.ConvertedType: ConvertedType.TIMESTAMP_MICROS or ConvertedType.TIME_MICROS } => "us",
        _ => (field.SchemaElement?.LogicalType?.TIMESTAMP?.Unit ?? field.SchemaElement?.LogicalType?.TIME?.Unit) switch
        {
            { MILLIS: not null } => "ms",
            { MICROS: not null } => "us",
            _ => "ns",
        },
    };

    // A list adds two levels to the path, such as list/element.
    private static string NameOf(DataField field)
    {
        List<string> path = field.Path.ToList();
        for (int i = path.Count - 2; i > 0 && field.MaxRepetitionLevel > 0; i--)
        {
            path.RemoveRange(i, path[i] is "list" or "bag" && i + 1 < path.Count ? 2 : 0);
        }

        return string.Join('.', path);
    }

    private static long Count(ParquetRowGroupReader group, DataField field) =>
        group.GetMetadata(field)!.MetaData!.NumValues;

    private static long Size(ParquetRowGroupReader group, DataField field) =>
        group.GetMetadata(field)!.MetaData!.TotalUncompressedSize;

    private static Func<int, IConvertible> Values(RawColumnData data) => data switch
    {
        RawColumnData<ReadOnlyMemory<char>> text => i => text.Values[i].ToString(),
        RawColumnData<DateTime> dates => i => (dates.Values[i] - DateTime.UnixEpoch).Ticks / 1e7m,
        _ => Number<double>(data) ?? Number<float>(data) ?? Number<decimal>(data) ?? Number<bool>(data)
            ?? Number<long>(data) ?? Number<int>(data) ?? Number<short>(data) ?? Number<sbyte>(data)
            ?? Number<ulong>(data) ?? Number<uint>(data) ?? Number<ushort>(data) ?? Number<byte>(data)
            ?? throw new InvalidDataException("a column changes its type"),
    };

    private static Func<int, IConvertible>? Number<T>(RawColumnData data)
        where T : struct, IConvertible => data is RawColumnData<T> numbers ? i => numbers.Values[i] : null;

    // Each entry has two levels. Repetition 0 begins a row, and only an entry of the highest definition has a value.
    private void Unfold(
        RawColumnData data, DataField field, ParquetColumn column, long rows, Action<int, int, IConvertible> take)
    {
        Func<int, IConvertible> values = Values(data);
        ReadOnlySpan<int> repetitions = field.MaxRepetitionLevel > 0 ? data.RepetitionLevels : [];
        ReadOnlySpan<int> definitions = field.MaxDefinitionLevel > 0 ? data.DefinitionLevels : [];
        long count = repetitions.IsEmpty ? rows : repetitions.Length;
        int row = 0, place = 0, used = 0;
        for (int i = 0; i < count; i++, place++)
        {
            bool hasValue = definitions.IsEmpty || definitions[i] == field.MaxDefinitionLevel;
            bool endsRow = i + 1 >= repetitions.Length || repetitions[i + 1] == 0;
            int width = column.Width ?? 1;
            if (place >= width || (endsRow && place + 1 < width && (hasValue || place > 0)))
            {
                throw source.Refuse(name, $"the lists of {Wording.Quote(column.Name)} differ in length");
            }

            if (hasValue)
            {
                take(row, place, values(used++));
            }

            (row, place) = endsRow ? (row + 1, -1) : (row, place);
        }

        if (row != rows)
        {
            throw new InvalidDataException($"a column has {row} of {rows} rows");
        }
    }

    private async Task<int> WidthAsync(ParquetRowGroupReader group, DataField field)
    {
        (long width, long rest) = Math.DivRem(Count(group, field), group.RowCount);
        if (rest == 0 || width > LongestList)
        {
            return (int)Math.Min(width, int.MaxValue);
        }

        // A missing list has one entry, so the longest tells.
        using RawColumnData data = await ReadAsync(group, field);
        int longest = 0, length = 0;
        foreach (int level in data.RepetitionLevels)
        {
            longest = Math.Max(longest, length = level == 0 ? 1 : length + 1);
        }

        return longest;
    }

    private ValueTask<RawColumnData> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        Limits.CheckNumbers(Count(group, field), source);
        return Size(group, field) <= Limits.Bytes
            ? group.ReadRawColumnDataBaseAsync(field)
            : throw source.Refuse(name, Limits.TooLarge);
    }

    // The library is asynchronous. On the pool it cannot wait for a caller's own thread.
    private T Use<T>(Func<ParquetReader, Task<T>> read) => Damage.Guard(source, name, () => Task.Run(async () =>
    {
        using Stream stream = open();
        await using ParquetReader file = await ParquetReader.CreateAsync(stream);
        return await read(file);
    }).GetAwaiter().GetResult());
}
