namespace Trap.Engine;

/// <summary>The table that names the jobs, with the machines that can do each.</summary>
internal sealed class RoutingsTable
{
    public static readonly Column JobColumn = new(
        "job",
        "jobs",
        "job name",
        "job id",
        "job no",
        "job number",
        "job type"
    );
    public static readonly Column MachineColumn = new(
        "machine",
        "machines",
        "machine name",
        "machine id",
        "machine no",
        "machine number",
        "work center",
        "work centre",
        "resource"
    );

    private static readonly Column HoursColumn = new("hours", "hours per piece", "hours per unit", "hours each", "hrs");
    private static readonly Column QualifiedColumn = new("qualified", "is qualified", "already qualified");
    private static readonly Column NominalColumn = new("nominal_cost", "nominal costs", "nominal");
    private static readonly Column WorstColumn = new(
        "worst_cost",
        "worst costs",
        "worst case cost",
        "worst case",
        "worst"
    );

    private readonly Table table;
    private readonly int job;
    private readonly int machine;
    private readonly int hours;
    private readonly int qualified;
    private readonly List<(string Name, string Header, int Column)> costs = [];
    private readonly NumberColumns numbers;
    private readonly YesNo yesNo;
    private readonly Dictionary<string, Job> jobs = [];
    private HashSet<string>? machineNames;

    public RoutingsTable(Sheet sheet, Reading reading)
    {
        table = new Table(sheet, Columns, reading);
        int[] places = table.Require(Columns[..4]);
        (job, machine, hours, qualified) = (places[0], places[1], places[2], places[3]);
        table.RequireUnit(hours, "hours");
        table.Rows.RemoveAll(row => (row[job] is null || row[machine] is null) && Table.IsTotal(row));
        InputLimits.Require(table.Rows.Count, InputLimits.Routes, sheet.Place, "routes");
        if (table.Rows.Count == 0)
        {
            throw table.Refusal("there is no row under the header. Give a row for each machine that can do a job.");
        }

        yesNo = new YesNo(table.Rows.Select(row => row[qualified]));
        FindCosts();
        numbers = new NumberColumns(table, [hours, .. costs.Select(cost => cost.Column)]);
    }

    public static Column[] Columns { get; } =
    [JobColumn, MachineColumn, HoursColumn, QualifiedColumn, NominalColumn, WorstColumn];

    /// <summary>Filled by <see cref="ReadRoutes"/>.</summary>
    public IReadOnlyCollection<Job> Jobs => jobs.Values;

    public string[] Scenarios => [.. costs.Select(cost => cost.Name)];

    public bool Uses(string machineName) =>
        (machineNames ??= [.. table.Rows.Select(row => CellText.Show(row[machine]))]).Contains(machineName);

    /// <summary>Checks every row. The machines are null where their table was refused.</summary>
    public List<Route> ReadRoutes(NameIndex<Machine>? machines)
    {
        List<Route> routes = new(table.Rows.Count);
        Dictionary<long, int> lines = new(table.Rows.Count);
        Dictionary<string, Machine> unknown = [];
        foreach (SheetRow row in table.Rows)
        {
            (string? jobName, string? machineName) = (table.Name(row, job, "job"), table.Name(row, machine, "machine"));
            if (jobName is null && machineName is null)
            {
                continue;
            }

            double? time = numbers.Read(row, hours, "hours", Measure.Hours);
            bool isQualified = ReadQualified(row);
            double[] price = isQualified ? [] : ReadCosts(row);
            if (jobName is null || machineName is null)
            {
                continue;
            }

            Job ofJob = jobs.GetValueOrDefault(jobName) ?? (jobs[jobName] = new Job(jobName, jobs.Count));
            if ((machines?.Find(machineName) ?? unknown.GetValueOrDefault(machineName)) is not { } onMachine)
            {
                // A stand-in, so that the name is reported once and its duplicates are still found.
                onMachine = unknown[machineName] = new Machine(machineName, ~unknown.Count);
                if (machines is not null)
                {
                    table.Report(
                        row,
                        $"machine {Problems.Quote(machineName)} has no capacity.{machines.Suggest(machineName)}"
                    );
                }
            }

            long key = (ofJob.Index * 4L * InputLimits.Rows) + onMachine.Index;
            if (!lines.TryAdd(key, row.Line))
            {
                table.Report(
                    row,
                    $"job {Problems.Quote(jobName)} on machine {Problems.Quote(machineName)} is in {table.Sheet.RowName(lines[key])} too. Keep one."
                );
            }

            routes.Add(new Route(ofJob, onMachine, time ?? 0, isQualified, price));
        }

        WarnOfTwins();
        return routes;
    }

    private void FindCosts()
    {
        Column[] basic = [NominalColumn, WorstColumn];
        var unqualified = table.Rows.Where(row => yesNo.Read(row[qualified]) == false);
        bool needed = unqualified.Any();
        int[] places = needed ? table.Require(basic) : Array.ConvertAll(basic, table.Find);
        costs.AddRange(("nominal", NominalColumn.Name, places[0]), ("worst", WorstColumn.Name, places[1]));
        foreach (int column in Enumerable.Range(0, table.Headers.Count).Except(places))
        {
            string header = Column.Bare(table.Header(column));
            string name = header.EndsWith("cost", StringComparison.OrdinalIgnoreCase)
                ? header[..^4].TrimEnd(' ', '_', '-').ToLowerInvariant().Replace(' ', '_')
                : "";
            if (name.Length == 0 || (needed && unqualified.All(row => row[column] is null)))
            {
                continue;
            }

            if (
                name == "excess"
                || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-')
                || costs.Exists(cost => cost.Name == name)
            )
            {
                throw table.Refusal(
                    $"the column {Problems.Quote(header)} would be a further cost scenario, but its name is taken or is not letters and digits. Rename it."
                );
            }

            if (!header.EndsWith("_cost", StringComparison.OrdinalIgnoreCase))
            {
                table.Warn(
                    table.HeaderRow,
                    $"the column {Problems.Quote(header)} was read as a further cost scenario. If it is none, give it a name that does not end in \"cost\"."
                );
            }

            costs.Add((name, header, column));
        }
    }

    private bool ReadQualified(SheetRow row)
    {
        bool? answer = yesNo.Read(row[qualified]);
        if (answer is null)
        {
            table.Report(
                row,
                $"qualified {(row[qualified] is { } cell ? Problems.Quote(CellText.Show(cell)) + " is unclear" : "is empty")}. Write yes or no."
            );
        }

        return answer ?? true;
    }

    private double[] ReadCosts(SheetRow row)
    {
        double[] values = new double[costs.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = numbers.Read(row, costs[i].Column, costs[i].Header, Measure.Cost) ?? double.NaN;
        }

        if (values[1] < values[0])
        {
            table.Report(
                row,
                $"worst_cost {Numbers.Show(values[1])} is below nominal_cost {Numbers.Show(values[0])}. Raise it, or swap the two."
            );
        }

        return values;
    }

    // A slip of the keyboard would split one job's machines between two jobs.
    private void WarnOfTwins()
    {
        foreach (
            Job[] twins in Jobs.GroupBy(member => CellText.Loose(member.Name))
                .Select(group => group.ToArray())
                .Where(group => group.Length > 1)
                .Take(10)
        )
        {
            table.Reading.Warn(
                table.Sheet.Place,
                $"{Problems.Quote(twins[0].Name)} and {Problems.Quote(twins[1].Name)} were read as two jobs. If they are one, spell them alike."
            );
        }
    }
}
