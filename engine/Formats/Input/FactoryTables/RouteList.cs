namespace Trap.Engine;

/// <summary>
/// Gathers the rows of all routings, and expands them into one route for each job and machine.
/// </summary>
/// <param name="machines">Null where the capacity was refused.</param>
internal sealed class RouteList(MachineList? machines)
{
    private readonly List<Row> rows = [];
    private readonly Dictionary<string, (Machine[] Machines, bool IsGroup)> named = [];

    /// <summary>The routes that the rows stand for, before repeats are left out.</summary>
    public long Count { get; private set; }

    /// <summary>Adds a row for a machine, or for a group that no machine is named like.</summary>
    public void Add(Route route, string name, Table table, SheetRow row)
    {
        if (!named.TryGetValue(name, out var target))
        {
            named[name] = target = Find(name, table, row);
        }

        rows.Add(new Row(route, target.Machines, target.IsGroup, table, row));
        Count += target.Machines.Length;
    }

    public List<Route> Expand()
    {
        List<Route> routes = new((int)Count);
        Dictionary<long, (int Place, Row Row)> taken = new((int)Count);
        foreach (Row row in rows)
        {
            foreach (Machine machine in row.Machines)
            {
                long key = (row.Route.Job.Index * 4L * InputLimits.Rows) + machine.Index;
                if (taken.TryAdd(key, (routes.Count, row)))
                {
                    routes.Add(row.Route with { Machine = machine });
                }
                else if (taken[key] is var (place, earlier) && Prevailing(earlier, row, machine) == row)
                {
                    (routes[place], taken[key]) = (row.Route with { Machine = machine }, (place, row));
                }
            }
        }

        foreach (IGrouping<Table, Row> ofTable in rows.Where(row => row.IsGroup).GroupBy(row => row.Table))
        {
            string made = Phrases.Count(ofTable.Sum(row => (long)row.Machines.Length), "route");
            ofTable.Key.Notes.Add($"{Phrases.Count(ofTable.Count(), "row")} for a group of machines made {made}.");
        }

        return routes;
    }

    /// <summary>
    /// A list of candidates may still hold what today's routings show as qualified, and a machine's own row is an
    /// exception to that of its group. Any other repeat is reported.
    /// </summary>
    private static Row Prevailing(Row earlier, Row later, Machine machine)
    {
        if (earlier.Table != later.Table && earlier.Route.Qualified != later.Route.Qualified)
        {
            (Row today, Row candidate) = earlier.Route.Qualified ? (earlier, later) : (later, earlier);
            if (!candidate.IsGroup)
            {
                candidate.Table.WarnOnce(
                    "qualified elsewhere",
                    candidate.Cells,
                    $"this candidate is qualified already by {today.Table.RowName(today.Cells.Line, candidate.Table)}, "
                        + "so it was left out, as were any like it."
                );
            }

            return today;
        }

        if (earlier.IsGroup == later.IsGroup)
        {
            later.Table.Report(
                later.Cells,
                $"job {Problems.Quote(later.Route.Job.Name)} on machine {Problems.Quote(machine.Name)} is in "
                    + $"{earlier.Table.RowName(earlier.Cells.Line, later.Table)} too. Keep one."
            );
        }

        return earlier.IsGroup ? later : earlier;
    }

    // A stand-in lets an unknown name be reported once, and its duplicates still be found.
    private (Machine[], bool) Find(string name, Table table, SheetRow row)
    {
        Machine? machine = machines?.ByName.Find(name);
        MachineGroup? group = machines?.GroupsByName.Find(name);
        if (group is not null && (machine is null || (group.Name == name && machine.Name != name)))
        {
            return ([.. group.Machines], true);
        }

        if (machine is null && machines is not null)
        {
            string nearest = machines.ByName.Suggest(name) is [_, ..] found
                ? found
                : machines.GroupsByName.Suggest(name);
            table.Report(row, $"machine {Problems.Quote(name)} has no capacity.{nearest}");
        }

        return ([machine ?? new Machine(name, ~named.Count)], false);
    }

    private sealed record Row(Route Route, Machine[] Machines, bool IsGroup, Table Table, SheetRow Cells);
}
