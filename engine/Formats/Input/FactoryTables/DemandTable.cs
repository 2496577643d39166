namespace Trap.Engine;

/// <summary>
/// The table of the pieces to be made of each job or part in each period, as a forecast or as order lines.
/// </summary>
internal sealed class DemandTable
{
    private readonly PeriodGrid grid;
    private readonly JobIndex? jobs;
    private readonly int name;
    private readonly int operation;
    private readonly bool isByPart;
    private readonly List<SheetRow> rows;
    private readonly MeasuredColumn quantities;
    private readonly NumberColumns numbers;
    private readonly HashSet<string> reported = [];
    private readonly HashSet<Unit> checkedUnits = [];
    private readonly HashSet<string> notes = [];

    /// <summary>
    /// Finds the layout. The jobs are null where the routings were refused; the rest is still checked.
    /// </summary>
    public DemandTable(Table table, JobIndex? jobs)
    {
        (Table, this.jobs) = (table, jobs);
        DeletedRows.Remove(table);
        (name, operation, isByPart) = FindNames();
        grid = new PeriodGrid(table, KnownColumns.Quantity, mayBeFlat: false);
        if (name == Table.Absent || grid.Missing.Length > 0)
        {
            throw table.Lacks(name == Table.Absent ? [KnownColumns.Job, .. grid.Missing] : grid.Missing);
        }

        quantities = new MeasuredColumn(table, grid.Value, UnitColumns.OfPieces(table), Measure.Pieces);
        grid.CheckOtherColumns();
        numbers = new NumberColumns(table, grid.ValueColumns);
        rows = table.Rows.FindAll(row => !Table.IsTotal(row) || JobsOf(row).Length > 0);
    }

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } =
    [KnownColumns.Job, KnownColumns.Part, KnownColumns.Operation, KnownColumns.Period, KnownColumns.Quantity];

    public Table Table { get; }

    /// <summary>The periods that the demand names, for a capacity that names none.</summary>
    public Horizon ReadHorizon()
    {
        Horizon horizon = grid.HorizonOf(rows);
        if (horizon.Periods.Count == 0 || (horizon.Kind == PeriodKind.Date && horizon.Calendar.Length is null or "day"))
        {
            throw Table.Refusal(
                "the capacity names no periods, and the demand has no evenly spaced ones to take in their place. "
                    + "Give the capacity a column period."
            );
        }

        if (horizon.HasGap)
        {
            Table.Warn(
                Table.HeaderRow,
                $"the periods are those of the demand, {horizon.Range}, which skips some. "
                    + "To plan for one of those too, give it a row with the quantity 0."
            );
        }

        return horizon;
    }

    /// <summary>Adds each row to the totals that it belongs to. The horizon is null where it was refused.</summary>
    public void Read(Horizon? horizon, Func<SheetRow, DemandTotals?> totalsOf)
    {
        horizon = horizon?.For(grid.PeriodTexts(rows), Table.Sheet.Place, Table.Reading.Options.DateOrder);
        var lines = new OrderLines(Table);
        foreach (SheetRow row in rows.Where(row => Table.Name(row, name, isByPart ? "part" : "job") is not null))
        {
            (Job[] ofRow, DemandTotals? totals) = (JobsOf(row), totalsOf(row));
            foreach (int column in grid.ValueColumns)
            {
                string text = grid.PeriodText(row, column);
                (double? pieces, Period? period) = (Pieces(row, column, text, horizon), horizon?.Holding(text));

                // Exports list dormant jobs and far periods with zeros, which change nothing.
                if (pieces != 0)
                {
                    ReportUnknown(row, ofRow, text, horizon);
                }

                if (pieces is > 0 && period is not null && totals is not null && ofRow.Length > 0)
                {
                    Add(row, ofRow, period, pieces.Value, totals);
                    lines.Add(row, totals, ofRow[0], period, text);
                    NotePlacing(ofRow, text, horizon!);
                }
            }
        }

        if (rows.Count == 0)
        {
            Table.Warn(Table.HeaderRow, "there is no row under the header, so nothing is to be made.");
        }

        lines.Explain();
        quantities.Explain("quantity");
    }

    private (int Name, int Operation, bool IsByPart) FindNames()
    {
        int job = Table.Peek(KnownColumns.Job);
        int part = job == Table.Absent ? Table.Peek(KnownColumns.Part) : Table.PeekFirst(KnownColumns.Part);
        int step = Table.PeekFirst(KnownColumns.Operation);
        if (jobs?.JobIsOperation == true && part != Table.Absent && step == Table.Absent)
        {
            (job, step) = (Table.Absent, job);
        }

        // Beside a part, a "job" that the routings do not know is the number of a works order.
        bool IsKnown(SheetRow row) => jobs!.Find(CellText.Show(row[job]), CellText.Show(row[step]), false).Length > 0;
        bool byPart =
            part != Table.Absent && (job == Table.Absent || (jobs is not null && !Table.Rows.Exists(IsKnown)));
        (int lead, step) =
            byPart ? (part, step)
            : job == Table.Absent ? (step, Table.Absent)
            : (job, step);
        return (Table.Take(lead, byPart ? "part" : "job"), Table.Take(step, "operation"), byPart);
    }

    private Job[] JobsOf(SheetRow row) =>
        jobs?.Find(CellText.Show(row[name]), CellText.Show(row[operation]), isByPart) ?? [];

    private double? Pieces(SheetRow row, int column, string period, Horizon? horizon)
    {
        if ((grid.IsWide || row[column] is not null) && numbers.IsEmpty(row, column))
        {
            return 0;
        }

        string subject = grid.IsWide ? $"quantity in {period}" : "quantity";
        if (quantities.Read(numbers, row, column, subject) is not var (value, unit))
        {
            return null;
        }

        if (checkedUnits.Add(unit))
        {
            Check(unit, horizon);
        }

        double pieces = Decimals.Scale(value, unit.Multiple ?? 1, 1);
        if (!double.IsInteger(pieces))
        {
            Table.WarnOnce(
                "fractions",
                row,
                $"{subject} {CellText.Show(pieces)} is not whole. Such quantities were rounded down, with each "
                    + "fraction carried into the job's next period, so that its total holds to within one piece."
            );
        }

        return pieces;
    }

    private void Check(Unit unit, Horizon? horizon)
    {
        if (unit.Seconds is not null || unit.Span is not null || unit.Base is not null || unit.IsPercent)
        {
            string subject = grid.IsWide ? "the demand" : $"the column {Table.Label(grid.Value)}";
            throw Table.Refusal($"{subject} is not in pieces. Convert it, or give it the unit pcs in a columns table.");
        }

        if (unit.Per is { } span and not "lot" && horizon is not null)
        {
            PerSpan.Check(Table, grid, horizon, span, "Give the pieces of a whole period.");
        }
    }

    private void ReportUnknown(SheetRow row, Job[] ofRow, string period, Horizon? horizon)
    {
        (string given, string step) = (CellText.Show(row[name]), CellText.Show(row[operation]));
        if (jobs is not null && ofRow.Length == 0 && reported.Add($"job {given} {step}"))
        {
            Table.Report(row, jobs.Fault(given, step, isByPart));
        }

        if (horizon is not null && horizon.Holding(period) is null && reported.Add($"period {period}"))
        {
            Table.Report(grid.IsWide ? Table.HeaderRow : row, horizon.Fault(period));
        }
    }

    private void Add(SheetRow row, Job[] ofRow, Period period, double pieces, DemandTotals totals)
    {
        foreach (Job job in ofRow)
        {
            if (totals.Add(job, period, pieces) > InputLimits.Value && reported.Add($"sum {job}"))
            {
                Table.Report(
                    row,
                    $"the demand for {Problems.Quote(job.Name)} in period {period} comes to more than Trap's limit "
                        + $"of {Numbers.Show(InputLimits.Value)}."
                );
            }
        }
    }

    private void NotePlacing(Job[] ofRow, string text, Horizon horizon)
    {
        if (ofRow.Length > 1 && notes.Add("parts"))
        {
            Table.Notes.Add("The demand for a part holds for each of its operations.");
        }

        if (horizon.Find(text) is null && notes.Add("dates"))
        {
            Table.Notes.Add(
                "Dates and shorter periods were put into the periods of the capacity, "
                    + $"such as {Problems.Quote(text)} into {horizon.Holding(text)}."
            );
        }
    }
}
