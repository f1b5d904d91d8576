using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace StableGp.IO.Logs;

/// <summary>Turns one sheet of an .xlsx workbook into CSV, so that it is read exactly as text is.</summary>
internal static class Workbook
{
    private const int RowsToLookAt = 1000;

    public static TextValue Read(Stream stream, Source source)
    {
        CheckContents(stream, source);

        // The library asks for Windows-1252 even when it reads XML.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        stream.Position = 0;
        using IExcelDataReader book = ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true });
        int sheet = Choose(book, source);
        book.Reset();
        for (int i = 0; i < sheet; i++)
        {
            book.NextResult();
        }

        MemoryStream csv = new();
        while (book.Read())
        {
            IEnumerable<string> cells = Enumerable.Range(0, book.FieldCount).Select(i => Cell(book.GetValue(i)));
            csv.Write(Encoding.UTF8.GetBytes($"{string.Join(',', cells)}\n"));
            if (csv.Length > Limits.Bytes)
            {
                throw source.Refuse(Limits.TooLarge);
            }
        }

        return new(new(csv.GetBuffer(), 0, (int)csv.Length));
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

    private static int Choose(IExcelDataReader book, Source source)
    {
        List<(string Name, string Shape, bool HasNumbers)> sheets = [];
        do
        {
            sheets.Add((book.Name, $"{book.RowCount}×{book.FieldCount}", HasNumbers(book)));
        }
        while (book.NextResult());

        string wanted = source.Options.Variable;
        string Listed(bool all) => Wording.List(
            sheets.Where(sheet => all || sheet.HasNumbers).Select(sheet => $"{sheet.Name} ({sheet.Shape})"));
        int[] found = [.. Enumerable.Range(0, sheets.Count).Where(i => wanted.Length > 0
            ? sheets[i].Name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase)
            : sheets[i].HasNumbers)];
        if (found is [int only])
        {
            if (sheets.Count > 1 && wanted.Length == 0)
            {
                source.Note($"read sheet {Wording.Quote(sheets[only].Name)}, the only one with rows of numbers");
            }

            return only;
        }

        throw source.Refuse(
            wanted.Length > 0 ? $"--variable: there is no sheet {Wording.Quote(wanted)}, only {Listed(all: true)}"
            : found.Length == 0 ? $"no sheet begins with rows of numbers; --variable chooses among {Listed(all: true)}"
            : $"any of the sheets {Listed(all: false)} could hold the demonstrations; choose one with --variable");
    }

    // Exports often store their numbers as text.
    private static bool HasNumbers(IExcelDataReader sheet)
    {
        int found = 0;
        for (int row = 0; row < RowsToLookAt && found < 2 && sheet.Read(); row++)
        {
            found += Enumerable.Range(0, sheet.FieldCount).Select(sheet.GetValue).Any(cell =>
                cell is double or int || double.TryParse(cell as string, CultureInfo.InvariantCulture, out _)) ? 1 : 0;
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
}
