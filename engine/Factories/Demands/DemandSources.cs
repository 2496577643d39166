namespace Trap.Engine;

/// <summary>Where a model holds the work under a demand.</summary>
/// <param name="Demand">The demand.</param>
/// <param name="Family">The name of the pieces that meet it, or that meet a demand which is nowhere below it.</param>
/// <param name="IsOwn">Whether those pieces meet this very demand.</param>
internal sealed record DemandSource(DemandScenario Demand, string Family, bool IsOwn);

/// <summary>Finds the variables behind each of a factory's other demands.</summary>
internal static class DemandSources
{
    /// <exception cref="InputException">The model does not make its plans fit one of the demands.</exception>
    public static DemandSource[] Of(Factory factory, LinearModel model)
    {
        HashSet<string> families = [.. model.VariableFamilies.Select(family => family.Name)];
        DemandSource[] held =
        [
            new(DemandScenario.Own(factory), PlanVariables.Pieces, IsOwn: true),
            .. from demand in factory.OtherDemands
            let family = PlanVariables.Under(PlanVariables.Pieces, demand.Name)
            where families.Contains(family)
            select new DemandSource(demand, family, IsOwn: true),
        ];
        DemandSource SourceOf(DemandScenario demand) =>
            Array.Find(held, source => source.Demand == demand)
            ?? (
                Array.Find(held, source => source.Demand.Covers(demand, factory)) is { } higher
                    ? new DemandSource(demand, higher.Family, IsOwn: false)
                    : throw new InputException(
                        $"The model reports on the demand \"{demand.Name}\", but its plans need not fit it. "
                            + "Add it with Trap.alsoFit."
                    )
            );
        return [.. factory.OtherDemands.Select(SourceOf)];
    }
}
