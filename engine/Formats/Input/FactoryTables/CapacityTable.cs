namespace Trap.Engine;

/// <summary>One sheet that names machines, with the hours of each in each period, day or shift.</summary>
internal sealed class CapacityTable
{
    private static readonly Column[] Names =
    [
        KnownColumns.Group,
        KnownColumns.Machine,
        KnownColumns.Year,
        KnownColumns.Period,
        KnownColumns.Shift,
    ];

    private readonly CapacityHours hours;
    private readonly NumberColumns numbers;
    private readonly int machine;
    private readonly int group;
    private readonly int shift;
    private readonly int threshold;
    private readonly Dictionary<string, Machine> machines = [];
    private Horizon? calendar;

    /// <summary>
    /// Finds the layout. <paramref name="isRouted"/> tells a machine named "Total" from a row of totals.
    /// </summary>
    public CapacityTable(FoundSheet sheet, Func<string, bool> isRouted, Reading reading)
    {
        Table = Tidy.Table(sheet, Columns, Names, reading);
        RowStatus.RemoveDeleted(Table);
        machine = MachineColumn(Table);
        (group, shift) = (Table.FindFirst(KnownColumns.Group), Table.FindFirst(KnownColumns.Shift));
        threshold = Table.FindSpelt(KnownColumns.Threshold);
        int period = Table.PeekFirst(KnownColumns.Period);
        Subtotals.Remove(Table, [group, machine, period, shift], row =>
            isRouted(CellText.Show(row[machine])) && !Subtotals.IsLabel(row[period]) && !Subtotals.IsLabel(row[shift])
        );
        bool hasEachMachineOnce = Table.Rows.DistinctBy(row => (row[machine], row[shift])).Count() == Table.Rows.Count;
        Grid = new PeriodGrid(Table, KnownColumns.Capacity, mayBeFlat: hasEachMachineOnce);
        if (machine == Table.Absent || Grid.Missing.Length > 0)
        {
            throw Table.Lacks(machine == Table.Absent ? [KnownColumns.Machine, .. Grid.Missing] : Grid.Missing);
        }

        hours = new CapacityHours(Table, Grid, isByShift: shift != Table.Absent);
        Grid.CheckOtherColumns();
        numbers = new NumberColumns(Table, [.. hours.Columns, threshold]);
    }

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } = [KnownColumns.Machine, KnownColumns.Period, KnownColumns.Capacity];

    public Table Table { get; }

    public PeriodGrid Grid { get; }

    /// <summary>The periods that it names itself, unless it is flat.</summary>
    public Horizon Calendar => calendar ??= Grid.HorizonOf(Table.Rows);

    /// <summary>Takes the column of machines. Where there is none, each group counts as one machine.</summary>
    public static int MachineColumn(Table table) =>
        table.Find(KnownColumns.Machine) is var place and not Table.Absent
            ? place
            : table.Take(table.Peek(KnownColumns.Group), KnownColumns.Machine.Name);

    /// <summary>Adds its machines to the list, with their groups and thresholds.</summary>
    public void ReadMachines(MachineList list)
    {
        foreach (SheetRow row in Table.Rows)
        {
            if (Table.Name(row, machine, "machine") is not { } name)
            {
                continue;
            }

            Machine owner = machines.GetValueOrDefault(name) ?? (machines[name] = list.Add(name));
            if (row[group] is not (null or "-") && Table.Name(row, group, "group") is { } kind)
            {
                list.PutInGroup(owner, kind, Table, row);
            }

            if (row[threshold] is not null && numbers.Read(row, threshold, "threshold", Measure.Share) is { } share)
            {
                list.SetThreshold(owner, share, Table, row);
            }
        }

        list.CloseTable();
    }

    /// <summary>
    /// Adds each number to the totals. <paramref name="own"/> are its periods, or those that a flat table holds for.
    /// </summary>
    public void ReadHours(Horizon own, CapacityTotals totals)
    {
        CapacityTotals.Part part = totals.For(Table, own);
        foreach (SheetRow row in Table.Rows)
        {
            if (!machines.TryGetValue(CellText.Show(row[machine]), out Machine? owner))
            {
                continue;
            }

            foreach (int column in Grid.ValueColumns)
            {
                string text = Grid.PeriodText(row, column);
                double value = hours.Read(numbers, row, column, Grid.IsWide ? $"hours in {text}" : "hours", own);
                foreach (Period period in PeriodsOf(row, text, own))
                {
                    part.Add(row, owner, period, ShiftOf(row), value);
                }
            }
        }

        part.Close();
        hours.Explain();
        Table.Notes.AddRange(Grid.IsFlat ? [$"Each machine has the same hours in all periods, {own.Range}."] : []);
    }

    private IReadOnlyList<Period> PeriodsOf(SheetRow row, string text, Horizon own)
    {
        if (Grid.IsFlat)
        {
            return own.Periods;
        }

        if (own.Find(text) is { } period)
        {
            return [period];
        }

        Table.Report(row, own.Fault(text));
        return [];
    }

    // A shift has a name, or a time of day beside its date.
    private object? ShiftOf(SheetRow row) =>
        row[shift]
        ?? row[Grid.PeriodColumn] switch
        {
            DateTime start when start.TimeOfDay > TimeSpan.Zero => start.TimeOfDay,
            string text when text.Contains(':') => text,
            _ => null,
        };
}
