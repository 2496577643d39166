namespace Trap.Engine;

/// <summary>The hours by machine and period, while shifts, days and shorter periods are added up.</summary>
internal sealed class CapacityTotals(IReadOnlyList<Machine> machines, PlanningPeriods plan)
{
    private const int MostNamed = 8;

    private readonly Dictionary<(Machine, Period, long Day, object? Shift), (Table Table, int Line)> given = [];
    private readonly (Part? Part, int Line)[,] sources = new (Part?, int)[machines.Count, plan.Horizon.Periods.Count];
    private readonly Part?[] owners = new Part?[machines.Count];

    public double[,] Hours { get; } = new double[machines.Count, plan.Horizon.Periods.Count];

    private PlanningPeriods Plan => plan;

    /// <summary>Takes the numbers of one table, which are for its own periods.</summary>
    public Part For(Table table, Horizon own) => new(this, table, own);

    /// <summary>Tells of each machine with no hours in some period. A calendar may leave days out.</summary>
    public void ReportGaps()
    {
        foreach (Machine machine in machines)
        {
            Period[] missing = [.. plan.Horizon.Periods.Where(t => sources[machine.Index, t.Index].Part is null)];
            if (missing.Length == 0 || owners[machine.Index] is not { } part)
            {
                continue;
            }

            if (part.Length == PeriodLength.Day && plan.Length is not null)
            {
                part.Table.WarnOnce(
                    "no days",
                    part.Table.HeaderRow,
                    $"machine {Problems.Quote(machine.Name)} has no day in {Listed(missing)}, so it has 0 hours then. "
                        + "The same holds for any other machine."
                );
            }
            else
            {
                ReportGap(part.Table, machine, missing);
            }
        }
    }

    private static string Listed(Period[] periods) =>
        string.Join(", ", periods.Take(MostNamed)) + (periods.Length > MostNamed ? " and more" : "");

    private static void ReportGap(Table table, Machine machine, Period[] missing) =>
        table.Reading.Report(
            table.Sheet.Place,
            $"machine {Problems.Quote(machine.Name)} has no hours for period {Listed(missing)}. "
                + "Add a row, with 0 if it is down."
        );

    /// <summary>One table's share of the totals.</summary>
    internal sealed class Part(CapacityTotals totals, Table table, Horizon own)
    {
        private readonly Period?[] planned = totals.Plan.Holding(own);
        private readonly HashSet<(Machine Machine, Period Period)> filled = [];

        public Table Table => table;

        /// <summary>The length of its own periods, if they are added up into longer ones.</summary>
        public PeriodLength? Length { get; } = totals.Plan.Length is { } sum && own.Length != sum ? own.Length : null;

        public void Add(SheetRow row, Machine machine, Period period, object? shift, double hours)
        {
            if (planned[period.Index] is not { } target)
            {
                table.Report(row, totals.Plan.Horizon.Fault(period.Name));
                return;
            }

            ref (Part? Part, int Line) source = ref totals.sources[machine.Index, target.Index];
            var key = (machine, target, Length is null ? 0 : own.Dates[period.Index].Order, shift);
            (Table Table, int Line)? earlier =
                !totals.given.TryAdd(key, (table, row.Line)) ? totals.given[key]
                : source.Part is { } other && other.Length != Length ? (other.Table, source.Line)
                : null;
            if (earlier is var (there, line))
            {
                table.Report(
                    row,
                    $"machine {Problems.Quote(machine.Name)} has hours for period {period} in "
                        + $"{there.RowName(line, table)} already. Keep one, or tell them apart in a column shift."
                );
            }

            source = (this, row.Line);
            totals.owners[machine.Index] ??= this;
            ref double sum = ref totals.Hours[machine.Index, target.Index];
            sum = Decimals.Add(sum, hours);
            if (sum > InputLimits.Value && sum - hours <= InputLimits.Value && sum != hours)
            {
                table.Report(row, $"the hours in {target} come to more than {Numbers.Show(InputLimits.Value)}.");
            }

            if (Length is not null && Length != PeriodLength.Day)
            {
                filled.Add((machine, period));
            }
        }

        /// <summary>Checks that weeks and months are complete, since a missing one would only lower a sum.</summary>
        public void Close()
        {
            if (Length is null)
            {
                return;
            }

            PeriodLength sum = totals.Plan.Length!;
            table.Notes.Add($"Its {Length} were added up into {sum}, {totals.Plan.Horizon.Range}.");
            foreach (Machine machine in filled.Select(entry => entry.Machine).Distinct())
            {
                if (own.Periods.Where(period => !filled.Contains((machine, period))).ToArray() is [_, ..] missing)
                {
                    ReportGap(table, machine, missing);
                }
            }

            int whole = Length.Months > 0 ? sum.Months / Length.Months : sum.Days / Length.Days;
            var partial = planned.OfType<Period>().CountBy(period => period).Where(count => count.Value < whole);
            foreach ((Period period, int count) in partial.Take(Length == PeriodLength.Day ? 0 : 1))
            {
                table.Warn(table.HeaderRow, $"{period} has the hours of only {Phrases.Count(count, Length.Name)}.");
            }
        }
    }
}
