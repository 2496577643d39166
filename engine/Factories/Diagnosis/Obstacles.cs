namespace Trap.Engine;

/// <summary>What a factory's data show without a search. Each sentence is by itself a proof that there is no plan.</summary>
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
                $"There is demand for {Phrases.Named("job", Unroutable)}, which no machine is able to do. Add a row to the routings, or remove the demand."
            );
        }

        Job[] routed = [.. demanded.Except(Unroutable)];
        CountNewJobs(routed);
        MeasureJobs(routed);
        FindBottlenecks(time);
        if (
            (LacksHours || LeastTau > Math.Max(1, factory.Tau) || LeastGamma > factory.Gamma)
            && factory.Machines.Any(machine => usable.Share(machine) < 1)
        )
        {
            sentences.Add(
                "Where thresholds differ, a machine can use only its threshold plus 1 minus the highest threshold as a share of its capacity."
            );
        }
    }

    public IReadOnlyList<string> Sentences => sentences;

    /// <summary>The jobs in demand that have no route.</summary>
    public Job[] Unroutable { get; }

    /// <summary>The γ that the jobs without a qualified machine need, whatever the capacities.</summary>
    public int GammaForNewJobs { get; private set; }

    /// <summary>No lower γ has a plan.</summary>
    public int LeastGamma { get; private set; }

    /// <summary>No lower τ has a plan.</summary>
    public int LeastTau { get; private set; }

    /// <summary>Whether it is shown that no τ and γ have a plan.</summary>
    public bool LacksHours { get; private set; }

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
                    $"By period {period} there is demand for {Phrases.Named("job", due)}, for which no machine is qualified yet. That takes "
                    + $"{Phrases.Count(due.Length, "qualification")}, and a limit of {factory.Gamma} on {Phrases.Gamma} allows {factory.Gamma * (period.Index + 1)} by then.";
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
                Route nearest = routes.MinBy(route => route.Hours - usable.Of(route.Machine, period))!;
                tooLarge.Add(
                    made == 0
                        ? $"{need}, but not one fits on any machine that is able to do it. Machine {nearest.Machine} comes nearest: a piece takes "
                            + $"{Phrases.Hours(nearest.Hours)} there, and it can work {Phrases.Hours(usable.Of(nearest.Machine, period))}."
                        : $"{need}, but only {made} can be made on {Phrases.Named("machine", routes.Select(route => route.Machine))}, and no other is able to do it."
                );
                continue;
            }

            LeastTau = Math.Max(LeastTau, machines);
            if (machines > factory.Tau && factory.Tau > 0)
            {
                Route[] best = routes[..factory.Tau];
                tooSpread.Add(
                    $"{need}, but a limit of {factory.Tau} on {Phrases.Tau} allows at most {best.Sum(route => usable.Pieces(route, period))}, "
                        + $"on {Phrases.Named("machine", best.Select(route => route.Machine))}."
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

    private void FindBottlenecks(Deadline time)
    {
        List<string> found = [];
        foreach (Period period in factory.Periods)
        {
            Route[] routes = [.. factory.Routes.Where(route => !oversized.Contains((route.Job, period)))];
            if (Bottleneck.Find(factory, period, routes, time) is { } always)
            {
                LacksHours = true;
                found.Add(Describe(period, always, "no other machine is able to take the work"));
            }
            else if (
                factory.Gamma == 0
                && Bottleneck.Find(factory, period, routes.Where(route => route.Qualified), time) is { } today
            )
            {
                LeastGamma = Math.Max(1, LeastGamma);
                found.Add(
                    Describe(period, today, $"a limit of 0 on {Phrases.Gamma} lets no other machine take the work")
                );
            }
        }

        sentences.AddRange(Phrases.Few(found));
    }

    private static string Describe(Period period, Bottleneck bottleneck, string reason) =>
        $"In period {period}, {Phrases.Named("job", bottleneck.Jobs)} cannot fit on {Phrases.Named("machine", bottleneck.Machines)}, "
        + $"by {Phrases.AtLeast(bottleneck.Shortfall)}, and {reason}.";
}
