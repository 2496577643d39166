using System.Globalization;

namespace Trap.Engine;

/// <summary>What can be said of a factory and its bottlenecks without solving anything.</summary>
internal static class FactorySummary
{
    /// <summary>What to do next with a factory that has only today's routes.</summary>
    public const string HowToAddCandidates =
        "No route can be qualified, so there is nothing to choose between yet. To add candidates, give the capacity "
        + "a column group, and add a table candidate-rules with the columns group,factor,nominal_cost,worst_cost. "
        + "Or list them in the routings, with qualified set to no and a nominal_cost and a worst_cost.";

    private const int MostListed = 10;

    /// <summary>The size in one line.</summary>
    public static string Size(Factory factory) =>
        $"{Count(factory.Jobs.Count, "job")}, {Count(factory.Machines.Count, "machine")}, "
        + $"{Count(factory.Periods.Count, "period")}, {Count(factory.Routes.Count, "route")}";

    public static IEnumerable<string> Lines(Factory factory)
    {
        yield return $"{Size(factory)}.";
        yield return $"Periods run from {factory.Periods[0]} to {factory.Periods[^1]}.";
        yield return $"Routes that need qualification: {Whole(factory.Routes.Count(route => !route.Qualified))}. "
            + $"Cost scenarios: {string.Join(", ", factory.Scenarios)}.";
        int setups = factory.Routes.Count(route => route.SetupHours > 0);
        if (setups > 0)
        {
            yield return $"Routes with a setup in each period in which they are used: {Whole(setups)}.";
        }

        yield return $"A job may use {Count(factory.Tau, "machine")} in a period (tau), "
            + $"and a period may have {Count(factory.Gamma, "qualification")} (gamma).";
        string thresholds = string.Join(
            " to ",
            new[] { factory.Machines.Min(factory.Threshold), factory.Machines.Max(factory.Threshold) }
                .Distinct()
                .Select(Percent)
        );
        yield return $"A machine is overloaded above {thresholds} of its hours (threshold).";
        if (factory.Tolerance is { } tolerance)
        {
            yield return $"A run ends once it is within {tolerance.FirstPart} of the excess "
                + $"and {Percent(tolerance.Cost)} of the cost (tolerance).";
        }

        double available = factory.Machines.Sum(machine =>
            factory.Periods.Sum(period => factory.Capacity(machine, period))
        );
        double needed = factory.Jobs.Sum(job => factory.Periods.Sum(period => FastestHours(factory, job, period)));
        string share = available > 0 ? $" ({Percent(needed / available)})" : "";
        yield return $"Demand needs {Whole(needed)} of the {Whole(available)} hours{share}, "
            + "with each job on its fastest qualified machine, or its fastest of all if it is new.";

        string[] newJobs = [.. NewJobs(factory)];
        string[] bottlenecks = [.. Bottlenecks(factory)];
        IEnumerable<string> sections = Section("Jobs in demand with no qualified machine:", newJobs)
            .Concat(
                bottlenecks.Length > 0
                    ? Section(
                        "Bottlenecks, counting only the jobs that no other machine is qualified for:",
                        bottlenecks
                    )
                    : ["", "No machine is overloaded by the jobs that it alone is qualified for."]
            );
        foreach (string line in sections)
        {
            yield return line;
        }

        if (!factory.Routes.Any(route => route.IsCandidate))
        {
            yield return "";
            yield return HowToAddCandidates;
        }
    }

    /// <summary>The hours that a period's whole demand for a job takes on one route, with its setup.</summary>
    private static double Hours(Factory factory, Route route, Period period) =>
        factory.Demand(route.Job, period) is > 0 and var pieces ? (route.Hours * pieces) + route.SetupHours : 0;

    private static double FastestHours(Factory factory, Job job, Period period) =>
        factory
            .RoutesOf(job)
            .Select(route => (!route.Qualified, Hours: Hours(factory, route, period)))
            .DefaultIfEmpty()
            .Min()
            .Hours;

    private static IEnumerable<string> NewJobs(Factory factory) =>
        from job in factory.Jobs
        where !factory.RoutesOf(job).Any(route => route.Qualified)
        let first = factory.Periods.FirstOrDefault(period => factory.Demand(job, period) > 0)
        where first is not null
        orderby first.Index
        select $"{job}: needed from period {first}; "
            + $"{Count(factory.RoutesOf(job).Count(), "machine")} could be qualified";

    private static IEnumerable<string> Bottlenecks(Factory factory) =>
        from route in factory
            .Routes.Where(route => route.Qualified)
            .GroupBy(route => route.Job)
            .Where(routes => routes.Count() == 1)
            .Select(routes => routes.First())
        group route by route.Machine into bound
        let over = factory
            .Periods.Select(period => new Load(
                period,
                bound.Sum(route => Hours(factory, route, period)),
                factory.Capacity(bound.Key, period)
            ))
            .Where(load => load.Share > factory.Threshold(bound.Key) + 1e-9)
            .ToArray()
        where over.Length > 0
        let peak = over.MaxBy(load => load.Share)
        let jobs = bound
            .Where(route => factory.Demand(route.Job, peak.Period) > 0)
            .OrderByDescending(route => Hours(factory, route, peak.Period))
            .ToArray()
        orderby peak.Share descending
        select $"{bound.Key}: overloaded in {Count(over.Length, "period")}, most in period {peak.Period} "
            + $"with {Whole(peak.Hours)} of {Whole(peak.Capacity)} hours"
            + (peak.Capacity > 0 ? $" ({Percent(peak.Share)})" : "")
            + $", from {string.Join(", ", jobs.Take(3).Select(route => route.Job))}"
            + (jobs.Length > 3 ? $" and {jobs.Length - 3} more" : "");

    private static IEnumerable<string> Section(string heading, string[] entries) =>
        entries.Length == 0
            ? []
            :
            [
                "",
                heading,
                .. entries.Take(MostListed).Select(entry => $"  {entry}"),
                .. entries.Length > MostListed ? [$"  and {entries.Length - MostListed} more"] : Array.Empty<string>(),
            ];

    private static string Whole(double value) => value.ToString("N0", CultureInfo.InvariantCulture);

    private static string Percent(double share) => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";

    private static string Count(int count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    private readonly record struct Load(Period Period, double Hours, double Capacity)
    {
        public double Share => Hours == 0 ? 0 : Hours / Capacity;
    }
}
