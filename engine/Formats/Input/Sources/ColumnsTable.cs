using System.IO.Enumeration;

namespace Trap.Engine;

/// <summary>
/// The optional table that says which of Trap's tables and columns an export's sheets and headers are. It also gives
/// constants for columns that they lack, and says which rows to keep.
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
    private static readonly Column ValueColumn = new("value", "constant");
    private static readonly Column KeepColumn = new("keep", "only", "filter");

    public static ColumnsTable None { get; } = new([]);

    public static Column[] Columns { get; } = [SheetColumn, HeaderColumn, MeansColumn, UnitColumn, NoteColumn];

    /// <summary>Reads the table. One of that name with other columns is a variant's, and gives null.</summary>
    public static ColumnsTable? Read(FoundSheet found, Reading reading)
    {
        bool IsHeader(SheetRow row) =>
            found.Rules.Names(HeaderColumn, row.Cells) && found.Rules.CountIn([MeansColumn, KeepColumn], row.Cells) > 0;
        if (!found.Sheet.Rows.Take(Sheet.HeadRows).Any(IsHeader))
        {
            reading.Warn(
                found.Sheet.Place,
                "it was not used, since a columns table has the header sheet,header,means,unit."
            );
            return null;
        }

        var table = new Table(found, Columns, reading);
        int[] places = Array.ConvertAll([.. Columns, ValueColumn, KeepColumn], table.Find);
        List<ColumnRule> rules = [];
        foreach (SheetRow row in table.Rows)
        {
            string[] cells = Array.ConvertAll(places, place => CellText.Show(row[place]));
            var rule = new ColumnRule(cells[0], cells[1], cells[2], cells[3], table.Sheet.PlaceOf(row))
            {
                Value = cells[5],
                Keep = cells[6].Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            };
            if (rule is { Sheet: "", IsForSheet: true, Keep: [] })
            {
                table.Report(row, "the row names neither a sheet nor a header. Fill one in.");
            }
            else if (rule is { IsConstant: true, Means: "" })
            {
                table.Report(row, "the row gives a value, but not its column. Name that under means.");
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
        rules.Find(rule => rule is { IsForSheet: true, Means: not "" } && Names(rule, entry))?.Means;

    /// <summary>The constants and filters for a sheet that none of the entries is, which is likely a slip.</summary>
    public IEnumerable<ColumnRule> StrayAmong(List<InputEntry> entries) =>
        rules
            .Where(rule => rule.Sheet.Length > 0 && (rule.IsConstant || rule.Keep.Count > 0))
            .Where(rule =>
                !entries.Exists(entry =>
                    Names(rule, entry) || InputEntry.Matches(rule.Sheet, entry.Presumed ?? TableOf(entry) ?? entry.Name)
                )
            );

    /// <summary>The rules for a table in an entry. Those that name it go first, and those for all last.</summary>
    public HeaderRules For(string table, InputEntry entry) =>
        new([
            .. rules
                .Where(rule => rule.Sheet.Length > 0 && (Names(rule, entry) || InputEntry.Matches(rule.Sheet, table)))
                .OrderBy(rule => InputEntry.Matches(rule.Sheet, table))
                .Concat(rules.Where(rule => rule.Sheet.Length == 0))
                .Select(rule => rule with { Value = rule.Value.Replace("*", StarredText(rule, entry)) }),
        ]);

    /// <summary>What the star in the rule's sheet stands for in the entry's name, or else that name.</summary>
    private static string StarredText(ColumnRule rule, InputEntry entry)
    {
        if (!rule.Sheet.Contains('*'))
        {
            return entry.Name;
        }

        string name = FileSystemName.MatchesSimpleExpression(rule.Sheet, entry.Name) ? entry.Name : entry.Label;
        (int before, int after) = (rule.Sheet.IndexOf('*'), rule.Sheet.Length - rule.Sheet.LastIndexOf('*') - 1);
        return before + after < name.Length ? name[before..^after].Trim() : entry.Name;
    }

    private static bool Contradicts(ColumnRule first, ColumnRule second) =>
        SaysMeaning(first)
        && SaysMeaning(second)
        && (CellText.Loose(first.Sheet), CellText.Loose(first.Header))
            == (CellText.Loose(second.Sheet), CellText.Loose(second.Header))
        && !first.Gives(second.Means);

    private static bool SaysMeaning(ColumnRule rule) => !rule.IsConstant && rule is not { Means: "", Keep.Count: > 0 };

    // A star stands for any text, such as the date in the name of each month's export.
    private static bool Names(ColumnRule rule, InputEntry entry) =>
        rule.Sheet.Contains('*')
            ? FileSystemName.MatchesSimpleExpression(rule.Sheet, entry.Name)
                || FileSystemName.MatchesSimpleExpression(rule.Sheet, entry.Label)
            : CellText.Loose(rule.Sheet) == CellText.Loose(entry.Name)
                || CellText.Loose(rule.Sheet) == CellText.Loose(entry.Label);
}
