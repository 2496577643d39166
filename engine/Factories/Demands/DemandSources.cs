namespace Trap.Engine;

/// <summary>Where a model holds the work under a demand.</summary>
/// <param name="Demand">The demand.</param>
/// <param name="Holder">
/// The demand itself where it has variables, and else one that has and is nowhere below it. Null stands for the
/// factory's own demand.
/// </param>
internal sealed record DemandSource(DemandScenario Demand, DemandScenario? Holder)
{
    public bool HasVariables => Holder == Demand;
}

/// <summary>Finds the variables behind each of a factory's other demands.</summary>
internal static class DemandSources
{
    /// <exception cref="InputException">The model does not make its plans fit one of the demands.</exception>
    public static DemandSource[] Of(Factory factory, LinearModel model)
    {
        HashSet<string> families = [.. model.VariableFamilies.Select(family => family.Name)];
        DemandScenario[] held =
        [
            .. factory.OtherDemands.Where(demand =>
                families.Contains(PlanVariables.Under(PlanVariables.Pieces, demand.Name))
            ),
        ];
        DemandScenario? HolderOf(DemandScenario demand)
        {
            if (held.Contains(demand))
            {
                return demand;
            }

            return DemandScenario.Own(factory).Covers(demand, factory)
                ? null
                : Array.Find(held, other => other.Covers(demand, factory))
                    ?? throw new InputException(
                        $"The model reports on the demand \"{demand.Name}\", but its plans need not fit it. "
                            + "Add it with Trap.alsoFit."
                    );
        }

        return [.. factory.OtherDemands.Select(demand => new DemandSource(demand, HolderOf(demand)))];
    }
}
