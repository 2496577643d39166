namespace Trap.Engine;

/// <summary>
/// The candidate routes that one qualification covers: those of a family on one machine. A route without a family is
/// covered alone. The first of them stands for the qualification, in the model's z and in a plan.
/// </summary>
internal sealed class RouteFamilies(IReadOnlyList<Route> routes)
{
    private readonly Dictionary<(string, Machine), Route[]> members = routes
        .Where(route => route.Family is not null && route.IsCandidate)
        .GroupBy(route => (route.Family!, route.Machine))
        .ToDictionary(family => family.Key, family => family.ToArray());

    /// <summary>Whether any qualification covers several routes.</summary>
    public bool Any => members.Values.Any(family => family.Length > 1);

    /// <summary>The routes that are qualified together with a candidate, itself included.</summary>
    public IReadOnlyList<Route> With(Route route) => Find(route) ?? [route];

    /// <summary>The route that stands for a candidate's qualification.</summary>
    public Route LeadOf(Route route) => Find(route)?[0] ?? route;

    /// <summary>What a candidate's qualification costs in a scenario: the highest of its routes' costs.</summary>
    public double Cost(Route route, int scenario) =>
        Find(route)?.Max(member => member.Costs[scenario]) ?? route.Costs.ElementAtOrDefault(scenario);

    private Route[]? Find(Route route) =>
        route.Family is not null && route.IsCandidate ? members.GetValueOrDefault((route.Family, route.Machine)) : null;
}
