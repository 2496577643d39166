namespace Trap.Engine;

/// <summary>A factory's tables in the clean form. A cell is a string, a double or null.</summary>
internal static class CleanTables
{
    /// <summary>
    /// The column of setup hours is there if a route has any, or if it is to be offered for filling in.
    /// </summary>
    public static OutputTable[] Of(Factory factory, bool offerSetups)
    {
        bool hasSetups = offerSetups || factory.Routes.Any(route => route.SetupHours > 0);

        // One threshold for all is a setting, so that a planner changes it in one place.
        double[] thresholds = [.. factory.Machines.Select(factory.Threshold).Distinct()];
        bool uneven = thresholds.Length > 1;
        List<object?[]> settings =
        [
            ["tau", (double)factory.Tau],
            ["gamma", (double)factory.Gamma],
        ];
        if (thresholds is [var common])
        {
            settings.Add(["threshold", common]);
        }

        if (factory.Tolerance is { } tolerance)
        {
            string excess = CellText.Show(tolerance.Excess);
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
                    .. hasSetups ? [KnownColumns.Setup.Name] : Array.Empty<string>(),
                ],
                factory.Routes.Select(route => Routing(route, factory.Scenarios.Count, hasSetups))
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
                uneven ? ["machine", "period", "hours", "threshold"] : ["machine", "period", "hours"],
                from machine in factory.Machines
                from period in factory.Periods
                select new object?[]
                {
                    machine.Name,
                    period.Name,
                    factory.Capacity(machine, period),
                    factory.Threshold(machine),
                }[..(uneven ? 4 : 3)]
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

    private static object?[] Routing(Route route, int scenarios, bool hasSetups) =>
        [
            route.Job.Name,
            route.Machine.Name,
            route.Hours,
            route.Qualified ? "yes" : "no",
            .. route.Qualified ? new object?[scenarios] : route.Costs.Cast<object?>(),
            .. hasSetups ? [route.SetupHours > 0 ? route.SetupHours : null] : Array.Empty<object?>(),
        ];
}
