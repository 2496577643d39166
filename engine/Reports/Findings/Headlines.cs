namespace Trap.Engine;

/// <summary>One of the answers with which a factory's report opens.</summary>
/// <param name="Section">The part of the page that tells more.</param>
/// <param name="Title">The question.</param>
/// <param name="Lead">The answer in a sentence.</param>
/// <param name="Details">A few more.</param>
internal sealed record Headline(string Section, string Title, string Lead, IReadOnlyList<string> Details);

/// <summary>What is wrong today, what to start now, and what is left to choose.</summary>
internal static class Headlines
{
    private const int MostListed = 4;

    public static IEnumerable<Headline> Of(Findings findings)
    {
        if (findings.Today is { } today)
        {
            yield return OnToday(today);
        }

        if (findings.Advice is { } advice)
        {
            yield return OnStart(findings, advice);
            yield return OnChoice(findings, advice);
        }

        if (OnDemands(findings) is { } demands)
        {
            yield return demands;
        }

        if (findings.Run.Evaluation is { } evaluation && findings.Plans is [PlanOutlook outlook])
        {
            string[] details = [Narrative.Remaining(findings, outlook), .. Appraisal.OnGrowth(evaluation)];
            yield return new Headline("plan", "With this plan", $"It has {Figures(findings, outlook)}.", details);
            string[] distance = [.. Appraisal.OnDistance(findings, evaluation)];
            yield return new Headline("trade-off", "Against the best plans", distance[0], distance[1..]);
        }
    }

    /// <summary>The rule by which a plan is suggested; null where there is no choice.</summary>
    public static string? Rule(Findings findings) =>
        findings is { Advice: { Steps.Count: > 1 } advice, TradeOff: { } pair }
            ? $"{advice.Suggested.Solution.Id} is suggested as the knee of the trade-off. "
                + $"Take the rate at which {pair.Cost.Phrase} buys less {pair.Overload.Phrase} over the whole range. "
                + "The knee is the plan that is furthest ahead of that rate, and a tie goes to the calmer plan. "
                + $"The rule does not know what {pair.Overload.Phrase} costs you, so set your own limit."
            : null;

    private static Headline OnToday(Baseline today)
    {
        MachineLoad[] over = [.. today.Work.Overloaded];
        List<string> sentences = [];
        if (over is [MachineLoad worst, ..])
        {
            string jobs = Wording.List(worst.JobsAtPeak.Take(2).Select(job => job.Job.Name));
            int overflowing = over.Count(load => load.Overflows);
            sentences.Add(
                $"{Wording.Subject(worst.Machine)} reaches {Wording.Percent(worst.Peak)} of its hours "
                    + $"in period {worst.PeakPeriod}."
            );
            sentences.Add($"It is filled {(worst.JobsAtPeak.Count > 2 ? "most " : "")}by {jobs}.");
            sentences.Add(
                $"{Wording.Count(over.Length, "machine")} {(over.Length == 1 ? "goes" : "go")} above the threshold, "
                    + $"by {Wording.Hours(today.Work.HoursOver)} in all."
                    + (overflowing == 0 ? "" : $" That takes {overflowing} of them beyond 100%.")
            );
        }

        if (today.Stranded is [var first, ..])
        {
            sentences.Add(
                today.Stranded.Count == 1
                    ? $"No machine may do {first.Job}, which is due in period {first.Period}."
                    : $"No machine may do {today.Stranded.Count} of the jobs, the first due in period {first.Period}."
            );
        }

        return sentences.Count == 0
            ? new Headline("today", today.Title, "No machine goes above its threshold.", [])
            : new Headline("today", today.Title, sentences[0], sentences[1..]);
    }

    private static Headline OnStart(Findings findings, Advice advice)
    {
        const string Title = "What to start now";
        string every = findings.Result.Status == Status.Complete ? "every plan" : "every plan found";
        (Period Due, string What)[] tasks =
        [
            .. advice.Common.Select(due => (due.Earliest, Wording.Name(due.Route))),
            .. advice.CommonJobs.Select(due => (due.Earliest, $"{due.Job}, on a machine that depends on the plan")),
        ];
        if (tasks.Length > 0)
        {
            string lead =
                $"{Wording.Count(tasks.Length, "qualification")} {(tasks.Length == 1 ? "is" : "are")} in {every}.";
            return new Headline("start", Title, lead, ByDueDate(tasks));
        }

        PlanOutlook suggested = advice.Suggested;
        (Period, string)[] own =
        [
            .. suggested.Plan.Qualifications.Select(due => (due.Period, Wording.Name(due.Route))),
        ];
        string answer =
            own.Length == 0
                ? $"Nothing, since {suggested.Solution.Id} needs no new qualification."
                : $"No qualification is in {every}, so choose first. "
                    + $"The suggested {suggested.Solution.Id} needs these.";
        return new Headline("plan", Title, answer, ByDueDate(own));
    }

    private static string[] ByDueDate(IEnumerable<(Period Due, string What)> tasks)
    {
        string[] lines =
        [
            .. tasks.OrderBy(task => task.Due.Index).Select(task => $"By period {task.Due}: {task.What}"),
        ];
        return lines.Length <= MostListed + 1
            ? lines
            : [.. lines[..MostListed], $"{lines.Length - MostListed} more are listed below."];
    }

    private static Headline OnChoice(Findings findings, Advice advice)
    {
        const string Title = "What is left to choose";
        PlanOutlook suggested = advice.Suggested;
        string figures = $"{suggested.Solution.Id} has {Figures(findings, suggested)}.";
        string remaining = Narrative.Remaining(findings, suggested);
        if (findings.TradeOff is not (var overload, var cost) || advice.Steps is not [var cheapest, .., var calmest])
        {
            string lead = findings.Plans.Count == 1 ? "Only one plan is listed." : "The plans are listed below.";
            return new Headline("options", Title, lead, [figures, remaining]);
        }

        string Overload(PlanOutlook plan) => ReportedObjective.Brief(overload.Of(plan.Solution));
        string[] deadline = advice.ChooseBy is { } period ? [$"The plans first differ in period {period}."] : [];
        return new Headline(
            "choice",
            Title,
            $"Spending {cost.Show(calmest.Solution)} instead of {cost.Show(cheapest.Solution)} brings "
                + $"{overload.Phrase} from {Overload(cheapest)} down "
                + $"to {Overload(calmest)}.",
            [$"Suggested, as the knee of that trade-off: {figures} {remaining}", .. deadline]
        );
    }

    /// <summary>Speaks of the suggested plan, and of the one with the least overload under the forecast.</summary>
    private static Headline? OnDemands(Findings findings)
    {
        PlanOutlook? chosen = findings.Advice?.Suggested ?? findings.Plans.SingleOrDefault();
        if (chosen is null || Insurance.Of(findings, chosen) is not { } insurance)
        {
            return null;
        }

        string?[] details =
        [
            findings.Advice is null ? null : insurance.Advice,
            insurance.Best is { } best ? insurance.How(best, mostNamed: 2) : null,
            findings.Advice?.Steps is [.., var calmest] && calmest != chosen
                ? $"{calmest.Solution.Id} is the calmest plan for the forecast. "
                    + Insurance.Of(findings, calmest)?.Suffering
                : null,
        ];
        return new Headline("demands", Insurance.Title, insurance.Suffering, [.. details.OfType<string>()]);
    }

    private static string Figures(Findings findings, PlanOutlook outlook) =>
        Wording.List(findings.Objectives.Select(objective => $"{objective.Phrase} {objective.Show(outlook.Solution)}"));
}
