namespace Trap.Engine;

/// <summary>The sheets of plans.xlsx: the report's content as tables to sort and filter.</summary>
internal static class PlansWorkbook
{
    public static IEnumerable<OutputTable> Sheets(Findings findings)
    {
        List<OutputTable?> sheets = [];
        if (findings.Solutions.Count > 0)
        {
            sheets.Add(Options(findings));
            if (findings.Run.Factory is { } factory)
            {
                sheets.AddRange(Qualifications(factory, findings.Plans), Loads(factory, findings));
                sheets.AddRange(CompareQualifications(findings.Plans), CompareMachines(factory, findings.Plans));
                sheets.Add(
                    PlanTables.Allocations(findings.Plans) with
                    {
                        Columns = ["Plan", "Job", "Machine", "Period", "Quantity"],
                    }
                );
            }

            sheets.Add(PlanTables.Variables(findings.Run));
        }

        return sheets.Append(About(findings)).OfType<OutputTable>();
    }

    private static OutputTable Options(Findings findings)
    {
        Factory? factory = findings.Run.Factory;
        Yardstick[] bounded =
        [
            .. findings.Measures.Where(measure =>
                findings.Solutions.Any(solution => !solution.Proven && double.IsFinite(measure.Bound(solution)))
            ),
        ];
        string[] columns =
        [
            factory is null ? "Solution" : "Plan",
            .. findings.Measures.Select(measure => measure.Label),
            .. factory is null ? [] : new[] { "New qualifications", "Overload that remains" },
            "Why consider it",
            "Remarks",
            "Proven",
            .. bounded.Select(measure => $"Bound on {measure.Phrase}"),
            "Sets",
        ];
        return new OutputTable(
            "Options",
            columns,
            findings.Solutions.Select(
                (solution, i) =>
                    (object?[])
                        [
                            solution.Id,
                            .. findings.Measures.Select(measure => (object)measure.Of(solution)),
                            .. factory is null
                                ? []
                                : new object[]
                                {
                                    findings.Plans[i].Plan.Qualifications.Count,
                                    Narrative.Remaining(factory, findings.Plans[i]),
                                },
                            Merit.Of(findings, solution).Name,
                            string.Join(' ', Narrative.Remarks(findings, solution)),
                            solution.Proven ? "yes" : "no",
                            .. bounded.Select(measure => (object)measure.Bound(solution)),
                            string.Join(' ', solution.Sets),
                        ]
            )
        );
    }

    private static OutputTable Qualifications(Factory factory, IReadOnlyList<PlanOutlook> plans) =>
        new(
            "Qualifications",
            ["Plan", "Due by period", "Job", "Machine", .. factory.Scenarios.Select(Narrative.CostLabel)],
            from outlook in plans
            from due in outlook.Plan.Qualifications
            let costs = factory.Scenarios.Select((_, i) => (object)due.Route.Costs.ElementAtOrDefault(i))
            select (object?[])
                [outlook.Solution.Id, due.Period.Name, due.Route.Job.Name, due.Route.Machine.Name, .. costs]
        );

    private static OutputTable Loads(Factory factory, Findings findings) =>
        new(
            "Machine load",
            [
                "Plan",
                "Machine",
                "Threshold",
                "Hours above it",
                "Peak",
                .. factory.Periods.Select(period => $"Period {period}"),
            ],
            from outlook in findings.Plans
            from load in findings.Busiest(outlook)
            let shares = load.Shares.Select(share => (object)new Share(share))
            select (object?[])
                [
                    outlook.Solution.Id,
                    load.Machine.Name,
                    new Share(load.Threshold),
                    Math.Round(load.HoursOver, 2),
                    new Share(load.Peak),
                    .. shares,
                ]
        );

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
            select (object?[])[route.Job.Name, route.Machine.Name, .. periods]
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

    private static OutputTable About(Findings findings)
    {
        (string badge, string sentence) = Narrative.Verdict(findings);
        IEnumerable<(string Topic, string? Text)> lines =
        [
            (badge, sentence),
            .. findings.Result.Notes.Select(note => ("Note", (string?)note)),
            ("Does the uncertainty matter?", Narrative.OnUncertainty(findings)),
            ("The areas", findings.Result.Areas is { } areas ? Narrative.OnAreas(areas) : null),
            .. Provenance.Guarantees(findings).Select(guarantee => ("What is proven", (string?)guarantee)),
            .. Provenance.Settings(findings),
            .. Narrative.Glossary(findings),
        ];
        return new OutputTable(
            "About",
            ["Topic", "Details"],
            lines.Where(line => line.Text is not null).Select(line => new object?[] { line.Topic, line.Text })
        );
    }
}
