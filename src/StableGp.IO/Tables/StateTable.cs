namespace StableGp.IO;

/// <summary>Streams a table of one state a row. Each row is judged as it arrives, without looking ahead.</summary>
/// <param name="stream">Is read only when no whole line is left from the read before.</param>
/// <param name="source">Of its options, only the decimal mark matters.</param>
/// <param name="modelColumns">The names of the model's coordinates.</param>
/// <param name="optional">The names of coordinates that may follow those.</param>
/// <param name="isStrict">Whether titles, units and headers that do not name the model's columns are refused.</param>
/// <param name="warn">Is told when a header names other columns than the model's.</param>
internal sealed class StateTable(
    Stream stream, Source source, string[] modelColumns, string[] optional, bool isStrict, Action<string> warn)
{
    private readonly RowReader rows = new(new(stream, source), source);
    private NumberText? numbers = NumberText.Chosen(source.Options);

    // The last line of words above the data, which is its header if anything is.
    private HeadRow? header;
    private int[]? columns;
    private int width;

    /// <summary>The states, with coordinates in the model's order, ending at the first problem.</summary>
    /// <param name="fault">Says what else is wrong with a state, if anything is.</param>
    /// <param name="onOptions">The <see cref="RowReader.OnOptions"/>.</param>
    public IEnumerable<Outcome<State>> Read(Func<State, string?>? fault, Func<string, string?>? onOptions = null)
    {
        rows.OnOptions = onOptions;
        while (Next(fault) is { } next)
        {
            yield return next;
            if (!next.IsSuccess)
            {
                yield break;
            }
        }
    }

    private Outcome<State>? Next(Func<State, string?>? fault)
    {
        try
        {
            while (rows.Next(keepsEmptyCells: isStrict))
            {
                if (IsData())
                {
                    State state = ReadState();
                    return fault?.Invoke(state) is { } cause ? throw rows.Refuse(cause) : state;
                }
            }

            bool holdsOnlyWords = columns is null && header is { IsComment: false } && Named(header) is null;
            if (holdsOnlyWords)
            {
                throw source.Refuse($"line {header!.Line}", $"expected numbers, but found {Wording.Quote(header[0])}");
            }

            return null;
        }
        catch (InputException refusal)
        {
            // Errors of the stream pass through: they may come from the output that it flushes.
            return refusal.Problem;
        }
    }

    private bool IsData()
    {
        if (columns is not null)
        {
            return !rows.IsComment && !RepeatsHeader();
        }

        Limits.CheckParts(rows.Row.Count, "columns", source, Limits.Width);
        HeadRow row = new(rows.Line, rows.Row.ToArray(), rows.IsComment);
        bool isText = !row.Cells.Any(cell => cell.AsSpan().ContainsAnyInRange('\0', '\b'));
        source.Require(isText, "is not a table of states: expected delimited text");
        if (TakeAsHeader(row) || PassOver(row))
        {
            return false;
        }

        LayOutColumns(row);
        return true;
    }

    private bool HasModelsHeader() => header is not null && Named(header) is not null;

    private bool TakeAsHeader(HeadRow row)
    {
        string[] cells = rows.SplitAt == Row.Spaces ? HeaderChoice.JoinUnits(row.Cells) : row.Cells;
        HeadRow names = row with { Cells = Array.ConvertAll(cells, CsvCell.Unguard) };
        if (Named(names) is not null)
        {
            (header, rows.Delimiter) = (names, rows.SplitAt);
            return true;
        }

        bool isWords = !row.IsComment && !row.Cells.Any(NumberText.IsNumberOrGap) && !HeaderChoice.IsUnits(row);
        if (isWords && !HasModelsHeader() && (!isStrict || ByLastWord(names) is not null))
        {
            (header, rows.Delimiter) = (names, null);
            return true;
        }

        return false;
    }

    /// <summary>Whether the row is a comment, units or a title. A title is kept, to quote if no data follows.</summary>
    private bool PassOver(HeadRow row)
    {
        if (row.IsComment)
        {
            return true;
        }

        if (isStrict)
        {
            return false;
        }

        if (IsTitle(row))
        {
            header ??= row with { Cells = [string.Join(' ', row.Cells)] };
            return true;
        }

        return HeaderChoice.IsUnits(row);
    }

    private bool IsTitle(HeadRow row)
    {
        bool isAsWideAsData = row.Width == modelColumns.Length || row.Width == header?.Width;
        bool hasNumbers =
            NumberText.IsNumberOrGap(row[0]) || row.Cells.Count(NumberText.IsNumberOrGap) >= modelColumns.Length;
        return !isAsWideAsData && !hasNumbers && !HasModelsHeader();
    }

    private void LayOutColumns(HeadRow first)
    {
        if (header is null && first.Width > 1 && first.IsNumbering)
        {
            warn($"warning: line {first.Line} is read as a state, though pandas numbers its columns that way; "
                + "if it is a header, write the table with header=False");
        }

        rows.Delimiter = rows.SplitAt;
        bool wasTitle = !isStrict && !HasModelsHeader() && header?.Width != first.Width;
        if (header is null || wasTitle)
        {
            header = null;
            width = Math.Clamp(first.Width, modelColumns.Length, modelColumns.Length + optional.Length);
            columns = [.. Range(0, width)];
            return;
        }

        width = header.Width;
        columns =
        [
            .. Named(header) ?? ByLastWord(header) ?? InOrder(header, first),
            .. optional.SelectMany(name => ColumnName.Matches(name, header.Cells).TakeLast(1)),
        ];
    }

    // Where the model's columns are, if the header has them all.
    private int[]? Named(HeadRow names)
    {
        // In the tool's own tables a coordinate may share its name with a column around it, such as t or V.
        int first = NameRoles.IsOwnOutput(names.Cells) ? 3 : 0;
        if (names.Cells.Skip(first).Take(modelColumns.Length).SequenceEqual(modelColumns))
        {
            return [.. Range(first, modelColumns.Length)];
        }

        int[][] matches = Array.ConvertAll(modelColumns, name => ColumnName.Matches(name, names.Cells));
        int[] places = Array.ConvertAll(matches, found => found is [int only] ? only : -1);
        return !places.Contains(-1) && new HashSet<int>(places).Count == places.Length ? places : null;
    }

    private int[] Candidates(HeadRow names)
    {
        Role[] roles = NameRoles.Of([.. names.Cells.Take(names.Width).Select(name => new ColumnName(name))]);
        return [.. Range(0, roles.Length)
            .Where(i => roles[i] == Role.State && names[i] != "" && !optional.Contains(names[i]))];
    }

    // "z,y,x" for a ROS pose, or "pos_y,pos_x" for x and y.
    private int[]? ByLastWord(HeadRow names)
    {
        static string? Last(string name) => new ColumnName(name).Words.LastOrDefault();
        int[] state = Candidates(names);
        int[] places = Array.ConvertAll(
            modelColumns, name => state.FirstOrDefault(column => Last(names[column]) == Last(name), -1));
        return places.Order().SequenceEqual(state) ? places : null;
    }

    // Other names will do if just enough of them are state, and none is the model's name for something else.
    private int[] InOrder(HeadRow names, HeadRow first)
    {
        int[] state = Array.FindAll(
            Candidates(names), i => names.Width == modelColumns.Length || NumberText.IsNumberOrGap(first[i]));
        bool Conflicts(int axis)
        {
            ColumnName found = new(names[state[axis]]);
            bool isModels = found.Key != "" && modelColumns.Any(name => new ColumnName(name).Key == found.Key);
            return isModels && !found.Means(new(modelColumns[axis]));
        }

        source.Require(state.Length == modelColumns.Length && !Range(0, state.Length).Any(Conflicts),
            $"expected the model's columns {Wording.List(modelColumns)}, but found {Wording.List(names.Cells)}",
            $"line {names.Line}");
        warn($"warning: took the columns {Wording.List(state.Select(column => names[column]))}, in that order, "
            + $"for the model's {Wording.List(modelColumns)}");
        return state;
    }

    private bool RepeatsHeader() =>
        header is not null && rows.Row[columns![0]].SequenceEqual(header[columns[0]])
        && rows.Row.ToArray().SequenceEqual(header.Cells);

    private State ReadState()
    {
        int count = rows.Row.Width(width);
        if (count != width)
        {
            throw rows.Refuse(header is null
                ? $"expected {Wording.Count(width, "number")} ({Wording.List(modelColumns)}), but found {count}"
                : $"ragged rows: this one has {Wording.Count(count, "cell")}, but the header has {width}");
        }

        NumberText style = (numbers ??= DetectMark()) ?? NumberText.Point;
        double[] coordinates = new double[columns!.Length];
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            ReadOnlySpan<char> cell = rows.Row[columns[axis]];
            if (!style.TryParse(cell, out coordinates[axis]) || !double.IsFinite(coordinates[axis]))
            {
                throw rows.Refuse(columns[axis], NumberText.Fault(cell.ToString()));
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

            if (!cell.ContainsAny('.', ','))
            {
                continue;
            }

            if (NumberText.MarkOf(cell) is { } mark)
            {
                return new(mark, GroupsThousands: false);
            }

            if (NumberText.IsNumber(cell))
            {
                doubtful ??= column;
            }
        }

        return doubtful is int first ? MarkByCustom(first) : null;
    }

    private NumberText MarkByCustom(int column)
    {
        ReadOnlySpan<char> cell = rows.Row[column];
        if (cell.Contains('.'))
        {
            return NumberText.Point;
        }

        return rows.SplitAt == ';' ? NumberText.Comma : throw rows.Refuse(column, DecimalMarks.Ambiguous(cell));
    }
}
