namespace Trap.Engine;

/// <summary>The columns of the routings that say when a row or a qualification begins and ends.</summary>
internal sealed class RouteDates(Table table)
{
    private readonly DateColumn readyFrom = new(table, KnownColumns.ReadyFrom);
    private readonly DateColumn validFrom = new(table, KnownColumns.ValidFrom);
    private readonly DateColumn validTo = new(table, KnownColumns.ValidTo);
    private int periods;
    private int ended;
    private int notBegun;

    public bool IsUnderWay(SheetRow row) => readyFrom.IsFilled(row);

    public bool Expires(SheetRow row) => validTo.IsFilled(row);

    public void PlaceIn(Horizon horizon)
    {
        periods = horizon.Periods.Count;
        Array.ForEach([readyFrom, validFrom, validTo], column => column.PlaceIn(horizon));
    }

    /// <summary>
    /// The route with the row's dates, or null where it cannot be used in the horizon. A qualification that has ended
    /// leaves a candidate if it has costs.
    /// </summary>
    public Route? Apply(Route route, SheetRow row, bool isQualifiedToday)
    {
        Period? begins = validFrom.Read(row);
        if (begins?.Index >= periods)
        {
            notBegun++;
            return null;
        }

        if (!route.Qualified)
        {
            if (begins?.Index > 0)
            {
                table.WarnOnce("valid_from", row, "valid_from does not hold back a candidate. Give it a lead_time.");
            }

            return route;
        }

        (Period? ready, Period? last) = (readyFrom.Read(row), validTo.Read(row));

        // Today's qualification may end before its renewal is ready.
        (Period? first, string name) =
            ready is null || isQualifiedToday ? (begins, "valid_from") : (ready, "ready_from");
        if (first?.Index > last?.Index)
        {
            table.Report(row, $"valid_to {last} is before {name} {first}. Change one of them.");
        }

        ended += last?.Index < 0 ? 1 : 0;
        return route.Within(ready ?? begins, last);
    }

    public void Explain()
    {
        table.Notes.AddRange(
            ended > 0 ? [$"{Phrases.Count(ended, "qualification")} ended before the first period."] : []
        );
        table.Notes.AddRange(
            notBegun > 0 ? [$"Left out as valid only after the last period: {Phrases.Count(notBegun, "row")}."] : []
        );
    }
}
