namespace Trap.Engine;

/// <summary>The sheets of an input and of the paths that are added to it, stacked by table.</summary>
internal sealed class InputSheets
{
    private readonly List<TableSource> sources;
    private readonly Reading reading;

    public InputSheets(TableSource own, Reading reading)
    {
        this.reading = reading;
        sources = [own, .. reading.Options.Added.Select(path => TableSource.OfAdded(path, reading))];
    }

    public bool Has(string table) => sources.Exists(source => source.Has(table));

    /// <summary>The sheets of a table, the input's own first.</summary>
    public List<FoundSheet> Optional(string table) =>
        [.. sources.SelectMany(source => source.FindAll(table, TableNames.ColumnsOf(table))).Select(Checked)];

    public List<FoundSheet> Required(string table) =>
        Optional(table) is [_, ..] sheets ? sheets : throw sources[0].Missing(table);

    /// <summary>Refuses each rule to keep rows by a header that none of its tables has.</summary>
    public void CheckFilters()
    {
        foreach (string place in reading.Filters.Where(filter => !filter.Value).Select(filter => filter.Key))
        {
            reading.Report(place, "no table has this header to keep rows by. Spell it as the export does.");
        }
    }

    public void AccountForUnused() => sources.ForEach(source => UnusedSheets.Account(source, reading));

    /// <summary>Refuses a slip in the columns table, which would otherwise just switch a column off.</summary>
    private static FoundSheet Checked(FoundSheet sheet)
    {
        static bool IsKnown(ColumnRule rule) =>
            rule is { IsForSheet: true } or { Means: "" }
            || KnownColumns.Meanings.Any(rule.Gives)
            || rule.Means.EndsWith("_cost", StringComparison.OrdinalIgnoreCase);

        // A row for all sheets may be meant for a variant's table.
        return sheet.Rules.All.FirstOrDefault(rule => rule.Sheet.Length > 0 && !IsKnown(rule)) is { } slip
            ? throw Problems.Refusal(
                slip.Place,
                $"Trap has no column {Problems.Quote(slip.Means)}.{Spelling.Suggest(slip.Means, KnownColumns.Meanings)}"
            )
            : sheet;
    }
}
