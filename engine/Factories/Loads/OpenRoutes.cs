namespace Trap.Engine;

/// <summary>The routes that a plan may use, numbered in order of job and machine.</summary>
internal sealed class OpenRoutes
{
    private readonly Route[] routes;
    private readonly Groups byJob;
    private readonly Groups byMachine;

    // From when a new qualification lets each route be used.
    private int[] firstPeriod;

    /// <summary>
    /// Lists every route that is qualified today or occurs in one of the plans. Only today's are open.
    /// </summary>
    public OpenRoutes(Factory factory, IEnumerable<FactoryPlan> plans)
    {
        Factory = factory;
        IEnumerable<Route> planned = plans.SelectMany(plan =>
            plan.Qualifications.SelectMany(due => factory.Families.With(due.Route))
                .Concat(plan.Allocations.Select(work => work.Route))
        );
        routes =
        [
            .. factory.Routes.Where(route => route.Qualified),
            .. planned.Where(route => !route.Qualified).Distinct(),
        ];
        Array.Sort(Array.ConvertAll(routes, route => ((long)route.Job.Index << 32) + route.Machine.Index), routes);
        firstPeriod = Array.ConvertAll(routes, _ => int.MaxValue);
        byJob = new Groups(factory.Jobs.Count, Array.ConvertAll(routes, route => route.Job.Index));
        byMachine = new Groups(factory.Machines.Count, Array.ConvertAll(routes, route => route.Machine.Index));
    }

    public Factory Factory { get; }

    public int Count => routes.Length;

    public Route this[int number] => routes[number];

    /// <summary>The routes of one plan, with its qualifications made.</summary>
    public static OpenRoutes For(Factory factory, FactoryPlan plan) =>
        new OpenRoutes(factory, [plan]).After(plan.Qualifications);

    /// <summary>The same routes with these qualifications made, which must be among those listed.</summary>
    public OpenRoutes After(IEnumerable<Qualification> qualifications)
    {
        var copy = (OpenRoutes)MemberwiseClone();
        copy.firstPeriod = [.. firstPeriod];
        foreach (Qualification due in qualifications.SelectMany(due => due.Covered(Factory)))
        {
            int number = NumberOf(due.Route);
            copy.firstPeriod[number] = Math.Min(copy.firstPeriod[number], due.Ready);
        }

        return copy;
    }

    public int NumberOf(Route route)
    {
        foreach (int number in Of(route.Job))
        {
            if (routes[number].Machine == route.Machine)
            {
                return number;
            }
        }

        throw new ArgumentException("The route is not listed.", nameof(route));
    }

    public ReadOnlySpan<int> Of(Job job) => byJob[job.Index];

    public ReadOnlySpan<int> On(Machine machine) => byMachine[machine.Index];

    /// <summary>Whether the route is qualified by then, on a machine that is not down.</summary>
    public bool IsOpen(int number, Period period) =>
        (firstPeriod[number] <= period.Index || routes[number].IsQualifiedIn(period))
        && Factory.Capacity(routes[number].Machine, period) > 0;

    public bool HasOpen(Job job, Period period)
    {
        foreach (int number in Of(job))
        {
            if (IsOpen(number, period))
            {
                return true;
            }
        }

        return false;
    }

    public int[] OpenFor(Job job, Period period) => Array.FindAll(Of(job).ToArray(), number => IsOpen(number, period));
}
