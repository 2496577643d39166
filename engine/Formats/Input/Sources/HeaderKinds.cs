namespace Trap.Engine;

/// <summary>Tells from a row's cells which table it is the header of.</summary>
internal sealed class HeaderKinds(Func<string, HeaderRules> rulesOf)
{
    /// <summary>The kind of a header that belongs to scenarios, what-ifs or results.</summary>
    public const string Other = "other";

    private static readonly Column[] JobNames = [KnownColumns.Job, KnownColumns.Part, KnownColumns.Operation];
    private static readonly Column[] Leading = [.. JobNames, KnownColumns.Machine, SettingsTable.Columns[0]];
    private static readonly Column OthersColumn = new("scenario", "solution", "change");

    private readonly Dictionary<string, HeaderRules> rules = TableNames.All.ToDictionary(table => table, rulesOf);
    private readonly Dictionary<string, bool> isLeading = [];

    /// <summary>How many of a factory's columns a row names, whichever table they belong to.</summary>
    public int Count(object?[] cells) =>
        TableNames.All.Max(table => rules[table].CountIn(TableNames.ColumnsOf(table), cells));

    /// <summary>The table's name, <see cref="Other"/>, or null for a row that is no header.</summary>
    public string? Of(SheetRow row)
    {
        // Nearly every row is data, which this tells at the cost of a look-up for each cell.
        if (!row.Cells.Any(cell => cell is string text && IsLeading(text)))
        {
            return null;
        }

        bool Has(string table, params Column[] any) => rules[table].CountIn(any, row.Cells) > 0;
        bool hasPeriods = row.Cells.Any(cell => cell is not null && Horizon.IsPeriod(CellText.Show(cell)));
        bool isRoutings =
            Has(TableNames.Routings, JobNames)
            && Has(TableNames.Routings, KnownColumns.Machine)
            && Has(TableNames.Routings, KnownColumns.Hours, KnownColumns.Qualified);
        bool isDemand =
            Has(TableNames.Demand, JobNames)
            && !Has(TableNames.Demand, KnownColumns.Machine)
            && (
                hasPeriods
                || (Has(TableNames.Demand, KnownColumns.Period) && Has(TableNames.Demand, KnownColumns.Quantity))
            );
        bool isCapacity =
            Has(TableNames.Capacity, KnownColumns.Machine)
            && !Has(TableNames.Capacity, JobNames)
            && (hasPeriods || Has(TableNames.Capacity, KnownColumns.Capacity));
        return Has(TableNames.Demand, OthersColumn) ? Other
            : isRoutings ? TableNames.Routings
            : isDemand ? TableNames.Demand
            : isCapacity ? TableNames.Capacity
            : rules[TableNames.Settings].CountIn(SettingsTable.Columns, row.Cells) == 2 ? TableNames.Settings
            : null;
    }

    /// <summary>The kind of a sheet's first header. Names and values are settings only where one is Trap's.</summary>
    public string? Of(Sheet sheet)
    {
        SheetRow[] head = [.. sheet.Rows.Take(Sheet.HeadRows)];
        string? kind = head.Select(Of).FirstOrDefault(found => found is not null);
        bool hasSetting = head.Any(row => row.Cells.Any(cell => SettingsTable.Named(cell) is not null));
        return kind == TableNames.Settings && !hasSetting ? Other : kind;
    }

    private bool IsLeading(string text) =>
        isLeading.TryGetValue(text, out bool known)
            ? known
            : isLeading[text] = rules.Values.Any(some => some.CountIn(Leading, [text]) > 0);
}
