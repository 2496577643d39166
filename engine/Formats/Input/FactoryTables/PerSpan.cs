namespace Trap.Engine;

/// <summary>Checks that numbers "per week" or "per day" are those of a whole period.</summary>
internal static class PerSpan
{
    /// <summary>
    /// Refuses where the periods are known to be of another length, and warns where nothing is known.
    /// </summary>
    public static void Check(Table table, PeriodGrid grid, Horizon horizon, string span, string mend)
    {
        string? length =
            horizon.Length == PeriodLength.Day
                ? "day"
                : horizon.Calendar.Length ?? grid.Cycle ?? (horizon.Kind == PeriodKind.Week ? "week" : null);
        if (length == span)
        {
            return;
        }

        string subject = grid.IsWide ? "the numbers are" : $"the column {table.Label(grid.Value)} is";
        if (length is not null || span is "day" or "shift" or "lot")
        {
            string periods = length is null ? "Trap needs the whole of each period" : $"each period is a {length}";
            throw table.Refusal($"{subject} per {span}, but {periods}. {mend}");
        }

        table.WarnOnce(
            $"per {span}",
            table.HeaderRow,
            $"{subject} per {span}, so each period was taken to be one {span}. If it is not: {mend}"
        );
    }
}
