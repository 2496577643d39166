namespace Trap.Engine;

/// <summary>What a sharing of the work means for the machines.</summary>
internal class Workload
{
    public Workload(Factory factory, FactoryPlan plan)
    {
        Plan = plan;
        Loads = [.. factory.Machines.Select(machine => new MachineLoad(factory, plan, machine))];
        PeriodsOver = factory.Periods.Count(period => Loads.Any(load => load.IsOver(period)));
    }

    public FactoryPlan Plan { get; }

    /// <summary>For every machine, in the factory's order.</summary>
    public IReadOnlyList<MachineLoad> Loads { get; }

    /// <summary>The number of periods in which some machine is above its threshold.</summary>
    public int PeriodsOver { get; }

    /// <summary>The work above the thresholds, on all machines and in all periods.</summary>
    public double HoursOver => Loads.Sum(load => load.HoursOver);

    /// <summary>The machines that go above their threshold, the worst first.</summary>
    public IEnumerable<MachineLoad> Overloaded =>
        Loads.Where(load => load.HoursOver > 0).OrderByDescending(load => load.Severity);
}

/// <summary>A solution with what it means for the machines.</summary>
internal sealed class PlanOutlook(Factory factory, Solution solution, FactoryPlan plan) : Workload(factory, plan)
{
    public Solution Solution => solution;

    /// <summary>Its work under the demands beside the factory's own.</summary>
    public IReadOnlyList<DemandOutlook> OtherDemands { get; init; } = [];
}

/// <summary>A plan under another demand, with what that means for the machines.</summary>
internal sealed class DemandOutlook(Factory factory, DemandPlan work) : Workload(factory, work.Plan)
{
    public string Name => work.Demand.Name;

    /// <summary>The overload of this sharing of the work.</summary>
    public double Excess => work.Excess;
}
