namespace Trap.Engine;

/// <summary>Leaves out the rows that an export still lists, but flags as deleted.</summary>
internal static class DeletedRows
{
    private static readonly HashSet<string> Gone =
    [
        .. "deleted delete deletion del obsolete inactive cancelled canceled void removed".Split(' '),
    ];
    private static readonly HashSet<string> FlagWords =
    [
        .. "is flag flagged ind indicator mark marked marker for to be as row record".Split(' '),
    ];

    private static readonly Column Deleted = new("deleted") { Fallback = header => IsFlag(header, Gone) };
    private static readonly Column Active = new("active") { Fallback = header => IsFlag(header, ["active"]) };
    private static readonly Column Status = new("status")
    {
        Fallback = header => Unit.Words(header) is [.., "status" or "state"] and not ["qualification", ..],
    };

    public static void Remove(Table table)
    {
        RemoveFlagged(table, table.FindFirst(Deleted), goneWhen: true);
        RemoveFlagged(table, table.FindFirst(Active), goneWhen: false);
        int status = table.PeekFirst(Status);
        if (table.IsMapped(status) || table.Rows.Exists(row => SaysGone(row[status])))
        {
            Remove(table, table.Take(status, Status.Name), row => SaysGone(row[status]));
            string[] kept = [.. table.Sample(status).Take(10).Select(cell => Problems.Quote(CellText.Show(cell)))];
            table.Notes.AddRange(
                kept.Length == 0 ? [] : [$"Rows with the status {string.Join(", ", kept)} were read."]
            );
        }
    }

    private static bool IsFlag(string header, HashSet<string> words) =>
        Unit.Words(Column.Bare(header)).Where(word => !FlagWords.Contains(word)).ToArray() is [var only]
        && words.Contains(only);

    private static bool SaysGone(object? cell) => cell is string text && Gone.Contains(CellText.Key(text));

    private static void RemoveFlagged(Table table, int column, bool goneWhen)
    {
        if (column == Table.Absent)
        {
            return;
        }

        var answers = new YesNo(table.Rows.Select(row => row[column]));
        bool IsGone(SheetRow row)
        {
            // SAP marks a deleted item with L, and other systems with the day of the deletion.
            bool? isGone = row[column] switch
            {
                var cell when SaysGone(cell) => true,
                "X" or "x" or "L" or "D" or "*" or DateTime when goneWhen => true,
                string text when CellText.Key(text) == "active" => false,
                var cell when answers.Read(cell) is { } answer => answer == goneWhen,
                null => false,
                _ => null,
            };
            if (isGone is null)
            {
                string shown = Problems.Quote(CellText.Show(row[column]));
                table.Report(row, $"{shown} under {table.Label(column)} is unclear. Write yes or no.");
            }

            return isGone == true;
        }

        Remove(table, column, IsGone);
    }

    private static void Remove(Table table, int column, Predicate<SheetRow> isGone)
    {
        if (table.Rows.RemoveAll(isGone) is > 0 and var count)
        {
            string rows = count == 1 ? "1 row was" : $"{count} rows were";
            table.Notes.Add($"{rows} left out as deleted, by the column {table.Label(column)}.");
        }
    }
}
