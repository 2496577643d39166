namespace Trap.Engine;

/// <summary>What the reader made of one table's columns.</summary>
/// <param name="Table">Trap's name for the table.</param>
/// <param name="Place">The file or sheet that it came from.</param>
/// <param name="Headers">The headers, as written.</param>
/// <param name="Taken">Each header that was used, with what it was taken for.</param>
/// <param name="Unused">The columns that were not used, as messages name them.</param>
/// <param name="Notes">What was done to the rows, in whole sentences.</param>
internal sealed record TableAccount(
    string Table,
    string Place,
    IReadOnlyList<string> Headers,
    IReadOnlyList<(string Header, string Meaning)> Taken,
    IReadOnlyList<string> Unused,
    IReadOnlyList<string> Notes
);

/// <summary>What each sheet and column of an input was taken for, and which were not used.</summary>
internal sealed class InputAccount
{
    public List<TableAccount> Tables { get; private set; } = [];

    /// <summary>The sheets and files that are no table of the factory.</summary>
    public List<string> UnusedSheets { get; } = [];

    /// <summary>The sheets and files that only a variant or a what-if reads.</summary>
    public List<string> SheetsForOthers { get; } = [];

    /// <summary>Lists the tables of these names first, and in this order.</summary>
    public void PutFirst(string[] names) =>
        Tables = [.. Tables.OrderBy(table => (uint)Array.IndexOf(names, table.Table))];

    /// <summary>Everything, for trap check.</summary>
    public IEnumerable<string> InFull() => FullLines().Select(Problems.Printable);

    /// <summary>One line on what was read, and one on what was not, for trap solve and the report.</summary>
    public InputSummary InShort()
    {
        string[] unused =
        [
            .. UnusedSheets,
            .. Tables.SelectMany(table => table.Unused.Select(column => $"{column} in {table.Table}")).Distinct(),
        ];
        string read = $"Read {string.Join("; ", Tables.GroupBy(table => table.Table).Select(Summary))}.";
        return new InputSummary(Problems.Printable(read), unused.Select(Problems.Printable));
    }

    private static string Summary(IEnumerable<TableAccount> sheets)
    {
        TableAccount table = sheets.First();
        string[] renamed =
        [
            .. sheets.SelectMany(sheet => sheet.Taken).Where(column => !IsOwnName(column)).Select(Phrase).Distinct(),
        ];
        string columns = renamed.Length > 0 ? $" ({InputSummary.Shortened(renamed)})" : "";
        return $"{table.Table} from {InputSummary.Shortened([.. sheets.Select(sheet => sheet.Place)])}{columns}";
    }

    private static bool IsOwnName((string Header, string Meaning) column) =>
        column.Header.Replace(' ', '_').Equals(column.Meaning, StringComparison.OrdinalIgnoreCase);

    private static string Phrase((string Header, string Meaning) column) =>
        IsOwnName(column) ? column.Meaning : $"{Problems.Quote(column.Header)} as {column.Meaning}";

    private IEnumerable<string> FullLines()
    {
        foreach (TableAccount table in Tables)
        {
            yield return $"{table.Table}: {table.Place}";
            yield return $"  Read: {string.Join(", ", table.Taken.Select(Phrase))}.";
            if (table.Unused.Count > 0)
            {
                yield return $"  Not used: {string.Join(", ", table.Unused)}.";
            }

            foreach (string note in table.Notes)
            {
                yield return $"  {note}";
            }
        }

        if (SheetsForOthers.Count > 0)
        {
            yield return $"Read only where a model or a what-if asks for it: {string.Join(", ", SheetsForOthers)}.";
        }

        if (UnusedSheets.Count > 0)
        {
            yield return $"Not used, unless a variant reads it: {string.Join(", ", UnusedSheets)}.";
        }
    }
}
