namespace Trap.Engine;

/// <summary>The sheets of plans.xlsx: the report's content as tables to sort and filter.</summary>
internal static class PlansWorkbook
{
    // Nobody reads more in a spreadsheet, and a million rows take seconds to write and to open.
    private const int MostRowsOfAllPlans = 100_000;

    public static IEnumerable<OutputTable> Sheets(Findings findings)
    {
        List<OutputTable?> sheets = [Changes(findings.Run)];
        if (findings.Solutions.Count > 0)
        {
            sheets.Add(Options(findings));
            if (findings.Run.Factory is { } factory)
            {
                sheets.AddRange(FactorySheets.OfPlans(factory, findings));
                OutputTable work = PlanTables.Allocations(findings.Plans);
                sheets.Add(
                    Abridged(work with { Columns = ["Plan", "Job", "Machine", "Period", "Quantity"] }, findings)
                );
            }
        }

        sheets.AddRange(PlanTables.Shortfall(findings.Run), PlanTables.Assumed(findings.Run));
        if (findings is { Run.Factory: { } known, Today: { } today })
        {
            sheets.Add(FactorySheets.OfBaseline(known, today));
        }

        if (findings.Solutions.Count > 0)
        {
            // All their rows are in variables.csv, to which an abridged sheet points.
            string[] taken = [.. sheets.OfType<OutputTable>().Select(sheet => sheet.Name), "About"];
            foreach (OutputTable own in DecisionSheets.Of(findings.Run, taken))
            {
                sheets.Add(Abridged(own with { Name = "Variables" }, findings) with { Name = own.Name });
            }
        }

        // Without plans, the reason for that is what the reader should see first.
        sheets.Insert(findings.Solutions.Count > 0 ? sheets.Count : 1, About(findings));
        return sheets.OfType<OutputTable>();
    }

    /// <summary>
    /// A very long table of all solutions keeps the suggested one, or else the first. A further heading says that the
    /// CSV file of its name has the others.
    /// </summary>
    public static OutputTable Abridged(OutputTable table, Findings findings, int mostRows = MostRowsOfAllPlans)
    {
        if (findings.Solutions.Count == 1 || !table.Rows.Skip(mostRows).Any())
        {
            return table;
        }

        string id = (findings.Advice?.Suggested.Solution ?? findings.Solutions[0]).Id;
        string pointer = $"Only {id} is here. Every {findings.Noun} is in {table.Name.ToLowerInvariant()}.csv.";
        IEnumerable<object?[]> own = table
            .Rows.SkipWhile(row => !id.Equals(row[0]))
            .TakeWhile(row => id.Equals(row[0]));
        return new(table.Name, [.. table.Columns, pointer], own.Select(row => (object?[])[.. row, null]));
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
