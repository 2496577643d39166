namespace Trap.Engine;

/// <summary>The routes that a plan may use, numbered in order of job and machine.</summary>
internal sealed class OpenRoutes
{
    private readonly Route[] routes;
    private readonly int[] firstPeriod;
    private readonly Dictionary<Route, int> numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Groups byJob;
    private readonly Groups byMachine;

    /// <param name="factory">Its qualified routes are open from the start.</param>
    /// <param name="plan">Its qualifications open more. Any other route that it uses is listed, but never open.</param>
    public OpenRoutes(Factory factory, FactoryPlan plan)
    {
        Factory = factory;
        Dictionary<Route, int> opening = new(ReferenceEqualityComparer.Instance);
        foreach (Route route in factory.Routes.Where(route => route.Qualified))
        {
            opening[route] = 0;
        }

        foreach ((Route route, Period period) in plan.Qualifications.OrderBy(due => due.Period.Index))
        {
            opening.TryAdd(route, period.Index);
        }

        foreach (Allocation work in plan.Allocations)
        {
            opening.TryAdd(work.Route, int.MaxValue);
        }

        routes = [.. opening.Keys.OrderBy(route => route.Job.Index).ThenBy(route => route.Machine.Index)];
        firstPeriod = Array.ConvertAll(routes, route => opening[route]);
        byJob = new Groups(factory.Jobs.Count, Array.ConvertAll(routes, route => route.Job.Index));
        byMachine = new Groups(factory.Machines.Count, Array.ConvertAll(routes, route => route.Machine.Index));
        for (int number = 0; number < routes.Length; number++)
        {
            numbers[routes[number]] = number;
        }
    }

    public Factory Factory { get; }

    public int Count => routes.Length;

    public Route this[int number] => routes[number];

    public int NumberOf(Route route) => numbers[route];

    public ReadOnlySpan<int> Of(Job job) => byJob[job.Index];

    public ReadOnlySpan<int> On(Machine machine) => byMachine[machine.Index];

    /// <summary>Whether the route is qualified by then, on a machine that is not down.</summary>
    public bool IsOpen(int number, Period period) =>
        firstPeriod[number] <= period.Index && Factory.Capacity(routes[number].Machine, period) > 0;

    public int[] OpenFor(Job job, Period period) => Array.FindAll(Of(job).ToArray(), number => IsOpen(number, period));
}
