using System.Globalization;

namespace Trap.Engine;

/// <summary>A factory's periods in time order, and the way to find one by any spelling of it.</summary>
internal sealed class Horizon
{
    private readonly Dictionary<long, (PeriodLabel Label, Period Period)> byOrder = [];
    private readonly Dictionary<string, Period?> found = [];
    private readonly Dictionary<string, Period?> held = [];
    private readonly DateOrder order;
    private readonly string[] spellings;
    private PeriodLabel[]? dates;

    /// <summary>The periods of a factory that has been read.</summary>
    public Horizon(IReadOnlyList<Period> periods, DateOrder order)
        : this(periods, order, [.. periods.Select(period => period.Name)]) { }

    private Horizon(IReadOnlyList<Period> periods, DateOrder order, string[] spellings)
    {
        (Periods, this.order, this.spellings) = (periods, order, spellings);
        Calendar = new PeriodCalendar(periods, order);
        foreach ((Period period, string spelling) in periods.Zip(spellings))
        {
            found[spelling] = period;
            if (PeriodLabel.Parse(spelling, order) is { } label)
            {
                byOrder[label.Order] = (label, period);
            }
        }
    }

    public IReadOnlyList<Period> Periods { get; }

    public PeriodCalendar Calendar { get; }

    /// <summary>How it reads a date such as 01/04/2027.</summary>
    public DateOrder Order => order;

    /// <summary>What each period is in the calendar; none where they are plain numbers or of a fiscal year.</summary>
    public PeriodLabel[] Dates => dates ??= DatesOf([.. Periods.Select(period => period.Name)]);

    /// <summary>How long the periods are, if they tell. Working days are days, though they leave gaps.</summary>
    public PeriodLength? Length => PeriodLength.Of(Dates);

    /// <summary>Whether the periods ran over a new year without saying so, and were numbered from 1.</summary>
    public bool IsRenumbered => Periods.Count > 0 && Periods[0].Name != spellings[0];

    /// <summary>The first and the last period, as the input spells them.</summary>
    public string Range => $"{spellings[0]} to {spellings[^1]}";

    /// <summary>Whether the periods are spaced unevenly, as 1, 2 and 4 are.</summary>
    public bool HasGap
    {
        get
        {
            long[] sorted = [.. byOrder.Keys.Order()];
            long[] steps = [.. sorted.Zip(sorted.Skip(1), (earlier, later) => later - earlier)];
            return !IsRenumbered && steps.Length > 1 && steps.Max() > 1.5 * steps.Min();
        }
    }

    /// <summary>The kind of the periods' labels.</summary>
    public PeriodKind Kind => byOrder.Values.FirstOrDefault().Label.Kind;

    /// <summary>
    /// Orders the periods that a table names, or refuses where their order is in doubt. Texts that are no period are
    /// left out.
    /// </summary>
    /// <param name="texts">Each spelling, in the order of appearance.</param>
    /// <param name="place">The table, for messages.</param>
    /// <param name="stated">The user's word on dates.</param>
    /// <param name="cyclic">Whether plain numbers are quarters, months or weeks, which start again each year.</param>
    /// <param name="areColumns">Whether the table has a column for each period.</param>
    public static Horizon Of(string[] texts, string place, DateOrder? stated, bool cyclic, bool areColumns)
    {
        InputLimits.Require(texts.Length, 10 * InputLimits.Periods, place, "spellings of periods");
        DateOrder? known = KnownOrder(texts, stated);
        DateOrder order = known ?? HarmlessOrder(texts, place);
        var labelled = Labelled(texts, order);
        PeriodOrder.RequireOneKind(labelled, place);
        labelled = [.. labelled.DistinctBy(entry => entry.Label.Order)];
        if (PeriodOrder.RunOverNewYear([.. labelled.Select(entry => entry.Label)], areColumns))
        {
            // Under their own numbers they would change places as soon as the factory is saved and read again.
            Period[] numbered = [.. labelled.Select((_, t) => new Period($"{t + 1}", t))];
            return new Horizon(numbered, order, [.. labelled.Select(entry => entry.Text)]);
        }

        PeriodOrder.RequireSure(labelled, place, cyclic);

        string Name(string text, PeriodLabel label) =>
            label.Kind switch
            {
                PeriodKind.Number when !char.IsLetter(text[0]) => label.Order.ToString(CultureInfo.InvariantCulture),
                PeriodKind.Date when known is not null || label == PeriodLabel.Parse(text, Other(order)) => DateOnly
                    .FromDayNumber((int)label.Order)
                    .ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                _ => text,
            };

        // Plain numbers such as 2027, 202710 and 20271001 tell their year too.
        bool dated = labelled.TrueForAll(entry => YearIn(entry.Label.Order) is not null);
        return new Horizon(
            [
                .. labelled
                    .OrderBy(entry => entry.Label.Order)
                    .Select(
                        (entry, t) =>
                            new Period(
                                Name(entry.Text, entry.Label),
                                t,
                                entry.Label.Year ?? (dated ? YearIn(entry.Label.Order) : null)
                            )
                    ),
            ],
            order
        );
    }

    /// <summary>
    /// The same periods as another table spells them, perhaps with day and month the other way round.
    /// </summary>
    public Horizon For(string[] texts, string place, DateOrder? stated)
    {
        var other = new Horizon(Periods, Other(order), spellings);
        if (KnownOrder(texts, stated) is { } known)
        {
            return known == order ? this : other;
        }

        // A reading that hits the periods themselves goes before one that only falls inside them.
        foreach (Func<Horizon, string, Period?> find in new[] { Exactly, Inside })
        {
            bool ours = texts.All(text => find(this, text) is not null);
            bool theirs = texts.All(text => find(other, text) is not null);
            if (ours && theirs && Array.Find(texts, text => find(this, text) != find(other, text)) is { } doubtful)
            {
                throw Ambiguous(doubtful, place);
            }

            if (ours || theirs)
            {
                return ours ? this : other;
            }
        }

        return
            Array.Find(texts, text => Holding(text) != Find(text) && Holding(text) != other.Holding(text)) is { } open
            ? throw Ambiguous(open, place)
            : this;

        static Period? Exactly(Horizon horizon, string text) => horizon.Find(text);
        static Period? Inside(Horizon horizon, string text) => horizon.Holding(text);
    }

    /// <summary>These periods, with those of the texts that are of their kind and lie in none of them.</summary>
    public Horizon With(IEnumerable<string> texts, string place)
    {
        bool IsFurther(string text) => Holding(text) is null && PeriodLabel.Parse(text, order)?.Kind == Kind;
        return !IsRenumbered && texts.Where(IsFurther).ToArray() is [_, ..] further
            ? Of([.. spellings, .. further], place, order, cyclic: false, areColumns: false)
            : this;
    }

    /// <summary>The period that a text names, or in which its day, week or month lies; else null.</summary>
    public Period? Holding(string text)
    {
        if (!held.TryGetValue(text, out Period? period))
        {
            held[text] = period = Find(text)
                ?? (PeriodLabel.IsFiscal(text) ? null : Calendar.Holding(PeriodLabel.Parse(text, order)));
        }

        return period;
    }

    /// <summary>The period that a text names, or null.</summary>
    public Period? Find(string text)
    {
        if (!found.TryGetValue(text, out Period? period))
        {
            found[text] = period =
                PeriodLabel.Parse(text, order) is { } label
                && byOrder.TryGetValue(label.Order, out var entry)
                && Fits(label, entry.Label)
                    ? entry.Period
                    : null;
        }

        return period;
    }

    /// <summary>Why <see cref="Find"/> gave null.</summary>
    public string Fault(string text) =>
        text.Length == 0 ? "period is empty. Fill it in, or remove the row if it holds units, totals or notes."
        : IsPeriod(text) && Periods.Count > 0
            ? $"period {Problems.Quote(text)} is not among those of the capacity, which run from {Range}."
        : $"{Problems.Quote(text)} is not a period. {PeriodLabel.Examples}";

    /// <summary>Each text that is a period of the calendar, with its meaning.</summary>
    public IEnumerable<(string Text, PeriodLabel Label)> InCalendar(string[] texts, DateOrder? stated) =>
        InCalendarBy(texts, KnownOrder(texts, stated) ?? order);

    public static bool IsPeriod(string text) =>
        (PeriodLabel.Parse(text, DateOrder.DayFirst) ?? PeriodLabel.Parse(text, DateOrder.MonthFirst)) is not null;

    private static IEnumerable<(string Text, PeriodLabel Label)> InCalendarBy(string[] texts, DateOrder order) =>
        from entry in Labelled(texts, order)
        let dated = PeriodCalendar.Dated(entry.Label)
        where dated is not null && !PeriodLabel.IsFiscal(entry.Text)
        select (entry.Text, dated.Value);

    private PeriodLabel[] DatesOf(string[] names) =>
        InCalendarBy(names, order).Select(entry => entry.Label).ToArray() is var labels && labels.Length == names.Length
            ? labels
            : [];

    private static DateOrder Other(DateOrder order) =>
        order == DateOrder.DayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;

    private static int? YearIn(long number) =>
        number switch
        {
            >= 2000 and < 2100 => (int)number,
            >= 2000_00 and < 2100_00 => (int)(number / 100),
            >= 2000_00_00 and < 2100_00_00 => (int)(number / 100_00),
            _ => null,
        };

    // A spreadsheet turns "Oct 2027" into its first day, so that day stands for the month.
    private static bool Fits(PeriodLabel label, PeriodLabel period) =>
        (label.Year is null) == (period.Year is null)
        && (
            label.Kind == period.Kind
            || label.Kind == PeriodKind.Date
            || (label.Kind, period.Kind) is (PeriodKind.Month, PeriodKind.Date)
        );

    private static List<(string Text, PeriodLabel Label)> Labelled(string[] texts, DateOrder order) =>
        [
            .. from text in texts
            let label = PeriodLabel.Parse(text, order)
            where label is not null
            select (text, label.Value),
        ];

    /// <summary>The order that a date such as 31/03/2027 proves, or else the one that the user stated.</summary>
    private static DateOrder? KnownOrder(string[] texts, DateOrder? stated)
    {
        int lead = Labelled(texts, DateOrder.DayFirst).Count - Labelled(texts, DateOrder.MonthFirst).Count;
        return lead > 0 ? DateOrder.DayFirst
            : lead < 0 ? DateOrder.MonthFirst
            : stated;
    }

    /// <summary>
    /// Dates such as 01/04/2027 and 01/07/2027 need no answer where both readings put them in the same sequence.
    /// </summary>
    private static DateOrder HarmlessOrder(string[] texts, string place)
    {
        var (dayFirst, monthFirst) = (Labelled(texts, DateOrder.DayFirst), Labelled(texts, DateOrder.MonthFirst));
        static IEnumerable<string> Sequence(List<(string Text, PeriodLabel Label)> labelled) =>
            labelled
                .DistinctBy(entry => entry.Label.Order)
                .OrderBy(entry => entry.Label.Order)
                .Select(entry => entry.Text);
        static int MonthStarts(List<(string Text, PeriodLabel Label)> labelled) =>
            labelled.Count(entry =>
                entry.Label.Kind == PeriodKind.Date && DateOnly.FromDayNumber((int)entry.Label.Order).Day == 1
            );

        return !Sequence(dayFirst).SequenceEqual(Sequence(monthFirst))
                ? throw Ambiguous(dayFirst.Except(monthFirst).First().Text, place)
            : MonthStarts(monthFirst) > MonthStarts(dayFirst) ? DateOrder.MonthFirst
            : DateOrder.DayFirst;
    }

    private static InputException Ambiguous(string text, string place) =>
        Problems.Refusal(
            place,
            $"the date {Problems.Quote(text)} can have its day or its month first. "
                + "Say which with --date-order dmy or --date-order mdy."
        );
}
