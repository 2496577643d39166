namespace Trap.Engine;

/// <summary>Pieces of a job that are not made in their period.</summary>
/// <param name="Job">The job.</param>
/// <param name="Period">When they are due.</param>
/// <param name="Pieces">How many; never 0.</param>
/// <param name="Hours">What they would take on the job's fastest route.</param>
internal sealed record Undone(Job Job, Period Period, int Pieces, double Hours);

/// <summary>The least work that a factory without a plan must leave undone, in the standard model.</summary>
/// <param name="Undone">By period and job.</param>
/// <param name="Qualifications">Those with which all the rest is made.</param>
/// <param name="IsLeast">Whether it is proven that no fewer hours will do.</param>
/// <param name="Bound">No fewer hours than these will do.</param>
internal sealed record Shortfall(
    IReadOnlyList<Undone> Undone,
    IReadOnlyList<Qualification> Qualifications,
    bool IsLeast,
    double Bound
)
{
    public double Hours => Undone.Sum(work => work.Hours);

    /// <summary>What a piece that is left undone counts for. A job without a route has no hours.</summary>
    public static double HoursEach(Factory factory, Job job) =>
        factory.RoutesOf(job).Select(route => route.Hours).DefaultIfEmpty().Min();

    /// <summary>Null where all can be made, where leaving work undone is no help, or where the time ran out.</summary>
    /// <param name="factory">The factory.</param>
    /// <param name="models">Its models.</param>
    /// <param name="given">The qualifications to keep to; null to choose them.</param>
    /// <param name="time">What the search may take.</param>
    public static Shortfall? Of(
        Factory factory,
        FactoryModels models,
        IReadOnlyList<Qualification>? given,
        Deadline time
    )
    {
        if (time.IsSpent)
        {
            return null;
        }

        factory = given is null ? factory.WithoutForbiddenRoutes() : factory;
        LinearModel model = models.WithShortfall(factory);
        var options = new SolveOptions { Method = Method.AllEfficient };
        SolveResult result = time.Spend(stop =>
            Optimiser.Solve(given is null ? model : RouteRules.Fix(model, given), options, stop)
        );
        if (result.Solutions is not [Solution solution, ..])
        {
            return null;
        }

        FactoryPlan plan = FactoryPlan.Of(factory, solution);
        Undone[] undone = UndoneBy(factory, plan);
        return undone.Length == 0
            ? null
            : new Shortfall(undone, given ?? InUse(factory, plan), solution.Proven, solution.Bounds[0]);
    }

    private static Undone[] UndoneBy(Factory factory, FactoryPlan plan)
    {
        ILookup<(Job, Period), int> made = plan.Allocations.ToLookup(
            work => (work.Route.Job, work.Period),
            work => work.Quantity
        );
        return
        [
            .. from period in factory.Periods
            from job in factory.Jobs
            let pieces = factory.Demand(job, period) - made[(job, period)].Sum()
            where pieces > 0
            select new Undone(job, period, pieces, pieces * HoursEach(factory, job)),
        ];
    }

    /// <summary>Qualifications are free in this model, so a solver may make some that nothing needs.</summary>
    private static Qualification[] InUse(Factory factory, FactoryPlan plan)
    {
        IEnumerable<Route?> required = factory.RouteRules.Select(rule =>
            rule.RequiredBy is null ? null : factory.RouteOf(rule.Job, rule.Machine)
        );
        HashSet<Route> needed =
        [
            .. plan
                .Allocations.Where(work => !work.Route.IsQualifiedIn(work.Period))
                .Select(work => work.Route)
                .Concat(required.OfType<Route>())
                .Select(factory.Families.LeadOf),
        ];
        return [.. plan.Qualifications.Where(due => needed.Contains(due.Route)).DistinctBy(due => due.Route)];
    }
}
