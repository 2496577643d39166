namespace Trap.Engine;

/// <summary>Finds which of a factory's other demands leave its model without a plan.</summary>
internal static class BreakingDemands
{
    /// <summary>
    /// The demands that are proven to have no plan in the standard model, even by themselves. A solver is asked only
    /// where the data show none, and only until it has found one.
    /// </summary>
    public static DemandScenario[] Alone(Factory factory, FactoryModels models, Deadline time)
    {
        IReadOnlyList<DemandScenario> highest = DemandScenario.Highest(factory, factory.OtherDemands);
        double share = 1.0 / (highest.Count + 1);
        bool DataRefute(DemandScenario demand) =>
            new Obstacles(factory.WithDemand(demand.Demand).WithoutForbiddenRoutes(), time.Share(share / 2))
                .Sentences
                .Count > 0;
        bool SolverRefutes(DemandScenario demand) =>
            !time.IsSpent
            && Feasibility.Of(models.Standard(factory.WithDemand(demand.Demand)), time.Share(share)) == Verdict.HasNone;
        return highest.Where(DataRefute).ToArray() is [_, ..] refuted
            ? refuted
            : [.. highest.Where(SolverRefutes).Take(1)];
    }

    /// <summary>
    /// Demands that no plan fits together with the factory's own, by a deletion filter on the rows of an infeasible
    /// model. A demand goes only when the rest is proven to have no plan.
    /// </summary>
    /// <returns>None where the model has no plan without them either, or where that is not known.</returns>
    public static DemandScenario[] Together(LinearModel model, Factory factory, Deadline time)
    {
        ILookup<DemandScenario?, Family> families = model.RowFamilies.ToLookup(family =>
            factory
                .OtherDemands.Where(demand =>
                    family.Name.EndsWith(PlanVariables.Under("", demand.Name), StringComparison.Ordinal)
                )
                .MaxBy(demand => demand.Name.Length)
        );
        List<DemandScenario> kept = [.. factory.OtherDemands.Where(families.Contains)];
        double share = 1.0 / (kept.Count + 1);
        Verdict With(IEnumerable<DemandScenario?> demands)
        {
            IEnumerable<int> rows = demands
                .Append(null)
                .SelectMany(demand => families[demand])
                .SelectMany(family => Enumerable.Range(family.Start, family.Count));
            return Feasibility.Of(model, [.. rows.Order()], time.Share(share));
        }

        if (kept.Count == 0 || With([]) != Verdict.HasPlan)
        {
            return [];
        }

        foreach (DemandScenario demand in kept.ToArray())
        {
            if (kept.Count > 1 && With(kept.Where(other => other != demand)) == Verdict.HasNone)
            {
                kept.Remove(demand);
            }
        }

        return [.. kept];
    }
}
