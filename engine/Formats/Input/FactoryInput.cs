namespace Trap.Engine;

/// <summary>The tables of one input on their way to a factory.</summary>
internal sealed class FactoryInput
{
    /// <summary>Reads each table as far as it can, so that a fault in one hides none in another.</summary>
    public FactoryInput(string place, TableSource source, Reading reading, Problems problems)
    {
        FoundSheet Required(string name) =>
            Checked(source.Find(name, TableNames.ColumnsOf(name)) ?? throw source.Missing(name));

        bool IsDemandByPart() =>
            source
                .FindAll(TableNames.Demand, DemandTable.Columns)
                .Select(sheet => new Table(sheet, DemandTable.Columns, Reading.Quiet(reading.Options)))
                .Any(table => table.PeekFirst(KnownColumns.Part) != Table.Absent);

        // A step gives null only where it, or a step that it needs, noted a problem.
        source.SeekByHeader();
        var routings = problems.Attempt(() =>
            new RoutingsTable(Required(TableNames.Routings), IsDemandByPart, reading)
        );
        var capacity = problems.Attempt(() =>
            new CapacityTable(Required(TableNames.Capacity), name => routings?.Uses(name) == true, reading)
        );
        var machines = capacity is null ? null : new NameIndex<Machine>(capacity.Machines);
        List<Route>? routes = problems.Attempt(() => routings?.ReadRoutes(machines));
        JobIndex? jobs = routes is null ? null : routings!.Jobs.Index();
        var demands = problems.Attempt(() =>
            source.FindAll(TableNames.Demand, DemandTable.Columns) is [_, ..] sheets
                ? sheets.ConvertAll(sheet => new DemandTable(
                    new Table(Checked(sheet), DemandTable.Columns, reading),
                    jobs
                ))
                : throw source.Missing(TableNames.Demand)
        );
        Horizon? horizon = problems.Attempt(() =>
            capacity is { IsFlat: true } ? demands?[0].ReadHorizon() : capacity?.ReadHorizon()
        );
        routes = problems.Attempt(() =>
            routes is null || horizon is null ? routes : routings!.WithDates(routes, horizon)
        );
        int periods = horizon?.Periods.Count ?? 0;
        InputLimits.RequireModel(place, routes?.Count ?? 0, jobs?.Count ?? 0, 0, periods);
        double[,]? hours = problems.Attempt(() => horizon is null ? null : capacity!.Read(horizon));
        var totals = new DemandTotals(jobs?.Count ?? 0, periods);
        problems.Attempt(() => demands?.ForEach(demand => demand.Read(horizon, _ => totals)));
        var settings = problems.Attempt(() =>
            source.Find(TableNames.Settings, SettingsTable.Columns) is { } sheet
                ? SettingsTable.Read(Checked(sheet), reading)
                : new SettingsTable()
        );

        routings?.Account();
        demands?.ForEach(demand => UnusedColumns.Account(demand.Table));
        capacity?.Account();
        problems.ThrowIfAny();
        reading.Account.PutFirst(TableNames.All);
        UnusedSheets.Account(source, reading);

        (Jobs, Horizon) = (jobs!, horizon!);
        Factory = new Factory(
            [.. routings!.Jobs.All],
            [.. capacity!.Machines],
            Horizon.Periods,
            routings.Scenarios,
            routes!,
            totals.Rounded(),
            hours!,
            capacity.Thresholds(settings!.Threshold)
        )
            .WithTau(settings.Tau)
            .WithGamma(settings.Gamma)
            .WithOverload(settings.Overload)
            .WithTolerance(settings.Tolerance)
            .WithInputAccount(reading.Account.InShort());
    }

    public Factory Factory { get; }

    /// <summary>Finds the jobs as the demand names them.</summary>
    public JobIndex Jobs { get; }

    /// <summary>Finds the periods as the input spells them.</summary>
    public Horizon Horizon { get; }

    /// <summary>Refuses a slip in the columns table, which would otherwise just switch a column off.</summary>
    private static FoundSheet Checked(FoundSheet sheet)
    {
        static bool IsKnown(ColumnRule rule) =>
            rule is { Header: "" } or { Means: "" }
            || KnownColumns.Meanings.Any(rule.Gives)
            || rule.Means.EndsWith("_cost", StringComparison.OrdinalIgnoreCase);

        // A row for all sheets may be meant for a variant's table.
        return sheet.Rules.All.FirstOrDefault(rule => rule.Sheet.Length > 0 && !IsKnown(rule)) is { } slip
            ? throw Problems.Refusal(
                slip.Place,
                $"Trap has no column {Problems.Quote(slip.Means)}.{Spelling.Suggest(slip.Means, KnownColumns.Meanings)}"
            )
            : sheet;
    }
}
