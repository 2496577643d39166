namespace Trap.Engine;

/// <summary>The pieces on each route in one period, with the loads that they make.</summary>
internal sealed class PeriodWork(OpenRoutes routes, Period period)
{
    /// <summary>Hours that differ by less are equal, since sums of decimals gather rounding.</summary>
    public const double Dust = 1e-9;

    private readonly Factory factory = routes.Factory;
    private readonly int[] pieces = new int[routes.Count];
    private readonly int[] machinesInUse = new int[routes.Factory.Jobs.Count];
    private readonly double[] loads = new double[routes.Factory.Machines.Count];

    public OpenRoutes Routes => routes;

    public Period Period => period;

    /// <summary>The greatest excess of any machine, and at least 0: the least n that (2d) allows.</summary>
    public double Peak => Math.Max(0, factory.Machines.Max(Excess));

    public IEnumerable<Allocation> Allocations
    {
        get
        {
            for (int number = 0; number < pieces.Length; number++)
            {
                if (pieces[number] > 0)
                {
                    yield return new Allocation(routes[number], period, pieces[number]);
                }
            }
        }
    }

    public int this[int route] => pieces[route];

    /// <summary>A plan's work, period by period.</summary>
    public static PeriodWork[] Of(OpenRoutes routes, FactoryPlan plan)
    {
        PeriodWork[] periods = [.. routes.Factory.Periods.Select(period => new PeriodWork(routes, period))];
        foreach ((Route route, Period period, int quantity) in plan.Allocations)
        {
            periods[period.Index].Add(routes.NumberOf(route), quantity);
        }

        return periods;
    }

    public double Load(Machine machine) => loads[machine.Index];

    public int MachinesInUse(Job job) => machinesInUse[job.Index];

    /// <summary>The machine's load above its threshold, as a share of its capacity.</summary>
    public double Excess(Machine machine) =>
        factory.Capacity(machine, period) is > 0 and double capacity
            ? (Load(machine) / capacity) - factory.Threshold(machine)
            : 0;

    /// <summary>The excess that an open route's machine would have with more pieces on it.</summary>
    public double ExcessWith(int route, int more) =>
        Excess(routes[route].Machine) + (HoursFor(route, more) / factory.Capacity(routes[route].Machine, period));

    /// <summary>The load at which the machine has that excess.</summary>
    public double HoursAt(Machine machine, double excess) =>
        (factory.Threshold(machine) + excess) * factory.Capacity(machine, period);

    /// <summary>What more pieces on a route, or fewer, would add to its machine's load.</summary>
    public double HoursFor(int route, int more) =>
        routes[route].HoursFor(pieces[route] + more) - routes[route].HoursFor(pieces[route]);

    public void Add(int route, int more)
    {
        loads[routes[route].Machine.Index] += HoursFor(route, more);
        machinesInUse[routes[route].Job.Index] += Math.Sign(pieces[route] + more) - Math.Sign(pieces[route]);
        pieces[route] += more;
    }
}
