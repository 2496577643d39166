namespace Trap.Engine;

/// <summary>Why a plan has a qualification, and why a machine is full.</summary>
internal static class Reasons
{
    private const int MostMachines = 2;
    private const int MostJobs = 3;

    /// <summary>Which machines a qualification relieves, and when, measured against today.</summary>
    public static string ForQualification(Baseline today, PlanOutlook outlook, Route route)
    {
        Allocation[] ofJob = [.. outlook.Plan.Allocations.Where(work => work.Route.Job == route.Job)];
        Period[] inUse = [.. ofJob.Where(work => work.Route.Machine == route.Machine).Select(work => work.Period)];
        if (inUse.Length == 0)
        {
            string[] demands =
            [
                .. from other in outlook.OtherDemands
                where other.Plan.Allocations.Any(work => work.Route == route)
                select $"\"{other.Name}\"",
            ];
            return demands.Length == 0
                ? "It carries no work in this plan."
                : $"It is insurance, and carries work only under {Phrases.List(demands, MostJobs)}.";
        }

        Allocation[] before = [.. today.Work.Plan.Allocations.Where(work => work.Route.Job == route.Job)];
        Period[] stranded = Array.FindAll(inUse, period => !Array.Exists(before, work => work.Period == period));
        List<string> sentences =
            stranded.Length == 0
                ? []
                : [$"It is needed in {Wording.Periods(stranded)}, when no machine of today may do it."];
        string[] relieved =
        [
            .. inUse
                .SelectMany(period => Relief(route, period, before, ofJob))
                .GroupBy(relief => relief.Machine)
                .OrderByDescending(machine => machine.Sum(relief => relief.Hours))
                .Take(MostMachines)
                .Select(machine =>
                    $"{Wording.Hours(machine.Sum(relief => relief.Hours))} off {Wording.Name(machine.Key)} "
                    + $"in {Wording.Periods([.. machine.Select(relief => relief.Period)])}"
                ),
        ];
        if (relieved.Length > 0)
        {
            sentences.Add($"Takes {string.Join(", and ", relieved)}.");
        }

        return string.Join(' ', sentences);
    }

    /// <summary>The jobs that fill a machine at its peak.</summary>
    public static string ForMachine(MachineLoad load)
    {
        IReadOnlyList<(Job Job, double Hours)> jobs = load.JobsAtPeak;
        IEnumerable<string> parts = jobs.Take(MostJobs).Select(job => $"{job.Job} ({Wording.Hours(job.Hours)})");
        if (jobs.Count > MostJobs)
        {
            string rest = Wording.Hours(jobs.Skip(MostJobs).Sum(job => job.Hours));
            parts = parts.Append($"{Wording.Count(jobs.Count - MostJobs, "other job")} ({rest})");
        }

        string setups = load.SetupHoursAtPeak is > 0 and var hours
            ? $" Setups take {Wording.Hours(hours)} of that."
            : "";
        return jobs.Count == 0 ? "" : $"In period {load.PeakPeriod}: {Wording.List(parts)}.{setups}";
    }

    /// <summary>
    /// What the job's machines of today lose in a period, shared among the routes that gain its pieces.
    /// </summary>
    private static IEnumerable<(Machine Machine, Period Period, double Hours)> Relief(
        Route route,
        Period period,
        Allocation[] before,
        Allocation[] after
    )
    {
        int PiecesOn(Route on, Allocation[] plan) =>
            plan.Where(work => work.Period == period && work.Route.Machine == on.Machine).Sum(work => work.Quantity);
        double gained = after
            .Where(work => work.Period == period)
            .Sum(work => Math.Max(0.0, work.Quantity - PiecesOn(work.Route, before)));
        return from work in before
            where work.Period == period
            let lost = work.Route.HoursFor(work.Quantity) - work.Route.HoursFor(PiecesOn(work.Route, after))
            where lost > 0
            select (work.Route.Machine, period, lost * PiecesOn(route, after) / gained);
    }
}
