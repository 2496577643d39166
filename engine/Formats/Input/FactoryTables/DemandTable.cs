namespace Trap.Engine;

/// <summary>The table of the pieces to be made of each job in each period.</summary>
internal sealed class DemandTable
{
    private static readonly Column QuantityColumn = new("quantity", "qty", "demand", "pieces", "pcs");

    private readonly PeriodGrid grid;
    private readonly Table table;
    private readonly NumberColumns numbers;
    private readonly HashSet<string> reported = [];

    public DemandTable(Sheet sheet, Reading reading)
    {
        grid = new PeriodGrid(sheet, RoutingsTable.JobColumn, QuantityColumn, null, reading);
        table = grid.Table;
        table.RequireUnit(grid.ValueColumns[0], "pieces");
        numbers = new NumberColumns(table, grid.ValueColumns);
    }

    public static Column[] Columns => PeriodGrid.Columns(RoutingsTable.JobColumn, QuantityColumn);

    /// <summary>The pieces by job and period. Where another table was refused, its argument is null and the rest is still checked.</summary>
    public int[,] Read(IReadOnlyCollection<Job>? jobs, Horizon? horizon)
    {
        var index = new NameIndex<Job>(jobs ?? []);
        var rows = table.Rows.FindAll(row =>
            !Table.IsTotal(row) || index.Find(CellText.Show(row[grid.NameColumn])) is not null
        );
        horizon = horizon?.For(grid.PeriodTexts(rows), table.Sheet.Place, table.Reading.Options.DateOrder);
        int[,] demand = new int[jobs?.Count ?? 0, horizon?.Periods.Count ?? 0];
        int[,] lines = (int[,])demand.Clone();
        foreach (SheetRow row in rows)
        {
            if (table.Name(row, grid.NameColumn, "job") is not { } name)
            {
                continue;
            }

            Job? job = index.Find(name);
            foreach (int column in grid.ValueColumns)
            {
                string text = grid.PeriodText(row, column);
                (int? pieces, Period? period) = (Pieces(row, column, text), horizon?.Find(text));

                // Exports list dormant jobs and far periods with zeros, which change nothing.
                if (pieces != 0 && jobs is not null && job is null && reported.Add($"job {name}"))
                {
                    table.Report(row, $"job {Problems.Quote(name)} is not in the routings.{index.Suggest(name)}");
                }

                if (pieces != 0 && horizon is not null && period is null && reported.Add($"period {text}"))
                {
                    table.Report(grid.IsWide ? table.HeaderRow : row, horizon.Fault(text));
                }

                if (job is null || period is null)
                {
                    continue;
                }

                if (lines[job.Index, period.Index] is > 0 and var earlier)
                {
                    table.Report(
                        row,
                        $"job {Problems.Quote(name)} has a quantity for period {period} in {table.Sheet.RowName(earlier)} already. Keep one, or add them up."
                    );
                }

                (demand[job.Index, period.Index], lines[job.Index, period.Index]) = (pieces ?? 0, row.Line);
            }
        }

        if (rows.Count == 0)
        {
            table.Warn(table.HeaderRow, "there is no row under the header, so nothing is to be made.");
        }

        if (
            grid.IsWide
            && table.Sheet.HidesErrors
            && rows.Find(row => grid.ValueColumns.Any(column => row[column] is null)) is { Line: > 0 } gap
        )
        {
            table.Warn(
                gap,
                "an empty cell was read as 0, but in this file a failed formula looks the same. Save it as .xlsx or CSV to be sure."
            );
        }

        return demand;
    }

    // Accounting formats show zero as a dash.
    private int? Pieces(SheetRow row, int column, string period) =>
        row[column] is "-" or "–" or "—" || (grid.IsWide && row[column] is null)
            ? 0
            : (int?)numbers.Read(row, column, grid.IsWide ? $"quantity in {period}" : "quantity", Measure.Whole);
}
