using System.Globalization;

namespace Trap.Engine;

/// <summary>What can be said of a factory and its bottlenecks without solving anything.</summary>
internal static class FactorySummary
{
    private const int MostListed = 10;

    /// <summary>The size in one line.</summary>
    public static string Size(Factory factory) =>
        $"{Count(factory.Jobs.Count, "job")}, {Count(factory.Machines.Count, "machine")}, {Count(factory.Periods.Count, "period")}, {Count(factory.Routes.Count, "route")}";

    public static IEnumerable<string> Lines(Factory factory)
    {
        double[] thresholds = [.. factory.Machines.Select(factory.Threshold).Distinct().Order()];
        yield return $"{Size(factory)}.";
        yield return $"Periods run from {factory.Periods[0]} to {factory.Periods[^1]}.";
        yield return $"Routes that need qualification: {Whole(factory.Routes.Count(route => !route.Qualified))}. Cost scenarios: {string.Join(", ", factory.Scenarios)}.";
        yield return $"A job may use {Count(factory.Tau, "machine")} in a period (tau), and a period may have {Count(factory.Gamma, "qualification")} (gamma).";
        yield return $"A machine is overloaded above {Percent(thresholds[0])}{(thresholds.Length > 1 ? $" to {Percent(thresholds[^1])}" : "")} of its hours (threshold).";

        double available = factory.Machines.Sum(machine =>
            factory.Periods.Sum(period => factory.Capacity(machine, period))
        );
        double needed = factory.Jobs.Sum(job =>
            FastestHours(factory, job) * factory.Periods.Sum(period => (double)factory.Demand(job, period))
        );
        yield return $"Demand needs {Whole(needed)} of the {Whole(available)} hours{(available > 0 ? $" ({Percent(needed / available)})" : "")}, with each job on its fastest qualified machine, or its fastest of all if it is new.";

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
    }

    private static double FastestHours(Factory factory, Job job) =>
        factory.RoutesOf(job).MinBy(route => (!route.Qualified, route.Hours))?.Hours ?? 0;

    private static IEnumerable<string> NewJobs(Factory factory) =>
        from job in factory.Jobs
        where !factory.RoutesOf(job).Any(route => route.Qualified)
        let first = factory.Periods.FirstOrDefault(period => factory.Demand(job, period) > 0)
        where first is not null
        orderby first.Index
        select $"{job}: needed from period {first}; {Count(factory.RoutesOf(job).Count(), "machine")} could be qualified";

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
                bound.Sum(route => route.Hours * factory.Demand(route.Job, period)),
                factory.Capacity(bound.Key, period)
            ))
            .Where(load => load.Share > factory.Threshold(bound.Key) + 1e-9)
            .ToArray()
        where over.Length > 0
        let peak = over.MaxBy(load => load.Share)
        let jobs = bound
            .Where(route => factory.Demand(route.Job, peak.Period) > 0)
            .OrderByDescending(route => route.Hours * factory.Demand(route.Job, peak.Period))
            .ToArray()
        orderby peak.Share descending
        select $"{bound.Key}: overloaded in {Count(over.Length, "period")}, most in period {peak.Period} with {Whole(peak.Hours)} of {Whole(peak.Capacity)} hours"
            + $"{(peak.Capacity > 0 ? $" ({Percent(peak.Share)})" : "")}, from {string.Join(", ", jobs.Take(3).Select(route => route.Job))}{(jobs.Length > 3 ? $" and {jobs.Length - 3} more" : "")}";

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
