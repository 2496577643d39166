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
    private const int MostAtStake = 3;

    public static IEnumerable<Headline> Of(Findings findings)
    {
        if (findings.Today is { } today)
        {
            yield return OnToday(today);
        }

        if (findings.Run.Shortfall is { } shortfall)
        {
            string[] sentences = [.. ShortfallWords.Of(findings.Run, shortfall)];
            yield return new Headline("shortfall", ShortfallWords.Title, sentences[0], sentences[1..]);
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
            string[] details =
            [
                Narrative.Remaining(findings, outlook),
                .. Appraisal.OnGrowth(evaluation),
                .. OnOverload(findings),
            ];
            yield return new Headline("plan", "With this plan", $"It has {Figures(findings, outlook)}.", details);
            string[] distance = [.. Appraisal.OnDistance(findings, evaluation)];
            yield return new Headline("trade-off", "Against the best plans", distance[0], distance[1..]);
        }
    }

    /// <summary>The rule by which a plan is suggested; null where there is no choice.</summary>
    public static string? Rule(Findings findings) =>
        findings is { Advice: { Steps.Count: > 1 } advice, TradeOff: { } pair }
            ? $"{advice.Suggested.Solution.Id} is suggested as the best value for the money, "
                + "or the knee of the trade-off. "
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

    /// <summary>By when a plan must be chosen, and what hangs on that; null where all plans qualify the same.</summary>
    public static string? Deadline(Findings findings, Advice advice)
    {
        if (advice.ChooseBy is not { } period)
        {
            return null;
        }

        int early = findings.Plans.Count - advice.CanWait.Count;
        string stake = Phrases.List([.. advice.AtStake.Select(Wording.Name)], MostAtStake);
        string opening =
            $"Choose by period {period}, since {early} of the {findings.Plans.Count} plans "
            + $"{(early == 1 ? "starts" : "start")} something then that others lack: {stake}.";
        if (advice.CanWait.Count == 0 || findings.TradeOff is not (var overload, _))
        {
            return advice.CanWait.Count == 0 ? $"{opening} No listed plan can wait." : opening;
        }

        string Least(IEnumerable<PlanOutlook> plans) =>
            overload.Show(plans.Select(plan => plan.Solution).MinBy(overload.Loss)!);
        return Least(advice.CanWait) == Least(findings.Plans)
            ? $"{opening} The others reach the same {overload.Phrase}."
            : $"{opening} The others reach {overload.Phrase} {Least(advice.CanWait)} at best, "
                + $"instead of {Least(findings.Plans)}.";
    }

    /// <summary>What every plan needs and what the suggested one needs, in one list by date.</summary>
    private static Headline OnStart(Findings findings, Advice advice)
    {
        const string Title = "What to start now";
        if (!findings.Run.Factory!.Routes.Any(route => route.IsCandidate))
        {
            return new Headline("today", Title, "Nothing yet.", [FactorySummary.HowToAddCandidates]);
        }

        PlanOutlook suggested = advice.Suggested;
        string id = suggested.Solution.Id;
        bool isComplete = findings.Result.Status == Status.Complete;
        string every = isComplete ? "every plan" : "every plan found";
        HashSet<Route> common = [.. advice.Common.Select(due => due.Route)];
        (Period Due, string What)[] tasks =
        [
            .. advice.Common.Select(due => (due.Earliest, Wording.Name(due.Route))),
            .. from due in suggested.Plan.Qualifications
            where !common.Contains(due.Route)
            select (due.Period, $"{Wording.Name(due.Route)}{(common.Count > 0 ? $", if you choose {id}" : "")}"),
        ];
        string shared =
            common.Count > 0
                ? $"The plans {(isComplete ? "" : "found ")}share {Wording.Count(common.Count, "qualification")}."
            : tasks.Length > 0 ? $"No qualification is in {every}. The suggested {id} needs these."
            : $"Nothing, since {id} needs no new qualification.";
        string lead =
            advice.ChooseBy is { } period && tasks.Length > 0 ? $"Choose a plan by period {period}. {shared}" : shared;
        return new Headline(
            advice.ChooseBy is null && common.Count == 0 ? "plan" : "start",
            Title,
            lead,
            ByDueDate(tasks)
        );
    }

    private static string[] ByDueDate(IEnumerable<(Period Due, string What)> tasks)
    {
        string[] lines =
        [
            .. tasks.OrderBy(task => task.Due.Index).Select(task => $"By period {task.Due}: {task.What}"),
        ];
        return lines.Length <= MostListed + 1
            ? lines
            : [.. lines[..MostListed], $"{lines.Length - MostListed} more are in the work list below."];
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
            return new Headline("options", Title, lead, [figures, remaining, .. OnOverload(findings)]);
        }

        string Overload(PlanOutlook plan) =>
            overload.IsInHours
                ? Wording.Hours(overload.Of(plan.Solution))
                : ReportedObjective.Brief(overload.Of(plan.Solution));
        return new Headline(
            "choice",
            Title,
            $"Spending {cost.Show(calmest.Solution)} instead of {cost.Show(cheapest.Solution)} brings "
                + $"{overload.Phrase} from {Overload(cheapest)} down "
                + $"to {Overload(calmest)}.",
            [$"Suggested, as the best value for the money: {figures} {remaining}", .. OnOverload(findings)]
        );
    }

    private static IEnumerable<string> OnOverload(Findings findings) =>
        findings.Objectives.Any(objective => objective.Phrase == "overload")
            ? [Glossary.OnOverload(findings.Run.Factory!)]
            : [];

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
