namespace Trap.Engine;

/// <summary>The sheets of plans.xlsx on the demands beside the factory's own.</summary>
internal static class DemandSheets
{
    public static OutputTable[] Of(Findings findings)
    {
        (string Id, Insurance Cover)[] plans =
        [
            .. from plan in findings.Plans
            let cover = Insurance.Of(findings, plan)
            where cover is not null
            select (plan.Solution.Id, cover),
        ];
        return plans.Length == 0 ? [] : [Outcomes(plans), Offers(plans)];
    }

    private static OutputTable Outcomes((string Id, Insurance Cover)[] plans) =>
        new(
            "Other demands",
            ["Plan", "Demand", "Overload", "Most overloaded machine", "Its peak"],
            from plan in plans
            from outcome in plan.Cover.Outcomes
            let busiest = outcome.Work.Overloaded.FirstOrDefault()
            select new object?[]
            {
                plan.Id,
                outcome.Demand,
                outcome.Overload,
                busiest?.Machine.Name,
                busiest is null ? null : new Share(busiest.Peak),
            }
        );

    private static OutputTable Offers((string Id, Insurance Cover)[] plans) =>
        new(
            "Insurance",
            [
                "Plan",
                "Insured by",
                .. plans[0].Cover.Overloads.Select(overload => overload.Label),
                .. plans[0].Cover.Costs.Select(cost => $"Extra {cost.Phrase}"),
                "How",
            ],
            from plan in plans
            from offer in plan.Cover.Offers
            select (object?[])
                [
                    plan.Id,
                    offer.Solution.Id,
                    .. plan.Cover.Overloads.Select(overload => (object)overload.Of(offer.Solution)),
                    .. plan.Cover.Costs.Select(cost => (object)plan.Cover.Extra(offer, cost)),
                    plan.Cover.How(offer, mostNamed: 100),
                ]
        );
}
