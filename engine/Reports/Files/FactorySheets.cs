namespace Trap.Engine;

/// <summary>The sheets of plans.xlsx that only a factory has.</summary>
internal static class FactorySheets
{
    private const int MostJobsInACell = 100;

    public static IEnumerable<OutputTable?> OfPlans(Factory factory, Findings findings) =>
        [
            Qualifications(factory, findings),
            findings.Advice is { Common.Count: > 0 } advice ? StartNow(factory, findings, advice) : null,
            findings is { Advice.Steps.Count: > 1, TradeOff: { } pair } ? Steps(findings.Advice, pair) : null,
            new OutputTable(
                "Machine load",
                ["Plan", .. LoadColumns(factory)],
                from outlook in findings.Plans
                from load in findings.Busiest(outlook)
                select (object?[])[outlook.Solution.Id, .. LoadCells(load)]
            ),
            .. DemandSheets.Of(findings),
            CompareQualifications(findings.Plans),
            CompareMachines(factory, findings.Plans),
        ];

    public static OutputTable OfBaseline(Factory factory, Baseline today) =>
        new(
            today.IsOfGivenPlan ? "With this plan" : "Today",
            [.. LoadColumns(factory), "Filled by"],
            from load in today.Work.Loads
            where load.Peak > 0
            orderby load.Severity descending, load.Peak descending
            select (object?[])[.. LoadCells(load), Reasons.ForMachine(load)]
        );

    private static string[] LoadColumns(Factory factory) =>
        ["Machine", "Threshold", "Hours above it", "Peak", .. factory.Periods.Select(period => $"Period {period}")];

    private static object[] LoadCells(MachineLoad load) =>
        [
            load.Machine.Name,
            new Share(load.Threshold),
            Math.Round(load.HoursOver, 2),
            new Share(load.Peak),
            .. load.Shares.Select(share => (object)new Share(share)),
        ];

    private static bool HasSetups(Factory factory) => factory.Routes.Any(route => route.SetupHours > 0);

    private static bool HasFamilies(Factory factory) => factory.Routes.Any(route => route.Family is not null);

    /// <summary>The columns of a work list, each with its cell.</summary>
    private static (string Title, Func<WorkItem, object> Cell)[] WorkColumns(Factory factory)
    {
        List<(string, Func<WorkItem, object>)> columns =
        [
            ("Due by period", item => item.Due.Period.Name),
            ("Job", item => item.Scope),
            ("Machine", item => item.Due.Route.Machine.Name),
        ];
        foreach ((int place, string scenario) in factory.Scenarios.Index())
        {
            columns.Add((Wording.CostLabel(scenario), item => item.Costs.ElementAt(place)));
        }

        if (HasSetups(factory))
        {
            columns.Add(("Setup hours", item => item.Due.Route.SetupHours));
        }

        columns.Add(("Why", item => item.Why));
        if (factory.Routes.Any(route => route.LeadTime > 0))
        {
            columns.Insert(1, ("Ready from period", item => item.Ready));
        }

        if (HasFamilies(factory))
        {
            columns.Add(("Jobs of the family", item => Phrases.List([.. item.Jobs], MostJobsInACell)));
        }

        return [.. columns];
    }

    private static OutputTable Qualifications(Factory factory, Findings findings)
    {
        var columns = WorkColumns(factory);
        return new(
            "Qualifications",
            ["Plan", .. columns.Select(column => column.Title)],
            from outlook in findings.Plans
            from item in WorkItem.Of(findings, outlook)
            select (object?[])[outlook.Solution.Id, .. columns.Select(column => column.Cell(item))]
        );
    }

    private static OutputTable StartNow(Factory factory, Findings findings, Advice advice)
    {
        var columns = WorkColumns(factory);
        return new(
            "Start now",
            [.. columns.Select(column => column.Title)],
            from due in advice.Common
            let item = WorkItem.Of(findings, advice, due)
            select (object?[])[.. columns.Select(column => column.Cell(item))]
        );
    }

    private static OutputTable Steps(Advice advice, TradeOff pair)
    {
        object?[] Row(PlanOutlook step, int place)
        {
            double? Change(ReportedObjective objective) =>
                place == 0 ? null : objective.Of(step.Solution) - objective.Of(advice.Steps[place - 1].Solution);
            return
            [
                step.Solution.Id,
                pair.Cost.Of(step.Solution),
                Change(pair.Cost),
                pair.Overload.Of(step.Solution),
                -Change(pair.Overload),
                Math.Round(step.HoursOver, 2),
                advice.Difference(place),
            ];
        }

        return new(
            "Steps",
            [
                "Plan",
                pair.Cost.Label,
                "The step costs",
                pair.Overload.Label,
                "The step removes",
                Glossary.HoursOver,
                "How",
            ],
            advice.Steps.Select(Row)
        );
    }

    /// <summary>A column for each plan, so that any two can be read side by side.</summary>
    private static OutputTable CompareQualifications(IReadOnlyList<PlanOutlook> plans) =>
        new(
            "Compare qualifications",
            ["Job", "Machine", .. plans.Select(outlook => $"{outlook.Solution.Id}: due by")],
            from route in plans.SelectMany(outlook => outlook.Plan.Qualifications, (_, due) => due.Route).Distinct()
            orderby route.Job.Index, route.Machine.Index
            let periods = plans.Select(outlook =>
                outlook.Plan.Qualifications.FirstOrDefault(due => due.Route == route)?.Period.Name
            )
            select (object?[])[Wording.Scope(route), route.Machine.Name, .. periods]
        );

    private static OutputTable CompareMachines(Factory factory, IReadOnlyList<PlanOutlook> plans) =>
        new(
            "Compare machines",
            ["Machine", .. plans.Select(outlook => $"{outlook.Solution.Id}: hours above threshold")],
            from machine in factory.Machines
            let hours = plans.Select(outlook => outlook.Loads[machine.Index].HoursOver)
            where hours.Any(over => over > 0)
            orderby hours.Max() descending
            select (object?[])[machine.Name, .. hours.Select(over => (object)Math.Round(over, 2))]
        );
}
