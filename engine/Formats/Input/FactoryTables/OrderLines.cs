namespace Trap.Engine;

/// <summary>Watches the rows of demand that add up, and warns where one looks like a repeat of another.</summary>
internal sealed class OrderLines(Table table)
{
    private readonly Dictionary<(DemandTotals, Member, int Period), (SheetRow Row, string Period)> latest = [];
    private readonly int[] otherColumns =
    [
        .. Enumerable
            .Range(0, table.Width)
            .Where(column => table.Meanings.GetValueOrDefault(column) is null or "status"),
    ];
    private bool hasAdded;

    public void Add(SheetRow row, DemandTotals totals, Member job, Period period, string periodText)
    {
        if (latest.TryGetValue((totals, job, period.Index), out var earlier))
        {
            hasAdded = true;

            // Two orders differ in their number, their customer or their day.
            bool isSameDay = periodText == earlier.Period || PeriodOf(periodText) == PeriodOf(earlier.Period);
            if (isSameDay && otherColumns.All(column => Equals(row[column], earlier.Row[column])))
            {
                table.WarnOnce(
                    "repeat",
                    row,
                    $"job {Problems.Quote(job.Name)} has a quantity for period {period} in "
                        + $"{table.Sheet.RowName(earlier.Row.Line)} too. Such rows were added up, as order lines. "
                        + "If one only repeats the other, remove it."
                );
            }
        }

        latest[(totals, job, period.Index)] = (row, periodText);
    }

    public void Explain() => table.Notes.AddRange(hasAdded ? ["Rows for the same job and period were added up."] : []);

    private static PeriodLabel? PeriodOf(string text) =>
        PeriodLabel.Parse(text, DateOrder.DayFirst) ?? PeriodLabel.Parse(text, DateOrder.MonthFirst);
}
