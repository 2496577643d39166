namespace Trap.Engine;

/// <summary>
/// Seeks the least work that must be left undone. Only the jobs that are linked to a shortage are modelled. A dive
/// gives a first answer and a bound, and the solver then has the rest of the time to better it or to prove it.
/// </summary>
internal static class ShortfallSearch
{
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

        Factory whole = WithoutThresholds(given is null ? factory.WithoutForbiddenRoutes() : factory);
        HashSet<Job> troubled = Troubled(whole, given ?? []);
        if (troubled.Count == 0)
        {
            return null;
        }

        // Qualifications that are settled take their share of γ wherever they are.
        HashSet<Machine> settled =
        [
            .. whole.RouteRules.Select(rule => rule.Machine),
            .. (given ?? []).Select(due => due.Route.Machine),
        ];
        Factory core = whole
            .WithDemand((job, period) => troubled.Contains(job) ? whole.Demand(job, period) : 0)
            .WithRoutes(whole.Routes.Where(route => troubled.Contains(route.Job) || settled.Contains(route.Machine)));
        LinearModel model = models.WithShortfall(core);
        QualificationDive? dive = given is null ? new QualificationDive(core, model, time.Share(0.6)) : null;
        Solution? kept = Score(model, given ?? dive!.Qualifications, given is null ? time.Share(0.8) : time);
        bool meetsBound = kept?.Values[0] <= dive?.Bound + PeriodWork.Dust;

        // Within a hundredth of the bound, a brief try at the proof is all that is worth the wait.
        bool isClose = kept?.Values[0] <= 1.01 * dive?.Bound;
        Solution? free = given is null && !meetsBound ? Solve(model, isClose ? time.Share(0.15) : time) : null;
        Solution? best = new[] { free, kept }.OfType<Solution>().MinBy(solution => solution.Values[0]);

        if (best is null)
        {
            return null;
        }

        FactoryPlan plan = FactoryPlan.Of(core, best);
        Solution? proof = given is null ? free : kept;
        double bound = Math.Max(dive?.Bound ?? 0, proof?.Bounds[0] ?? 0);
        return UndoneBy(core, plan) is [_, ..] undone
            ? new Shortfall(undone, given ?? InUse(core, plan), meetsBound || proof is { Proven: true }, bound)
            : null;
    }

    /// <summary>A factory in which the same work fits, and in which no peak ties one machine to another.</summary>
    private static Factory WithoutThresholds(Factory factory)
    {
        var usable = new UsableHours(factory);
        return factory
            .WithCapacity((machine, period) => usable.Share(machine) * factory.Capacity(machine, period))
            .WithThreshold(_ => 1)
            .WithOverload(Overload.Hours);
    }

    /// <summary>The jobs that found no room, and all that are linked to them through shared machines.</summary>
    private static HashSet<Job> Troubled(Factory factory, IReadOnlyList<Qualification> made)
    {
        FactoryPlan work = LoadSharing.Under(factory, made);
        bool LacksRoom(Allocation own) =>
            own.Route.HoursFor(own.Quantity) > 0
            && work.HoursOver(factory, own.Route.Machine, own.Period) > PeriodWork.Dust;
        HashSet<Job> jobs =
        [
            .. factory.Tau == 0 ? factory.Jobs : [],
            .. LoadSharing.Stranded(factory, made).Select(due => due.Job),
            .. work.Allocations.Where(LacksRoom).Select(own => own.Route.Job),
        ];
        ILookup<Machine, Job> jobsOn = factory.Routes.ToLookup(route => route.Machine, route => route.Job);
        HashSet<Machine> reached = [];
        Queue<Job> waiting = new(jobs);
        while (waiting.TryDequeue(out Job? job))
        {
            IEnumerable<Machine> machines = factory.RoutesOf(job).Select(route => route.Machine).Where(reached.Add);
            foreach (Job other in machines.SelectMany(machine => jobsOn[machine]).Where(jobs.Add))
            {
                waiting.Enqueue(other);
            }
        }

        return jobs;
    }

    private static Solution? Solve(LinearModel model, Deadline time)
    {
        var options = new SolveOptions { Method = Method.AllEfficient, Reduction = false };
        return time.Spend(stop => Optimiser.Solve(model, options, stop)).Solutions is [Solution best, ..] ? best : null;
    }

    private static Solution? Score(LinearModel model, IReadOnlyList<Qualification> plan, Deadline time)
    {
        var options = new SolveOptions { Method = Method.AllEfficient, TimeLimit = Math.Max(0.01, time.SecondsLeft) };
        SolveResult Scored(CancellationToken stop)
        {
            using var context = new RunContext(new RunClock(), null, stop);
            return PlanScore.Of(RouteRules.Fix(model, plan), options, context);
        }

        return time.Spend(Scored).Solutions is [Solution best, ..] ? best : null;
    }

    private static Undone[] UndoneBy(Factory factory, FactoryPlan plan) =>
        [
            .. from period in factory.Periods
            from job in factory.Jobs
            let made = plan.WorkOf(job).Where(work => work.Period == period).Sum(work => work.Quantity)
            let pieces = factory.Demand(job, period) - made
            where pieces > 0
            select new Undone(job, period, pieces, pieces * Shortfall.HoursEach(factory, job)),
        ];

    /// <summary>Qualifications are free in this model, so a solver may make some that nothing needs.</summary>
    private static Qualification[] InUse(Factory factory, FactoryPlan plan)
    {
        HashSet<Route> needed =
        [
            .. from work in plan.Allocations
            where !work.Route.IsQualifiedIn(work.Period)
            select factory.Families.LeadOf(work.Route),
            .. from rule in factory.RouteRules
            let route = factory.RouteOf(rule.Job, rule.Machine)
            where rule.RequiredBy is not null && route is not null
            select factory.Families.LeadOf(route),
        ];
        return [.. plan.Qualifications.Where(due => needed.Contains(due.Route)).DistinctBy(due => due.Route)];
    }
}
