namespace Trap.Engine;

/// <summary>The sheets of plans.xlsx: the report's content as tables to sort and filter.</summary>
internal static class PlansWorkbook
{
    public static IEnumerable<OutputTable> Sheets(Findings findings)
    {
        List<OutputTable?> sheets = [Changes(findings.Run)];
        if (findings.Solutions.Count > 0)
        {
            sheets.Add(Options(findings));
            if (findings.Run.Factory is { } factory)
            {
                sheets.AddRange(FactorySheets.OfPlans(factory, findings));
            }

            sheets.Add(PlanTables.Variables(findings.Run));
        }

        sheets.AddRange(PlanTables.Shortfall(findings.Run), PlanTables.Assumed(findings.Run));
        if (findings is { Run.Factory: { } known, Today: { } today })
        {
            sheets.Add(FactorySheets.OfBaseline(known, today));
        }

        // Without plans, the reason for that is what the reader should see first.
        sheets.Insert(findings.Solutions.Count > 0 ? sheets.Count : 1, About(findings));
        return sheets.OfType<OutputTable>();
    }

    /// <summary>It comes first, so that nobody takes a what-if for the forecast.</summary>
    private static OutputTable? Changes(Run run) =>
        run.Changes.Count == 0
            ? null
            : new("Changes", ["Changes to the input"], run.Changes.Select(change => new object?[] { change.Sentence }));

    private static OutputTable Options(Findings findings)
    {
        bool isFactory = findings.Run.Factory is not null;
        bool HasBound(ReportedObjective objective) =>
            findings.Solutions.Any(solution => !solution.Proven && double.IsFinite(objective.Bound(solution)));
        ReportedObjective[] bounded = [.. findings.Objectives.Where(HasBound)];
        string[] columns =
        [
            isFactory ? "Plan" : "Solution",
            .. findings.Objectives.Select(objective => objective.Label),
            .. isFactory ? new[] { "New qualifications", Glossary.HoursOver, "Overload that remains" } : [],
            "Why it is listed",
            "Remarks",
            "Proven",
            .. bounded.Select(objective => $"Bound on {objective.Phrase}"),
            "Sets",
        ];
        object[] PlanCells(PlanOutlook outlook) =>
            [
                outlook.Plan.Qualifications.Count,
                Math.Round(outlook.HoursOver, 2),
                Narrative.Remaining(findings, outlook),
            ];
        object?[] Row(Solution solution, int place) =>
            [
                solution.Id,
                .. findings.Objectives.Select(objective => (object)objective.Of(solution)),
                .. isFactory ? PlanCells(findings.Plans[place]) : [],
                RobustnessClass.Of(findings, solution).Name,
                string.Join(' ', Narrative.Remarks(findings, solution)),
                solution.Proven ? "yes" : "no",
                .. bounded.Select(objective => (object)objective.Bound(solution)),
                string.Join(' ', solution.Sets),
            ];
        return new OutputTable("Options", columns, findings.Solutions.Select(Row));
    }

    private static OutputTable About(Findings findings)
    {
        (string badge, string sentence) = Narrative.Verdict(findings);
        IEnumerable<(string Topic, string? Text)> lines =
        [
            (badge, sentence),
            .. Narrative.Notes(findings).Select(note => ("Note", (string?)note)),
            .. from headline in Headlines.Of(findings)
            from text in headline.Details.Prepend(headline.Lead)
            select (headline.Title, (string?)text),
            ("When to choose", findings.Advice is { } advice ? Headlines.Deadline(findings, advice) : null),
            ("The suggested plan", Headlines.Rule(findings)),
            (Narrative.OnChoiceHeading, Narrative.OnUncertainty(findings)),
            ("The areas", findings.Result.Areas is { } areas ? Narrative.OnAreas(areas) : null),
            .. Provenance.Guarantees(findings).Select(guarantee => ("What is proven", (string?)guarantee)),
            .. Provenance.Settings(findings),
            .. Glossary.Of(findings),
        ];
        return new OutputTable(
            "About",
            ["Topic", "Details"],
            lines.Where(line => line.Text is not null).Select(line => new object?[] { line.Topic, line.Text })
        );
    }
}
