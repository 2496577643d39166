namespace Trap.Engine;

/// <summary>The days that each period covers, so that a due date or a shorter period can be put into its own.</summary>
internal sealed class PeriodCalendar
{
    private const int Week = 7;

    private readonly List<(long First, long End, Period Period)> spans = [];
    private readonly bool hasYears;

    public PeriodCalendar(IReadOnlyList<Period> periods, DateOrder order)
    {
        PeriodLabel?[] labels = [.. periods.Select(period => Dated(PeriodLabel.Parse(period.Name, order)))];

        // Nobody has said on which day a fiscal year starts, or how long its numbered periods are.
        if (labels.Length == 0 || labels.Contains(null) || periods.Any(period => PeriodLabel.IsFiscal(period.Name)))
        {
            return;
        }

        PeriodLabel[] known = [.. labels.OfType<PeriodLabel>()];
        hasYears = known[0].Year is not null;
        if (known.All(label => label.Kind == PeriodKind.Date))
        {
            AddDates(periods, Array.ConvertAll(known, label => label.Order));
        }
        else if (known.All(label => Span(label) is not null))
        {
            for (int t = 0; t < known.Length; t++)
            {
                // Among months, a date is a month that a spreadsheet has turned into its first day.
                PeriodLabel label =
                    known[t].Kind == PeriodKind.Date ? known[t] with { Kind = PeriodKind.Month } : known[t];
                (long first, long end) = Span(label)!.Value;
                spans.Add((first, end, periods[t]));
            }
        }
    }

    /// <summary>
    /// "day", "week", "month", "quarter", "half" or "year" where all periods are that long; else null.
    /// </summary>
    public string? Length =>
        spans
            .Select(span => LengthOf(hasYears ? span.End - span.First : 30 * (span.End - span.First)))
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    /// <summary>The period in which a day, week, month or quarter lies. A week lies where its Thursday does.</summary>
    public Period? Holding(PeriodLabel? given)
    {
        if (Dated(given) is not { } label || label.Year is not null != hasYears || Span(label) is not var (first, end))
        {
            return null;
        }

        (first, end) = label.Kind == PeriodKind.Week && Length != "day" ? (first + 3, first + 4) : (first, end);
        return spans.Find(span => span.First <= first && end <= span.End).Period;
    }

    private static string? LengthOf(long days) =>
        days switch
        {
            1 => "day",
            Week => "week",
            >= 28 and <= 31 => "month",
            >= 89 and <= 92 => "quarter",
            >= 180 and <= 184 => "half",
            >= 360 and <= 366 => "year",
            _ => null,
        };

    private static DateOnly Day(long number) => DateOnly.FromDayNumber((int)number);

    private static long MonthsLater(long day, int months) => Day(day).AddMonths(months).DayNumber;

    /// <summary>Plain numbers such as 20271017 and 202710 as the day and the month that they spell.</summary>
    public static PeriodLabel? Dated(PeriodLabel? label) =>
        label switch
        {
            { Kind: PeriodKind.Number, Order: >= 2000_00 and < 2100_00 and var n } => PeriodLabel.Parse(
                $"{n / 100}-{n % 100}",
                DateOrder.DayFirst
            ),
            { Kind: PeriodKind.Number, Order: >= 2000_00_00 and < 2100_00_00 and var n } => PeriodLabel.Parse(
                $"{n / 100_00}-{n / 100 % 100}-{n % 100}",
                DateOrder.DayFirst
            ),
            { Kind: PeriodKind.Number, Order: >= 2000 and < 2100 and var year } => new PeriodLabel(
                PeriodKind.Number,
                new DateOnly((int)year, 1, 1).DayNumber,
                (int)year
            ),
            { Kind: PeriodKind.Number } => null,
            _ => label,
        };

    /// <summary>
    /// The first day and the day after the last. Without a year, months are counted in place of days.
    /// </summary>
    private static (long First, long End)? Span(PeriodLabel label)
    {
        int months = label.Kind switch
        {
            PeriodKind.Number => 12,
            PeriodKind.Half => 6,
            PeriodKind.Quarter => 3,
            PeriodKind.Month => 1,
            _ => 0,
        };
        return label.Year is null ? (months > 0 ? (months * (label.Order - 1), months * label.Order) : null)
            : months > 0 ? (label.Order, MonthsLater(label.Order, months))
            : (label.Order, label.Order + (label.Kind == PeriodKind.Week ? Week : 1));
    }

    /// <summary>Each period lasts until the next, and the one at the edge is as long as its neighbour.</summary>
    private void AddDates(IReadOnlyList<Period> periods, long[] days)
    {
        if (days.Length < 2)
        {
            return;
        }

        static long Continued(long from, long to)
        {
            int months = (12 * (Day(to).Year - Day(from).Year)) + Day(to).Month - Day(from).Month;
            return Day(from).Day == Day(to).Day ? MonthsLater(to, months) : to + (to - from);
        }

        // As 31 January and 28 February are.
        bool areLastDays = days.All(day => Day(day + 1).Day == 1);
        long[] edges = areLastDays
            ? [Continued(days[1] + 1, days[0] + 1), .. days.Select(day => day + 1)]
            : [.. days, Continued(days[^2], days[^1])];
        spans.AddRange(periods.Select((period, t) => (edges[t], edges[t + 1], period)));
    }
}
