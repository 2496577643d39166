using System.Text.Json;

namespace Trap.Engine;

/// <summary>Reads the qualifications of one plan from a table like qualifications.csv.</summary>
internal static class PlanTable
{
    private const string SolutionColumn = "solution";
    private const int MostIdsListed = 8;

    public static GivenPlan Read(Factory factory, string path, string? id, ReadOptions options, Action<string> warn)
    {
        InputTable table = TableFile.Read(path, "qualifications", ["job", "machine", "period"], options, warn);
        OrderedDictionary<Route, Qualification> plan = [];
        List<string> done = [];
        Route Add(InputRow row)
        {
            Route route = RouteIn(factory, row);
            if (route.Qualified)
            {
                done.Add($"{route.Job} on {route.Machine}");
            }
            else if (!plan.TryAdd(route, new Qualification(route, row.Period(factory, "period"))))
            {
                throw Problems.Refusal(row.Place, $"job {route.Job} is qualified on {route.Machine} twice. Keep one.");
            }

            return route;
        }

        var problems = new Problems();
        foreach (InputRow row in RowsOf(table, path, id))
        {
            problems.Attempt(() => Add(row));
        }

        problems.ThrowIfAny();
        return new GivenPlan(
            id is null ? Path.GetFileName(path) : $"{id} of {Path.GetFileName(path)}",
            [.. plan.Values.OrderBy(due => (due.Period.Index, due.Route.Job.Index, due.Route.Machine.Index))],
            done.Count == 0
                ? []
                : [$"Qualified already, and so free of cost: {Phrases.List([.. done], MostIdsListed)}."]
        );
    }

    private static Route RouteIn(Factory factory, InputRow row)
    {
        (Job job, Machine machine) = (row.Job(factory, "job"), row.Machine(factory, "machine"));
        return factory.RouteOf(job, machine)
            ?? throw Problems.Refusal(
                row.Place,
                $"the factory has no route for job {job} on machine {machine}. "
                    + "Add it to the routings, or remove the row."
            );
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
