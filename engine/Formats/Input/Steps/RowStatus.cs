namespace Trap.Engine;

/// <summary>Leaves out the rows that an export still lists, but marks as deleted or, for an order, as closed.</summary>
internal static class RowStatus
{
    private static readonly HashSet<string> Gone = Words(
        "deleted delete deletion del obsolete inactive cancelled canceled void removed storniert gelöscht makulerad"
    );
    private static readonly HashSet<string> Closed = Words(
        "closed delivered shipped dispatched despatched complete completed done finished fulfilled invoiced billed "
            + "rejected fullydelivered fullyshipped technicallycomplete technicallycompleted teco clsd dlv "
            + "geliefert abgeschlossen erledigt levererad avslutad"
    );
    private static readonly HashSet<string> Open = Words(
        "open new active firm firmed planned released confirmed approved booked entered created scheduled forecast "
            + "started inprogress inprocess inproduction wip backlog backorder backordered pending late overdue "
            + "valid available current ok rel crtd offen freigegeben aktiv öppen"
    );
    private static readonly HashSet<string> FlagWords = Words(
        "is flag flagged ind indicator mark marked marker for to be as row record"
    );

    // A payment or an approval may be complete while the order is open.
    private static readonly HashSet<string> OrderWords = Words(
        "order line item delivery shipment sales so demand system document status state"
    );

    private static readonly Column Deleted = new("deleted") { Fallback = header => IsFlag(header, Gone) };
    private static readonly Column Active = new("active") { Fallback = header => IsFlag(header, ["active"]) };
    private static readonly Column Status = new("status")
    {
        Fallback = header => Unit.Words(header) is [.., "status" or "state"] and not ["qualification", ..],
    };

    public static void RemoveDeleted(Table table) => Remove(table, areOrders: false);

    public static void RemoveDeletedAndClosed(Table table) => Remove(table, areOrders: true);

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];

    private static void Remove(Table table, bool areOrders)
    {
        RemoveFlagged(table, table.FindFirst(Deleted), goneWhen: true, "deleted");
        RemoveFlagged(table, table.FindFirst(Active), goneWhen: false, "deleted");
        foreach (int column in table.FreeColumns.Where(column => areOrders && FlagsClosed(table, column)).ToArray())
        {
            RemoveFlagged(table, table.Take(column, "closed"), goneWhen: true, "closed");
        }

        // Where the columns table keeps rows by their status, that is the planner's word on all of them.
        int[] statuses =
        [
            .. table.Candidates(Status).Union(table.FreeColumns.Where(c => Status.Fits(table.Header(c)))),
        ];
        foreach (int column in statuses.Except(table.Filters))
        {
            bool isOrders =
                areOrders && (table.IsMapped(column) || OrderWords.IsSupersetOf(Unit.Words(table.Header(column))));
            RemoveByStatus(table, column, isOrders);
        }
    }

    private static void RemoveByStatus(Table table, int column, bool isOrders)
    {
        object[] values = [.. table.Rows.Select(row => row[column]).OfType<object>().Distinct()];
        HashSet<object?> gone = [.. values.Where(cell => Says(Gone, cell) || (isOrders && Says(Closed, cell)))];
        if (!isOrders && !table.IsMapped(column) && gone.Count == 0)
        {
            return;
        }

        table.Take(column, Status.Name);
        KeptRows.Remove(table, row => gone.Contains(row[column]), $"with the status {KeptRows.Listed(gone)}");
        HashSet<object?> unknown = [.. values.Where(cell => !gone.Contains(cell) && !Says(Open, cell))];
        if (unknown.Count > 0)
        {
            table.Warn(
                table.Rows.Find(row => unknown.Contains(row[column])),
                $"Trap does not know the status {KeptRows.Listed(unknown)}, and read such rows. In a columns table, "
                    + $"list under keep the values of {table.Label(column)} that count, as in open|firm."
            );
        }
    }

    // A column "Delivered" of numbers counts pieces.
    private static bool FlagsClosed(Table table, int column) =>
        IsFlag(table.Header(column), Closed)
        && table.Sample(column) is var values
        && new YesNo(values) is var answers
        && values.All(value => answers.Read(value) is not null && !NumberText.IsNumber(value));

    private static bool IsFlag(string header, HashSet<string> words) =>
        Unit.Words(Column.Bare(header)).Where(word => !FlagWords.Contains(word)).ToArray() is [var only]
        && words.Contains(only);

    private static bool Says(HashSet<string> words, object? cell) =>
        cell is string text && words.Contains(CellText.Key(text));

    private static void RemoveFlagged(Table table, int column, bool goneWhen, string state)
    {
        if (column == Table.Absent || table.Filters.Contains(column))
        {
            return;
        }

        var answers = new YesNo(table.Rows.Select(row => row[column]));
        bool IsGone(SheetRow row)
        {
            // SAP marks a deleted item with L, and other systems with the day of the deletion.
            bool? isGone = row[column] switch
            {
                var cell when Says(Gone, cell) => true,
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

        KeptRows.Remove(table, IsGone, $"as {state}, by the column {table.Label(column)}");
    }
}
