namespace StableGp.IO;

/// <summary>The rows of a table, checked and parsed as the plan of its columns says.</summary>
internal sealed class TableBody
{
    private static readonly string[] SummaryWords = ["total", "totals", "sum", "mean", "average", "summe", "gesamt"];

    private readonly TableHead head;
    private readonly NumberText numbers;
    private readonly int[] columns, labels, blank;
    private readonly int stateCount, leastWidth;
    private readonly List<double> values;
    private int labelHash;

    /// <summary>Reads up to so many rows.</summary>
    public TableBody(TextFile file, TableHead head, ColumnPlan plan, int mostRows, Source source)
    {
        int[] state = plan.State;
        this.head = head;
        stateCount = state.Length;

        // The first columns may turn out to be a demonstration's number, a counter and a clock.
        int[] spare = Array.FindAll(plan.Spare, column => column <= 2 && plan.Roles[column] == Role.Unused);
        columns = [.. state, .. plan.With(Role.Counter), .. spare];
        labels = [.. plan.With(Role.Text), .. plan.With(Role.Counter)];
        blank = plan.IsChosen ? [] : [.. plan.With(Role.Unused).Where(c => head.Rows.All(row => row[c] == ""))];

        // A comment may be left off the end of a row, but nothing else.
        leastWidth = 1 + Enumerable.Range(0, plan.Roles.Length).Last(column => state.Contains(column)
            || (head.Names[column] != "" && !(plan.Roles[column] == Role.Text && NameRoles.IsLabel(plan.Names[column])))
            || plan.Roles[column] is not (Role.Text or Role.Unused));

        int capacity = Math.Min(file.LineCount, mostRows), timeCost = plan.TimeParts.Length > 0 ? 2 : 0;
        Limits.CheckNumbers((long)capacity * (columns.Length + timeCost), source);
        numbers = DecimalMarks.Detect(file, head, [.. state, .. plan.TimeParts], source);
        (values, Lines) = (new(capacity * columns.Length), new(capacity));
        Time = plan.TimeParts.Length > 0 ? new(head, plan, numbers, capacity, source) : null;
        Demos = plan.With(Role.Demo) is [_, ..] demo ? new(demo, source) : null;
        ReadRows(file.RowsFrom(head.FirstLine), mostRows, source);
        Time?.ResolveDates(row => Demos is not null && Demos.OfRows[row] != Demos.OfRows[row - 1]);
    }

    /// <summary>The line of each row.</summary>
    public List<int> Lines { get; }

    /// <summary>The rows after a blank line, a comment or a repeated header, or whose text columns change.</summary>
    public List<int> Breaks { get; } = [];

    public TimeColumn? Time { get; }

    public DemoColumn? Demos { get; }

    public bool Has(int column) => columns.Contains(column);

    /// <summary>The numbers in some columns. Outside the state, a cell without a number is NaN.</summary>
    public Samples Numbers(params int[] wanted)
    {
        int[] places = Array.ConvertAll(wanted, column => Array.IndexOf(columns, column));
        return new(Lines.Count, places.Length, (row, axis) => values[(row * columns.Length) + places[axis]]);
    }

    private void ReadRows(RowReader rows, int mostRows, Source source)
    {
        int comments = 0, headers = 0;
        InputException? summary = null;
        while (Lines.Count < mostRows && rows.Next())
        {
            if (rows.IsComment || RepeatsHeader(rows.Row))
            {
                (comments, headers) = rows.IsComment ? (comments + 1, headers) : (comments, headers + 1);
                continue;
            }

            CheckWidth(rows);
            AddNumbers(rows);
            Time?.Add(rows);
            Demos?.Add(rows.Row);
            bool isRelabelled = ReadLabels(rows.Row);
            summary = isRelabelled && IsSummary(rows.Row)
                ? summary ?? rows.Refuse("this row sums up the others and is no sample; remove it")
                : null;
            if (Lines.Count > 0 && (isRelabelled || rows.Line > Lines[^1] + 1))
            {
                Breaks.Add(Lines.Count);
            }

            Lines.Add((int)rows.Line);
        }

        if (comments + headers > 0)
        {
            source.Note($"skipped {Wording.Count(comments + headers, "line")} of comments or headers among the rows");
        }

        if (summary is not null)
        {
            throw summary;
        }
    }

    private bool RepeatsHeader(Row row)
    {
        for (int i = 0; i < head.Header.Length; i++)
        {
            if (!row[i].Equals(head.Header[i], StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        return head.Header.Length > 0;
    }

    private void CheckWidth(RowReader rows)
    {
        int width = rows.Row.Count, expected = head.Names.Length;
        while (width > expected && rows.Row[width - 1].IsEmpty)
        {
            width--;
        }

        if (width < leastWidth || width > expected)
        {
            string others = head.Header.Length > 0 ? "the header has" : "the others have";
            string advice = width > expected && rows.SplitAt == ','
                ? "; numbers with decimal commas need quotes or another delimiter"
                : "";
            throw rows.Refuse(
                Math.Min(width, expected),
                $"ragged rows: this one has {Wording.Count(width, "cell")}, but {others} {expected}{advice}");
        }

        foreach (int column in blank)
        {
            if (NumberText.IsNumber(rows.Row[column]))
            {
                throw rows.Refuse(
                    column, $"{head.Label(column)} is empty above this line; --columns can leave it out");
            }
        }
    }

    private void AddNumbers(RowReader rows)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            ReadOnlySpan<char> cell = rows.Row[columns[i]];
            bool isFinite = numbers.TryParse(cell, out double value) && double.IsFinite(value);
            if (!isFinite && i < stateCount)
            {
                string name = head.Names[columns[i]] == "" ? "" : $"in {head.Labels([columns[i]])}, ";
                throw rows.Refuse(columns[i], name + numbers.Fault(cell));
            }

            values.Add(isFinite ? value : double.NaN);
        }
    }

    // Whether the text differs from that of the row before. A hash is enough for a hint.
    private bool ReadLabels(Row row)
    {
        (int previous, labelHash) = (labelHash, 0);
        foreach (int column in labels)
        {
            bool counts = !row[column].ContainsAnyExceptInRange('0', '9') && columns.Contains(column);
            foreach (char c in counts ? [] : row[column])
            {
                labelHash = unchecked((labelHash * 31) + c);
            }
        }

        return labelHash != previous;
    }

    private bool IsSummary(Row row)
    {
        foreach (int column in labels)
        {
            foreach (string word in SummaryWords)
            {
                if (row[column].TrimEnd(':').Equals(word, StringComparison.OrdinalIgnoreCase))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
