namespace Trap.Engine;

/// <summary>One machine's work under one plan.</summary>
internal sealed class MachineLoad
{
    // Loads within this of the threshold are at it, since solvers fill machines to the brim.
    private const double Brim = 1e-6;

    private readonly Factory factory;
    private readonly FactoryPlan plan;
    private readonly double[] shares;

    public MachineLoad(Factory factory, FactoryPlan plan, Machine machine)
    {
        (this.factory, this.plan, Machine) = (factory, plan, machine);
        Threshold = factory.Threshold(machine);
        shares = new double[factory.Periods.Count];
        foreach (Period period in factory.Periods)
        {
            double capacity = factory.Capacity(machine, period);
            double share = capacity > 0 ? plan.Load(machine, period) / capacity : double.NaN;
            shares[period.Index] = share;
            HoursOver += IsOver(period) ? (share - Threshold) * capacity : 0;
            if (share > Peak)
            {
                (Peak, PeakPeriod) = (share, period);
            }
        }
    }

    public Machine Machine { get; }

    /// <summary>The share of its capacity above which it is overloaded.</summary>
    public double Threshold { get; }

    /// <summary>By period, the share of its capacity in use; NaN where it has none.</summary>
    public IReadOnlyList<double> Shares => shares;

    /// <summary>The greatest of the shares.</summary>
    public double Peak { get; }

    /// <summary>Null for a machine without work.</summary>
    public Period? PeakPeriod { get; }

    /// <summary>The hours above its threshold, over all periods.</summary>
    public double HoursOver { get; }

    /// <summary>How far its peak is above its threshold; 0 where it is not.</summary>
    public double Excess => HoursOver > 0 ? Peak - Threshold : 0;

    /// <summary>Its overload in the factory's measure, by which machines are ranked.</summary>
    public double Severity => factory.Overload == Overload.Hours ? HoursOver : Excess;

    /// <summary>Whether it gets more work than it has hours.</summary>
    public bool Overflows => Peak > 1 + Brim;

    public IReadOnlyList<Period> PeriodsOver => [.. factory.Periods.Where(IsOver)];

    /// <summary>The jobs that fill it at its peak, the largest first.</summary>
    public IReadOnlyList<(Job Job, double Hours)> JobsAtPeak =>
        [
            .. from work in plan.WorkOn(Machine, PeakPeriod)
            let hours = work.Route.HoursFor(work.Quantity)
            orderby hours descending
            select (work.Route.Job, hours),
        ];

    /// <summary>The hours at its peak that go to setups.</summary>
    public double SetupHoursAtPeak => plan.WorkOn(Machine, PeakPeriod).Sum(work => work.Route.SetupHours);

    public bool IsOver(Period period) => shares[period.Index] > Threshold + Brim;
}
