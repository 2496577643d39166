namespace Trap.Engine;

/// <summary>Fills in a name that is written only on the first of its rows, as in a pivot table or an outline.</summary>
internal static class RepeatedNames
{
    /// <summary>
    /// Whether a column starts with a name, and never has one twice in a row but for a total. Where it does, an empty
    /// cell is a slip or has a meaning of its own.
    /// </summary>
    public static bool IsOutline(Table table, int column, int[] nameColumns)
    {
        bool Repeats(SheetRow above, SheetRow row) =>
            row[column] is { } name
            && name.Equals(above[column])
            && !nameColumns.Any(other => Subtotals.IsLabel(row[other]));
        return table.Rows is [var first, ..]
            && first[column] is not null
            && !table.Rows.Zip(table.Rows.Skip(1), Repeats).Contains(true);
    }

    /// <summary>
    /// A row takes from the one above the names that it leaves out before the first that it gives.
    /// </summary>
    public static void FillDown(Table table, IEnumerable<int> nameColumns)
    {
        int[] columns = [.. nameColumns.Where(column => !table.IsConstant(column)).Distinct().Order()];
        List<SheetRow> rows = table.Rows;
        int LeftOut(SheetRow row) => Array.FindIndex(columns, column => row[column] is not null);
        if (columns.Length < 2 || !rows.Exists(row => LeftOut(row) > 0) || !IsOutline(table, columns[0], columns))
        {
            return;
        }

        int lead = columns[0];
        List<SheetRow> filled = [];
        HashSet<int> headings = [];
        for (int i = 1; i < rows.Count; i++)
        {
            (SheetRow above, int given) = (rows[i - 1], LeftOut(rows[i]));
            if (given <= 0 || above[lead] is null || Subtotals.IsLabel(above[lead]))
            {
                continue;
            }

            // In an outline the name may have a row to itself. Rows that fill different columns are no outline.
            int[] empty = columns[..given];
            bool isHeading = Enumerable
                .Range(0, table.Width)
                .Except(empty)
                .All(c => above[c] is null || table.IsConstant(c));
            if (isHeading || above[columns[given]] is not null)
            {
                object?[] cells = [.. rows[i].Cells];
                Array.ForEach(empty, column => cells[column] = above[column]);
                filled.Add(rows[i] = rows[i] with { Cells = cells });
                headings.UnionWith(isHeading ? [above.Line] : []);
            }
        }

        rows.RemoveAll(row => headings.Contains(row.Line));
        if (filled is [var only])
        {
            table.Warn(
                only,
                $"the empty cell under {table.Label(lead)} was read as {Problems.Quote(CellText.Show(only[lead]))}, "
                    + "like the one above. If that is wrong, fill it in."
            );
        }
        else if (filled.Count > 0)
        {
            table.Notes.Add($"{filled.Count} rows with no {table.Label(lead)} took that of the row above.");
        }
    }
}
