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

    public Obstacles(Factory factory, Deadline time)
    {
        (this.factory, usable) = (factory, new UsableHours(factory));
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

    private void CountNewJobs(Job[] routed)
    {
        Job[] newJobs = Array.FindAll(routed, job => !factory.RoutesOf(job).Any(route => route.Qualified));
        string? tightest = null;
        foreach (Period period in factory.Periods)
        {
            Job[] due = Array.FindAll(newJobs, job => FirstDue(job)!.Index <= period.Index);
            int needed = (due.Length + period.Index) / (period.Index + 1);
            if (needed > Math.Max(factory.Gamma, GammaForNewJobs))
            {
                tightest =
                    $"By period {period} there is demand for {Phrases.Named("job", due)}, "
                    + $"for which no machine is qualified yet. "
                    + $"That takes {Phrases.Count(due.Length, "qualification")}, "
                    + $"and {Allowed(period)}";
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
                routed.Where(job => factory.Demand(job, period) > 0).Select(job => (period, job))
            )
        )
        {
            int demand = factory.Demand(job, period);
            Route[] routes = [.. factory.RoutesOf(job).OrderByDescending(route => usable.Pieces(route, period))];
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
                        ? $"{need}, but not one fits on any machine that is able to do it. {NearMiss(nearest, period)}"
                        : $"{need}, but only {made} can be made on {MachinesOf(routes)}, and no other is able to do it."
                );
                continue;
            }

            LeastTau = Math.Max(LeastTau, machines);
            if (machines > factory.Tau && factory.Tau > 0)
            {
                Route[] best = routes[..factory.Tau];
                Route grown = Array.Find(best, route => route.Qualified) ?? best[0];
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
                .RouteRules.Where(rule => rule.RequiredBy?.Index <= period.Index)
                .DistinctBy(rule => (rule.Job, rule.Machine))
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
            Route[] routes = [.. factory.Routes.Where(route => !oversized.Contains((route.Job, period)))];
            if (Bottleneck.Find(factory, period, routes, time) is { } always)
            {
                LacksHours = true;
                found.Add(always.Describe(period, "no other machine is able to take the work"));
                ShortOfHours.UnionWith(always.Machines.Select(machine => (machine, period)));
            }
            else if (
                factory.Gamma == 0
                && Bottleneck.Find(factory, period, routes.Where(route => route.Qualified), time) is { } today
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
