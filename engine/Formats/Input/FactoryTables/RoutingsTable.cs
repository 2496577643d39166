namespace Trap.Engine;

/// <summary>One sheet that names jobs, with the machines or groups that can do each.</summary>
internal sealed class RoutingsTable
{
    private static readonly Column[] Names =
    [
        KnownColumns.Job,
        KnownColumns.Part,
        KnownColumns.Operation,
        KnownColumns.Machine,
    ];

    // Stands for the machine while a row is read, since a row may be for a whole group.
    private static readonly Machine Unplaced = new("", -1);

    private readonly Table table;
    private readonly int machine;
    private readonly int qualified;
    private readonly int leadTime;
    private readonly int family;
    private readonly RouteDates dates;
    private readonly RouteTimes times;
    private readonly YieldColumns yields;
    private readonly NumberColumns numbers;
    private readonly YesNo yesNo;

    private RoutingsTable(Table table, RoutedJobs jobs)
    {
        (this.table, Jobs) = (table, jobs);
        (machine, int hours) = (CapacityTable.MachineColumn(table), table.Find(KnownColumns.Hours));
        qualified = table.FindSpelt(KnownColumns.Qualified);
        RequireNoMatrix(hours);
        Column[] needed = [KnownColumns.Job, KnownColumns.Machine, KnownColumns.Hours];
        bool[] isPlaced = [Jobs.IsPlaced, machine != Table.Absent, hours != Table.Absent];
        if (isPlaced.Contains(false))
        {
            throw table.Lacks([.. needed.Where((_, i) => !isPlaced[i])]);
        }

        Subtotals.Remove(table, [.. Jobs.Columns, machine], row =>
            row[Jobs.Columns[0]] is not null && row[machine] is not null
        );
        RequireNoQualifiedInDisguise();
        yesNo = new YesNo(table.Rows.Select(row => row[qualified]));
        dates = new RouteDates(table);
        (leadTime, family) = (FindLeadTime(), table.Find(KnownColumns.Family));
        yields = new YieldColumns(table);
        Costs = new RouteCosts(table, row => yesNo.Read(row[qualified]) == false && !dates.IsUnderWay(row));
        times = new RouteTimes(table, hours);
        numbers = new NumberColumns(table, [.. times.Columns, .. Costs.Columns, leadTime, yields.Column]);
    }

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } =
    [.. Names, KnownColumns.Hours, KnownColumns.Qualified, KnownColumns.NominalCost, KnownColumns.WorstCost];

    public RoutedJobs Jobs { get; }

    public RouteCosts Costs { get; }

    /// <summary>The machines and groups, as written.</summary>
    public IEnumerable<string> MachineNames => table.Rows.Select(row => CellText.Show(row[machine]));

    /// <summary>Finds the layout of each sheet.</summary>
    public static List<RoutingsTable> Of(List<FoundSheet> sheets, Func<bool> isDemandByPart, Reading reading)
    {
        List<Table> tables = sheets.ConvertAll(sheet => Tidy.Table(sheet, Columns, Names, reading));
        tables.ForEach(RowStatus.RemoveDeleted);
        InputLimits.Require(
            tables.Sum(table => (long)table.Rows.Count),
            InputLimits.Routes,
            sheets[0].Sheet.Place,
            "routes"
        );
        List<RoutingsTable> all =
        [
            .. tables.Zip(RoutedJobs.Of(tables, isDemandByPart), (table, jobs) => new RoutingsTable(table, jobs)),
        ];
        return tables.Exists(table => table.Rows.Count > 0)
            ? all
            : throw tables[0]
                .Refusal("there is no row under the header. Give a row for each machine that can do a job.");
    }

    /// <summary>The periods from doing a qualification to using it. A fault is reported.</summary>
    public static int ReadLeadTime(Table table, NumberColumns numbers, SheetRow row, int column)
    {
        double periods = numbers.ReadOr(0, row, column, "lead_time", Measure.Whole);
        if (periods > InputLimits.Periods)
        {
            table.Report(row, $"lead_time {Numbers.Show(periods)} is over {InputLimits.Periods}. Give it in periods.");
        }

        return (int)Math.Min(periods, InputLimits.Periods);
    }

    /// <summary>Checks every row, and adds it to the lists. The horizon is null where it was refused.</summary>
    public void Read(JobList jobs, RouteList routes, Horizon? horizon)
    {
        if (horizon is not null)
        {
            dates.PlaceIn(horizon);
        }

        foreach (SheetRow row in table.Rows)
        {
            (Job? job, string? machineName) = (Jobs.Read(row, jobs), table.Name(row, machine, "machine"));
            if (job is null && machineName is null)
            {
                continue;
            }

            Route route = ReadRoute(row, job ?? new Job("", -1));
            bool isQualifiedToday = yesNo.Read(row[qualified]) != false;
            if (dates.Apply(route, row, isQualifiedToday) is { } valid && job is not null && machineName is not null)
            {
                routes.Add(valid, machineName, table, row);
            }
        }

        Jobs.Explain(jobs.CloseTable());
        times.Explain();
        dates.Explain();
        table.Notes.AddRange(qualified == Table.Absent ? ["It has no column qualified, so all its routes are."] : []);
    }

    /// <summary>Closes the account, once the demand has shown whether it needs the parts.</summary>
    public void Account() => UnusedColumns.Account(table, Jobs.VariesWithinAJob);

    /// <summary>
    /// A "Lead time" that routes have whether or not they can be qualified is a planning system's time of delivery.
    /// </summary>
    private int FindLeadTime()
    {
        int column = table.Peek(KnownColumns.LeadTime);
        string header = table.Header(column);
        bool isMeant = table.IsMapped(column) || header == KnownColumns.LeadTime.Name || Unit.Words(header).Length > 2;
        bool IsOnSettledRoute(SheetRow row) =>
            CellText.Show(row[column]) is not ("" or "0" or "-")
            && yesNo.Read(row[qualified]) != false
            && !dates.Expires(row);
        return isMeant || !table.Rows.Exists(IsOnSettledRoute)
            ? table.Take(column, KnownColumns.LeadTime.Name)
            : Table.Absent;
    }

    private Route ReadRoute(SheetRow row, Job job)
    {
        (double hours, double setup) = times.Read(numbers, row);
        hours /= yields.Read(numbers, row);
        if (hours > InputLimits.Value)
        {
            table.Report(row, $"with its yield, a piece takes more than {Numbers.Show(InputLimits.Value)} hours.");
        }

        bool isQualified = ReadQualified(row) || dates.IsUnderWay(row);
        bool isRenewable = dates.Expires(row) && Costs.AreGiven(numbers, row);
        double[] price = isQualified && !isRenewable ? [] : Costs.Read(numbers, row);
        return new Route(job, Unplaced, hours, isQualified, price)
        {
            SetupHours = setup,
            LeadTime = ReadLeadTime(table, numbers, row, leadTime),
            Family = row[family] is null or "-" ? null : table.Name(row, family, "family"),
        };
    }

    private void RequireNoMatrix(int hours)
    {
        int[] free = [.. table.FreeColumns];
        bool lacksRoutes = machine == Table.Absent && hours == Table.Absent && qualified == Table.Absent;
        if (lacksRoutes && free.Length > 1 && free.Skip(Jobs.IsPlaced ? 0 : 1).All(IsMatrixColumn))
        {
            throw table.Refusal(
                $"it is a matrix with a column for each machine, such as {table.Label(free[^1])}. That has no costs, "
                    + "and does not say which routes are qualified. Give a row for each job and machine, with the "
                    + "columns job, machine, hours, qualified, nominal_cost and worst_cost."
            );
        }
    }

    /// <summary>Without a column qualified all routes are, which is far off if it has another name.</summary>
    private void RequireNoQualifiedInDisguise()
    {
        int[] free = qualified == Table.Absent ? [.. table.FreeColumns] : [];
        bool HasCostsBesideEachNo(int column)
        {
            var answers = new YesNo(table.Sample(column).Append(null));
            bool IsNo(SheetRow row) => answers.Read(row[column]) == false;
            bool IsCost(int other) =>
                other != column
                && table.Rows.TrueForAll(row => IsNo(row) == row[other] is not null)
                && table.HoldsNumbers(other);
            return table.Sample(column).All(cell => answers.Read(cell) is not null)
                && table.Rows.Exists(IsNo)
                && free.Count(IsCost) > 1;
        }

        if (free.Where(HasCostsBesideEachNo).ToArray() is [var suspect, ..])
        {
            throw table.Refusal(
                $"the header has no column \"qualified\", but {table.Label(suspect)} looks like it. "
                    + "In a columns table, give it that meaning, or the meaning ignore."
            );
        }
    }

    private bool IsMatrixColumn(int column) =>
        table.HoldsNumbers(column) || table.Sample(column).All(cell => cell is "x" or "X" or "-");

    private bool ReadQualified(SheetRow row)
    {
        if (qualified == Table.Absent)
        {
            if (Costs.AreGiven(numbers, row) && !dates.Expires(row) && !dates.IsUnderWay(row))
            {
                table.WarnOnce(
                    "costs of today's routes",
                    row,
                    "the row has costs, but was read as qualified since there is no column qualified. "
                        + "Add that column, or give it the value no in a columns table."
                );
            }

            return true;
        }

        bool? answer = yesNo.Read(row[qualified]);
        if (answer is null)
        {
            string shown = CellText.Show(row[qualified]);
            string fault = shown.Length == 0 ? "is empty" : $"{Problems.Quote(shown)} is unclear";
            table.Report(
                row,
                $"qualified {fault}. {(CellText.ErrorIn(shown) is { } error ? $"It {error}" : "Write yes or no.")}"
            );
        }

        return answer ?? true;
    }
}
