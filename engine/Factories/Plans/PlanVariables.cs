namespace Trap.Engine;

/// <summary>
/// The names by which a factory's results find the standard variables in any variant's compiled model.
/// </summary>
internal static class PlanVariables
{
    public const string Pieces = "x";
    public const string InUse = "s";
    public const string Qualified = "z";
    public const string Excess = "n";

    /// <summary>A machine's hours above its threshold, which take the place of n where overload is in hours.</summary>
    public const string Over = "over";

    /// <summary>The objective (1a).</summary>
    public const string TotalExcess = "excess";

    /// <summary>The greatest excess under any demand: an objective, and the variable that it counts.</summary>
    public const string WorstExcess = "worst excess";

    /// <summary>The name of a kind of variables or rows for a further set of work, such as "x high".</summary>
    /// <param name="name">The kind.</param>
    /// <param name="work">The set's name; null for the factory's own work.</param>
    public static string Under(string name, string? work) => work is null ? name : $"{name} {work}";

    /// <summary>Whether the result's own tables and figures show these variables.</summary>
    public static bool IsStandard(Family family, Factory factory) =>
        family.Name is Pieces or InUse or Qualified or Excess or WorstExcess
        || (factory.Overload == Overload.Hours && family.Name == Over)
        || factory.OtherDemands.Any(demand =>
            new[] { Pieces, InUse, Excess, Over }.Any(name => family.Name == Under(name, demand.Name))
        );

    /// <summary>The variables of that name which have a job, a machine and a period as their indices.</summary>
    public static IEnumerable<RouteVariable> Named(LinearModel model, string name)
    {
        foreach (Family family in model.VariableFamilies.Where(family => family.Name == name))
        {
            for (int position = 0; position < family.Count; position++)
            {
                if (family.IndicesOf(position) is [Job job, Machine machine, Period period])
                {
                    yield return new RouteVariable(family.Start + position, job, machine, period);
                }
            }
        }
    }
}

/// <summary>A variable that belongs to a route in a period.</summary>
internal readonly record struct RouteVariable(int Column, Job Job, Machine Machine, Period Period);
