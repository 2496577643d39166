using System.Text.RegularExpressions;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Trap.Engine;

/// <summary>
/// Tells 120% from 1.2. A workbook stores both as the same number, and only the cell's format differs.
/// </summary>
internal static partial class PercentCells
{
    /// <summary>For each row of the table, whether its cell in the column reads as a percentage.</summary>
    public static bool[] In(InputTable table, string column, string path)
    {
        int place = table.PlaceOf(column);
        List<SheetRow> rows = table.Table.Rows;
        bool hasStoredNumbers = !table.Table.Sheet.IsText && rows.Exists(row => row[place] is double);
        HashSet<int> formatted = hasStoredNumbers ? FormattedLines(path, table.Table.Sheet, place) : [];
        return [.. rows.Select(row => formatted.Contains(row.Line) || HasSign(row[place]))];
    }

    private static bool HasSign(object? cell) => CellText.Narrow(CellText.Show(cell)).Contains('%');

    private static HashSet<int> FormattedLines(string path, Sheet sheet, int column)
    {
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(
                new MemoryStream(InputLimits.ReadFile(path))
            );
            do
            {
                if (sheet.Place.EndsWith($"sheet {reader.Name}", StringComparison.Ordinal))
                {
                    return FormattedLines(reader, column);
                }
            } while (reader.NextResult());
        }
        catch (ExcelReaderException)
        {
            throw Unreadable(sheet);
        }

        throw Unreadable(sheet);
    }

    private static HashSet<int> FormattedLines(IExcelDataReader reader, int column)
    {
        HashSet<int> lines = [];
        for (int line = 1; reader.Read(); line++)
        {
            string? format = column < reader.FieldCount ? reader.GetNumberFormatString(column) : null;
            if (format is not null && LiteralText().Replace(format, "").Contains('%'))
            {
                lines.Add(line);
            }
        }

        return lines;
    }

    private static InputException Unreadable(Sheet sheet) =>
        Problems.Refusal(sheet.Place, "its percentages cannot be told from its numbers. Save it as .xlsx or .csv.");

    // A percent sign in quotes or after a backslash is only shown, and does not scale the number.
    [GeneratedRegex(
        """
            "[^"]*"|\\.
            """
    )]
    private static partial Regex LiteralText();
}
