namespace Trap.Engine;

/// <summary>A route that every plan qualifies.</summary>
/// <param name="Route">The job and the machine.</param>
/// <param name="Earliest">
/// The earliest period that any plan gives it, so that no choice is lost by keeping to it.
/// </param>
/// <param name="Latest">The latest.</param>
internal sealed record CommonQualification(Route Route, Period Earliest, Period Latest);

/// <summary>What can be decided at once, and what is left to weigh.</summary>
internal sealed class Advice
{
    public Advice(IReadOnlyList<PlanOutlook> plans, TradeOff? tradeOff)
    {
        Common =
        [
            .. from outlook in plans
            from due in outlook.Plan.Qualifications.DistinctBy(due => due.Route)
            group due.Period by due.Route into periods
            where periods.Count() == plans.Count
            let ordered = periods.OrderBy(period => period.Index).ToArray()
            orderby ordered[0].Index, periods.Key.Job.Index, periods.Key.Machine.Index
            select new CommonQualification(periods.Key, ordered[0], ordered[^1]),
        ];

        HashSet<Route> common = [.. Common.Select(due => due.Route)];
        var disputed = plans
            .SelectMany(outlook => outlook.Plan.Qualifications, (outlook, due) => (Plan: outlook, Due: due))
            .Where(entry => !common.Contains(entry.Due.Route))
            .OrderBy(entry => entry.Due.Period.Index)
            .ToList();
        ChooseBy = disputed.Count > 0 ? disputed[0].Due.Period : null;
        AtStake =
        [
            .. disputed.Where(entry => entry.Due.Period == ChooseBy).Select(entry => entry.Due.Route).Distinct(),
        ];
        CanWait = [.. plans.Except(disputed.Where(entry => entry.Due.Period == ChooseBy).Select(entry => entry.Plan))];
        CommonJobs =
        [
            .. from entry in disputed
            group entry by Wording.Scope(entry.Due.Route) into entries
            where entries.DistinctBy(entry => entry.Plan).Count() == plans.Count
            select (entries.Key, entries.First().Due.Period),
        ];

        Dictionary<Solution, PlanOutlook> outlooks = plans.ToDictionary(outlook => outlook.Solution);
        bool isUsual = tradeOff is { Overload.Sign: > 0, Cost.Sign: > 0 };
        List<Solution> staircase = isUsual ? tradeOff!.Staircase(outlooks.Keys) : [];
        Steps = staircase.ConvertAll(solution => outlooks[solution]);
        Suggested = isUsual ? outlooks[tradeOff!.Knee(staircase)] : plans[0];
    }

    /// <summary>By their earliest period.</summary>
    public IReadOnlyList<CommonQualification> Common { get; }

    /// <summary>The jobs or families for which every plan qualifies a machine, but not the same one, by date.</summary>
    public IReadOnlyList<(string Job, Period Earliest)> CommonJobs { get; }

    /// <summary>When the first qualification is due that only some plans have; null where there is none.</summary>
    public Period? ChooseBy { get; }

    /// <summary>The qualifications that only some plans have, and that one of them starts at that date.</summary>
    public IReadOnlyList<Route> AtStake { get; }

    /// <summary>The plans that start none of those then, and so stay open if the choice is put off.</summary>
    public IReadOnlyList<PlanOutlook> CanWait { get; }

    /// <summary>The plans from the cheapest to the calmest, by nominal cost. None unless both are minimised.</summary>
    public IReadOnlyList<PlanOutlook> Steps { get; }

    /// <summary>The knee of the steps, or else the first plan.</summary>
    public PlanOutlook Suggested { get; }

    /// <summary>The qualifications that one step adds to the one before it, and those that it drops.</summary>
    public string Difference(int step)
    {
        IEnumerable<Route> RoutesOf(int place) =>
            place < 0 ? Common.Select(due => due.Route) : Steps[place].Plan.Qualifications.Select(due => due.Route);
        string changes = Wording.Changes(RoutesOf(step - 1), RoutesOf(step), mostNamed: 3);
        return changes.Length > 0 ? changes
            : step > 0 ? "Has the same qualifications."
            : Common.Count > 0 ? "Has only the qualifications that are in every plan."
            : "Needs no new qualification.";
    }
}
