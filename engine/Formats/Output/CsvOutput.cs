using System.Buffers;
using System.Globalization;
using System.Text;

namespace Trap.Engine;

/// <summary>Writes a table as CSV (RFC 4180, UTF-8) in which no name can run as a spreadsheet formula.</summary>
internal static class CsvOutput
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\"\t\r\n");

    // A spreadsheet set to another separator starts a new cell after one of these, quoted or not.
    private static readonly SearchValues<char> CellBreaks = SearchValues.Create(";\t\r\n");

    // Without these, a formula can neither call a function nor reach another program or file.
    private static readonly SearchValues<char> Calls = SearchValues.Create("(|![=");

    public static void Write(OutputTable table, Stream stream)
    {
        var text = new StringBuilder();
        foreach (object?[] row in table.Rows.Prepend([.. table.Columns]))
        {
            for (int i = 0; i < row.Length; i++)
            {
                text.Append(i == 0 ? "" : ",").Append(Cell(row[i]));
            }

            text.Append('\n');
        }

        // Excel needs the byte order mark to read accents; simple scripts are better off without it.
        byte[] bytes = Encoding.UTF8.GetBytes(text.ToString());
        stream.Write(Ascii.IsValid(bytes) ? [] : Encoding.UTF8.Preamble);
        stream.Write(bytes);
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            string text => Quote(Defuse(text)),
            int number => number.ToString(CultureInfo.InvariantCulture),
            double number => double.IsFinite(number) ? Numbers.Show(number) : "",
            Share share => Cell(share.Value),
            _ => throw new ArgumentException($"A table cannot hold a {value.GetType().Name}.", nameof(value)),
        };

    private static string Quote(string text) =>
        text.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    /// <summary>Puts an apostrophe wherever a spreadsheet could see the start of a formula.</summary>
    private static string Defuse(string text)
    {
        for (int start = text.Length - 1; start >= 0; start--)
        {
            if ((start == 0 || CellBreaks.Contains(text[start - 1])) && IsFormula(text.AsSpan(start).TrimStart(" \"")))
            {
                text = text.Insert(start, "'");
            }
        }

        return text;
    }

    private static bool IsFormula(ReadOnlySpan<char> text) =>
        text is ['=' or '@', ..] || (text is ['+' or '-', ..] && text.ContainsAny(Calls));
}
