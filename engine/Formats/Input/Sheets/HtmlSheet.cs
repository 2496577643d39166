using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace Trap.Engine;

/// <summary>Takes the cells out of an HTML page, which many systems save under the name .xls.</summary>
internal static class HtmlSheet
{
    // The parser keeps the whole page as a tree, at some thirty times its size.
    private const int MostCharacters = 50_000_000;

    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart() is ['<', ..]
        && (
            text.Contains("<table", StringComparison.OrdinalIgnoreCase)
            || text.Contains("<html", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>
    /// All the page's tables as one sheet, one under another. No script is run and nothing is fetched.
    /// </summary>
    public static Sheet Read(string place, string text)
    {
        InputLimits.Require(text.Length, MostCharacters, place, "characters in an HTML page");
        using IHtmlDocument page = new HtmlParser().ParseDocument(text);
        var builder = new SheetBuilder(place);
        int line = 0;
        foreach (IHtmlTableRowElement row in page.Descendants<IHtmlTableRowElement>())
        {
            // A row that holds a table only lays out the page.
            if (!row.Descendants<IHtmlTableElement>().Any())
            {
                builder.Add(++line, Cells(row, line, builder));
            }
        }

        return builder.Sheet.Rows.Count > 0
            ? builder.Sheet
            : throw OtherFormats.Refusal(place, "a web page with no table");
    }

    private static List<object?> Cells(IHtmlTableRowElement row, int line, SheetBuilder builder)
    {
        List<object?> cells = [];
        foreach (IHtmlTableCellElement cell in row.ChildNodes.OfType<IHtmlTableCellElement>())
        {
            while (builder.IsCovered(cells.Count, line))
            {
                cells.Add(null);
            }

            string? value = Text(cell);
            for (int i = 0; i < Math.Max(1, cell.ColumnSpan); i++)
            {
                if (cell.RowSpan > 1)
                {
                    builder.Merge(cells.Count, line + cell.RowSpan - 1, i == 0 ? value : null);
                }

                cells.Add(i == 0 ? value : null);
            }
        }

        return cells;
    }

    private static string? Text(IElement cell) =>
        CellText.Clean(
            string.Concat(
                cell.Descendants()
                    .Select(node =>
                        node switch
                        {
                            IText text when text.Parent is not (IHtmlScriptElement or IHtmlStyleElement) => text.Data,
                            IHtmlBreakRowElement or IHtmlParagraphElement => " ",
                            _ => "",
                        }
                    )
            )
        );
}
