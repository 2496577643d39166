namespace Trap.Engine;

/// <summary>One machine's work under one plan.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="Threshold">The share of its capacity above which it is overloaded.</param>
/// <param name="Shares">By period, the share of its capacity in use; NaN where it has none.</param>
/// <param name="Peak">The greatest of them.</param>
/// <param name="HoursOver">The hours above its threshold, over all periods.</param>
internal sealed record MachineLoad(
    Machine Machine,
    double Threshold,
    IReadOnlyList<double> Shares,
    double Peak,
    double HoursOver
)
{
    /// <summary>Loads within this of the threshold are at it: solvers fill machines to the brim.</summary>
    private const double Tolerance = 1e-6;

    public static MachineLoad Of(Factory factory, FactoryPlan plan, Machine machine)
    {
        double threshold = factory.Threshold(machine),
            peak = 0,
            hoursOver = 0;
        double[] shares = new double[factory.Periods.Count];
        foreach (Period period in factory.Periods)
        {
            double capacity = factory.Capacity(machine, period);
            double share = shares[period.Index] = capacity > 0 ? plan.Load(machine, period) / capacity : double.NaN;
            peak = share > peak ? share : peak;
            hoursOver += share > threshold + Tolerance ? (share - threshold) * capacity : 0;
        }

        return new MachineLoad(machine, threshold, shares, peak, hoursOver);
    }

    /// <summary>How far its peak is above its threshold; 0 where it is not.</summary>
    public double Excess => HoursOver > 0 ? Peak - Threshold : 0;

    public bool IsOver(int period) => Shares[period] > Threshold + Tolerance;
}

/// <summary>A plan with what it means for the machines.</summary>
internal sealed class PlanOutlook
{
    public PlanOutlook(Factory factory, Solution solution, FactoryPlan plan)
    {
        (Solution, Plan) = (solution, plan);
        Loads = [.. factory.Machines.Select(machine => MachineLoad.Of(factory, Plan, machine))];
        PeriodsOver = factory.Periods.Count(period => Loads.Any(load => load.IsOver(period.Index)));
    }

    public Solution Solution { get; }

    public FactoryPlan Plan { get; }

    /// <summary>For every machine, in the factory's order.</summary>
    public IReadOnlyList<MachineLoad> Loads { get; }

    /// <summary>The number of periods in which some machine is above its threshold.</summary>
    public int PeriodsOver { get; }
}
