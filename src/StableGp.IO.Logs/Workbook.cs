using System.Globalization;
using System.IO.Compression;
using System.IO.Enumeration;
using System.Text;
using ExcelDataReader;

namespace StableGp.IO.Logs;

/// <summary>Turns the chosen sheets of an .xlsx workbook into CSV, so that they are read exactly as text is.</summary>
internal static class Workbook
{
    private const int RowsToLookAt = 1000;

    public static StoredValue Read(Stream stream, Source source)
    {
        CheckContents(stream, source);

        // The library asks for Windows-1252 even when it reads XML.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        stream.Position = 0;
        using IExcelDataReader book = ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true });
        Sheet[] chosen = Choose(book, source);
        List<(string Name, byte[] Csv)> texts = [];
        book.Reset();
        for (int index = 0; texts.Count < chosen.Length; index++, book.NextResult())
        {
            if (index == chosen[texts.Count].Index)
            {
                texts.Add((book.Name, Csv(book, Limits.Bytes - texts.Sum(text => text.Csv.Length), source)));
            }
        }

        return texts is [var only]
            ? new TextValue(only.Csv)
            : new ValueSequence([.. texts.Select(text => Decode(text.Name, text.Csv, source))], [texts.Count]);
    }

    private static Table Decode(string sheet, byte[] csv, Source source)
    {
        try
        {
            Table table = TextTable.Read(csv, source);
            return table with { Place = row => $"sheet {Wording.Quote(sheet)}, {table.Place(row)}" };
        }
        catch (InputException refusal)
        {
            Problem problem = refusal.Problem;
            throw new InputException(problem.Place, $"in sheet {Wording.Quote(sheet)}, " + problem.CauseMessage);
        }
    }

    // Formatting alone can stretch a sheet far past its last value, so the values decide its size.
    private static byte[] Csv(IExcelDataReader sheet, int mostBytes, Source source)
    {
        List<(string Text, int Cells)> rows = [];
        for (long size = 0; sheet.Read();)
        {
            int cells = sheet.FieldCount;
            while (cells > 0 && sheet.GetValue(cells - 1) is null)
            {
                cells--;
            }

            rows.Add((string.Join(',', Enumerable.Range(0, cells).Select(i => Cell(sheet.GetValue(i)))), cells));
            size += rows[^1].Text.Length + 1;
            source.Require(size <= mostBytes, Limits.TooLarge);
        }

        int width = rows.Select(row => row.Cells).DefaultIfEmpty().Max();
        MemoryStream csv = new();
        foreach ((string text, int cells) in rows.Take(rows.FindLastIndex(row => row.Cells > 0) + 1))
        {
            csv.Write(Encoding.UTF8.GetBytes($"{text}{new string(',', width - Math.Max(1, cells))}\n"));
            if (csv.Length > mostBytes)
            {
                throw source.Refuse(Limits.TooLarge);
            }
        }

        return csv.ToArray();
    }

    private static void CheckContents(Stream stream, Source source)
    {
        using ZipArchive archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            throw source.Refuse("is an Office document, but no workbook");
        }

        // The texts and styles of all sheets are held in memory; the sheets themselves are not.
        if (archive.Entries.Any(entry => entry.Length > Limits.Bytes && entry.FullName.Count('/') < 2))
        {
            throw source.Refuse(Limits.TooLarge);
        }
    }

    private static Sheet[] Choose(IExcelDataReader book, Source source)
    {
        List<Sheet> sheets = [];
        do
        {
            bool isCandidate = book.VisibleState == "visible" && HasNumbers(book);
            sheets.Add(new(sheets.Count, book.Name.Trim(), $"{book.RowCount}×{book.FieldCount}", isCandidate));
        }
        while (book.NextResult());

        Sheet[] chosen = [];
        try
        {
            return chosen = Choose(sheets, source);
        }
        finally
        {
            foreach (Sheet sheet in sheets.Except(chosen))
            {
                source.Inventory.PassOver(sheet.Name, $"a sheet of {sheet.Shape} cells that is not chosen");
            }
        }
    }

    private static Sheet[] Choose(List<Sheet> sheets, Source source)
    {
        static string Listed(IEnumerable<Sheet> some) => Groups.Listed(some.Select(sheet => (sheet.Name, sheet.Shape)));
        Sheet[] candidates = [.. sheets.Where(sheet => sheet.IsCandidate)];
        if (source.Options.Variable is [_, ..] wanted)
        {
            // A sheet's name cannot hold a star.
            bool Matches(Sheet sheet) => wanted.Contains('*', StringComparison.Ordinal)
                ? sheet.IsCandidate && FileSystemName.MatchesSimpleExpression(wanted, sheet.Name)
                : sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase);
            return sheets.Where(Matches).ToArray() is [_, ..] named
                ? named
                : throw source.Refuse(
                    Message.Of($"{Option.Variable}: there is no sheet {Wording.Quote(wanted)}, only {Listed(sheets)}"));
        }

        if (candidates is [Sheet only])
        {
            source.Note(sheets.Count > 1,
                Message.Of($"read sheet {Wording.Quote(only.Name)}; {Option.Variable} chooses another"));
            return candidates;
        }

        throw source.Refuse(candidates.Length == 0
            ? Message.Of($"no sheet begins with rows of numbers; {Option.Variable} chooses among {Listed(sheets)}")
            : Message.Of($"any of the sheets {Listed(candidates)} could hold the demonstrations; choose one with "
                + $"{Option.Variable}, or all with {Option.Variable} '*'").Offering(
            [
                Offer.Of(Option.Variable, "*", "each sheet is a demonstration of the same motion"),
                Offer.Of(Option.Variable, candidates[0].Name),
            ]));
    }

    // Exports often store their numbers as text.
    private static bool HasNumbers(IExcelDataReader sheet)
    {
        static bool IsNumber(object? cell) =>
            cell is double or int || double.TryParse(cell as string, CultureInfo.InvariantCulture, out _);
        int found = 0;
        for (int row = 0; row < RowsToLookAt && found < 2 && sheet.Read(); row++)
        {
            if (Enumerable.Range(0, sheet.FieldCount).Select(sheet.GetValue).Any(IsNumber))
            {
                found++;
            }
        }

        return found == 2;
    }

    private static string Cell(object? value) => value switch
    {
        string text =>
            text.Any(",;|\t\"\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text,

        // A time of day is stored as a date before the first of the calendar.
        DateTime time => time.ToString(
            time.Year < 1900 ? "HH:mm:ss.fff" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => Cell(span.TotalSeconds),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private sealed record Sheet(int Index, string Name, string Shape, bool IsCandidate);
}
