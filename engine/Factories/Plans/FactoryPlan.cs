namespace Trap.Engine;

/// <summary>A route to qualify.</summary>
/// <param name="Route">The job and machine, with their costs.</param>
/// <param name="Period">When the qualification is done.</param>
public sealed record Qualification(Route Route, Period Period);

/// <summary>Work given to a machine.</summary>
/// <param name="Route">The job and machine.</param>
/// <param name="Period">When the pieces are made.</param>
/// <param name="Quantity">How many; never 0.</param>
public sealed record Allocation(Route Route, Period Period, int Quantity);

/// <summary>A solution in a factory's terms.</summary>
public sealed class FactoryPlan
{
    private readonly Dictionary<(Machine, Period), double> load = [];

    internal FactoryPlan(IReadOnlyList<Qualification> qualifications, IReadOnlyList<Allocation> allocations)
    {
        (Qualifications, Allocations) = (qualifications, allocations);
        foreach ((Route route, Period period, int quantity) in allocations)
        {
            load[(route.Machine, period)] = Load(route.Machine, period) + route.HoursFor(quantity);
        }
    }

    /// <summary>The qualifications, by period, job and machine.</summary>
    public IReadOnlyList<Qualification> Qualifications { get; }

    /// <summary>The allocations, by period, job and machine.</summary>
    public IReadOnlyList<Allocation> Allocations { get; }

    /// <summary>The hours of work on a machine.</summary>
    public double Load(Machine machine, Period period) => load.GetValueOrDefault((machine, period));

    /// <summary>Reads a solution's variables x and z, each indexed by job, machine and period.</summary>
    public static FactoryPlan Of(Factory factory, Solution solution) =>
        new PlanReader(factory, solution.Model).Read(solution);
}
