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

    public static Sheet Read(string place, string text)
    {
        var sheet = new Sheet(place, '|', []);
        (int number, long cellCount, bool isInFrame) = (0, 0, false);
        foreach (string line in Lines(text))
        {
            InputLimits.Require(++number, InputLimits.Rows, place, "lines");
            bool isRow = line.Contains('|');
            object?[] cells = isRow ? Cells(line) : [CellText.Clean(line)];
            InputLimits.Require(cellCount += cells.Length, InputLimits.Cells, place, "cells");

            // Each printed page repeats the title outside the frame, and stars mark the rows of sums.
            bool isPageTitle = isInFrame && !isRow;
            bool isSum = line.TrimStart('|', ' ') is ['*', '*' or ' ' or '|', ..];
            if (!IsRule(line) && !isPageTitle && !isSum && cells.Any(cell => cell is not null))
            {
                sheet.Rows.Add(new SheetRow(number, cells));
            }

            isInFrame |= isRow;
        }

        return sheet;
    }

    private static object?[] Cells(string line) =>
        [.. line.Split('|').Skip(line[0] == '|' ? 1 : 0).Select(CellText.Clean)];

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
