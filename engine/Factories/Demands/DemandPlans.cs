namespace Trap.Engine;

/// <summary>A solution's work under one of the other demands.</summary>
/// <param name="Demand">The demand.</param>
/// <param name="Plan">The solution's qualifications with that work.</param>
/// <param name="Excess">The excess of that work.</param>
internal sealed record DemandPlan(DemandScenario Demand, FactoryPlan Plan, double Excess);

/// <summary>Reads the work of one model's solutions under each of the factory's other demands.</summary>
/// <param name="factory">The factory, with its other demands.</param>
/// <param name="model">The whole model.</param>
/// <param name="leveller">Lowers the peaks; null where there is no time for that.</param>
internal sealed class DemandPlans(Factory factory, LinearModel model, Leveller? leveller)
{
    private readonly DemandSource[] sources = DemandSources.Of(factory, model);
    private readonly PlanReader reader = new(factory, model);

    /// <summary>In the order of the demands, and without any whose work failed its check.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="forecast">Its plan under the factory's own demand.</param>
    public DemandPlan[] Of(Solution solution, FactoryPlan forecast)
    {
        DemandPlan[] held = [.. sources.Where(source => source.HasVariables).Select(source => Read(source.Demand))];
        DemandPlan Read(DemandScenario demand)
        {
            string pieces = PlanVariables.Under(PlanVariables.Pieces, demand.Name);
            return Describe(demand, new FactoryPlan(forecast.Qualifications, reader.Allocations(solution, pieces)));
        }

        // The worst demand keeps its work, so that the solution's values stay true.
        DemandPlan? worst =
            held.MaxBy(own => own.Excess) is { } top && top.Excess > forecast.Excess(factory) ? top : null;
        DemandPlan Lowered(DemandPlan own) =>
            leveller is null || own == worst
                ? own
                : Describe(own.Demand, leveller.LowerPeaks(solution, own.Plan, own.Demand.Name));
        Dictionary<DemandScenario, DemandPlan> lowered = held.ToDictionary(own => own.Demand, Lowered);

        DemandPlan? Derived(DemandSource source)
        {
            FactoryPlan higher = source.Holder is null ? forecast : lowered[source.Holder].Plan;
            FactoryPlan? plan = LowerDemand.Place(factory, source.Demand, higher, lowersPeaks: leveller is not null);
            return plan is null ? null : Describe(source.Demand, plan);
        }

        return
        [
            .. sources
                .Select(source => lowered.GetValueOrDefault(source.Demand) ?? Derived(source))
                .OfType<DemandPlan>(),
        ];
    }

    private DemandPlan Describe(DemandScenario demand, FactoryPlan plan) => new(demand, plan, plan.Excess(factory));
}
