namespace Trap.Engine;

/// <summary>Says where given qualifications cannot carry a factory's demand.</summary>
internal static class Misfits
{
    /// <summary>What the data show. In the standard model each sentence is by itself a proof.</summary>
    public static List<string> Of(Factory factory, IReadOnlyList<Qualification> plan, Deadline time) =>
        [
            .. Phrases.Few([.. TooManyAtOnce(factory, plan)]),
            .. Phrases.Few([.. BrokenRules(factory, plan)]),
            .. Phrases.Few([.. Stranded(factory, plan)]),
            .. Phrases.Few([.. Bottlenecks(factory, plan, time)]),
        ];

    private static IEnumerable<string> TooManyAtOnce(Factory factory, IReadOnlyList<Qualification> plan) =>
        from period in factory.Periods
        let count = plan.Count(due => due.Period == period && !due.Route.WasBegun)
        where count > factory.Gamma
        select $"The plan has {Phrases.Count(count, "qualification")} in period {period}, "
            + $"and the limit on {Phrases.Gamma} is {factory.Gamma}.";

    private static IEnumerable<string> BrokenRules(Factory factory, IReadOnlyList<Qualification> plan) =>
        from rule in factory.RouteRules
        let due = plan.SelectMany(lead => lead.Covered(factory))
            .FirstOrDefault(due => due.Route.Job == rule.Job && due.Route.Machine == rule.Machine)
        where rule.RequiredBy is null ? due is not null : due is null || due.Period.Index > rule.LastStart
        let route = $"job {rule.Job} on machine {rule.Machine}"
        select rule.RequiredBy is null
            ? $"The plan qualifies {route}, which the changes forbid."
            : $"The changes require {route} by period {rule.RequiredBy}, and the plan does not qualify it by then.";

    private static IEnumerable<string> Stranded(Factory factory, IReadOnlyList<Qualification> plan) =>
        from entry in LoadSharing.Stranded(factory, plan)
        group entry.Job by entry.Period into jobs
        select $"In period {jobs.Key} there is demand for {Phrases.Named("job", jobs)}, "
            + "and under this plan no machine that is running is qualified by then.";

    private static IEnumerable<string> Bottlenecks(Factory factory, IReadOnlyList<Qualification> plan, Deadline time) =>
        from period in factory.Periods
        let opened = plan.SelectMany(lead => lead.Covered(factory))
            .Where(due => due.Ready <= period.Index)
            .Select(due => due.Route)
        let open = factory.Routes.Where(route => route.IsQualifiedIn(period)).Union(opened)
        let bottleneck = Bottleneck.Find(factory, period, open, time)
        where bottleneck is not null
        select bottleneck.Describe(period, "the plan qualifies no other machine for the work by then");
}
