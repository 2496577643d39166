namespace Trap.Engine;

/// <summary>One line of a plan's work list: a qualification, with its dates, its cost and its reason.</summary>
internal sealed class WorkItem(Findings findings, PlanOutlook outlook, Qualification due)
{
    private readonly Factory factory = findings.Run.Factory!;

    public Qualification Due => due;

    /// <summary>The job, or the family.</summary>
    public string Scope => Wording.Scope(due.Route);

    /// <summary>The jobs of its family; none for a route without one.</summary>
    public IEnumerable<string> Jobs =>
        due.Route.Family is null ? [] : due.Covered(factory).Select(own => own.Route.Job.Name);

    /// <summary>When it can be used. A family's routes may differ in that.</summary>
    public string Ready
    {
        get
        {
            int[] ready = [.. due.Covered(factory).Select(own => own.Ready).Distinct().Order()];
            string Name(int index) => factory.Periods.ElementAtOrDefault(index)?.Name ?? $"after {factory.Periods[^1]}";
            return Name(ready[0]) == Name(ready[^1]) ? Name(ready[0]) : $"{Name(ready[0])} to {Name(ready[^1])}";
        }
    }

    /// <summary>In each scenario.</summary>
    public IEnumerable<double> Costs =>
        factory.Scenarios.Select((_, scenario) => factory.Families.Cost(due.Route, scenario));

    /// <summary>What it is for, and why it starts when it does.</summary>
    public string Why =>
        $"{Reasons.ForQualification(factory, findings.Today!, outlook, due.Route)} {DateReason}".Trim();

    // What every plan has is listed with the earliest date that any gives it, which may not be this plan's.
    private string? DateReason =>
        outlook.Plan.Qualifications.Contains(due)
            ? Reasons.ForDate(factory, outlook, due)
            : "Another plan starts it earlier than this one does.";

    public static IEnumerable<WorkItem> Of(Findings findings, PlanOutlook outlook) =>
        outlook.Plan.Qualifications.Select(due => new WorkItem(findings, outlook, due));

    /// <summary>A qualification that every plan has, with its reason in the suggested plan.</summary>
    public static WorkItem Of(Findings findings, Advice advice, CommonQualification common) =>
        new(findings, advice.Suggested, new Qualification(common.Route, common.Earliest));
}
