namespace Trap.Engine;

/// <summary>The table that names the jobs, with the machines that can do each.</summary>
internal sealed class RoutingsTable
{
    private readonly Table table;
    private readonly int machine;
    private readonly int qualified;
    private readonly int leadTime;
    private readonly int family;
    private readonly RouteDates dates;
    private readonly RouteTimes times;
    private readonly RouteCosts costs;
    private readonly NumberColumns numbers;
    private readonly YesNo yesNo;
    private HashSet<string>? machineNames;

    public RoutingsTable(FoundSheet sheet, Func<bool> isDemandByPart, Reading reading)
    {
        table = new Table(sheet, Columns, reading);
        DeletedRows.Remove(table);
        Column[] needed = [KnownColumns.Machine, KnownColumns.Hours, KnownColumns.Qualified];
        int[] places = Array.ConvertAll(needed, table.Find);
        (machine, int hours, qualified) = (places[0], places[1], places[2]);
        Jobs = new RoutedJobs(table, isDemandByPart);
        RequireNoMatrix(hours);
        Column[] missing = [.. needed.Where((_, i) => places[i] == Table.Absent)];
        if (!Jobs.IsPlaced || missing.Length > 0)
        {
            throw table.Lacks(Jobs.IsPlaced ? missing : [KnownColumns.Job, .. missing]);
        }

        table.Rows.RemoveAll(row => (Jobs.IsEmptyIn(row) || row[machine] is null) && Table.IsTotal(row));
        InputLimits.Require(table.Rows.Count, InputLimits.Routes, table.Sheet.Place, "routes");
        if (table.Rows.Count == 0)
        {
            throw table.Refusal("there is no row under the header. Give a row for each machine that can do a job.");
        }

        yesNo = new YesNo(table.Rows.Select(row => row[qualified]));
        (leadTime, family) = (table.Find(KnownColumns.LeadTime), table.Find(KnownColumns.Family));
        dates = new RouteDates(table);
        costs = new RouteCosts(table, row => yesNo.Read(row[qualified]) == false && !dates.IsUnderWay(row));
        times = new RouteTimes(table, hours);
        numbers = new NumberColumns(table, [.. times.Columns, .. costs.Columns, leadTime]);
    }

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } =
    [
        KnownColumns.Job,
        KnownColumns.Part,
        KnownColumns.Operation,
        KnownColumns.Machine,
        KnownColumns.Hours,
        KnownColumns.Qualified,
        KnownColumns.NominalCost,
        KnownColumns.WorstCost,
    ];

    /// <summary>Filled by <see cref="ReadRoutes"/>.</summary>
    public RoutedJobs Jobs { get; }

    public string[] Scenarios => costs.Scenarios;

    public bool Uses(string machineName) =>
        (machineNames ??= [.. table.Rows.Select(row => CellText.Show(row[machine]))]).Contains(machineName);

    /// <summary>Checks every row. The machines are null where their table was refused.</summary>
    public List<Route> ReadRoutes(NameIndex<Machine>? machines)
    {
        List<Route> routes = new(table.Rows.Count);
        Dictionary<long, int> lines = new(table.Rows.Count);
        Dictionary<string, Machine> named = [];
        foreach (SheetRow row in table.Rows)
        {
            (Job? job, string? machineName) = (Jobs.Read(row), table.Name(row, machine, "machine"));
            if (job is null && machineName is null)
            {
                continue;
            }

            (double hours, double setup) = times.Read(numbers, row);
            bool isQualified = ReadQualified(row) || dates.IsUnderWay(row);
            bool isRenewable = dates.Expires(row) && costs.Columns.Any(column => !numbers.IsEmpty(row, column));
            double[] price = isQualified && !isRenewable ? [] : costs.Read(numbers, row);
            int lead = ReadLeadTime(row);
            if (job is null || machineName is null)
            {
                continue;
            }

            if (!named.TryGetValue(machineName, out Machine? onMachine))
            {
                onMachine = named[machineName] = FindMachine(row, machineName, machines, named.Count);
            }

            long key = (job.Index * 4L * InputLimits.Rows) + onMachine.Index;
            if (!lines.TryAdd(key, row.Line))
            {
                table.Report(
                    row,
                    $"job {Problems.Quote(job.Name)} on machine {Problems.Quote(machineName)} is in "
                        + $"{table.Sheet.RowName(lines[key])} too. Keep one."
                );
            }

            routes.Add(
                new Route(job, onMachine, hours, isQualified, price)
                {
                    SetupHours = setup,
                    LeadTime = lead,
                    Family = row[family] is null or "-" ? null : table.Name(row, family, "family"),
                }
            );
            dates.Note(routes[^1], row);
        }

        Jobs.Explain();
        times.Explain();
        return routes;
    }

    /// <summary>The routes of <see cref="ReadRoutes"/> with the dates of their qualifications.</summary>
    public List<Route> WithDates(List<Route> routes, Horizon horizon) => dates.Apply(routes, horizon);

    /// <summary>Closes the account, once the demand has shown whether it needs the parts.</summary>
    public void Account() => UnusedColumns.Account(table, Jobs.VariesWithinAJob);

    // A stand-in lets an unknown name be reported once, and its duplicates still be found.
    private Machine FindMachine(SheetRow row, string name, NameIndex<Machine>? machines, int count)
    {
        Machine? found = machines?.Find(name);
        if (found is null && machines is not null)
        {
            table.Report(row, $"machine {Problems.Quote(name)} has no capacity.{machines.Suggest(name)}");
        }

        return found ?? new Machine(name, ~count);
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

    private bool IsMatrixColumn(int column) =>
        table.HoldsNumbers(column) || table.Sample(column).All(cell => cell is "x" or "X" or "-");

    private int ReadLeadTime(SheetRow row)
    {
        double periods = numbers.ReadOr(0, row, leadTime, "lead_time", Measure.Whole);
        if (periods > InputLimits.Periods)
        {
            table.Report(row, $"lead_time {Numbers.Show(periods)} is over {InputLimits.Periods}. Give it in periods.");
        }

        return (int)Math.Min(periods, InputLimits.Periods);
    }

    private bool ReadQualified(SheetRow row)
    {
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
