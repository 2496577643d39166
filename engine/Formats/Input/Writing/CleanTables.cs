namespace Trap.Engine;

/// <summary>A factory's tables in the clean form. A cell is a string, a double or null.</summary>
internal static class CleanTables
{
    private static readonly (string Name, Func<Route, object?> Cell)[] OptionalColumns =
    [
        (KnownColumns.Setup.Name, route => route.SetupHours > 0 ? route.SetupHours : null),
        (KnownColumns.LeadTime.Name, route => route.LeadTime > 0 ? (double)route.LeadTime : null),
        (KnownColumns.ReadyFrom.Name, route => route.ReadyFrom?.Name),
        (KnownColumns.ValidTo.Name, route => route.ValidTo?.Name),
        (KnownColumns.Family.Name, route => route.Family),
        (KnownColumns.Part.Name, route => route.Job.Part),
    ];

    /// <summary>
    /// An optional column is there if it is asked for, or if a route fills it. That of parts must be asked for.
    /// </summary>
    public static OutputTable[] Of(Factory factory, Column? asked)
    {
        bool IsWritten((string Name, Func<Route, object?> Cell) column) =>
            column.Name == asked?.Name
            || (column.Name != KnownColumns.Part.Name && factory.Routes.Any(route => column.Cell(route) is not null));
        (string Name, Func<Route, object?> Cell)[] optional = Array.FindAll(OptionalColumns, IsWritten);

        // One threshold for all is a setting, so that a planner changes it in one place.
        double[] thresholds = [.. factory.Machines.Select(factory.Threshold).Distinct()];
        List<(string Name, Func<Machine, object?> Cell)> ofMachines = [];
        if (thresholds.Length > 1)
        {
            ofMachines.Add((KnownColumns.Threshold.Name, machine => factory.Threshold(machine)));
        }

        if (factory.Machines.Any(machine => machine.Group is not null))
        {
            ofMachines.Add((KnownColumns.Group.Name, machine => machine.Group));
        }

        List<object?[]> settings =
        [
            ["tau", (double)factory.Tau],
            ["gamma", (double)factory.Gamma],
        ];
        if (thresholds is [var common])
        {
            settings.Add(["threshold", common]);
        }

        if (factory.Overload == Overload.Hours)
        {
            settings.Add(["overload", "hours"]);
        }

        if (factory.Tolerance is { } tolerance)
        {
            string excess = tolerance.ExcessIsShare ? tolerance.FirstPart : CellText.Show(tolerance.Excess);
            settings.Add(["tolerance", $"{excess}, {CellText.Show(tolerance.Cost)}"]);
        }

        return
        [
            new(
                "routings",
                [
                    "job",
                    "machine",
                    "hours",
                    "qualified",
                    .. factory.Scenarios.Select(name => $"{name}_cost"),
                    .. optional.Select(column => column.Name),
                ],
                factory.Routes.Select(route =>
                    Routing(route, factory.Scenarios.Count, optional.Select(column => column.Cell(route)))
                )
            ),
            new(
                "demand",
                ["job", "period", "quantity"],
                from job in factory.Jobs
                from period in factory.Periods
                where factory.Demand(job, period) > 0
                select new object?[] { job.Name, period.Name, (double)factory.Demand(job, period) }
            ),
            new(
                "capacity",
                ["machine", "period", "hours", .. ofMachines.Select(column => column.Name)],
                from machine in factory.Machines
                from period in factory.Periods
                select (object?[])
                    [
                        machine.Name,
                        period.Name,
                        factory.Capacity(machine, period),
                        .. ofMachines.Select(column => column.Cell(machine)),
                    ]
            ),
            new("settings", ["name", "value"], settings),
            .. factory.OtherDemands.Count > 0 ? [OtherDemands(factory)] : Array.Empty<OutputTable>(),
        ];
    }

    private static OutputTable OtherDemands(Factory factory) =>
        new(
            TableNames.DemandScenarios,
            ["scenario", "job", "period", "quantity"],
            from demand in factory.OtherDemands
            from job in factory.Jobs
            from period in factory.Periods
            where demand.Demand(job, period) > 0
            select new object?[] { demand.Name, job.Name, period.Name, (double)demand.Demand(job, period) }
        );

    private static object?[] Routing(Route route, int scenarios, IEnumerable<object?> optional) =>
        [
            route.Job.Name,
            route.Machine.Name,
            route.Hours,
            route.Qualified && (route.ReadyFrom is null || route.HasGap) ? "yes" : "no",
            .. route.IsCandidate ? route.Costs.Cast<object?>() : new object?[scenarios],
            .. optional,
        ];
}
