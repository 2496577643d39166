namespace Trap.Engine;

/// <summary>
/// The tables of one input on their way to a factory. Each table's sheets are stacked and tidied, groups, rules and the
/// bill of materials are expanded, and hours and pieces are added up into the periods of the plan.
/// </summary>
internal sealed class FactoryInput
{
    private readonly string place;
    private readonly InputSheets sheets;
    private readonly Reading reading;

    /// <summary>Reads each table as far as it can, so that a fault in one hides none in another.</summary>
    public FactoryInput(string place, TableSource source, Reading reading, Problems problems)
    {
        source.SeekByHeader();
        (this.place, this.reading, sheets) = (place, reading, new InputSheets(source, reading));

        // A step gives null only where it, or a step that it needs, noted a problem.
        var demands = problems.Attempt(() =>
            sheets.Required(TableNames.Demand).ConvertAll(sheet => new DemandTable(sheet, reading))
        );
        var routings = problems.Attempt(() =>
            RoutingsTable.Of(
                sheets.Required(TableNames.Routings),
                () => demands?.Exists(one => one.NamesParts) == true,
                reading
            )
        );
        var capacities = problems.Attempt(() => OpenCapacities(routings));
        var rules = problems.Attempt(() =>
            sheets.Optional(TableNames.CandidateRules).ConvertAll(sheet => new CandidateRulesTable(sheet, reading))
        );
        var settings = problems.Attempt(() =>
            sheets
                .Optional(TableNames.Settings)
                .Aggregate(new SettingsTable(), (given, sheet) => given.With(sheet, reading))
        );
        string[]? scenarios = problems.Attempt(() =>
            RouteCosts.Align([.. (routings ?? []).Select(one => one.Costs), .. (rules ?? []).Select(one => one.Costs)])
        );

        MachineList? machines = capacities is null ? null : ReadMachines(capacities);
        Calendar? calendar = problems.Attempt(() =>
            capacities is null ? null : ReadCalendar(capacities, demands, settings?.Periods)
        );
        Horizon? horizon = calendar?.Plan.Horizon;
        int periods = horizon?.Periods.Count ?? 0;
        InputLimits.RequireModel(place, 0, 0, machines?.All.Count ?? 0, periods);
        double[,]? hours = problems.Attempt(() =>
            calendar is null ? null : ReadHours(capacities!, machines!, calendar)
        );

        var jobList = new JobList();
        List<Route>? routes = problems.Attempt(() =>
            routings is null ? null : ReadRoutes(routings, jobList, machines, horizon)
        );
        JobIndex? jobs = routes is null ? null : IndexOf(jobList, routings!, routes);
        if (routes is not null && rules is not null && machines is not null)
        {
            problems.Attempt(() => routes.AddRange(CandidateRulesTable.Expand(rules, machines, routes, periods)));
        }

        BillOfMaterials? bill = problems.Attempt(() =>
            jobs is null || horizon is null ? null : ReadBill(jobs, horizon)
        );
        var totals = new DemandTotals(jobs?.Count ?? 0, bill?.Count ?? 0, periods);

        // Without its bill, the demand for an assembly would be reported as unknown.
        JobIndex? known = bill is null && sheets.Has(TableNames.Bom) ? null : jobs;
        problems.Attempt(() => demands?.ForEach(demand => demand.Read(known, bill, horizon, _ => totals)));
        problems.Attempt(() => bill?.Explode(totals));

        routings?.ForEach(one => one.Account());
        demands?.ForEach(one => UnusedColumns.Account(one.Table));
        capacities?.ForEach(one => UnusedColumns.Account(one.Table));
        rules?.ForEach(one => one.Account());
        problems.ThrowIfAny();
        sheets.CheckFilters();
        problems.ThrowIfAny();
        reading.Account.PutFirst(TableNames.Own);
        sheets.AccountForUnused();

        (Jobs, Bill, Horizon) = (jobs!, bill!, horizon!);
        Factory = new Factory(
            jobList.All,
            machines!.All,
            Horizon.Periods,
            scenarios!,
            routes!,
            totals.Rounded(),
            hours!,
            machines.Thresholds(settings!)
        )
            .WithTau(settings!.Tau)
            .WithGamma(settings.Gamma)
            .WithOverload(settings.Overload)
            .WithTolerance(settings.Tolerance)
            .WithInputSummary(reading.Account.InShort());
    }

    public Factory Factory { get; }

    /// <summary>Finds the jobs as the demand names them.</summary>
    public JobIndex Jobs { get; }

    /// <summary>Empty where the input has none.</summary>
    public BillOfMaterials Bill { get; }

    /// <summary>Finds the periods as the input spells them.</summary>
    public Horizon Horizon { get; }

    private static MachineList ReadMachines(List<CapacityTable> capacities)
    {
        var machines = new MachineList();
        capacities.ForEach(table => table.ReadMachines(machines));
        return machines;
    }

    private static double[,] ReadHours(List<CapacityTable> capacities, MachineList machines, Calendar calendar)
    {
        var totals = new CapacityTotals(machines.All, calendar.Plan);
        capacities.ForEach(table => table.ReadHours(table.Grid.IsFlat ? calendar.OfFlat : table.Calendar, totals));
        totals.ReportGaps();
        return totals.Hours;
    }

    private List<CapacityTable> OpenCapacities(List<RoutingsTable>? routings)
    {
        Lazy<HashSet<string>> routed = new(() => [.. (routings ?? []).SelectMany(table => table.MachineNames)]);
        List<CapacityTable> tables = sheets
            .Required(TableNames.Capacity)
            .ConvertAll(sheet => new CapacityTable(sheet, name => routed.Value.Contains(name), reading));
        return tables.Exists(one => one.Table.Rows.Count > 0)
            ? tables
            : throw tables[0]
                .Table.Refusal("there is no row under the header. Give the hours of each machine in each period.");
    }

    private Calendar? ReadCalendar(List<CapacityTable> capacities, List<DemandTable>? demands, PeriodLength? chosen)
    {
        // A year over the months is of use only where the other tables have years too.
        if (capacities.Exists(one => one.Grid.LacksYears) || demands?.Exists(one => one.Grid.LacksYears) == true)
        {
            capacities.ForEach(one => one.Table.Years.Clear());
            demands?.ForEach(one => one.Table.Years.Clear());
        }

        List<Horizon> own = [.. capacities.Where(one => !one.Grid.IsFlat).Select(one => one.Calendar)];
        Horizon? ofDemand = own.Count == 0 ? demands?[0].ReadHorizon(chosen, demands.Skip(1)) : null;
        if (own.Count == 0 && ofDemand is null)
        {
            return null;
        }

        var plan = new PlanningPeriods(
            ofDemand is null ? own : [ofDemand],
            demands?.ConvertAll(one => one.Periods) ?? [],
            chosen,
            capacities[0].Table.Sheet.Place,
            reading
        );
        return new Calendar(plan, ofDemand ?? plan.Horizon);
    }

    private List<Route> ReadRoutes(List<RoutingsTable> routings, JobList jobs, MachineList? machines, Horizon? horizon)
    {
        var routes = new RouteList(machines);
        routings.ForEach(table => table.Read(jobs, routes, horizon));
        InputLimits.RequireModel(place, routes.Count, jobs.All.Count, 0, horizon?.Periods.Count ?? 0);
        return routes.Expand();
    }

    /// <summary>An operation whose rows are all out of date is no longer a step in making its part.</summary>
    private JobIndex IndexOf(JobList jobs, List<RoutingsTable> routings, List<Route> routes)
    {
        HashSet<Job> routed = [.. routes.Select(route => route.Job)];
        List<string> retired = [];
        foreach (Part part in jobs.Parts.Where(part => part.Operations.Keys.Any(routed.Contains)))
        {
            Job[] lapsed = [.. part.Operations.Keys.Where(job => !routed.Contains(job))];
            Array.ForEach(lapsed, job => part.Operations.Remove(job));
            retired.AddRange(lapsed.Select(job => job.Name));
        }

        if (retired.Count > 0)
        {
            reading.Warn(
                place,
                $"no route of {KeptRows.Listed(retired)} is valid in the periods of the plan, so the demand for a "
                    + "whole part does not hold for such an operation. If it is still needed, give it a route."
            );
        }

        return new JobIndex(jobs.All, jobs.Parts, () => routings.ForEach(one => one.Jobs.UseParts()))
        {
            JobIsOperation = routings.Exists(one => one.Jobs.JobIsOperation),
        };
    }

    private BillOfMaterials ReadBill(JobIndex jobs, Horizon horizon)
    {
        var bill = new BillOfMaterials(jobs, horizon.Periods.Count);
        sheets.Optional(TableNames.Bom).ForEach(sheet => BomTable.Read(sheet, bill, horizon, reading));
        bill.Close();
        return bill;
    }

    /// <summary>The periods to plan in, and those for each of which a flat capacity gives the hours.</summary>
    private sealed record Calendar(PlanningPeriods Plan, Horizon OfFlat);
}
