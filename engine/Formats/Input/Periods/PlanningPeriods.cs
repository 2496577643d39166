namespace Trap.Engine;

/// <summary>The periods that one table of demand names.</summary>
/// <param name="Texts">Each spelling.</param>
/// <param name="Cycle">"week", "month" or "quarter" where the header says what they are.</param>
internal sealed record DemandPeriods(string[] Texts, string? Cycle);

/// <summary>
/// The periods to plan in: those of the setting, or else the longest that the capacity or the demand has. Shorter ones
/// add up into them, and none is ever split.
/// </summary>
internal sealed class PlanningPeriods
{
    // Past a week, a plan by the day is seldom meant.
    private const int MostDaysUnasked = 7;

    private readonly Dictionary<string, string> spellings = [];

    /// <param name="calendars">The periods of each table of capacity.</param>
    /// <param name="demands">The periods of each table of demand.</param>
    /// <param name="chosen">The setting, if there is one.</param>
    /// <param name="place">The capacity, for messages.</param>
    /// <param name="reading">What the input's tables share.</param>
    public PlanningPeriods(
        IReadOnlyList<Horizon> calendars,
        IReadOnlyList<DemandPeriods> demands,
        PeriodLength? chosen,
        string place,
        Reading reading
    )
    {
        PeriodLength[] own = [.. calendars.Select(calendar => calendar.Length).OfType<PeriodLength>()];
        PeriodLength? shortest = own.MinBy(length => length.Days);
        var dated = demands
            .Select(demand =>
                (demand.Cycle, Labels: calendars[0].InCalendar(demand.Texts, reading.Options.DateOrder).ToArray())
            )
            .ToArray();
        IEnumerable<PeriodLength> told = dated.SelectMany(demand => LengthsTold(demand.Labels, calendars));
        IEnumerable<PeriodLength> shown = dated
            .Select(demand => LengthShown([.. demand.Labels.Select(entry => entry.Label)], demand.Cycle, shortest))
            .OfType<PeriodLength>();
        PeriodLength? longest = own.Concat(told).Concat(chosen is null ? shown : []).MaxBy(length => length.Days);
        if (chosen is not null && (shortest is null || longest!.Days > chosen.Days))
        {
            string reason = shortest is null
                ? $"the periods {calendars[0].Range} do not tell which days they cover. Write them as dates"
                : $"the input has {longest}, which cannot be split. Choose {longest} or longer";
            throw Problems.Refusal(place, $"the setting periods asks for {chosen}, but {reason}, or remove it.");
        }

        PeriodLength? length = chosen ?? longest;
        if (shortest is not null && shortest != length && NamesOf(calendars, length!) is { } names)
        {
            Length = length;
            Adopt(names, dated.SelectMany(demand => demand.Labels));
            Horizon = Horizon.Of([.. names.Select(Spelt)], place, calendars[0].Order, cyclic: false, areColumns: false);
        }
        else
        {
            Horizon = United(calendars, place);
        }

        if (chosen is null && Length is not null)
        {
            reading.Warn(
                place,
                $"its {shortest} were added up into {Length}, since the input has figures for whole {Length}. "
                    + $"To confirm that, add the setting periods with the value {Length}."
            );
        }
        else if (chosen is null && length == PeriodLength.Day && Horizon.Periods.Count > MostDaysUnasked)
        {
            reading.Warn(
                place,
                $"each of its {Horizon.Periods.Count} days is a period, so an order must be made on its due day. "
                    + "To plan in weeks, months or quarters, add the setting periods with that value."
            );
        }
    }

    public Horizon Horizon { get; }

    /// <summary>The length that periods are added up into, or null where none are.</summary>
    public PeriodLength? Length { get; }

    /// <summary>
    /// The period that each of a capacity's own belongs to, by its index; null for one that fits none.
    /// </summary>
    public Period?[] Holding(Horizon calendar)
    {
        PeriodLength? own = calendar.Length;
        Period? PeriodOf(Period period) =>
            calendar == Horizon ? period
            : Length is null ? Horizon.Find(period.Name)
            : calendar.Dates.Length > 0 && Length.Holding(calendar.Dates[period.Index], own ?? Length) is { } name
                ? Horizon.Find(Spelt(name))
            : null;
        return [.. calendar.Periods.Select(PeriodOf)];
    }

    /// <summary>The periods of a length from the first of the dates to the last.</summary>
    public static string[] Spanning(IEnumerable<PeriodLabel> dates, PeriodLength length)
    {
        int[] days = [.. dates.Select(date => (int)date.Order)];
        IEnumerable<int> all = Enumerable.Range(days.Min(), days.Max() - days.Min() + 1);
        return [.. all.Select(day => length.Holding(DateOnly.FromDayNumber(day))).Distinct()];
    }

    /// <summary>The lengths of the demand's periods. An outlook past the capacity's last day does not count.</summary>
    private static IEnumerable<PeriodLength> LengthsTold(
        (string Text, PeriodLabel Label)[] labels,
        IReadOnlyList<Horizon> calendars
    ) =>
        from entry in labels
        let length = PeriodLength.Of(entry.Label)
        where length is not null
        group length.Holding(entry.Label, length) by length into named
        where NamesOf(calendars, named.Key)?.Intersect(named).Any() == true
        select named.Key;

    /// <summary>A spreadsheet turns "Jan 2027" into its first day, and exports name a week by its Monday.</summary>
    private static PeriodLength? LengthShown(PeriodLabel[] labels, string? cycle, PeriodLength? ofCapacity)
    {
        if (labels.Length == 0 || labels.Any(label => label.Kind != PeriodKind.Date))
        {
            return null;
        }

        DateOnly[] days = Array.ConvertAll(labels, label => DateOnly.FromDayNumber((int)label.Order));
        int step = ofCapacity?.Months == 0 ? PeriodLength.Of(labels)?.Days ?? 0 : 0;
        PeriodLength[] lengths = [PeriodLength.Quarter, PeriodLength.Month, PeriodLength.Week];
        return Array.Find(lengths, length => (length.Name == cycle || length.Days <= step) && length.AreEdges(days));
    }

    /// <summary>The periods of a length that the calendars reach, in time order; null where they do not tell.</summary>
    private static string[]? NamesOf(IReadOnlyList<Horizon> calendars, PeriodLength length)
    {
        List<(long Order, string? Name)> names = [];
        foreach (Horizon calendar in calendars)
        {
            // A calendar may list only the working days, and so none in a week of holidays.
            PeriodLength own = calendar.Length ?? length;
            IEnumerable<PeriodLabel> dates =
                own == PeriodLength.Day && calendar.Dates is [var first, .., var last]
                    ? Enumerable
                        .Range(0, (int)(last.Order - first.Order) + 1)
                        .Select(day => first with { Order = first.Order + day })
                    : calendar.Dates;
            names.AddRange(dates.Select(date => (date.Order, length.Holding(date, own))));
        }

        string?[] sorted = [.. names.OrderBy(entry => entry.Order).Select(entry => entry.Name).Distinct()];
        return sorted.Contains(null) ? null : [.. sorted.OfType<string>()];
    }

    private static Horizon United(IReadOnlyList<Horizon> calendars, string place)
    {
        Horizon first = calendars[0];
        string[] names =
        [
            .. calendars.SelectMany(calendar => calendar.Periods).Select(period => period.Name).Distinct(),
        ];
        return first.IsRenumbered || names.All(name => first.Find(name) is not null)
            ? first
            : Horizon.Of(names, place, first.Order, cyclic: false, areColumns: false);
    }

    /// <summary>Takes the demand's own names for the periods, if it has one for each.</summary>
    private void Adopt(string[] names, IEnumerable<(string Text, PeriodLabel Label)> labels)
    {
        foreach ((string text, PeriodLabel label) in labels.Where(entry => PeriodLength.Of(entry.Label) == Length))
        {
            spellings.TryAdd(Length!.Holding(label, Length) ?? "", text);
        }

        bool IsNumber(string name) => spellings[name].All(char.IsAsciiDigit);
        if (!names.All(spellings.ContainsKey) || names.DistinctBy(IsNumber).Count() > 1)
        {
            spellings.Clear();
        }
    }

    private string Spelt(string name) => spellings.GetValueOrDefault(name, name);
}
