using System.Globalization;

namespace Trap.Engine;

/// <summary>
/// A horizon continued both ways, in periods as long as its last one. A period before it has a negative index.
/// </summary>
internal sealed class Timeline
{
    private const int ShortestMonth = 28;

    private readonly Horizon horizon;
    private readonly PeriodLabel[] labels;
    private readonly bool isDated;
    private readonly bool countsMonths;
    private readonly long step = 1;

    public Timeline(Horizon horizon)
    {
        this.horizon = horizon;
        PeriodLabel?[] plain = [.. horizon.Periods.Select(period => PeriodLabel.Parse(period.Name, horizon.Order))];
        PeriodLabel?[] dated = Array.ConvertAll(plain, PeriodCalendar.Dated);
        isDated = Array.TrueForAll(dated, label => label?.Year is not null);
        labels = plain.Contains(null) ? [] : [.. (isDated ? dated : plain).OfType<PeriodLabel>()];
        if (labels is [.., var earlier, var later])
        {
            countsMonths = isDated && later.Order - earlier.Order >= ShortestMonth && !IsInWeeks(earlier, later);
            step = Math.Max(1, PositionOf(later) - PositionOf(earlier));
        }
        else if (isDated && labels is [var only])
        {
            (countsMonths, step) = only.Kind switch
            {
                PeriodKind.Number => (true, 12),
                PeriodKind.Half => (true, 6),
                PeriodKind.Quarter => (true, 3),
                PeriodKind.Week => (false, 7),
                _ => (true, 1),
            };
        }
    }

    public Timeline(IReadOnlyList<Period> periods)
        : this(new Horizon(periods, DateOrder.DayFirst)) { }

    /// <summary>The period that a text names or lies in; null where it is of another kind, or falls in a gap.</summary>
    public Period? Find(string text)
    {
        if (horizon.Holding(text) is { } inside)
        {
            return inside;
        }

        PeriodLabel? given = PeriodLabel.Parse(text, horizon.Order);
        if (horizon.IsRenumbered || (isDated ? PeriodCalendar.Dated(given) : given) is not { } label || !IsLike(label))
        {
            return null;
        }

        long StepsFrom(PeriodLabel edge) => (long)Math.Floor((PositionOf(label) - PositionOf(edge)) / (double)step);
        long? index =
            label.Order < labels[0].Order ? Math.Min(-1, StepsFrom(labels[0]))
            : label.Order > labels[^1].Order ? labels.Length - 1 + Math.Max(1, StepsFrom(labels[^1]))
            : null;
        return index is { } place ? new Period(text, (int)Math.Clamp(place, -1e9, 1e9), label.Year) : null;
    }

    /// <summary>The period so many after the first.</summary>
    public Period At(int index)
    {
        if (index < horizon.Periods.Count)
        {
            return horizon.Periods[index];
        }

        long distance = step * (index - horizon.Periods.Count + 1);
        return new Period(labels.Length == 0 ? $"{index + 1}" : NameAfter(labels[^1], distance), index);
    }

    private static DateOnly DayOf(PeriodLabel label) => DateOnly.FromDayNumber((int)label.Order);

    // Four weeks are as long as February, but do not start on a month's first or last day.
    private static bool IsInWeeks(PeriodLabel earlier, PeriodLabel later) =>
        (later.Order - earlier.Order) % 7 == 0
        && DayOf(earlier).Day != DayOf(later).Day
        && DayOf(later).AddDays(1).Day != 1;

    private bool IsLike(PeriodLabel label) =>
        labels is [var first, ..]
        && (isDated ? label.Year is not null : (label.Kind, label.Year) == (first.Kind, null));

    private long PositionOf(PeriodLabel label) =>
        countsMonths ? (12 * DayOf(label).Year) + DayOf(label).Month : label.Order;

    private string NameAfter(PeriodLabel last, long distance)
    {
        if (!isDated)
        {
            string prefix = last.Kind == PeriodKind.Number ? "" : last.Kind.ToString()[..1];
            return $"{prefix}{last.Order + distance}";
        }

        DateOnly day = countsMonths ? DayOf(last).AddMonths((int)distance) : DayOf(last).AddDays((int)distance);
        return last.Kind switch
        {
            PeriodKind.Number => $"{day.Year}",
            PeriodKind.Half => $"{day.Year}-H{(day.Month + 5) / 6}",
            PeriodKind.Quarter => $"{day.Year}-Q{(day.Month + 2) / 3}",
            PeriodKind.Month => day.ToString("yyyy-MM", CultureInfo.InvariantCulture),
            PeriodKind.Week => $"{ISOWeek.GetYear(day)}-W{ISOWeek.GetWeekOfYear(day):00}",
            _ => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        };
    }
}
