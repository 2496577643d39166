namespace Trap.Engine;

/// <summary>The table that names the machines and the periods, with the hours of each machine in each.</summary>
internal sealed class CapacityTable
{
    private static readonly Column HoursColumn = new(
        "hours",
        "capacity",
        "available hours",
        "hours available",
        "capacity hours",
        "hrs"
    );
    private static readonly Column ThresholdColumn = new("threshold", "load threshold");

    private readonly PeriodGrid grid;
    private readonly Table table;
    private readonly NumberColumns numbers;
    private readonly Dictionary<string, Machine> machines = [];
    private readonly int[,] lines;
    private readonly (double Value, int Line)?[] thresholds;

    /// <summary>Reads the sheet. <paramref name="isRouted"/> tells a machine named "Total" from a row of totals.</summary>
    public CapacityTable(Sheet sheet, Func<string, bool> isRouted, Reading reading)
    {
        grid = new PeriodGrid(sheet, RoutingsTable.MachineColumn, HoursColumn, ThresholdColumn, reading);
        table = grid.Table;
        table.RequireUnit(grid.ValueColumns[0], "hours");
        int threshold = FindThreshold();
        numbers = new NumberColumns(table, [.. grid.ValueColumns, threshold]);
        var rows = table.Rows.FindAll(row => !Table.IsTotal(row) || isRouted(CellText.Show(row[grid.NameColumn])));
        if (rows.Count == 0)
        {
            throw table.Refusal("there is no row under the header. Give the hours of each machine in each period.");
        }

        Horizon = Horizon.Of(
            grid.PeriodTexts(rows),
            sheet.Place,
            reading.Options.DateOrder,
            grid.CycleLetter is not null
        );
        grid.RequireYearsInOrder(rows, Horizon);
        int most = rows.DistinctBy(row => CellText.Show(row[grid.NameColumn])).Count();
        InputLimits.RequireModel(sheet.Place, 0, 0, most, Horizon.Periods.Count);
        (Hours, lines, thresholds) = (
            new double[most, Horizon.Periods.Count],
            new int[most, Horizon.Periods.Count],
            new (double, int)?[most]
        );
        foreach (SheetRow row in rows)
        {
            if (table.Name(row, grid.NameColumn, "machine") is { } name)
            {
                machines.TryAdd(name, new Machine(name, machines.Count));
                Array.ForEach(grid.ValueColumns, column => ReadHours(row, column, machines[name]));
                ReadThreshold(row, threshold, machines[name]);
            }
        }

        ReportGaps();
    }

    public static Column[] Columns => PeriodGrid.Columns(RoutingsTable.MachineColumn, HoursColumn);

    public Horizon Horizon { get; }

    public IReadOnlyCollection<Machine> Machines => machines.Values;

    public double[,] Hours { get; }

    public double[] Thresholds(double common) => Array.ConvertAll(thresholds, own => own?.Value ?? common);

    private int FindThreshold()
    {
        int column = table.Find(ThresholdColumn);
        if (column == Table.Absent && table.Headers.FirstOrDefault(ThresholdColumn.Resembles) is { } slip)
        {
            table.Report(
                table.HeaderRow,
                $"the column {Problems.Quote(slip)} is nearly \"threshold\". Spell it so, or give it quite another name."
            );
        }

        return column;
    }

    private void ReadHours(SheetRow row, int column, Machine machine)
    {
        string text = grid.PeriodText(row, column);
        double? hours = numbers.Read(row, column, grid.IsWide ? $"hours in {text}" : "hours", Measure.Hours);
        if (Horizon.Find(text) is not { } period)
        {
            table.Report(row, Horizon.Fault(text));
        }
        else if (lines[machine.Index, period.Index] is > 0 and var earlier)
        {
            table.Report(
                row,
                $"machine {Problems.Quote(machine.Name)} has hours for period {period} in {table.Sheet.RowName(earlier)} already. Keep one."
            );
        }
        else
        {
            (Hours[machine.Index, period.Index], lines[machine.Index, period.Index]) = (hours ?? 0, row.Line);
        }
    }

    private void ReadThreshold(SheetRow row, int column, Machine machine)
    {
        if (
            row[column] is not null
            && numbers.Read(row, column, "threshold", Measure.Share) is { } value
            && (thresholds[machine.Index] ??= (value, row.Line)) is var first
            && first.Value != value
        )
        {
            table.Report(
                row,
                $"machine {Problems.Quote(machine.Name)} has the threshold {Numbers.Show(first.Value)} in {table.Sheet.RowName(first.Line)}. A machine has one for all periods."
            );
        }
    }

    private void ReportGaps()
    {
        foreach (Machine machine in Machines)
        {
            Period[] missing = [.. Horizon.Periods.Where(period => lines[machine.Index, period.Index] == 0)];
            if (missing.Length > 0)
            {
                string periods = string.Join(", ", missing.Take(8)) + (missing.Length > 8 ? " and more" : "");
                table.Reading.Report(
                    table.Sheet.Place,
                    $"machine {Problems.Quote(machine.Name)} has no hours for period {periods}. Add a row, with 0 if it is down."
                );
            }
        }
    }
}
