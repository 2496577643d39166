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

    /// <summary>The objective (1a).</summary>
    public const string TotalExcess = "excess";

    public static bool IsStandard(Family family) => family.Name is Pieces or InUse or Qualified or Excess;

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
