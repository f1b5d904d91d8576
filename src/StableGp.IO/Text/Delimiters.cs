namespace StableGp.IO;

/// <summary>Finds the delimiter of a table: the one that leaves most of its text as whole numbers.</summary>
internal static class Delimiters
{
    /// <summary>The delimiter of a table with one column, whose lines are not split at all.</summary>
    public const char None = '\uFFFF';

    private const string Candidates = "\t;|, ";

    public static char Detect(IReadOnlyList<string> lines)
    {
        (char best, long most) = (None, 0);
        foreach (char delimiter in Candidates)
        {
            // Only a comma can be part of a number, so only a comma can lose to spaces: 1,5 2,5.
            if (delimiter == Row.Spaces && best is not (',' or None))
            {
                break;
            }

            long score = Score(lines, delimiter);
            if (score > most)
            {
                (best, most) = (delimiter, score);
            }
        }

        return best != None || lines.Count == 0 ? best : WithoutNumbers(lines[^1]);
    }

    private static long Score(IReadOnlyList<string> lines, char delimiter)
    {
        Row row = new();
        long total = 0, undivided = 0;
        foreach (string line in lines)
        {
            row.Split(line, delimiter);
            int filled = 0, score = 0;
            for (int i = 0; i < row.Count; i++)
            {
                if (row[i].IsEmpty)
                {
                    continue;
                }

                filled++;
                if (NumberText.IsNumber(row[i]))
                {
                    score += row[i].Length - row[i].Count(' ');
                }
                else if (delimiter == Row.Spaces && HasUnquotedComma(row, i, line))
                {
                    // The spaces in `joint 1,joint 2` and in `1,"2 3"` are inside the cells.
                    score = 0;
                    break;
                }
            }

            // A number does not begin with its decimal comma.
            if (filled > 1 || (delimiter == ',' && line.StartsWith(',')))
            {
                total += score;
            }
            else if (score > 0)
            {
                undivided++;
            }
        }

        // A title with a number in it does not make a table of one column into one of several.
        return 2 * undivided > lines.Count ? 0 : total;
    }

    private static bool HasUnquotedComma(Row row, int cell, string line) =>
        row[cell].Contains(',') && (row.HasStrayQuote || row[cell].Contains('"') || !line.Contains('"'));

    private static char WithoutNumbers(string line)
    {
        Row row = new();
        bool Divides(char delimiter) => row.Split(line, delimiter) && row.Count > 1;
        return NumberText.IsNumber(line) ? None : Candidates.FirstOrDefault(Divides, None);
    }
}
