namespace StableGp.IO;

/// <summary>Streams a table of one state a row. Each row is judged as it arrives, without looking ahead.</summary>
internal sealed class StateTable
{
    private readonly string[] modelColumns;
    private readonly Source source;
    private readonly Action<string> warn;
    private readonly RowReader rows;

    // The last line of words above the data, which is its header if anything is.
    private HeadRow? header;
    private int[]? columns;
    private int width;
    private NumberText? numbers;

    private StateTable(Stream stream, Source source, string[] modelColumns, Action<string> warn) =>
        (this.modelColumns, this.source, this.warn, rows) =
            (modelColumns, source, warn, new(new(stream, source), source));

    /// <summary>The states, with coordinates in the model's order, ending at the first problem.</summary>
    /// <param name="stream">Is read only when no whole line is left from the read before.</param>
    /// <param name="name">What messages call the stream.</param>
    /// <param name="modelColumns">The names of the model's coordinates.</param>
    /// <param name="options">Only the decimal mark matters.</param>
    /// <param name="warn">Is told when a header names other columns than the model's.</param>
    public static IEnumerable<Outcome<State>> Read(
        Stream stream, string name, IReadOnlyList<string> modelColumns, ReadOptions options, Action<string> warn)
    {
        StateTable table = new(stream, new(name, options), [.. modelColumns], warn);
        table.numbers = NumberText.Chosen(options);
        while (table.Next() is { } next)
        {
            yield return next;
            if (!next.IsSuccess)
            {
                break;
            }
        }
    }

    private Outcome<State>? Next()
    {
        try
        {
            while (rows.Next())
            {
                if (columns is null ? BeginsData() : !rows.IsComment && !RepeatsHeader())
                {
                    return ReadState();
                }
            }

            return columns is null && header is { IsComment: false } && Named(header) is null
                ? throw source.Refuse($"line {header.Line}", $"expected numbers, but found {Wording.Quote(header[0])}")
                : null;
        }
        catch (InputException refusal)
        {
            // Errors of the stream pass through: they may come from the output that it flushes.
            return refusal.Problem;
        }
    }

    // Takes a row above the data as a title or header, or else lays out the columns by the first row of data.
    private bool BeginsData()
    {
        if (rows.Row.Count > Limits.Width)
        {
            throw rows.Refuse($"has more than {Limits.Width} columns");
        }

        HeadRow row = new(rows.Line, rows.Row.ToArray(), rows.IsComment);
        if (row.Cells.Any(cell => cell.AsSpan().ContainsAnyInRange('\0', '\b')))
        {
            throw source.Refuse("is not a table of states: expected delimited text");
        }

        string[] cells = rows.SplitAt == Row.Spaces ? HeaderChoice.JoinUnits(row.Cells) : row.Cells;
        HeadRow names = row with { Cells = Array.ConvertAll(cells, CsvCell.Unguard) };
        bool isKnown = header is not null && Named(header) is not null;
        int values = row.Cells.Count(NumberText.IsNumberOrGap);
        if (Named(names) is not null || (values == 0 && !isKnown && !row.IsComment && !HeaderChoice.IsUnits(row)))
        {
            (header, rows.Delimiter) = (names, Named(names) is null ? null : rows.SplitAt);
            return false;
        }

        bool isTitle = !isKnown && values < modelColumns.Length && row.Width != modelColumns.Length
            && !NumberText.IsNumberOrGap(row[0]) && row.Width != header?.Width;
        if (row.IsComment || HeaderChoice.IsUnits(row) || isTitle)
        {
            header ??= isTitle && !row.IsComment ? row with { Cells = [string.Join(' ', row.Cells)] } : null;
            return false;
        }

        rows.Delimiter = rows.SplitAt;
        header = isKnown || header?.Width == row.Width ? header : null;
        width = header?.Width ?? modelColumns.Length;
        columns = header is null ? [.. Enumerable.Range(0, width)] : Named(header) ?? Unnamed(header, row);
        return true;
    }

    // Where the model's columns are, if the header has them all.
    private int[]? Named(HeadRow names)
    {
        // In the tool's own tables a coordinate may share its name with a column around it, such as t or V.
        int first = NameRoles.IsOwnOutput(names.Cells) ? 3 : 0;
        if (names.Cells.Skip(first).Take(modelColumns.Length).SequenceEqual(modelColumns))
        {
            return [.. Enumerable.Range(first, modelColumns.Length)];
        }

        int[][] matches = Array.ConvertAll(modelColumns, name => ColumnName.Matches(name, names.Cells));
        int[] places = Array.ConvertAll(matches, found => found is [int only] ? only : -1);
        return !places.Contains(-1) && new HashSet<int>(places).Count == places.Length ? places : null;
    }

    // Other names will do if just enough of them are state, and none is the model's name for something else.
    private int[] Unnamed(HeadRow names, HeadRow first)
    {
        ColumnName[] parsed = [.. names.Cells.Take(names.Width).Select(name => new ColumnName(name))];
        ColumnName[] model = Array.ConvertAll(modelColumns, name => new ColumnName(name));
        Role[] roles = NameRoles.Of(parsed);
        bool IsState(int column) => roles[column] == Role.State && parsed[column].Text != ""
            && (parsed.Length == model.Length || NumberText.IsNumberOrGap(first[column]));
        int[] state = [.. Enumerable.Range(0, parsed.Length).Where(IsState)];

        // "z,y,x" for a ROS pose, or "pos_y,pos_x" for x and y.
        int[] byLastWord = Array.ConvertAll(model, name => state.FirstOrDefault(
            column => parsed[column].Words.LastOrDefault() == name.Words.LastOrDefault(), -1));
        if (state.Length == model.Length && byLastWord.Order().SequenceEqual(state))
        {
            return byLastWord;
        }

        bool Conflicts(int axis) => !parsed[state[axis]].Means(model[axis])
            && model.Any(name => name.Key.Length > 0 && name.Key == parsed[state[axis]].Key);
        if (state.Length != model.Length || Enumerable.Range(0, state.Length).Any(Conflicts))
        {
            throw source.Refuse(
                $"line {names.Line}",
                $"expected the model's columns {Wording.List(modelColumns)}, but found {Wording.List(names.Cells)}");
        }

        warn($"warning: took the columns {Wording.List(state.Select(column => parsed[column].Text))}, in that order, "
            + $"for the model's {Wording.List(modelColumns)}");
        return state;
    }

    private bool RepeatsHeader() =>
        header is not null && rows.Row[columns![0]].SequenceEqual(header[columns[0]])
        && rows.Row.ToArray().SequenceEqual(header.Cells);

    private State ReadState()
    {
        int count = rows.Row.Count;
        while (count > width && rows.Row[count - 1].IsEmpty)
        {
            count--;
        }

        if (count != width)
        {
            throw rows.Refuse(header is null
                ? $"expected {Wording.Count(width, "number")} ({Wording.List(modelColumns)}), but found {count}"
                : $"ragged rows: this one has {Wording.Count(count, "cell")}, but the header has {width}");
        }

        NumberText style = (numbers ??= DetectMark()) ?? NumberText.Point;
        double[] coordinates = new double[modelColumns.Length];
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            ReadOnlySpan<char> cell = rows.Row[columns![axis]];
            if (!style.TryParse(cell, out coordinates[axis]) || !double.IsFinite(coordinates[axis]))
            {
                throw rows.Refuse(columns[axis], style.Fault(cell));
            }
        }

        return State.Own(coordinates);
    }

    // The first row with a mark in it settles the mark for good, since rows already answered cannot be taken back.
    private NumberText? DetectMark()
    {
        int? doubtful = null;
        foreach (int column in columns!)
        {
            ReadOnlySpan<char> cell = rows.Row[column];
            if (rows.SplitAt == Delimiters.None && cell.Contains(','))
            {
                throw rows.Refuse($"expected 1 number, but found {Wording.Quote(cell)}; write it with a decimal point");
            }

            if (cell.ContainsAny('.', ',') && NumberText.MarkOf(cell) is { } mark)
            {
                return new(mark, GroupsThousands: false);
            }

            doubtful ??= cell.ContainsAny('.', ',') && NumberText.IsNumber(cell) ? column : null;
        }

        return doubtful is not int at ? null
            : rows.Row[at].Contains('.') ? NumberText.Point
            : rows.SplitAt == ';' ? NumberText.Comma
            : throw rows.Refuse(at, DecimalMarks.Ambiguous(rows.Row[at]));
    }
}
