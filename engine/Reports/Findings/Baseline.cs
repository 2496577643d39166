namespace Trap.Engine;

/// <summary>What happens with no new qualification, or under a given plan that does not fit.</summary>
/// <param name="Work">The demand shared among the qualified machines, however full they get.</param>
/// <param name="Stranded">The jobs that no machine may do, each with the first period in which that is so.</param>
/// <param name="IsOfGivenPlan">Whether the given plan's qualifications count too.</param>
internal sealed record Baseline(Workload Work, IReadOnlyList<(Job Job, Period Period)> Stranded, bool IsOfGivenPlan)
{
    public string Title => IsOfGivenPlan ? "With this plan" : "Today, with no new qualification";

    public static Baseline? Of(Run run, IReadOnlyList<PlanOutlook> plans)
    {
        if (run.Factory is not { } factory)
        {
            return null;
        }

        // Where doing nothing is one of the plans, the report must not show it with two sets of loads.
        if (plans.FirstOrDefault(outlook => outlook.Plan.Qualifications.Count == 0) is { } idle)
        {
            return new Baseline(idle, [], IsOfGivenPlan: false);
        }

        GivenPlan? misfit = run.Result.Status == Status.Infeasible ? run.Evaluation?.Plan : null;
        IReadOnlyList<Qualification> made = misfit?.Qualifications ?? [];
        var work = new Workload(factory, LoadSharing.Under(factory, made));
        return new Baseline(work, LoadSharing.Stranded(factory, made), misfit is not null);
    }
}
