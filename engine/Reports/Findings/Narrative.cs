namespace Trap.Engine;

/// <summary>The findings in a planner's words. The page and the workbook both take their sentences from here.</summary>
internal static class Narrative
{
    public const string OnChoiceHeading = "Does the uncertainty change the choice?";

    public const string OnSeveralUncertain =
        "Safer alternatives and Δ_diff are defined for one uncertain objective, and so are not given here.";

    // Below this Δ_diff the two areas are so alike that a plain yes would overstate it.
    private const double CloseCall = 0.2;

    private const int MostAlternatives = 4;

    // A machine that loses less than this share of its hours above threshold has only seen work shared another way.
    private const double LeastRelief = 0.01;

    public static string Title(Findings findings) =>
        (findings.Run.Evaluation is null ? $"{Wording.Capital(findings.Noun)}s" : "Evaluation of a plan")
        + $" for {findings.Run.InputName}{(findings.Run.Changes.Count > 0 ? ", with changes" : "")}";

    /// <summary>How the run ended: a word or two, and a sentence.</summary>
    public static (string Badge, string Sentence) Verdict(Findings findings)
    {
        if (findings.Run.Evaluation is { } evaluation)
        {
            return Appraisal.Verdict(findings, evaluation);
        }

        (string noun, int count) = (findings.Noun, findings.Solutions.Count);
        string listed = Wording.Count(count, noun);
        string unfinished = findings.Run.IsInterim ? "Interim result" : "Unfinished";
        int proven = findings.Solutions.Count(solution => solution.Proven);
        return findings.Result.Status switch
        {
            Status.Complete when count == 1 => ("Proven", $"One {noun} is best, so there is nothing to trade off."),
            Status.Complete => (
                "Proven",
                $"{listed} to choose from. None can be improved in one respect without losing in another."
            ),
            Status.Selected => ("Selected", $"{listed} from the front, proven efficient. Others may be too."),
            Status.WithinTolerance => (
                "Within tolerance",
                $"{listed} to choose from. {Guarantee.Sentence(findings.Run)}"
            ),
            Status.Partial when Guarantee.Covers(findings.Result) => (
                unfinished,
                $"{listed} found. {Guarantee.Sentence(findings.Run)}"
            ),
            Status.Partial when count == 0 => (
                unfinished,
                $"The run stopped before it found a {noun}. That does not mean there is none."
            ),
            Status.Partial => (
                unfinished,
                $"{listed} found, {(proven == 0 ? "none" : proven)} proven efficient. "
                    + $"Further or better {noun}s may exist."
            ),
            Status.Infeasible => ($"No {noun}", $"No {noun} meets every constraint."),
            _ => (
                "Unbounded",
                "An objective can improve without end, so nothing is best. The model probably lacks a constraint."
            ),
        };
    }

    /// <summary>The result's notes, less the one that repeats the verdict, and the advice on its measure.</summary>
    public static IEnumerable<string> Notes(Findings findings) =>
        findings.Result.Notes.Where(note => note != SolveResult.NoPlan).Concat(OnMeasure(findings));

    /// <summary>
    /// The peak rewards relief of the fullest machine only. Says so where most of the hours above threshold lie on
    /// machines that no plan relieves, though a qualification could.
    /// </summary>
    public static IEnumerable<string> OnMeasure(Findings findings)
    {
        if (findings is not { Run.Factory: { Overload: Overload.Peak } factory, Plans.Count: > 0, Today: { } today })
        {
            return [];
        }

        bool IsRelieved(MachineLoad load) =>
            findings.Plans.Any(plan => plan.Loads[load.Machine.Index].HoursOver < (1 - LeastRelief) * load.HoursOver);
        bool HasCandidate(MachineLoad load) =>
            load.JobsAtPeak.Any(work => factory.RoutesOf(work.Job).Any(route => route.IsCandidate));
        MachineLoad[] left = [.. today.Work.Overloaded.Where(load => !IsRelieved(load))];
        double hours = left.Sum(load => load.HoursOver);
        return hours > today.Work.HoursOver / 2 && today.Work.Overloaded.Skip(1).Any() && left.Any(HasCandidate)
            ?
            [
                $"Of today's {Wording.Hours(today.Work.HoursOver)} above threshold, "
                    + $"{Wording.Percent(hours / today.Work.HoursOver)} lie on {Wording.Count(left.Length, "machine")} "
                    + "that no listed plan relieves. The overload counts only the "
                    + "fullest machine of each period. To count every machine, give --overload hours.",
            ]
            : [];
    }

    /// <summary>The ends of the range: for each objective, the solution that does best in it.</summary>
    public static IEnumerable<(string Heading, Solution Solution)> Extremes(Findings findings) =>
        from objective in findings.Solutions.Count > 1 ? findings.Objectives : []
        let best = findings
            .Objectives.Aggregate(findings.Solutions.OrderBy(objective.Loss), (order, tie) => order.ThenBy(tie.Loss))
            .First()
        group objective by best into won
        let superlative = won.All(objective => objective.Sign > 0) ? "Least" : "Best"
        select ($"{superlative} {Wording.List(won.Select(objective => objective.Phrase))}", won.Key);

    /// <summary>The overload that remains under a plan.</summary>
    public static string Remaining(Findings findings, PlanOutlook outlook)
    {
        if (outlook.Overloaded.MaxBy(load => load.Excess) is not { } busiest)
        {
            return "No machine goes above its threshold.";
        }

        int all = findings.Run.Factory!.Periods.Count;
        string periods = outlook.PeriodsOver < all ? $"{outlook.PeriodsOver} of {all} periods" : $"all {all} periods";
        string spread = outlook.PeriodsOver > 1 ? $"in all, spread over {periods}" : $"in period {busiest.PeakPeriod}";
        return $"It leaves {Wording.Hours(outlook.HoursOver)} above threshold {spread}, "
            + $"with up to {Wording.Percent(busiest.Peak)} on {Wording.Name(busiest.Machine)}.";
    }

    /// <summary>What a solution's class leaves unsaid: whom it replaces, and how far it is proven.</summary>
    public static IEnumerable<string> Remarks(Findings findings, Solution solution)
    {
        string[] best = [.. findings.ScenarioNames.Where(name => solution.Sets.Contains($"efficient:{name}"))];
        if (findings.ScenarioNames.Count > 2 && best.Length > 0 && best.Length < findings.ScenarioNames.Count)
        {
            yield return $"Efficient in: {string.Join(", ", best)}.";
        }

        if (Purchases.Sentence(findings.Run, solution) is { } purchases)
        {
            yield return purchases;
        }

        if (findings.Uncertainty is { } uncertainty)
        {
            foreach (Replacement swap in findings.Result.Replacements.Where(swap => swap.By == solution))
            {
                IEnumerable<string> certain = uncertainty.Certain.Select(objective =>
                    $"{Change(objective, swap)} {objective.Phrase}"
                );
                yield return $"For {swap.Of.Id}: {Change(uncertainty.Nominal, swap)} nominally, "
                    + $"{Change(uncertainty.Worst, swap)} at worst, and {Wording.List(certain)}.";
            }
        }

        if (!solution.Proven && !Guarantee.Covers(findings.Result) && findings.Run.Evaluation is null)
        {
            yield return Bound(findings, solution);
        }
    }

    /// <summary>Whether the uncertainty changes the choice, by Δ_diff; null where the result cannot tell.</summary>
    public static string? OnUncertainty(Findings findings)
    {
        if (findings.Result.Areas is not { } areas || findings.Uncertainty is not { } uncertainty)
        {
            return null;
        }

        const string Balance = "if the worst comes than it loses if all goes as expected.";
        string nouns = $"{findings.Noun}s";
        string answer = areas switch
        {
            { DeltaDiff: > 0 and < CloseCall } =>
                $"A little. Planning for the worst case saves slightly more {Balance}",
            { DeltaDiff: > 0 } => $"Yes. Planning for the worst case saves more {Balance} "
                + $"Look at the cautious {nouns} before you decide.",
            { Nominal: > 0 } => $"Not much. Over the whole range of {nouns}, "
                + $"planning for the worst case saves no more {Balance}",
            _ when uncertainty.NominalFront.ToHashSet().SetEquals(uncertainty.WorstFront) =>
                $"No. The same {nouns} are efficient whether all goes as expected or the worst comes.",
            _ => $"Hardly. The two scenarios favour different {nouns} only at the ends of the range, "
                + "so compare those directly.",
        };
        string[] safer = [.. findings.Result.Replacements.Select(swap => $"{swap.By.Id} for {swap.Of.Id}")];
        string?[] sentences =
        [
            answer,
            findings.Result.SetsAreAmongFound ? $"This is judged {Guarantee.AmongFound}." : null,
            OnBudget(findings, uncertainty),
            safer.Length == 0
                ? null
                : $"{(safer.Length == 1 ? "A safer alternative is" : "Safer alternatives are")} worth a look: "
                    + $"{Phrases.List(safer, MostAlternatives)}.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>The figures behind <see cref="OnUncertainty"/>.</summary>
    public static string OnAreas(ScenarioAreas areas) =>
        $"Caution gives up an area of {ReportedObjective.Brief(areas.Nominal)} and optimism one of "
        + $"{ReportedObjective.Brief(areas.Worst)}. Their difference as a share of the larger (Δ_diff) is "
        + $"{ReportedObjective.Brief(areas.DeltaDiff)}, on a scale from -1 to 1. Above 0, caution tends to pay.";

    /// <summary>Δ_diff says nothing of how far apart the two costs are, and a reader must not take it to.</summary>
    private static string? OnBudget(Findings findings, Uncertainty uncertainty)
    {
        (ReportedObjective nominal, ReportedObjective worst) = (uncertainty.Nominal, uncertainty.Worst);
        Solution? example = findings.Solutions.MaxBy(solution => worst.Loss(solution) - nominal.Loss(solution));
        return example is not null && nominal.IsCost && worst.Show(example) != nominal.Show(example)
            ? $"It does change what to budget: {example.Id} costs {nominal.Show(example)} as expected, "
                + $"and {worst.Show(example)} at worst."
            : null;
    }

    /// <summary>How much better than an unproven solution another could be.</summary>
    private static string Bound(Findings findings, Solution solution)
    {
        ILookup<bool, ReportedObjective> open = findings
            .Objectives.Take(solution.Values.Count)
            .Where(objective => objective.HasGap(solution))
            .ToLookup(objective => double.IsFinite(objective.Bound(solution)));
        string reachable = Wording.List(
            open[true].Select(objective => $"{objective.Phrase} may reach {objective.ShowBound(solution)}"),
            "or"
        );
        string unknown = Wording.List(open[false].Select(objective => objective.Phrase), "or");
        return (reachable, unknown) switch
        {
            ("", "") => "Its bounds equal its figures.",
            ("", _) => $"No bound yet on {unknown}.",
            (_, "") => $"Bound: with the rest no worse, {reachable}.",
            _ => $"Bound: with the rest no worse, {reachable}. None yet on {unknown}.",
        };
    }

    private static string Change(ReportedObjective objective, Replacement swap)
    {
        double change = objective.Of(swap.By) - objective.Of(swap.Of);
        return Math.Abs(change) < ReportedObjective.Dust
            ? "the same"
            : $"{objective.ShowChange(Math.Abs(change))} {(change > 0 ? "more" : "less")}";
    }
}
