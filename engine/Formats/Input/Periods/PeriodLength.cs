using System.Globalization;

namespace Trap.Engine;

/// <summary>A length of period in the calendar, into which shorter periods add up.</summary>
/// <param name="Name">In the singular.</param>
/// <param name="Days">The fewest days that it has.</param>
/// <param name="Months">Its months, or 0.</param>
internal sealed record PeriodLength(string Name, int Days, int Months)
{
    public static PeriodLength Day { get; } = new("day", 1, 0);

    public static PeriodLength Week { get; } = new("week", 7, 0);

    public static PeriodLength Month { get; } = new("month", 28, 1);

    public static PeriodLength Quarter { get; } = new("quarter", 89, 3);

    public static PeriodLength Half { get; } = new("half-year", 181, 6);

    public static PeriodLength Year { get; } = new("year", 365, 12);

    private static PeriodLength[] All { get; } = [Day, Week, Month, Quarter, Half, Year];

    /// <summary>The length that a word such as "months" or "weekly" names, or null.</summary>
    public static PeriodLength? Named(string word)
    {
        Unit unit = Unit.Of(word);
        return CellText.Key(word) is "half" or "halves" or "halfyear" or "halfyears" or "halfyearly" ? Half
            : unit.HasUnknownWord ? null
            : Array.Find(All, length => length.Name == (unit.Span ?? unit.Per));
    }

    /// <summary>The length that a label tells by itself. A date tells none, as it may stand for any period.</summary>
    public static PeriodLength? Of(PeriodLabel label) =>
        label.Kind switch
        {
            PeriodKind.Number => Year,
            PeriodKind.Half => Half,
            PeriodKind.Quarter => Quarter,
            PeriodKind.Month => Month,
            PeriodKind.Week => Week,
            _ => null,
        };

    /// <summary>The length of periods by their labels, or by the shortest step between their dates.</summary>
    public static PeriodLength? Of(IReadOnlyCollection<PeriodLabel> labels)
    {
        if (labels.Select(Of).OfType<PeriodLength>().MaxBy(length => length.Days) is { } told)
        {
            return told;
        }

        long[] days = [.. labels.Select(label => label.Order).Distinct().Order()];
        long[] steps = [.. days.Zip(days.Skip(1), (earlier, later) => later - earlier)];
        PeriodLength? longest = All.LastOrDefault(length => length.Days <= steps.DefaultIfEmpty().Min());

        // Days that lie far apart are weeks only if they fall on one day of the week.
        return longest == Week && steps.Any(step => step % Week.Days != 0) ? Day : longest;
    }

    /// <summary>
    /// The name of the period of this length in which a shorter one lies. A week lies where its Thursday does.
    /// </summary>
    public string? Holding(PeriodLabel label, PeriodLength own)
    {
        if (label.Year is not null)
        {
            return Holding(DateOnly.FromDayNumber((int)label.Order + (own == Week && Months > 0 ? 3 : 0)));
        }

        long monthsBefore = own.Months * (label.Order - 1);
        bool isInAYear = own.Months > 0 && monthsBefore is >= 0 and < 12 && (this == Quarter || this == Half);
        return isInAYear ? $"{(this == Half ? 'H' : 'Q')}{(monthsBefore / Months) + 1}" : null;
    }

    public string Holding(DateOnly day) =>
        Months switch
        {
            12 => $"{day.Year}",
            6 => $"H{(day.Month + 5) / 6} {day.Year}",
            3 => $"Q{(day.Month + 2) / 3} {day.Year}",
            1 => day.ToString("MMM yyyy", CultureInfo.InvariantCulture),
            _ when this == Week => $"{ISOWeek.GetYear(day)}-W{ISOWeek.GetWeekOfYear(day):00}",
            _ => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        };

    /// <summary>Whether the days are all first days of such periods, or all last days.</summary>
    public bool AreEdges(DateOnly[] days) =>
        days.All(day => Holding(day) != Holding(day.AddDays(-1)))
        || days.All(day => Holding(day) != Holding(day.AddDays(1)));

    public override string ToString() => $"{Name}s";
}
