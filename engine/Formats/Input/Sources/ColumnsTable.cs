using System.IO.Enumeration;

namespace Trap.Engine;

/// <summary>
/// The optional table that says which of Trap's tables and columns an export's sheets and headers are.
/// </summary>
internal sealed class ColumnsTable(List<ColumnRule> rules)
{
    public const string Name = "columns";

    /// <summary>The note on a row that Trap wrote and nobody has checked yet.</summary>
    public const string Guess = "guess";

    private static readonly Column SheetColumn = new("sheet", "file", "table");
    private static readonly Column HeaderColumn = new("header");
    private static readonly Column MeansColumn = new("means", "meaning", "column");
    private static readonly Column UnitColumn = new("unit");
    private static readonly Column NoteColumn = new("note");

    public static ColumnsTable None { get; } = new([]);

    public static Column[] Columns { get; } = [SheetColumn, HeaderColumn, MeansColumn, UnitColumn, NoteColumn];

    /// <summary>Reads the table. One of that name with other columns is a variant's, and gives null.</summary>
    public static ColumnsTable? Read(FoundSheet found, Reading reading)
    {
        bool IsHeader(SheetRow row) => found.Rules.CountIn([HeaderColumn, MeansColumn], row.Cells) == 2;
        if (!found.Sheet.Rows.Take(Sheet.HeadRows).Any(IsHeader))
        {
            reading.Warn(
                found.Sheet.Place,
                "it was not used, since a columns table has the header sheet,header,means,unit."
            );
            return null;
        }

        var table = new Table(found, Columns, reading);
        int[] places = Array.ConvertAll(Columns, table.Find);
        List<ColumnRule> rules = [];
        foreach (SheetRow row in table.Rows)
        {
            string[] cells = Array.ConvertAll(places, place => CellText.Show(row[place]));
            var rule = new ColumnRule(cells[0], cells[1], cells[2], cells[3], table.Sheet.PlaceOf(row));
            if (rule is { Sheet: "", Header: "" })
            {
                table.Report(row, "the row names neither a sheet nor a header. Fill one in.");
            }
            else if (rules.Find(earlier => Contradicts(earlier, rule)) is { } earlier)
            {
                table.Report(row, $"the same was given the meaning {Problems.Quote(earlier.Means)} above. Keep one.");
            }

            if (CellText.Key(cells[4]) == Guess)
            {
                table.WarnOnce(
                    Guess,
                    row,
                    $"this row is still Trap's guess. Check each such row, and remove the word {Guess}."
                );
            }

            rules.Add(rule);
            InputLimits.Require(rules.Count, InputLimits.ColumnRules, table.Sheet.Place, "rows in a columns table");
        }

        UnusedColumns.Account(table);
        return new ColumnsTable(rules);
    }

    /// <summary>The table that a sheet is said to be, "ignore", or null.</summary>
    public string? TableOf(InputEntry entry) =>
        rules.Find(rule => rule is { Header: "", Means: not "" } && Names(rule, entry))?.Means;

    /// <summary>The rules for a table in an entry. Those that name it go before those for all sheets.</summary>
    public HeaderRules For(string table, InputEntry entry) =>
        new([
            .. rules.Where(rule =>
                rule.Sheet.Length > 0 && (Names(rule, entry) || InputEntry.Matches(rule.Sheet, table))
            ),
            .. rules.Where(rule => rule.Sheet.Length == 0),
        ]);

    private static bool Contradicts(ColumnRule first, ColumnRule second) =>
        (CellText.Loose(first.Sheet), CellText.Loose(first.Header))
            == (CellText.Loose(second.Sheet), CellText.Loose(second.Header))
        && !first.Gives(second.Means);

    // A star stands for any text, such as the date in the name of each month's export.
    private static bool Names(ColumnRule rule, InputEntry entry) =>
        rule.Sheet.Contains('*')
            ? FileSystemName.MatchesSimpleExpression(rule.Sheet, entry.Name)
                || FileSystemName.MatchesSimpleExpression(rule.Sheet, entry.Label)
            : CellText.Loose(rule.Sheet) == CellText.Loose(entry.Name)
                || CellText.Loose(rule.Sheet) == CellText.Loose(entry.Label);
}
