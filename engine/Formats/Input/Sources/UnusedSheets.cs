namespace Trap.Engine;

/// <summary>Accounts for the sheets that were not read, and warns of those that look like more of a table.</summary>
internal static class UnusedSheets
{
    public static void Account(TableSource source, Reading reading)
    {
        foreach (InputEntry entry in source.Unused)
        {
            (source.IsForOthers(entry) ? reading.Account.SheetsForOthers : reading.Account.UnusedSheets).Add(
                entry.Label
            );
        }

        foreach (ColumnRule rule in source.StrayRules)
        {
            reading.Warn(rule.Place, $"the row did nothing, since there is no sheet {Problems.Quote(rule.Sheet)}.");
        }

        foreach (InputEntry entry in source.Unclaimed)
        {
            if (Resembled(entry, source.KindsIn(entry), reading) is { } table)
            {
                string mend = source.Has(table) ? $"{table} to add it" : $"{table} to read it";
                reading.Warn(
                    entry.Label,
                    $"it looks like a {table} table, but was not read as one. "
                        + $"In a columns table, give it the meaning {mend}, or the meaning ignore."
                );
            }
        }
    }

    // A variant's table may well have a job, a period and a quantity, so it takes more than those.
    private static string? Resembled(InputEntry entry, HeaderKinds kinds, Reading reading)
    {
        bool IsNamedAfter(string table) =>
            CellText.Key(entry.Name).Contains(InputEntry.Stem(table), StringComparison.Ordinal);
        if (entry.IsLarge)
        {
            return Array.Find(TableNames.All, IsNamedAfter);
        }

        if (entry.Peek(kinds.Count, reading.Options) is not [var first, ..])
        {
            return null;
        }

        Sheet sheet = first.Read();
        string? kind = kinds.Of(sheet);
        bool HasHeadersOf(TableAccount table) =>
            table.Table == kind
            && sheet.Rows.Take(Sheet.HeadRows).Any(row => row.Cells.Select(CellText.Show).SequenceEqual(table.Headers));
        return kind switch
        {
            null => Array.Find(TableNames.Own, table =>
                string.Concat(entry.Name.Where(char.IsLetter)) is var letters && InputEntry.Matches(letters, table)
            ),
            HeaderKinds.Other => null,
            TableNames.Settings => kind,
            TableNames.Routings when IsNamedAfter("route") || IsNamedAfter("candidate") => kind,
            _ => IsNamedAfter(kind) || reading.Account.Tables.Exists(HasHeadersOf) ? kind : null,
        };
    }
}
