using System.Buffers;

namespace Trap.Engine;

/// <summary>Splits a list that is framed in bars and dashes, as SAP prints it, into cells.</summary>
internal static class FramedList
{
    private static readonly SearchValues<char> Frame = SearchValues.Create("-=+|: ");

    public static bool Recognises(string text)
    {
        string[] head = [.. Lines(text).Take(Sheet.HeadRows)];
        return head.Any(IsRule) && head.Any(line => line is ['|', .., '|'] && !IsRule(line));
    }

    /// <summary>The count of the known headers in a row helps to tell a header from a row of data.</summary>
    public static Sheet Read(string place, string text, Func<object?[], int> countHeaders)
    {
        var sheet = new Sheet(place, '|', []);
        (int number, long cellCount) = (0, 0);
        (int[] columnBars, bool isAfterRow) = ([], false);
        foreach (string line in Lines(text))
        {
            InputLimits.Require(++number, InputLimits.Rows, place, "lines");
            int[] bars = IsRule(line) ? [] : BarsOf(line);
            bool isRow = bars.Length > 0;

            // A bar that stands under none of the header's is a part of a cell's text. A title's box has no columns.
            bool hasFurtherBars = bars.Length > columnBars.Length && HasColumns(columnBars);
            bool isHeader = isRow && !bars.SequenceEqual(columnBars) && countHeaders(Cells(line, bars)) >= 2;
            if (hasFurtherBars && !isHeader && !columnBars.Except(bars).Any())
            {
                bars = columnBars;
            }
            else if (hasFurtherBars && !isHeader && isAfterRow)
            {
                throw Problems.Refusal(
                    $"{place}, line {number}",
                    "the row has more bars than its header, and they are not in line. Take the bar out of its text."
                );
            }

            object?[] cells = isRow ? Cells(line, bars) : [CellText.Clean(line)];
            InputLimits.Require(cellCount += cells.Length, InputLimits.Cells, place, "cells");

            // Each printed page repeats the title outside the frame, and stars mark the rows of sums.
            bool isPageTitle = columnBars.Length > 0 && !isRow;
            bool isSum = line.TrimStart('|', ' ') is ['*', '*' or ' ' or '|', ..];
            if (!IsRule(line) && !isPageTitle && !isSum && cells.Any(cell => cell is not null))
            {
                sheet.Rows.Add(new SheetRow(number, cells));
            }

            if (isHeader || bars.Length > columnBars.Length)
            {
                columnBars = bars;
            }

            isAfterRow = isRow;
        }

        return sheet;
    }

    private static bool HasColumns(int[] bars) => bars.Length > 2;

    private static int[] BarsOf(string line) => [.. Enumerable.Range(0, line.Length).Where(i => line[i] == '|')];

    /// <summary>The texts between the bars, and those outside the outer bars where there are any.</summary>
    private static object?[] Cells(string line, int[] bars)
    {
        int[] edges = [-1, .. bars, line.Length];
        object?[] cells = [.. edges.Zip(edges.Skip(1), (left, right) => CellText.Clean(line[(left + 1)..right]))];
        return cells[(bars[0] == 0 ? 1 : 0)..^(bars[^1] == line.Length - 1 ? 1 : 0)];
    }

    private static bool IsRule(string line) =>
        !line.AsSpan().ContainsAnyExcept(Frame)
        && (line.Contains("---", StringComparison.Ordinal) || line.Contains("===", StringComparison.Ordinal));

    private static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
        {
            yield return line.Trim();
        }
    }
}
