using System.Globalization;

namespace StableGp.IO.Logs;

/// <summary>The chosen rows of some Parquet files, end to end. A column is read when it is first asked for.</summary>
internal sealed class ParquetTable
{
    public const string Episode = "episode_index";

    private readonly Source source;
    private readonly List<Piece> pieces = [];
    private long numbers;

    /// <summary>Finds the rows of the chosen episodes, beside those that are known to be in other files.</summary>
    public ParquetTable(IEnumerable<ParquetPart> parts, IEnumerable<double> otherEpisodes, Source source)
    {
        this.source = source;
        Episodes episodes = new(source);
        HashSet<double> present = [.. otherEpisodes];
        foreach (ParquetPart part in parts)
        {
            (ParquetColumn[] columns, long[] sizes) = part.Describe();
            Columns = Columns.Length > 0 ? Columns : columns;
            int[] groups = [.. Enumerable.Range(0, sizes.Length).Where(group => sizes[group] > 0)];
            Limits.CheckNumbers(groups.Sum(group => sizes[group]), source);
            Piece[] all =
                [.. sizes.Select((size, group) => new Piece(part, group, sizes[..group].Sum(), new int[size]))];
            if (episodes.AreAll)
            {
                foreach (Piece piece in all)
                {
                    for (int row = 0; row < piece.Places.Length; row++)
                    {
                        Keep(piece, row);
                    }
                }
            }
            else if (groups.Length > 0)
            {
                ParquetColumn episode =
                    Array.Find(columns, column => column is { Name: Episode, IsNumber: true, Width: null })
                    ?? throw source.Refuse(Episodes.Misuse);
                part.Read(episode, groups, (group, row, _, value) =>
                {
                    present.Add(value.ToDouble(null));
                    if (episodes.Contains(value.ToDouble(null)))
                    {
                        Keep(all[group], row);
                    }
                });
            }

            pieces.AddRange(all.Where(piece => piece.Places.Any(place => place > 0)));
        }

        episodes.CheckAmong(present);
    }

    public ParquetColumn[] Columns { get; } = [];

    public int Rows { get; private set; }

    public string Place(int row)
    {
        Piece piece = pieces.First(piece => piece.Places.Contains(row + 1));
        return $"{piece.Part.Name}, row {piece.FirstRow + Array.IndexOf(piece.Places, row + 1) + 1}"
            .TrimStart(',', ' ');
    }

    /// <summary>A channel for each place in a list: name_0, name_1, ….</summary>
    public IEnumerable<Channel> Channels(ParquetColumn column)
    {
        int width = column.Width ?? 1;
        string Name(int place) => column.Width is null ? column.Name : $"{column.Name}_{place}";
        if (column.IsText)
        {
            Lazy<string[]> texts = Cells(column, "", value => value.ToString(CultureInfo.InvariantCulture));
            return Enumerable.Range(0, width).Select(place =>
                Channel.OfWords(Name(place), row => texts.Value[(row * width) + place]) with
                {
                    Role = column.IsListOfNames ? Role.Text : null,
                    Reason = "a list of names",
                });
        }

        Lazy<double[]> cells = Cells(column, double.NaN, value => value.ToDouble(null));
        Lazy<decimal[]> exact = Cells(column, 0, value => value.ToDecimal(null));
        return Enumerable.Range(0, width).Select(place =>
            new Channel(Name(place), row => cells.Value[(row * width) + place])
            {
                Exact = column.IsLong ? row => exact.Value[(row * width) + place] : null,
                IsDate = column.IsTime,
                IsLogical = column.Type == typeof(bool),
                Unit = column.Unit,
                Group = column.Width is null ? "" : column.Name,
            });
    }

    private void Keep(Piece piece, int row)
    {
        Rows++;
        Limits.CheckNumbers(Rows, source);
        piece.Places[row] = Rows;
    }

    private Lazy<T[]> Cells<T>(ParquetColumn column, T missing, Func<IConvertible, T> convert) => new(() =>
    {
        int width = column.Width ?? 1;
        numbers += (long)Rows * width;
        Limits.CheckNumbers(numbers, source);
        T[] cells = new T[Rows * width];
        Array.Fill(cells, missing);
        foreach (IGrouping<ParquetPart, Piece> file in pieces.GroupBy(piece => piece.Part))
        {
            Dictionary<int, int[]> places = file.ToDictionary(piece => piece.Group, piece => piece.Places);
            file.Key.Read(column, places.Keys, (group, row, place, value) =>
            {
                if (places[group][row] is > 0 and int kept)
                {
                    cells[((kept - 1) * width) + place] = convert(value);
                }
            });
        }

        return cells;
    });

    /// <summary>A row group. Places has each row's place in the table from 1, or 0 if it is left out.</summary>
    private sealed record Piece(ParquetPart Part, int Group, long FirstRow, int[] Places);
}
