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
        using var buffer = new MemoryStream();
        using var text = new StreamWriter(buffer, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 14);
        foreach (object?[] row in table.Rows.Prepend([.. table.Columns]))
        {
            for (int i = 0; i < row.Length; i++)
            {
                text.Write(Cell(row[i]));
                text.Write(i == row.Length - 1 ? '\n' : ',');
            }
        }

        // Excel needs the byte order mark to read accents; simple scripts are better off without it.
        text.Flush();
        ReadOnlySpan<byte> bytes = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        stream.Write(Ascii.IsValid(bytes) ? [] : Encoding.UTF8.Preamble);
        stream.Write(bytes);
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            string text when text is [char first, ..] && char.IsLetterOrDigit(first) && !NeedsQuoting(text) => text,
            string text => Quote(Defuse(text)),
            int number => number.ToString(CultureInfo.InvariantCulture),
            double number => double.IsFinite(number) ? Numbers.Show(number) : "",
            Share share => Cell(share.Value),
            _ => throw new ArgumentException($"A table cannot hold a {value.GetType().Name}.", nameof(value)),
        };

    private static bool NeedsQuoting(string text) => text.AsSpan().ContainsAny(NeedsQuotes);

    private static string Quote(string text) =>
        NeedsQuoting(text) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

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
