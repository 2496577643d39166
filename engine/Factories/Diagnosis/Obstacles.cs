namespace Trap.Engine;

/// <summary>
/// What a factory's data show without a search. Each sentence is by itself a proof that there is no plan.
/// </summary>
internal sealed class Obstacles
{
    private readonly Factory factory;
    private readonly UsableHours usable;
    private readonly List<string> sentences = [];
    private readonly HashSet<(Job, Period)> oversized = [];

    // Those in which some route cannot be used, for its dates.
    private readonly HashSet<Period> closedPeriods;

    public Obstacles(Factory factory, Deadline time)
    {
        (this.factory, usable) = (factory, new UsableHours(factory));
        closedPeriods = [.. factory.Periods.Where(period => !factory.Routes.All(route => route.CanBeUsedIn(period)))];
        Job[] demanded = [.. factory.Jobs.Where(job => FirstDue(job) is not null)];
        Unroutable = Array.FindAll(demanded, job => !factory.RoutesOf(job).Any());
        if (Unroutable.Length > 0)
        {
            sentences.Add(
                $"There is demand for {Phrases.Named("job", Unroutable)}, which no machine is able to do. "
                    + (
                        factory.Changes.Any(change => change.Kind == "forbid")
                            ? "Forbid fewer routes"
                            : "Add a row to the routings"
                    )
                    + ", or remove the demand."
            );
        }

        Job[] routed = [.. demanded.Except(Unroutable)];
        FindUntimelyDemand(routed);
        CountNewJobs(routed);
        CountRequiredRoutes();
        MeasureJobs(routed);
        FindBottlenecks(time);
        if (
            (LacksHours || LeastTau > Math.Max(1, factory.Tau) || LeastGamma > factory.Gamma)
            && factory.Machines.Any(machine => usable.Share(machine) < 1)
        )
        {
            sentences.Add(
                "Where thresholds differ, a machine can use only its threshold plus 1 minus the highest "
                    + "threshold as a share of its capacity."
            );
        }
    }

    public IReadOnlyList<string> Sentences => sentences;

    /// <summary>The jobs in demand that have no route.</summary>
    public Job[] Unroutable { get; }

    /// <summary>The demand that comes when none of its job's routes can be used, for their dates.</summary>
    public HashSet<(Job Job, Period Period)> Untimely { get; } = [];

    /// <summary>The γ that new jobs and required routes need, whatever the capacities.</summary>
    public int GammaForNewJobs { get; private set; }

    /// <summary>No lower γ has a plan.</summary>
    public int LeastGamma { get; private set; }

    /// <summary>No lower τ has a plan.</summary>
    public int LeastTau { get; private set; }

    /// <summary>Whether it is shown that no τ and γ have a plan.</summary>
    public bool LacksHours { get; private set; }

    /// <summary>The machines and periods that the sentences name as lacking hours.</summary>
    public HashSet<(Machine Machine, Period Period)> ShortOfHours { get; } = [];

    private Period? FirstDue(Job job) => factory.Periods.FirstOrDefault(period => factory.Demand(job, period) > 0);

    private bool IsDue(Job job, Period period) => factory.Demand(job, period) > 0 && !Untimely.Contains((job, period));

    private string ByThen(Period period) => closedPeriods.Contains(period) ? " in that period" : "";

    private static string WhyClosed(Route route, Period period) =>
        route.ReadyFrom?.Index > period.Index ? $"is under way until period {route.ReadyFrom}"
        : route.IsCandidate ? $"has a lead time of {Phrases.Count(route.LeadTime, "period")}"
        : $"ends after period {route.ValidTo}, and has no costs with which to renew it";

    private void FindUntimelyDemand(Job[] routed)
    {
        List<string> found = [];
        foreach (Job job in routed)
        {
            Route[] routes = [.. factory.RoutesOf(job)];
            Period[] closed =
            [
                .. factory.Periods.Where(period =>
                    IsDue(job, period) && !routes.Any(route => route.CanBeUsedIn(period))
                ),
            ];
            Untimely.UnionWith(closed.Select(period => (job, period)));
            if (closed is [Period first, ..])
            {
                string[] causes = Array.ConvertAll(routes, route =>
                    $"on machine {route.Machine} {WhyClosed(route, first)}"
                );
                found.Add(
                    $"In period {first} there is demand for job {job}, and no machine may do it then. "
                        + $"Its qualification {Phrases.List(causes, 2)}."
                );
            }
        }

        sentences.AddRange(Phrases.Few(found));
    }

    /// <summary>
    /// The jobs that cannot do without a new qualification, each with the last period in which that can be done. No two
    /// of them could share one.
    /// </summary>
    private List<(Job Job, Period Due, int LastStart)> NewJobs(Job[] routed)
    {
        var needs =
            from job in routed
            let routes = factory.RoutesOf(job)
            let due = factory.Periods.FirstOrDefault(period =>
                IsDue(job, period) && !routes.Any(route => route.IsQualifiedIn(period))
            )
            where due is not null
            let candidates = routes.Where(route => route.IsCandidate).ToArray()
            let lastStart = due.Index - candidates.Min(route => route.LeadTime)
            orderby lastStart
            select (
                Job: job,
                Due: due,
                LastStart: lastStart,
                Leads: Array.ConvertAll(candidates, factory.Families.LeadOf)
            );
        HashSet<Route> taken = [];
        List<(Job Job, Period Due, int LastStart)> apart = [];
        foreach (var need in needs.Where(need => !taken.Overlaps(need.Leads)))
        {
            taken.UnionWith(need.Leads);
            apart.Add((need.Job, need.Due, need.LastStart));
        }

        return [.. apart.OrderBy(need => need.Job.Index)];
    }

    private void CountNewJobs(Job[] routed)
    {
        var newJobs = NewJobs(routed);
        string? tightest = null;
        foreach (Period period in factory.Periods)
        {
            var due = newJobs.FindAll(need => need.LastStart <= period.Index);
            int needed = (due.Count + period.Index) / (period.Index + 1);
            if (needed > Math.Max(factory.Gamma, GammaForNewJobs))
            {
                string jobs = Phrases.Named("job", due.Select(need => need.Job));
                string cause = due.TrueForAll(need => need.Due.Index == need.LastStart)
                    ? $"By period {period} there is demand for {jobs}, for which no machine is qualified yet."
                    : $"With the lead times, a machine must be qualified for {jobs} by period {period}.";
                tightest = $"{cause} That takes {Phrases.Count(due.Count, "qualification")}, and {Allowed(period)}";
            }

            LeastGamma = GammaForNewJobs = Math.Max(GammaForNewJobs, needed);
        }

        if (tightest is not null)
        {
            sentences.Add(tightest);
        }
    }

    /// <summary>Each job by itself, on empty machines.</summary>
    private void MeasureJobs(Job[] routed)
    {
        List<string> tooLarge = [],
            tooSpread = [];
        foreach (
            (Period period, Job job) in factory.Periods.SelectMany(period =>
                routed.Where(job => IsDue(job, period)).Select(job => (period, job))
            )
        )
        {
            int demand = factory.Demand(job, period);
            Route[] routes =
            [
                .. factory
                    .RoutesOf(job)
                    .Where(route => route.CanBeUsedIn(period))
                    .OrderByDescending(route => usable.Pieces(route, period)),
            ];
            (int machines, long made) = (0, 0);
            while (made < demand && machines < routes.Length)
            {
                made += usable.Pieces(routes[machines++], period);
            }

            string need = $"In period {period}, job {job} needs {Phrases.Count(demand, "piece")}";
            if (made < demand)
            {
                oversized.Add((job, period));
                ShortOfHours.UnionWith(routes.Select(route => (route.Machine, period)));
                Route nearest = routes.MinBy(route => route.HoursFor(1) - usable.Of(route.Machine, period))!;
                tooLarge.Add(
                    made == 0
                        ? $"{need}, but not one fits on any machine that is able to do it{ByThen(period)}. "
                            + NearMiss(nearest, period)
                        : $"{need}, but only {made} can be made on {MachinesOf(routes)}, "
                            + $"and no other is able to do it{ByThen(period)}."
                );
                continue;
            }

            LeastTau = Math.Max(LeastTau, machines);
            if (machines > factory.Tau && factory.Tau > 0)
            {
                Route[] best = routes[..factory.Tau];
                Route grown = Array.Find(best, route => route.IsQualifiedIn(period)) ?? best[0];
                ShortOfHours.Add((grown.Machine, period));
                tooSpread.Add(
                    $"{need}, but a limit of {factory.Tau} on {Phrases.Tau} allows at most "
                        + $"{best.Sum(route => usable.Pieces(route, period))}, on {MachinesOf(best)}."
                );
            }
        }

        if (factory.Tau == 0 && routed.Length > 0)
        {
            sentences.Add($"A limit of 0 on {Phrases.Tau} lets nothing be made.");
        }

        LacksHours = tooLarge.Count > 0;
        sentences.AddRange([.. Phrases.Few(tooLarge), .. Phrases.Few(tooSpread)]);
    }

    private static string MachinesOf(Route[] routes) => Phrases.Named("machine", routes.Select(route => route.Machine));

    private string NearMiss(Route route, Period period) =>
        $"Machine {route.Machine} comes nearest: a piece takes {Phrases.Hours(route.HoursFor(1))} there"
        + $"{(route.SetupHours > 0 ? " with its setup" : "")}, "
        + $"and it can work {Phrases.Hours(usable.Of(route.Machine, period))}.";

    /// <summary>The routes that the changes require take their share of γ too.</summary>
    private void CountRequiredRoutes()
    {
        foreach (Period period in factory.Periods)
        {
            int due = factory
                .RouteRules.Where(rule => rule.LastStart <= period.Index)
                .Select(rule => factory.RouteOf(rule.Job, rule.Machine))
                .OfType<Route>()
                .DistinctBy(factory.Families.LeadOf)
                .Count();
            int needed = (due + period.Index) / (period.Index + 1);
            if (needed > Math.Max(factory.Gamma, GammaForNewJobs))
            {
                sentences.Add(
                    $"The changes require {Phrases.Count(due, "qualification")} by period {period}, "
                        + $"and {Allowed(period)}"
                );
            }

            LeastGamma = GammaForNewJobs = Math.Max(GammaForNewJobs, needed);
        }
    }

    private string Allowed(Period period) =>
        $"a limit of {factory.Gamma} on {Phrases.Gamma} allows {factory.Gamma * (period.Index + 1L)} by then.";

    private void FindBottlenecks(Deadline time)
    {
        List<string> found = [];
        foreach (Period period in factory.Periods)
        {
            Route[] routes =
            [
                .. factory.Routes.Where(route => route.CanBeUsedIn(period) && !oversized.Contains((route.Job, period))),
            ];
            if (Bottleneck.Find(factory, period, routes, time) is { } always)
            {
                LacksHours = true;
                found.Add(always.Describe(period, $"no other machine is able to take the work{ByThen(period)}"));
                ShortOfHours.UnionWith(always.Machines.Select(machine => (machine, period)));
            }
            else if (
                factory.Gamma == 0
                && Bottleneck.Find(factory, period, routes.Where(route => route.IsQualifiedIn(period)), time)
                    is { } today
            )
            {
                LeastGamma = Math.Max(1, LeastGamma);
                found.Add(
                    today.Describe(period, $"a limit of 0 on {Phrases.Gamma} lets no other machine take the work")
                );
                ShortOfHours.UnionWith(today.Machines.Select(machine => (machine, period)));
            }
        }

        sentences.AddRange(Phrases.Few(found));
    }
}
