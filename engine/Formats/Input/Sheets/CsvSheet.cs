using Sylvan.Data.Csv;

namespace Trap.Engine;

/// <summary>Splits the text of a CSV file into cells.</summary>
internal static class CsvSheet
{
    private const int LongestLine = 1 << 20;

    /// <summary>Reads with the separator that best brings out a row of known headers.</summary>
    public static Sheet Read(string place, string text, Func<object?[], int> countHeaders)
    {
        text = text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
        var sheet = new Sheet(place, FindSeparator(text, countHeaders), []);

        // The decoder leaves no NUL, so no line is taken for a comment: a name may start with #.
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = sheet.Separator,
            Comment = '\0',
            MaxBufferSize = LongestLine,
        };
        var cleaned = new Dictionary<string, string?>().GetAlternateLookup<ReadOnlySpan<char>>();
        (int line, long cellCount) = (1 + text.AsSpan().IndexOfAnyExcept('\n'), 0);
        try
        {
            // Sylvan takes an empty first line for an empty file.
            using var csv = CsvDataReader.Create(new StringReader(text.TrimStart('\n')), options);
            while (csv.Read())
            {
                InputLimits.Require(line, InputLimits.Rows, place, "lines");
                InputLimits.Require(cellCount += csv.RowFieldCount, InputLimits.Cells, place, "cells");
                int lines = csv.GetRawRecordSpan().Count('\n');
                if (Cells(csv, cleaned) is { } cells)
                {
                    sheet.Rows.Add(new SheetRow(line, cells));
                }

                line += lines;
            }
        }
        catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
        {
            throw Problems.Refusal(
                $"{place}, line {line}",
                "a quote is not closed where its cell ends, or the line is far too long. "
                    + "Write a quote inside a quoted cell twice."
            );
        }

        return sheet;
    }

    // A large table repeats few texts, so each is cleaned and stored once.
    private static object?[]? Cells(
        CsvDataReader csv,
        Dictionary<string, string?>.AlternateLookup<ReadOnlySpan<char>> cleaned
    )
    {
        object?[] cells = new object?[csv.RowFieldCount];
        bool any = false;
        for (int i = 0; i < cells.Length; i++)
        {
            ReadOnlySpan<char> field = csv.GetFieldSpan(i);
            if (!cleaned.TryGetValue(field, out string? cell))
            {
                cleaned[field] = cell = CellText.Clean(
                    field switch
                    {
                        [' ', '"', .. var quoted, '"'] => quoted.ToString(),
                        _ => field.ToString(),
                    }
                );
            }

            cells[i] = cell;
            any |= cell is not null;
        }

        return any ? cells : null;
    }

    private static char FindSeparator(string text, Func<object?[], int> countHeaders)
    {
        string[] head =
        [
            .. text[..Math.Min(text.Length, 1 << 16)]
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Take(Sheet.HeadRows),
        ];

        // Where no header is recognised, the separator is the one that most lines hold equally often.
        (int Known, int Even) Fit(char separator) =>
            (
                head.Where(line => line.Contains(separator))
                    .Select(line => countHeaders(line.Split(separator)))
                    .DefaultIfEmpty()
                    .Max(),
                head.Select(line => line.AsSpan().Count(separator))
                    .Where(count => count > 0)
                    .CountBy(count => count)
                    .Select(group => group.Value)
                    .DefaultIfEmpty()
                    .Max()
            );

        char[] used = [.. "\t;,|".Where(separator => head.Any(line => line.Contains(separator)))];
        return used.Length > 1 ? used.MaxBy(Fit) : used.FirstOrDefault(',');
    }
}
