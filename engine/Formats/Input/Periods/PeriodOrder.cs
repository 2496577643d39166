namespace Trap.Engine;

/// <summary>Judges whether the labels of a table's periods settle their order in time.</summary>
internal static class PeriodOrder
{
    private const int MostWeeks = 53;

    public static void RequireOneKind(List<(string Text, PeriodLabel Label)> labelled, string place)
    {
        static (PeriodKind, bool) KindOf(PeriodLabel label) =>
            (label.Kind == PeriodKind.Date ? PeriodKind.Month : label.Kind, label.Year is null);

        if (labelled.DistinctBy(entry => KindOf(entry.Label)).ToArray() is [var first, var second, ..])
        {
            throw Problems.Refusal(
                place,
                $"the periods {Problems.Quote(first.Text)} and {Problems.Quote(second.Text)} are of different kinds. "
                    + "Write all in one way, and leave out subtotals."
            );
        }
    }

    /// <summary>Whether periods without a year run to a year's end and start again at 1, as 51, 52, 1, 2 do.</summary>
    /// <param name="labels">The different periods, as they appear.</param>
    /// <param name="areColumns">Whether they are columns, whose order means more than that of rows.</param>
    public static bool RunOverNewYear(PeriodLabel[] labels, bool areColumns)
    {
        if (labels is not [{ Year: null } first, _, ..])
        {
            return false;
        }

        bool IsYearEnd(long count) =>
            first.Kind switch
            {
                PeriodKind.Half => count == 2,
                PeriodKind.Quarter => count == 4,
                PeriodKind.Month => count == 12,
                PeriodKind.Week => count is 52 or MostWeeks,
                _ => count is 12 or 13 or 52 or MostWeeks || (count == 4 && areColumns),
            };

        var jumps = labels.Zip(labels.Skip(1)).Where(pair => pair.Second.Order != pair.First.Order + 1).ToArray();
        bool wraps = jumps is [var (end, start)] && start.Order == 1 && IsYearEnd(end.Order);

        // Rows may be in any order, so there it takes a gap to tell a new year from a list that starts in its middle.
        bool hasGap = labels[^1].Order + 1 < first.Order;
        bool isLongEnough = labels.Length > 2 || (areColumns && first.Kind != PeriodKind.Number);
        return wraps && isLongEnough && (areColumns || hasGap);
    }

    /// <summary>Q4 and Q1 without years may straddle a new year, and "Jan 25" may be a day.</summary>
    public static void RequireSure(List<(string Text, PeriodLabel Label)> labelled, string place, bool cyclic)
    {
        if (labelled is not [var first, _, ..])
        {
            return;
        }

        long[] given = [.. labelled.Select(entry => entry.Label.Order)];
        long[] sorted = [.. given.Order()];
        long[] steps = [.. sorted.Zip(sorted.Skip(1), (earlier, later) => later - earlier)];
        bool wraps = given[0] > given[^1] && given.Zip(given.Skip(1)).Count(pair => pair.First > pair.Second) == 1;
        bool doubtful = first.Label switch
        {
            { Kind: PeriodKind.Number } when !cyclic || sorted[^1] > MostWeeks => false,
            { Year: null } => wraps || steps.Max() > steps.Min() || (steps is [> 1]),
            { Kind: PeriodKind.Month } => PeriodLabel.HasShortYear(first.Text) && steps.Max() > 200,
            _ => false,
        };
        if (doubtful)
        {
            throw Problems.Refusal(
                place,
                $"the order of periods such as {Problems.Quote(first.Text)} and {Problems.Quote(labelled[^1].Text)} "
                    + "depends on their years. Write each with its year in four digits."
            );
        }
    }
}
