namespace Trap.Engine;

/// <summary>Takes the cells out of an HTML page, which many systems save under the name .xls.</summary>
internal static class HtmlSheet
{
    private const int MostCharacters = 50_000_000;

    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart() is ['<', ..]
        && (
            text.Contains("<table", StringComparison.OrdinalIgnoreCase)
            || text.Contains("<html", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>All the page's tables as one sheet, one under another.</summary>
    public static Sheet Read(string place, string text)
    {
        InputLimits.Require(text.Length, MostCharacters, place, "characters in an HTML page");
        bool isFromExcel = text.Contains("urn:schemas-microsoft-com:office:excel", StringComparison.Ordinal);
        List<HtmlTables.Row> rows = new HtmlTables(place, isFromExcel).Read(text);
        rows.RemoveAll(OnlyLaysOutPage);

        Dictionary<object, int> lastLines = [];
        foreach ((int index, HtmlTables.Row row) in rows.Index())
        {
            lastLines[row.Table] = index + 1;
        }

        var builder = new SheetBuilder(place);
        foreach ((int index, HtmlTables.Row row) in rows.Index())
        {
            builder.Add(index + 1, Cells(row, index + 1, lastLines[row.Table], builder));
        }

        return builder.Sheet.Rows.Count > 0
            ? builder.Sheet
            : throw OtherFormats.Refusal(place, "a web page with no table");
    }

    /// <summary>A row of data holds a table too, where its own table is never closed.</summary>
    private static bool OnlyLaysOutPage(HtmlTables.Row row) =>
        row.HoldsTable && row.Cells.Count(cell => cell.Value is not null) < 2;

    private static List<object?> Cells(HtmlTables.Row row, int line, int lastLine, SheetBuilder builder)
    {
        List<object?> cells = [];
        foreach ((object? value, int columns, int rows) in row.Cells)
        {
            while (builder.IsCovered(cells.Count, line))
            {
                cells.Add(null);
            }

            for (int i = 0; i < columns; i++)
            {
                if (rows > 1)
                {
                    builder.Merge(cells.Count, Math.Min(line + rows - 1, lastLine), i == 0 ? value : null);
                }

                cells.Add(i == 0 ? value : null);
            }
        }

        return cells;
    }
}
