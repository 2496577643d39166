namespace Trap.Engine;

/// <summary>The answer for a factory that has only today's routes: its fullest machines, and what to do next.</summary>
internal static class TodaysLoads
{
    private const int MostListed = 10;
    private const int MostJobs = 3;

    /// <summary>No lines where the run has a choice to report on.</summary>
    public static IEnumerable<string> Lines(Run run)
    {
        bool hasChoice = run.Result.Solutions.Count > 1 || run.Evaluation is not null;
        if (hasChoice || run.Factory?.Routes.Any(route => route.IsCandidate) != false)
        {
            return [];
        }

        Workload work = Findings.Of(run).Today!.Work;
        MachineLoad[] fullest = [.. work.Loads.Where(load => load.Peak > 0).OrderByDescending(load => load.Peak)];
        return
        [
            $"With today's routes, {work.Overloaded.Count()} of {Wording.Count(work.Loads.Count, "machine")} "
                + $"would be overloaded.{(fullest.Length > 0 ? " The fullest are:" : "")}",
            .. fullest.Take(MostListed).Select(Line),
            FactorySummary.HowToAddCandidates,
        ];
    }

    private static string Line(MachineLoad load) =>
        $"  {Wording.Name(load.Machine)}: {Wording.Percent(load.Peak)} of its hours in period {load.PeakPeriod}, "
        + $"from {Phrases.List([.. load.JobsAtPeak.Select(work => work.Job.Name)], MostJobs)}";
}
