namespace Trap.Engine;

/// <summary>The table that names the machines and the periods, with the hours of each machine in each.</summary>
internal sealed class CapacityTable
{
    private readonly Table table;
    private readonly PeriodGrid grid;
    private readonly CapacityHours hours;
    private readonly NumberColumns numbers;
    private readonly int machine;
    private readonly int threshold;
    private readonly List<SheetRow> rows;
    private readonly Dictionary<string, Machine> machines = [];
    private readonly Dictionary<Machine, (double Value, int Line)> thresholds = [];

    /// <summary>
    /// Finds the layout. <paramref name="isRouted"/> tells a machine named "Total" from a row of totals.
    /// </summary>
    public CapacityTable(FoundSheet sheet, Func<string, bool> isRouted, Reading reading)
    {
        table = new Table(sheet, Columns, reading);
        DeletedRows.Remove(table);
        machine = table.Find(KnownColumns.Machine);
        threshold = FindThreshold();
        rows = table.Rows.FindAll(row => !Table.IsTotal(row) || isRouted(CellText.Show(row[machine])));
        bool hasEachMachineOnce = rows.DistinctBy(row => row[machine]).Count() == rows.Count;
        grid = new PeriodGrid(table, KnownColumns.Capacity, mayBeFlat: hasEachMachineOnce);
        if (machine == Table.Absent || grid.Missing.Length > 0)
        {
            throw table.Lacks(machine == Table.Absent ? [KnownColumns.Machine, .. grid.Missing] : grid.Missing);
        }

        if (rows.Count == 0)
        {
            throw table.Refusal("there is no row under the header. Give the hours of each machine in each period.");
        }

        hours = new CapacityHours(table, grid);
        grid.CheckOtherColumns();
        numbers = new NumberColumns(table, [.. hours.Columns, threshold]);
        foreach (string name in rows.Select(row => table.Name(row, machine, "machine")).OfType<string>())
        {
            machines.TryAdd(name, new Machine(name, machines.Count));
        }
    }

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } = [KnownColumns.Machine, KnownColumns.Period, KnownColumns.Capacity];

    /// <summary>Whether each machine has one capacity for all periods, which the demand must then name.</summary>
    public bool IsFlat => grid.IsFlat;

    public IReadOnlyCollection<Machine> Machines => machines.Values;

    public Horizon ReadHorizon() => grid.HorizonOf(rows);

    /// <summary>The hours by machine and period.</summary>
    public double[,] Read(Horizon horizon)
    {
        InputLimits.RequireModel(table.Sheet.Place, 0, 0, machines.Count, horizon.Periods.Count);
        double[,] capacity = new double[machines.Count, horizon.Periods.Count];
        int[,] lines = new int[machines.Count, horizon.Periods.Count];
        foreach (SheetRow row in rows)
        {
            string name = CellText.Show(row[machine]);
            if (!machines.TryGetValue(name, out Machine? owner))
            {
                continue;
            }

            int k = owner.Index;
            foreach (int column in grid.ValueColumns)
            {
                string text = grid.PeriodText(row, column);
                double value = hours.Read(numbers, row, column, grid.IsWide ? $"hours in {text}" : "hours", horizon);
                foreach (Period period in PeriodsOf(row, text, horizon))
                {
                    ReportRepeat(row, name, period, lines[k, period.Index]);
                    (capacity[k, period.Index], lines[k, period.Index]) = (value, row.Line);
                }
            }

            ReadThreshold(row, owner);
        }

        ReportGaps(horizon, lines);
        hours.Explain();
        table.Notes.AddRange(IsFlat ? [$"Each machine has the same hours in all periods, {horizon.Range}."] : []);
        return capacity;
    }

    public void Account() => UnusedColumns.Account(table);

    /// <summary>The threshold of each machine, with a warning where the highest limits the others.</summary>
    public double[] Thresholds(double common)
    {
        double Of(Machine member) => thresholds.TryGetValue(member, out var own) ? own.Value : common;
        static string Percent(double share) => $"{Numbers.Show(Math.Round(100 * share, 1))}%";

        // A period has one excess for all machines, and that may take none of them past its full hours.
        (Machine highest, Machine lowest) = (Machines.MaxBy(Of)!, Machines.MinBy(Of)!);
        if (Of(highest) > Of(lowest))
        {
            table.Reading.Warn(
                table.Sheet.Place,
                $"the threshold of {Percent(Of(highest))} on {Problems.Quote(highest.Name)} caps the overload of "
                    + $"every machine at {Percent(1 - Of(highest))} of its hours, so {Problems.Quote(lowest.Name)} "
                    + $"can be loaded to {Percent(Of(lowest) + 1 - Of(highest))} at most. "
                    + "If that is not meant, lower that threshold."
            );
        }

        return [.. Machines.Select(Of)];
    }

    private int FindThreshold()
    {
        int column = table.Find(KnownColumns.Threshold);
        string? slip = table.FreeColumns.Select(table.Header).FirstOrDefault(KnownColumns.Threshold.Resembles);
        if (column == Table.Absent && slip is not null)
        {
            table.Report(
                table.HeaderRow,
                $"the column {Problems.Quote(slip)} is nearly \"threshold\". "
                    + "Spell it so, or give it quite another name."
            );
        }

        return column;
    }

    private IReadOnlyList<Period> PeriodsOf(SheetRow row, string text, Horizon horizon)
    {
        if (IsFlat)
        {
            return horizon.Periods;
        }

        if (horizon.Find(text) is { } period)
        {
            return [period];
        }

        table.Report(row, horizon.Fault(text));
        return [];
    }

    private void ReportRepeat(SheetRow row, string name, Period period, int earlier)
    {
        if (earlier > 0)
        {
            table.Report(
                row,
                $"machine {Problems.Quote(name)} has hours for period {period} in {table.Sheet.RowName(earlier)} "
                    + "already. Keep one."
            );
        }
    }

    private void ReadThreshold(SheetRow row, Machine owner)
    {
        if (row[threshold] is null || numbers.Read(row, threshold, "threshold", Measure.Share) is not { } value)
        {
            return;
        }

        if (!thresholds.TryAdd(owner, (value, row.Line)) && thresholds[owner] is var first && first.Value != value)
        {
            table.Report(
                row,
                $"machine {Problems.Quote(owner.Name)} has the threshold {Numbers.Show(first.Value)} in "
                    + $"{table.Sheet.RowName(first.Line)}. A machine has one for all periods."
            );
        }
    }

    private void ReportGaps(Horizon horizon, int[,] lines)
    {
        foreach (Machine member in Machines)
        {
            Period[] missing = [.. horizon.Periods.Where(period => lines[member.Index, period.Index] == 0)];
            if (missing.Length > 0)
            {
                string periods = string.Join(", ", missing.Take(8)) + (missing.Length > 8 ? " and more" : "");
                table.Reading.Report(
                    table.Sheet.Place,
                    $"machine {Problems.Quote(member.Name)} has no hours for period {periods}. "
                        + "Add a row, with 0 if it is down."
                );
            }
        }
    }
}
