namespace Trap.Engine;

/// <summary>Why a plan has a qualification, and why a machine is full.</summary>
internal static class Reasons
{
    private const int MostMachines = 2;
    private const int MostJobs = 3;

    /// <summary>Which machines a qualification relieves, and when, measured against today.</summary>
    public static string ForQualification(Factory factory, Baseline today, PlanOutlook outlook, Route route)
    {
        Allocation[] carried = [.. WorkThrough(factory, outlook, route)];
        if (carried.Length == 0)
        {
            string[] demands =
            [
                .. from other in outlook.OtherDemands
                where WorkThrough(factory, other, route).Any()
                select $"\"{other.Name}\"",
            ];
            return demands.Length > 0
                    ? $"It is insurance, and carries work only under {Phrases.List(demands, MostJobs)}."
                : RequirementOf(factory, route) is not null ? "The changes require it. It carries no work in this plan."
                : "It carries no work in this plan.";
        }

        Job[] jobs = [.. carried.Select(work => work.Route.Job).Distinct()];
        ILookup<(int Job, int Period), Allocation> SharesIn(FactoryPlan plan) =>
            jobs.SelectMany(plan.WorkOf).ToLookup(PlaceOf);
        (var before, var after) = (SharesIn(today.Work.Plan), SharesIn(outlook.Plan));
        Period[] stranded = PeriodsOf(
            carried.Where(work => !before.Contains(PlaceOf(work))).Select(work => work.Period)
        );
        List<string> sentences = [];
        if (carried.FirstOrDefault(work => work.Route.ValidTo is not null) is { } renewed)
        {
            sentences.Add($"It renews the qualification that ends after period {renewed.Route.ValidTo}.");
        }

        if (stranded.Length > 0)
        {
            sentences.Add($"It is needed in {Wording.Periods(stranded)}, when no machine of today may do it.");
        }

        string[] relieved =
        [
            .. carried
                .SelectMany(work => Relief(work, before[PlaceOf(work)], after[PlaceOf(work)]))
                .GroupBy(relief => relief.Machine)
                .OrderByDescending(machine => machine.Sum(relief => relief.Hours))
                .Take(MostMachines)
                .Select(machine =>
                    $"{Wording.Hours(machine.Sum(relief => relief.Hours))} off {Wording.Name(machine.Key)} "
                    + $"in {Wording.Periods(PeriodsOf(machine.Select(relief => relief.Period)))}"
                ),
        ];
        if (relieved.Length > 0)
        {
            sentences.Add($"Takes {string.Join(", and ", relieved)}.");
        }

        return string.Join(' ', sentences);
    }

    /// <summary>Why a qualification starts earlier than its first work needs; null where it does not.</summary>
    public static string? ForDate(Factory factory, PlanOutlook outlook, Qualification due)
    {
        int? LastStart(Workload work) =>
            WorkThrough(factory, work, due.Route).Min(used => (int?)used.Period.Index - used.Route.LeadTime);
        int date = due.Period.Index;
        (int? Last, string Cause)[] needs =
        [
            (LastStart(outlook), ""),
            .. outlook.OtherDemands.Select(other =>
                (LastStart(other), $"the demand \"{other.Name}\" needs it earlier")
            ),
            (RequirementOf(factory, due.Route)?.LastStart, "the changes require it by then"),
        ];
        (int? last, string cause) = needs.MinBy(need => need.Last ?? int.MaxValue);
        if (due.Route.WasBegun || last is null || !(needs[0].Last > date || last > date))
        {
            return due.Route.WasBegun ? "It was begun before the first period." : null;
        }

        bool IsFull(Period period) =>
            outlook.Plan.Qualifications.Count(other => other.Period == period) >= factory.Gamma;
        Period[] later = [.. factory.Periods.Where(period => period.Index > date && period.Index <= last)];
        return later.Length == 0 ? $"It starts in period {due.Period}, since {cause}."
            : later.LastOrDefault(period => !IsFull(period)) is { } free
                ? $"Its work and gamma would allow a start as late as period {free}."
            : $"It starts early, since the limit of {factory.Gamma} on {Phrases.Gamma} "
                + $"is reached in {Wording.Periods(later)}.";
    }

    /// <summary>The jobs that fill a machine at its peak.</summary>
    public static string ForMachine(MachineLoad load)
    {
        IReadOnlyList<(Job Job, double Hours)> jobs = load.JobsAtPeak;
        IEnumerable<string> parts = jobs.Take(MostJobs).Select(job => $"{job.Job} ({Wording.Hours(job.Hours)})");
        if (jobs.Count > MostJobs)
        {
            string rest = Wording.Hours(jobs.Skip(MostJobs).Sum(job => job.Hours));
            parts = parts.Append($"{Wording.Count(jobs.Count - MostJobs, "other job")} ({rest})");
        }

        string setups = load.SetupHoursAtPeak is > 0 and var hours
            ? $" Setups take {Wording.Hours(hours)} of that."
            : "";
        return jobs.Count == 0 ? "" : $"In period {load.PeakPeriod}: {Wording.List(parts)}.{setups}";
    }

    /// <summary>The work that a route's qualification makes possible, on any route that it covers.</summary>
    public static IEnumerable<Allocation> WorkThrough(Factory factory, Workload work, Route route) =>
        from covered in factory.Families.With(route)
        from used in work.Plan.WorkOf(covered.Job)
        where used.Route.Machine == covered.Machine && !covered.IsQualifiedIn(used.Period)
        select used;

    private static Period[] PeriodsOf(IEnumerable<Period> periods) =>
        [.. periods.Distinct().OrderBy(period => period.Index)];

    private static RouteRule? RequirementOf(Factory factory, Route route) =>
        factory
            .RouteRules.Where(rule => rule.RequiredBy is not null && rule.Machine == route.Machine)
            .Where(rule => factory.Families.With(route).Any(covered => covered.Job == rule.Job))
            .MinBy(rule => rule.LastStart);

    private static (int Job, int Period) PlaceOf(Allocation work) => (work.Route.Job.Index, work.Period.Index);

    /// <summary>
    /// What the job's machines of today lose in the period of some work, shared among the routes that gain its pieces.
    /// </summary>
    private static IEnumerable<(Machine Machine, Period Period, double Hours)> Relief(
        Allocation carried,
        IEnumerable<Allocation> before,
        IEnumerable<Allocation> after
    )
    {
        static int PiecesOn(Route route, IEnumerable<Allocation> shares) =>
            shares.FirstOrDefault(work => work.Route.Machine == route.Machine)?.Quantity ?? 0;
        double gained = after.Sum(work => Math.Max(0.0, work.Quantity - PiecesOn(work.Route, before)));
        foreach ((Route route, Period period, int quantity) in before)
        {
            if (route.HoursFor(quantity) - route.HoursFor(PiecesOn(route, after)) is > 0 and double lost)
            {
                yield return (route.Machine, period, lost * carried.Quantity / gained);
            }
        }
    }
}
