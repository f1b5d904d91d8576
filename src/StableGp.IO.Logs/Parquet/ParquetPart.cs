namespace StableGp.IO.Logs;

/// <summary>Takes a value, with its row in its row group and its place in its list.</summary>
internal delegate void CellHandler(int group, int row, int place, IConvertible value);

/// <summary>One Parquet file, which is open only while it is read: a data set may have thousands.</summary>
internal sealed class ParquetPart(string name, Func<Stream> open, Source source)
{
    // Longer lists and texts are images or point clouds.
    private const int LongestList = 256, LongestText = 1024;

    // The longest of so many lists gives the length of all.
    private const int ListsToMeasure = 100;

    /// <summary>Empty if the file is the whole input.</summary>
    public string Name => name;

    /// <summary>The columns of numbers, times and text, and the rows of each row group.</summary>
    public (ParquetColumn[] Columns, long[] Rows) Describe() => Use(file =>
    {
        int[] groups = [.. Enumerable.Range(0, file.Rows.Length).Where(group => file.Rows[group] > 0)];
        List<ParquetColumn> columns = [];
        foreach (ParquetLeaf leaf in groups.Length > 0 ? file.Leaves : [])
        {
            if (file.TypeOf(leaf) is { } type && ColumnOf(file, leaf, type, groups) is { } column)
            {
                // Memory is taken for the rows before any is read, so their number is first checked against another.
                if (columns.Count == 0 && groups.Any(group => file.Chunk(group, leaf, type).Count < file.Rows[group]))
                {
                    throw new InvalidDataException("a row group declares more rows than it has");
                }

                columns.Add(column);
            }
        }

        // Names come last, so that they do not shift the numbers by which scripts choose the other columns.
        bool NamesNumbers(ParquetColumn names) => columns.Any(column => column.IsNumber && column.Width == names.Width);
        ParquetColumn[] useful = [.. columns.Where(column => !column.IsListOfNames || NamesNumbers(column))
            .OrderBy(column => column.IsListOfNames)];
        return (useful, columns.Count > 0 ? file.Rows : []);
    });

    /// <summary>Hands over each cell of a column in some row groups.</summary>
    public void Read(ParquetColumn column, IEnumerable<int> groups, CellHandler take) => Use(file =>
    {
        ParquetLeaf leaf = file.Leaves.Where(leaf => leaf.Name == column.Name).ElementAtOrDefault(column.Repeat)
            ?? throw source.Refuse(name, $"lacks the column {Wording.Quote(column.Name)}, which the first file has");
        if (file.TypeOf(leaf) is not { } type || type.Unit != column.Unit)
        {
            throw source.Refuse(name, $"{Wording.Quote(column.Name)} has another type or unit than in the first file");
        }

        foreach (int group in groups)
        {
            Unfold(file.Chunk(group, leaf, type), column, group, file.Rows[group], take);
        }

        return true;
    });

    // Null for what cannot be motion.
    private ParquetColumn? ColumnOf(ParquetFooter file, ParquetLeaf leaf, ParquetType type, int[] groups)
    {
        ParquetColumn column = new(leaf.Name, type.Type, null)
        {
            Unit = type.Unit,
            Repeat = file.Leaves.Take(leaf.Index).Count(other => other.Name == leaf.Name),
        };
        if (leaf.MaxRepetition == 0)
        {
            int first = groups[0];
            bool isImage = column.IsText && file.Chunk(first, leaf, type).Size / file.Rows[first] > LongestText;
            return isImage ? null : column;
        }

        bool holdsNames = column.IsText && new ColumnName(leaf.Name).Words is [.., "name" or "names" or "key"];
        if (!column.IsNumber && !holdsNames)
        {
            return null;
        }

        long width = groups.Select(group => Width(file.Chunk(group, leaf, type), file.Rows[group]))
            .FirstOrDefault(width => width > 0);
        return width is > 0 and <= LongestList ? column with { Width = (int)width } : null;
    }

    // 0 if every list is missing. A missing list takes one entry, so the mean length is only a lower bound.
    private long Width(ParquetChunk chunk, long rows)
    {
        long mean = chunk.Count / rows;
        try
        {
            return mean > LongestList ? mean : Lists(chunk).Where(list => list.IsThere)
                .Take(ListsToMeasure).Select(list => list.Length).DefaultIfEmpty().Max();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The column may never be asked for. If it is, reading it gives the refusal.
            return Math.Max(1, mean);
        }
    }

    // The length of each row's list, as it ends.
    private IEnumerable<RowList> Lists(ParquetChunk chunk)
    {
        RowList list = default;
        foreach ((bool beginsRow, IConvertible? value) in Entries(chunk))
        {
            if (beginsRow)
            {
                yield return list;
            }

            list = list.Then(beginsRow, value);
        }

        yield return list;
    }

    private void Unfold(ParquetChunk chunk, ParquetColumn column, int group, long rows, CellHandler take)
    {
        int width = column.Width ?? 1, row = -1;
        RowList list = default;
        foreach ((bool beginsRow, IConvertible? value) in Entries(chunk))
        {
            if (beginsRow ? list.IsShorterThan(width) : list.Length == width)
            {
                throw Uneven(column);
            }

            list = list.Then(beginsRow, value);
            if (beginsRow)
            {
                row++;
            }

            if (row < 0 || row >= rows)
            {
                throw new InvalidDataException($"a column has values outside its {rows} rows");
            }

            if (value is not null)
            {
                take(group, row, list.Length - 1, value);
            }
        }

        if (row + 1 != rows)
        {
            throw new InvalidDataException($"a column has {row + 1} of {rows} rows");
        }

        if (list.IsShorterThan(width))
        {
            throw Uneven(column);
        }
    }

    private InputException Uneven(ParquetColumn column) =>
        source.Refuse(name, $"the lists of {Wording.Quote(column.Name)} differ in length");

    private IEnumerable<(bool BeginsRow, IConvertible? Value)> Entries(ParquetChunk chunk)
    {
        Limits.CheckNumbers(chunk.Count, source);
        return chunk.Size <= Limits.Bytes ? chunk.Entries() : throw source.Refuse(name, Limits.TooLarge);
    }

    private T Use<T>(Func<ParquetFooter, T> read) => Damage.Guard(source, name, () =>
    {
        using Stream stream = open();
        return read(new(stream));
    });

    /// <summary>The entries of a row so far. A missing or empty list is a single entry without a value.</summary>
    private readonly record struct RowList(int Length, bool IsThere)
    {
        public RowList Then(bool beginsRow, IConvertible? value) =>
            beginsRow ? new(1, IsThere: value is not null) : new(Length + 1, IsThere: true);

        public bool IsShorterThan(int width) => IsThere && Length < width;
    }
}
