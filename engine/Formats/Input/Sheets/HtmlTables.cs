using AngleSharp.Html;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens;
using AngleSharp.Text;

namespace Trap.Engine;

/// <summary>
/// Gathers the rows of a page's tables from its tags. It builds no tree, since a parser bends one that is too deep,
/// as that of an export is whose every page leaves a tag open.
/// </summary>
internal sealed class HtmlTables(string place, bool isFromExcel)
{
    private readonly Stack<OpenTable> tables = [];
    private readonly List<Row> rows = [];

    /// <summary>The rows in the order in which they begin. No script is run and nothing is fetched.</summary>
    public List<Row> Read(string text)
    {
        using var tokens = new HtmlTokenizer(new TextSource(text), HtmlEntityProvider.Resolver);
        for (HtmlToken token = tokens.Get(); token.Type != HtmlTokenType.EndOfFile; token = tokens.Get())
        {
            tables.TryPeek(out OpenTable? table);
            switch (token)
            {
                case HtmlTagToken { Type: HtmlTokenType.StartTag, Name: "script" or "style" or "template" } tag:
                    SkipContent(tokens, tag);
                    break;
                case HtmlTagToken { Type: HtmlTokenType.StartTag } tag:
                    Open(tag, table);
                    break;
                case { Type: HtmlTokenType.EndTag } when table is not null:
                    Close(token.Name, table);
                    break;
                case { Type: HtmlTokenType.Character }:
                    table?.Cell?.AddText(token.Data);
                    break;
            }
        }

        while (tables.TryPop(out OpenTable? unclosed))
        {
            unclosed.EndRow();
        }

        return rows;
    }

    private static void SkipContent(HtmlTokenizer tokens, HtmlTagToken tag)
    {
        if (!tag.IsSelfClosing)
        {
            tokens.State = tag.Name == "script" ? HtmlParseMode.Script : HtmlParseMode.Rawtext;
            while (tokens.Get().Type is not (HtmlTokenType.EndTag or HtmlTokenType.EndOfFile)) { }
        }
    }

    private void Open(HtmlTagToken tag, OpenTable? table)
    {
        switch (tag.Name)
        {
            case "table":
                OpenTableIn(table);
                break;
            case "tr" or "thead" or "tbody" or "tfoot" or "caption":
                table?.EndRow();
                table?.Row = tag.Name == "tr" ? NewRow(table) : null;
                break;
            case "td" or "th" when table is not null:
                table.EndCell();
                table.Row ??= NewRow(table);
                table.Cell = new HtmlCell(tag, isFromExcel);
                break;
            default:
                table?.Cell?.Open(tag);
                InputLimits.Require(table?.Cell?.Depth ?? 0, InputLimits.Depth, place, "nested tags in a cell");
                break;
        }
    }

    /// <summary>A table can lie only in a cell. Anywhere else it ends the one before it.</summary>
    private void OpenTableIn(OpenTable? outer)
    {
        if (outer is { Row: { } row, Cell: { } cell })
        {
            row.HoldsTable = true;
            cell.CloseAll();
        }
        else if (outer is not null)
        {
            tables.Pop().EndRow();
        }

        tables.Push(new OpenTable());
    }

    private void Close(string name, OpenTable table)
    {
        switch (name)
        {
            case "table":
                tables.Pop().EndRow();
                break;
            case "tr" or "thead" or "tbody" or "tfoot":
                table.EndRow();
                break;
            case "td" or "th":
                table.EndCell();
                break;
            default:
                table.Cell?.Close(name);
                break;
        }
    }

    private Row NewRow(OpenTable table)
    {
        InputLimits.Require(rows.Count + 1, InputLimits.Rows, place, "rows");
        rows.Add(new Row(table));
        return rows[^1];
    }

    /// <summary>A row, with something that stands for its table.</summary>
    internal sealed class Row(object table)
    {
        public object Table => table;

        public List<(object? Value, int Columns, int Rows)> Cells { get; } = [];

        public bool HoldsTable { get; set; }
    }

    private sealed class OpenTable
    {
        public Row? Row { get; set; }

        public HtmlCell? Cell { get; set; }

        public void EndCell()
        {
            if (Cell is not null)
            {
                Row?.Cells.Add((Cell.Value(), Cell.ColumnSpan, Cell.RowSpan));
            }

            Cell = null;
        }

        public void EndRow()
        {
            EndCell();
            Row = null;
        }
    }
}
