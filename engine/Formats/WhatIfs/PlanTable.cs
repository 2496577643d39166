using System.Text.Json;

namespace Trap.Engine;

/// <summary>
/// The qualifications of one plan, in a table like qualifications.csv. A row for any route of a family stands for all.
/// </summary>
internal sealed class PlanTable
{
    private const string SolutionColumn = "solution";
    private const int MostIdsListed = 8;

    private readonly string name;
    private readonly InputTable table;
    private readonly IReadOnlyList<InputRow> rows;

    public PlanTable(string path, string? id, ReadOptions options, Action<string> warn)
    {
        name = id is null ? Path.GetFileName(path) : $"{id} of {Path.GetFileName(path)}";
        table = Open(path, options, warn);
        rows = RowsOf(table, path, id);
    }

    private PlanTable(string name, InputTable table, IReadOnlyList<InputRow> rows) =>
        (this.name, this.table, this.rows) = (name, table, rows);

    /// <summary>Its id where the file holds several plans, and else the file's name.</summary>
    public string Name => name;

    /// <summary>Every plan in a file.</summary>
    public static List<PlanTable> Each(string path, ReadOptions options, Action<string> warn)
    {
        InputTable table = Open(path, options, warn);
        string NameOf(InputRow row) => row.IsEmpty(SolutionColumn) ? Path.GetFileName(path) : row.Text(SolutionColumn);
        return [.. table.Rows.GroupBy(NameOf).Select(plan => new PlanTable(plan.Key, table, [.. plan]))];
    }

    public static GivenPlan Read(Factory factory, string path, string? id, ReadOptions options, Action<string> warn) =>
        new PlanTable(path, id, options, warn).On(factory);

    /// <summary>The plan within a factory's horizon, where the first period stands for any earlier date.</summary>
    public GivenPlan On(Factory factory)
    {
        List<string> done = [];
        List<Qualification> plan = Read(factory, before: null, done.Add, Refuse);
        string[] begun = [.. plan.Where(due => due.Period.Index < 0).Select(due => Named(due.Route))];
        string?[] notes =
        [
            done.Count == 0
                ? null
                : $"Qualified already, and so free of cost: {Phrases.List([.. done], MostIdsListed)}.",
            begun.Length == 0
                ? null
                : $"Begun before period {factory.Periods[0]}, and so listed there, paid for in full and not counted "
                    + $"against gamma: {Phrases.List(begun, MostIdsListed)}.",
        ];
        IEnumerable<Qualification> within = plan.Select(due =>
            due with
            {
                Period = factory.Periods[Math.Max(0, due.Period.Index)],
            }
        );
        return new GivenPlan(
            name,
            [.. within.OrderBy(due => (due.Period.Index, due.Route.Job.Index, due.Route.Machine.Index))],
            [.. notes.OfType<string>()]
        );
    }

    /// <summary>
    /// What the plan began before a period, perhaps before the horizon. A newer export may lack some of its routes.
    /// </summary>
    /// <param name="factory">The factory.</param>
    /// <param name="period">One of its periods.</param>
    /// <param name="passOver">Is told of each such row whose route is gone.</param>
    public List<Qualification> BegunBefore(Factory factory, Period period, Action<string> passOver) =>
        Read(
            factory,
            period,
            _ => { },
            (row, fault) => passOver(Problems.Printable($"{row.Place}: {fault} The row was left out."))
        );

    private static InputTable Open(string path, ReadOptions options, Action<string> warn) =>
        TableFile.Read(path, "qualifications", ["job", "machine", "period"], options, warn);

    private static void Refuse(InputRow row, string fault) =>
        throw Problems.Refusal(row.Place, $"{fault} Add it to the routings, or remove the row.");

    private static string Named(Route route) => $"{route.Job} on {route.Machine}";

    /// <summary>An old row for a qualification that holds through the horizon is that one, and no renewal.</summary>
    private static bool IsDone(Factory factory, Route route, Period? period) =>
        !route.IsCandidate || (period?.Index < 0 && route.IsQualifiedIn(factory.Periods[^1]));

    private List<Qualification> Read(
        Factory factory,
        Period? before,
        Action<string> done,
        Action<InputRow, string> missing
    )
    {
        Horizon horizon = TableFile.HorizonOf(table, factory, rows.Select(row => row.Shown("period")));
        var timeline = new Timeline(horizon);
        OrderedDictionary<Route, Qualification> plan = [];
        HashSet<Route> seen = [];
        void Add(InputRow row)
        {
            string date = row.Shown("period");
            Period? period = timeline.Find(date);
            if (period?.Index >= before?.Index || RouteIn(factory, row, missing) is not { } route)
            {
                return;
            }

            if (IsDone(factory, route, period))
            {
                done(Named(route));
                return;
            }

            if (period is null || period.Index >= factory.Periods.Count)
            {
                throw Problems.Refusal(row.Place, horizon.Fault(date));
            }

            Route lead = factory.Families.LeadOf(route);
            plan.TryAdd(lead, new Qualification(lead, period));
            if (!seen.Add(route) || plan[lead].Period.Index != period.Index)
            {
                string subject = route.Family is null ? $"job {route.Job}" : $"family {route.Family}";
                throw Problems.Refusal(row.Place, $"{subject} is qualified on {route.Machine} twice. Keep one.");
            }
        }

        var problems = new Problems();
        foreach (InputRow row in rows)
        {
            problems.Attempt(() => Add(row));
        }

        problems.ThrowIfAny();
        return [.. plan.Values];
    }

    /// <summary>Null where the factory lacks it. A route that the changes took out of its family is no fault.</summary>
    private Route? RouteIn(Factory factory, InputRow row, Action<InputRow, string> missing)
    {
        (string jobName, string machineName) = (row.Text("job"), row.Text("machine"));
        (NameIndex<Job> jobs, NameIndex<Machine> machines) = (
            table.IndexOf(factory.Jobs),
            table.IndexOf(factory.Machines)
        );
        (Job? job, Machine? machine) = (jobs.Find(jobName), machines.Find(machineName));
        Route? route = job is null || machine is null ? null : factory.RouteOf(job, machine);
        if (route is null && !factory.RouteRules.Any(rule => rule.Job == job && rule.Machine == machine))
        {
            missing(
                row,
                job is null ? $"the factory has no job {Problems.Quote(jobName)}.{jobs.Suggest(jobName)}"
                    : machine is null
                        ? $"the factory has no machine {Problems.Quote(machineName)}.{machines.Suggest(machineName)}"
                    : $"the factory has no route for job {job} on machine {machine}."
            );
        }

        return route;
    }

    private static IReadOnlyList<InputRow> RowsOf(InputTable table, string path, string? id)
    {
        bool hasIds = table.Rows.Any(row => !row.IsEmpty(SolutionColumn));
        string[] ids = hasIds ? [.. table.Rows.Select(row => row.Text(SolutionColumn)).Distinct()] : [];
        string known = $"It has {Phrases.List(ids, MostIdsListed)}.";
        if (id is null)
        {
            return ids.Length <= 1
                ? table.Rows
                : throw Problems.Refusal(path, $"it holds several plans. {known} Choose one with --solution.");
        }

        if (ids.Contains(id) || IsInResultBeside(path, id) && (hasIds || table.Rows.Count == 0))
        {
            return [.. table.Rows.Where(row => row.Text(SolutionColumn) == id)];
        }

        throw Problems.Refusal(
            path,
            $"it has no solution {Problems.Quote(id)}. {(hasIds ? known : "It names none, so drop --solution.")}"
        );
    }

    /// <summary>
    /// A plan without qualifications has no row, so only its result can tell it from a slip of the keyboard.
    /// </summary>
    private static bool IsInResultBeside(string path, string id)
    {
        string result = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, "result.json");
        try
        {
            using JsonDocument json = JsonDocument.Parse(File.ReadAllBytes(result));
            return json
                .RootElement.GetProperty("solutions")
                .EnumerateArray()
                .Any(solution => solution.GetProperty("id").ValueEquals(id));
        }
        catch (Exception error)
            when (error is IOException or JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return false;
        }
    }
}
