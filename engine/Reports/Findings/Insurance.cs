namespace Trap.Engine;

/// <summary>What one plan suffers under the other demands, and which qualifications would insure it.</summary>
internal sealed class Insurance
{
    public const string Title = "If demand differs";
    public const string Forecast = "The forecast";

    private const int MostNamed = 6;

    private readonly Factory factory;
    private readonly PlanOutlook plan;
    private readonly Uncertainty uncertainty;
    private readonly ReportedObjective worstOverload;

    private Insurance(Findings findings, Uncertainty uncertainty, PlanOutlook plan)
    {
        (this.plan, this.uncertainty, worstOverload) = (plan, uncertainty, uncertainty.Against(uncertainty.Worst));
        factory = findings.Run.Factory!;
        bool IsSafer(Solution other) =>
            worstOverload.Loss(other) < worstOverload.Loss(plan.Solution) - ReportedObjective.Dust;
        var tradeOff = new TradeOff(worstOverload, uncertainty.Nominal);
        List<Solution> steps = tradeOff.Staircase(findings.Solutions.Where(IsSafer).Append(plan.Solution));
        PlanOutlook OutlookOf(Solution solution) => findings.Plans.First(outlook => outlook.Solution == solution);
        if (steps.Find(IsSafer) is { } cheapest)
        {
            Best = OutlookOf(tradeOff.Knee(steps));
            Offers = [.. new[] { OutlookOf(cheapest), Best, OutlookOf(steps[^1]) }.Distinct()];
        }
    }

    /// <summary>Plans with less overload under the worst demand: the cheapest, the knee and the safest.</summary>
    public IReadOnlyList<PlanOutlook> Offers { get; } = [];

    /// <summary>The knee among the offers; null where there are none.</summary>
    public PlanOutlook? Best { get; }

    /// <summary>The plan under the forecast, and then under each other demand.</summary>
    public IEnumerable<(string Demand, double Overload, Workload Work)> Outcomes =>
        [
            (Forecast, uncertainty.Certain[0].Of(plan.Solution), plan),
            .. plan.OtherDemands.Select(other => (other.Name, other.Excess, (Workload)other)),
        ];

    /// <summary>What the worst demand does to the plan.</summary>
    public string Suffering
    {
        get
        {
            (string id, double usual) = (plan.Solution.Id, uncertainty.Certain[0].Of(plan.Solution));
            DemandOutlook worst = plan.OtherDemands.MaxBy(other => other.Excess)!;
            return worst.Excess > usual + ReportedObjective.Dust && worst.Overloaded.FirstOrDefault() is { } busiest
                ? $"Under \"{worst.Name}\", the overload of {id} rises from {ReportedObjective.Brief(usual)} to "
                    + $"{ReportedObjective.Brief(worst.Excess)}, with up to {Wording.Percent(busiest.Peak)} on "
                    + $"{Wording.Name(busiest.Machine)}."
                : $"No other demand gives {id} more overload than the forecast does.";
        }
    }

    /// <summary>The insurance that the plan has already; null where the forecast uses all its routes.</summary>
    public string? Standby
    {
        get
        {
            Route[] idle =
            [
                .. plan
                    .Plan.Qualifications.Select(due => due.Route)
                    .Where(route => !Reasons.WorkThrough(factory, plan, route).Any()),
            ];
            double cost = idle.Sum(route => factory.Families.Cost(route, 0));
            return idle.Length == 0
                ? null
                : $"{plan.Solution.Id} already pays {ReportedObjective.Brief(cost)} in "
                    + $"nominal cost for {Wording.Count(idle.Length, "qualification")} that the forecast leaves idle: "
                    + $"{Phrases.List([.. idle.Select(Wording.Name)], MostNamed)}.";
        }
    }

    /// <summary>The best offer in a sentence, or that there is none.</summary>
    public string Advice =>
        Best is null
            ? "No listed plan has less overload under the worst demand."
            : $"For {Price(Best, uncertainty.Nominal)} {uncertainty.Nominal.Phrase}, {Best.Solution.Id} brings the "
                + $"{worstOverload.Phrase} down to {ReportedObjective.Brief(worstOverload.Of(Best.Solution))}.";

    /// <summary>The objectives that tell the offers apart.</summary>
    public ReportedObjective[] Overloads => [.. new[] { worstOverload, uncertainty.Certain[0] }.Distinct()];

    public ReportedObjective[] Costs => [uncertainty.Nominal, uncertainty.Worst];

    /// <summary>Null for a plan without other demands.</summary>
    public static Insurance? Of(Findings findings, PlanOutlook plan) =>
        findings.Uncertainty is { } uncertainty && plan.OtherDemands.Count > 0
            ? new(findings, uncertainty, plan)
            : null;

    /// <summary>By how much an offer costs more than the plan.</summary>
    public double Extra(PlanOutlook offer, ReportedObjective cost) => cost.Of(offer.Solution) - cost.Of(plan.Solution);

    /// <summary>Such as "4 more".</summary>
    public string Price(PlanOutlook offer, ReportedObjective cost) =>
        Extra(offer, cost) is var extra && Math.Abs(extra) < ReportedObjective.Dust
            ? "the same"
            : $"{cost.ShowChange(Math.Abs(extra))} {(extra > 0 ? "more" : "less")}";

    /// <summary>The qualifications by which an offer differs from the plan.</summary>
    public string How(PlanOutlook offer, int mostNamed = MostNamed)
    {
        static IEnumerable<Route> RoutesOf(PlanOutlook outlook) => outlook.Plan.Qualifications.Select(due => due.Route);
        return Wording.Changes(RoutesOf(plan), RoutesOf(offer), mostNamed) is { Length: > 0 } changes
            ? changes
            : "Qualifies the same routes.";
    }
}
