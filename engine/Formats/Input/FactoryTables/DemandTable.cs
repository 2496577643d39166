namespace Trap.Engine;

/// <summary>
/// The table of the pieces to be made of each job or part in each period, as a forecast or as order lines.
/// </summary>
internal sealed class DemandTable
{
    private readonly HashSet<string> reported = [];
    private readonly HashSet<Unit> checkedUnits = [];
    private readonly HashSet<string> notes = [];
    private readonly MeasuredColumn quantities;
    private JobIndex? jobs;
    private int name;
    private int operation;
    private bool isByPart;

    /// <summary>Finds the layout. A table of scenarios has a further column that names its rows.</summary>
    public DemandTable(FoundSheet sheet, Reading reading, params Column[] further)
    {
        Table = Tidy.Table(sheet, [.. further, .. Columns], [.. further, .. Columns[..^1], KnownColumns.Year], reading);
        RowStatus.RemoveDeletedAndClosed(Table);
        Grid = new PeriodGrid(Table, KnownColumns.Quantity, mayBeFlat: false);
        bool hasNames = Columns[..3].Any(column => Table.PeekFirst(column) != Table.Absent);
        if (!hasNames || Grid.Missing.Length > 0)
        {
            throw Table.Lacks(hasNames ? Grid.Missing : [KnownColumns.Job, .. Grid.Missing]);
        }

        quantities = new MeasuredColumn(Table, Grid.Value, UnitColumns.OfPieces(Table), Measure.Pieces);
    }

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } =
    [KnownColumns.Job, KnownColumns.Part, KnownColumns.Operation, KnownColumns.Period, KnownColumns.Quantity];

    public Table Table { get; }

    public PeriodGrid Grid { get; }

    public bool NamesParts => Table.PeekFirst(KnownColumns.Part) != Table.Absent;

    public DemandPeriods Periods => new(Grid.PeriodTexts(Table.Rows), Grid.Cycle);

    /// <summary>
    /// The periods that the demand names, for a capacity that names none. Due dates need a length to be chosen.
    /// </summary>
    public Horizon ReadHorizon(PeriodLength? chosen, IEnumerable<DemandTable> further)
    {
        Horizon horizon = Grid.HorizonOf(Table.Rows)
            .With(further.SelectMany(other => other.Periods.Texts), Table.Sheet.Place);
        if (horizon.Periods.Count == 0 || (horizon.Kind == PeriodKind.Date && horizon.Calendar.Length is null or "day"))
        {
            return chosen is not null && horizon.Dates.Length > 0
                ? Horizon.Of(
                    PlanningPeriods.Spanning(horizon.Dates, chosen),
                    Table.Sheet.Place,
                    horizon.Order,
                    false,
                    false
                )
                : throw Table.Refusal(
                    "the capacity names no periods, and the demand has no evenly spaced ones to take in their place. "
                        + "Give the capacity a column period, or say in the setting periods what its hours are for."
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

    /// <summary>
    /// Adds each row to the totals that it belongs to. What was refused is null, and the rest is still checked.
    /// </summary>
    public void Read(JobIndex? index, BillOfMaterials? bill, Horizon? horizon, Func<SheetRow, DemandTotals?> totalsOf)
    {
        jobs = index;
        (name, operation, isByPart) = FindNames();
        Grid.CheckOtherColumns();
        Subtotals.Remove(Table, [name, operation, Grid.PeriodColumn], row =>
            (JobsOf(row).Length > 0 || ItemOf(row, bill) is not null) && !Grid.SumsPeriods(row)
        );
        var numbers = new NumberColumns(Table, Grid.ValueColumns);
        horizon = horizon?.For(Periods.Texts, Table.Sheet.Place, Table.Reading.Options.DateOrder);
        var lines = new OrderLines(Table);
        foreach (SheetRow row in Table.Rows.Where(row => Table.Name(row, name, isByPart ? "part" : "job") is not null))
        {
            (Job[] ofRow, BillItem? item, DemandTotals? totals) = (JobsOf(row), ItemOf(row, bill), totalsOf(row));
            Member? subject = item ?? (Member?)ofRow.FirstOrDefault();
            foreach (int column in Grid.ValueColumns)
            {
                string text = Grid.PeriodText(row, column);
                (double? pieces, Period? period) = (
                    Pieces(numbers, row, column, text, horizon),
                    horizon?.Holding(text)
                );

                // Exports list dormant jobs and far periods with zeros, which change nothing.
                if (pieces != 0)
                {
                    ReportUnknown(row, subject, text, horizon);
                }

                if (pieces is > 0 && period is not null && totals is not null && subject is not null)
                {
                    Add(
                        row,
                        item is null ? ofRow : [item],
                        period,
                        pieces.Value,
                        item is null ? totals.OfJobs : totals.OfItems
                    );
                    lines.Add(row, totals, subject, period, text);
                    NotePlacing(ofRow, text, horizon!);
                }
            }
        }

        if (Table.Rows.Count == 0)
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

    /// <summary>The item of the bill that the row is for as a whole, or null.</summary>
    private BillItem? ItemOf(SheetRow row, BillOfMaterials? bill) =>
        row[operation] is null
        && bill?.Find(CellText.Show(row[name])) is { } item
        && item.Jobs.SequenceEqual(JobsOf(row))
            ? item
            : null;

    private double? Pieces(NumberColumns numbers, SheetRow row, int column, string period, Horizon? horizon)
    {
        if ((Grid.IsWide || row[column] is not null) && numbers.IsEmpty(row, column))
        {
            return 0;
        }

        string subject = Grid.IsWide ? $"quantity in {period}" : "quantity";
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
            string subject = Grid.IsWide ? "the demand" : $"the column {Table.Label(Grid.Value)}";
            throw Table.Refusal($"{subject} is not in pieces. Convert it, or give it the unit pcs in a columns table.");
        }

        if (unit.Per is { } span and not "lot" && horizon is not null)
        {
            PerSpan.Check(Table, Grid, horizon, span, "Give the pieces of a whole period.");
        }
    }

    private void ReportUnknown(SheetRow row, Member? subject, string period, Horizon? horizon)
    {
        (string given, string step) = (CellText.Show(row[name]), CellText.Show(row[operation]));
        if (jobs is not null && subject is null && reported.Add($"job {given} {step}"))
        {
            Table.Report(row, jobs.Fault(given, step, isByPart));
        }

        if (horizon is not null && horizon.Holding(period) is null && reported.Add($"period {period}"))
        {
            Table.Report(Grid.IsWide ? Table.HeaderRow : row, horizon.Fault(period));
        }
    }

    private void Add(SheetRow row, IReadOnlyList<Member> members, Period period, double pieces, double[,] totals)
    {
        foreach (Member job in members)
        {
            if ((totals[job.Index, period.Index] += pieces) > InputLimits.Value && reported.Add($"sum {job}"))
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
                "Dates and shorter periods were put into the periods of the plan, "
                    + $"such as {Problems.Quote(text)} into {horizon.Holding(text)}."
            );
        }
    }
}
