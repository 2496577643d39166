namespace Trap.Engine;

/// <summary>A row of the columns table. With no header it speaks of the whole sheet.</summary>
/// <param name="Sheet">The sheet, the file or Trap's name for the table; empty for all.</param>
/// <param name="Header">The header as the export writes it, or "column 5".</param>
/// <param name="Means">Trap's name for the column or the table, "ignore", or empty to leave that to Trap.</param>
/// <param name="Unit">The unit of its numbers, or empty.</param>
/// <param name="Place">The file and line of the row.</param>
internal sealed record ColumnRule(string Sheet, string Header, string Means, string Unit, string Place)
{
    public const string Ignore = "ignore";

    /// <summary>What every row holds in a column that the sheet lacks, or empty.</summary>
    public string Value { get; init; } = "";

    /// <summary>The values of the rows that are read. With none, all rows are.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    public bool IsConstant => Value.Length > 0;

    /// <summary>Whether it speaks of the whole sheet, and of no column.</summary>
    public bool IsForSheet => Header.Length == 0 && !IsConstant;

    public bool Gives(string name) => CellText.Key(Means) == CellText.Key(name);
}

/// <summary>The rows of the columns table that hold for one table.</summary>
internal sealed class HeaderRules(IReadOnlyList<ColumnRule> rules)
{
    public static HeaderRules None { get; } = new([]);

    public IReadOnlyList<ColumnRule> All => rules;

    /// <summary>The unit that is given for the whole sheet, or empty.</summary>
    public string SheetUnit => rules.FirstOrDefault(rule => rule is { IsForSheet: true, Unit: not "" })?.Unit ?? "";

    /// <summary>The first constant for each column.</summary>
    public IEnumerable<ColumnRule> Constants =>
        rules.Where(rule => rule.IsConstant).DistinctBy(rule => CellText.Key(rule.Means));

    /// <summary>The rule that gives the meaning or unit of a header at a place, counted from 0, or null.</summary>
    public ColumnRule? For(string header, int place) =>
        rules.Count == 0
            ? null
            : Naming(header, place).FirstOrDefault(rule => rule is not { Means: "", Unit: "", Keep.Count: > 0 });

    /// <summary>The rules that name a header at a place, the closest match first.</summary>
    public IEnumerable<ColumnRule> Naming(string header, int place)
    {
        IEnumerable<ColumnRule> Where(Func<string, string> form, string text) =>
            form(text) is { Length: > 0 } sought ? rules.Where(rule => form(rule.Header) == sought) : [];
        return Where(CellText.Key, $"column {place + 1}")
            .Concat(Where(CellText.Loose, header))
            .Concat(Where(text => CellText.Key(text) + (text.Contains('%') ? "%" : ""), header));
    }

    /// <summary>Whether a row names the column, by a rule or in one of the column's own ways.</summary>
    public bool Names(Column column, object?[] cells) =>
        cells.Any(cell =>
            cell is string header
            && (For(header, -1) is { Means: not "" } rule ? rule.Gives(column.Name) : column.Fits(header))
        );

    /// <summary>How many of the columns a row names.</summary>
    public int CountIn(IReadOnlyList<Column> columns, object?[] cells) => columns.Count(column => Names(column, cells));
}

/// <summary>A sheet that was found to be a table.</summary>
/// <param name="Name">Trap's name for the table.</param>
/// <param name="Label">How the account names the sheet.</param>
/// <param name="Sheet">The cells.</param>
/// <param name="Rules">What the columns table says of its headers.</param>
internal sealed record FoundSheet(string Name, string Label, Sheet Sheet, HeaderRules Rules)
{
    /// <summary>The name of the sheet or the file, by which a columns table refers to it.</summary>
    public string SheetName { get; init; } = "";

    /// <summary>Whether it was told by its content, and not by its name or by the columns table.</summary>
    public bool IsPresumed { get; init; }
}
