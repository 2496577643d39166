namespace Trap.Engine;

/// <summary>A route to qualify.</summary>
/// <param name="Route">The job and machine, with their costs. It stands for its whole family on that machine.</param>
/// <param name="Period">When the qualification is done.</param>
public sealed record Qualification(Route Route, Period Period)
{
    /// <summary>The index of the first period in which the route can be used.</summary>
    internal int Ready => Period.Index + Route.LeadTime;

    /// <summary>The same qualification for each route that it covers.</summary>
    internal IEnumerable<Qualification> Covered(Factory factory) =>
        factory.Families.With(Route).Select(route => new Qualification(route, Period));
}

/// <summary>Work given to a machine.</summary>
/// <param name="Route">The job and machine.</param>
/// <param name="Period">When the pieces are made.</param>
/// <param name="Quantity">How many; never 0.</param>
public sealed record Allocation(Route Route, Period Period, int Quantity);

/// <summary>A solution in a factory's terms.</summary>
public sealed class FactoryPlan
{
    private readonly Dictionary<(Machine, Period), double> load = [];
    private readonly Lazy<ILookup<Job, Allocation>> byJob;
    private readonly Lazy<ILookup<Machine, Allocation>> byMachine;

    internal FactoryPlan(IReadOnlyList<Qualification> qualifications, IReadOnlyList<Allocation> allocations)
    {
        (Qualifications, Allocations) = (qualifications, allocations);
        byJob = new(() => allocations.ToLookup(work => work.Route.Job));
        byMachine = new(() => allocations.ToLookup(work => work.Route.Machine));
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

    internal IEnumerable<Allocation> WorkOf(Job job) => byJob.Value[job];

    internal IEnumerable<Allocation> WorkOn(Machine machine, Period? period) =>
        byMachine.Value[machine].Where(work => work.Period == period);

    /// <summary>The hours by which a machine's work passes its threshold, or 0.</summary>
    internal double HoursOver(Factory factory, Machine machine, Period period) =>
        Math.Max(0, Load(machine, period) - (factory.Threshold(machine) * factory.Capacity(machine, period)));

    /// <summary>The excess of this work, in the factory's measure.</summary>
    internal double Excess(Factory factory)
    {
        double Share(Machine machine, Period period) =>
            factory.Capacity(machine, period) is > 0 and double capacity
                ? (Load(machine, period) / capacity) - factory.Threshold(machine)
                : 0;
        double In(Period period) =>
            factory.Overload == Overload.Hours
                ? factory.Machines.Sum(machine => HoursOver(factory, machine, period))
                : factory.Machines.Select(machine => Share(machine, period)).Append(0).Max();
        return Math.Round(factory.Periods.Sum(In), factory.Overload == Overload.Hours ? 8 : 12);
    }

    /// <summary>Reads a solution's variables x and z, each indexed by job, machine and period.</summary>
    public static FactoryPlan Of(Factory factory, Solution solution) =>
        new PlanReader(factory, solution.Model).Read(solution);
}
