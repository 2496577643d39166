namespace Trap.Engine;

/// <summary>Keeps only the rows that the columns table asks for, and tells of hidden rows that are read.</summary>
internal static class KeptRows
{
    private const string Visible = "visible";
    private const string All = "all";
    private const int MostNamed = 8;

    /// <summary>The columns by which rows are kept, each with the rules that name it.</summary>
    public static ILookup<int, ColumnRule> Columns(Table table) =>
        (
            from column in Enumerable.Range(0, table.Width)
            from rule in table.Found.Rules.Naming(CellText.Show(table.HeaderRow[column]), column).Distinct()
            where rule.Keep.Count > 0
            select (column, rule)
        ).ToLookup(entry => entry.column, entry => entry.rule);

    public static void Filter(Table table)
    {
        ILookup<int, ColumnRule> columns = Columns(table);
        foreach (IGrouping<int, ColumnRule> rules in columns)
        {
            KeepByValue(table, rules.Key, [.. rules.SelectMany(rule => rule.Keep)]);
        }

        ColumnRule[] filters = [.. table.Found.Rules.All.Where(rule => rule.Keep.Count > 0)];
        foreach (ColumnRule rule in filters.Where(rule => !rule.IsForSheet))
        {
            bool isApplied = columns.Any(rules => rules.Contains(rule));
            table.Reading.Filters[rule.Place] = isApplied || table.Reading.Filters.GetValueOrDefault(rule.Place);
        }

        switch (Array.Find(filters, rule => rule.IsForSheet))
        {
            case null:
                WarnOfHidden(table);
                break;
            case { Keep: [var word] } when CellText.Key(word) == Visible:
                Remove(table, row => table.Sheet.HiddenLines.Contains(row.Line), "as hidden");
                break;
            case { Keep: [var word] } when CellText.Key(word) == All:
                break;
            case var slip:
                throw Problems.Refusal(slip.Place, $"name the header to keep rows by, or write {Visible} or {All}.");
        }
    }

    /// <summary>Removes rows, and says in the account how many and why.</summary>
    public static void Remove(Table table, Predicate<SheetRow> isGone, string reason)
    {
        if (table.Rows.RemoveAll(isGone) is > 0 and var count)
        {
            table.Notes.Add($"{Phrases.Count(count, "row")} {(count == 1 ? "was" : "were")} left out {reason}.");
        }
    }

    /// <summary>Some of the values in quotes.</summary>
    public static string Listed(IEnumerable<object?> cells)
    {
        string[] texts = [.. cells.Select(CellText.Show).Distinct().Take(MostNamed + 1).Select(Problems.Quote)];
        return string.Join(", ", texts.Take(MostNamed)) + (texts.Length > MostNamed ? " and more" : "");
    }

    private static void KeepByValue(Table table, int column, string[] values)
    {
        HashSet<string> wanted = [.. values.Select(CellText.Unpadded)];
        object[] present = [.. table.Rows.Select(row => row[column]).OfType<object>().Distinct()];
        HashSet<object?> kept = [.. present.Where(cell => wanted.Contains(CellText.Unpadded(CellText.Show(cell))))];
        if (kept.Count == 0 && table.Rows.Count > 0)
        {
            table.Warn(
                table.HeaderRow,
                $"no row was kept, since none has {Listed(values)} under {table.Label(column)}. "
                    + $"They have {Listed(present)}. If that is a slip, mend the columns table."
            );
        }

        Remove(table, row => !kept.Contains(row[column]), $"since {table.Label(column)} is not {Listed(values)}");
        table.Filters.Add(column);
    }

    private static void WarnOfHidden(Table table)
    {
        HashSet<int> lines = table.Sheet.HiddenLines;
        if (lines.Count > 0 && table.Rows.FindAll(row => lines.Contains(row.Line)) is [var first, ..] hidden)
        {
            string rows = hidden.Count == 1 ? "this hidden row was" : $"{hidden.Count} hidden rows from here on were";
            table.Warn(
                first,
                $"{rows} read too. To leave hidden rows out, give a columns table, such as columns.csv beside the "
                    + $"workbook, the header sheet,header,keep and the row {table.Found.Name},,{Visible}. "
                    + $"To read them, write {All}."
            );
        }
    }
}
