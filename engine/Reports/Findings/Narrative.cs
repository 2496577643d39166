namespace Trap.Engine;

/// <summary>The findings in a planner's words. The page and the workbook say the same because both take their sentences from here.</summary>
internal static class Narrative
{
    /// <summary>Below this Δ_diff the two areas are so alike that a plain yes would overstate it.</summary>
    private const double CloseCall = 0.2;

    public static string CostName(string scenario) =>
        scenario switch
        {
            "nominal" => "nominal cost",
            "worst" => "worst-case cost",
            _ => $"cost ({scenario})",
        };

    public static string CostLabel(string scenario) => Capital(CostName(scenario));

    public static string Capital(string phrase) => char.ToUpperInvariant(phrase[0]) + phrase[1..];

    public static string Title(Findings findings) => $"{Capital(findings.Noun)}s for {findings.Run.InputName}";

    /// <summary>How the run ended: a word or two, and a sentence.</summary>
    public static (string Badge, string Sentence) Verdict(Findings findings)
    {
        (string noun, int count) = (findings.Noun, findings.Solutions.Count);
        int proven = findings.Solutions.Count(solution => solution.Proven);
        return findings.Result.Status switch
        {
            Status.Complete when count == 1 => ("Proven", $"One {noun} is best, so there is nothing to trade off."),
            Status.Complete => (
                "Proven",
                $"{count} {noun}s to choose from. None can be improved in one respect without losing in another."
            ),
            Status.WithinTolerance => (
                "Within tolerance",
                $"{Count(count, noun)} to choose from. {Guarantee.Sentence(findings.Run)}"
            ),
            Status.Partial when Guarantee.Covers(findings.Result) => (
                "Unfinished",
                $"{Count(count, noun)} found. {Guarantee.Sentence(findings.Run)}"
            ),
            Status.Partial when count == 0 => (
                "Unfinished",
                $"The run stopped before it found a {noun}. That does not mean there is none."
            ),
            Status.Partial => (
                "Unfinished",
                $"{Count(count, noun)} found, {(proven == 0 ? "none" : proven)} proven best. Further or better {noun}s may exist."
            ),
            Status.Infeasible => ($"No {noun}", $"No {noun} meets every constraint."),
            _ => (
                "Unbounded",
                "An objective can improve without end, so nothing is best. The model probably lacks a constraint."
            ),
        };
    }

    /// <summary>The ends of the range: for each objective, the solution that does best in it.</summary>
    public static IEnumerable<(string Heading, Solution Solution)> Extremes(Findings findings) =>
        from measure in findings.Solutions.Count > 1 ? findings.Measures : []
        let best = findings
            .Measures.Aggregate(findings.Solutions.OrderBy(measure.Loss), (order, tie) => order.ThenBy(tie.Loss))
            .First()
        group measure by best into won
        let isCheapest = won.SequenceEqual(findings.Measures.Where(measure => measure.IsCost))
        let superlative = won.All(measure => measure.Sign > 0) ? "Least" : "Best"
        select (isCheapest ? "Cheapest" : $"{superlative} {List(won.Select(measure => measure.Phrase))}", won.Key);

    /// <summary>The overload that remains under a plan.</summary>
    public static string Remaining(Factory factory, PlanOutlook outlook)
    {
        if (outlook.PeriodsOver == 0)
        {
            return "No machine goes above its threshold.";
        }

        MachineLoad busiest = outlook.Loads.MaxBy(load => load.Excess)!;
        string periods =
            outlook.PeriodsOver < factory.Periods.Count
                ? $"{outlook.PeriodsOver} of {factory.Periods.Count} periods"
                : "every period";
        string machine = busiest.Machine.Name.Any(char.IsLetter) ? busiest.Machine.Name : $"machine {busiest.Machine}";
        return $"Over in {periods}, up to {Percent(busiest.Peak)} on {machine}.";
    }

    /// <summary>What a solution's merit leaves unsaid: whom it replaces, and how far it is proven.</summary>
    public static IEnumerable<string> Remarks(Findings findings, Solution solution)
    {
        string[] best = [.. findings.ScenarioNames.Where(name => solution.Sets.Contains($"efficient:{name}"))];
        if (findings.ScenarioNames.Count > 2 && best.Length > 0 && best.Length < findings.ScenarioNames.Count)
        {
            yield return $"Best in: {string.Join(", ", best)}.";
        }

        if (findings.Uncertainty is { Nominal: var nominal, Worst: var worst })
        {
            foreach (Replacement swap in findings.Result.Replacements.Where(swap => swap.By == solution))
            {
                yield return $"For {swap.Of.Id}: {Change(nominal, swap)} nominally, {Change(worst, swap)} at worst.";
            }
        }

        if (!solution.Proven && !Guarantee.Covers(findings.Result))
        {
            yield return Bound(findings, solution);
        }
    }

    /// <summary>How much better than an unproven solution another could be.</summary>
    public static string Bound(Findings findings, Solution solution)
    {
        ILookup<bool, Yardstick> open = findings
            .Measures.Take(solution.Values.Count)
            .Where(measure => measure.HasGap(solution))
            .ToLookup(measure => double.IsFinite(measure.Bound(solution)));
        if (!open[true].Any())
        {
            return open[false].Any()
                ? $"No bound yet on {List(open[false].Select(measure => measure.Phrase), "or")}."
                : "Its bounds equal its figures.";
        }

        string bound =
            $"Bound: with the rest no worse, {List(open[true].Select(measure => $"{measure.Phrase} may reach {measure.ShowBound(solution)}"), "or")}.";
        return open[false].Any()
            ? $"{bound} None yet on {List(open[false].Select(measure => measure.Phrase), "or")}."
            : bound;
    }

    /// <summary>Whether the uncertainty matters, by Δ_diff; null where the result cannot tell.</summary>
    public static string? OnUncertainty(Findings findings)
    {
        if (findings.Result.Areas is not { } areas || findings.Uncertainty is not { } uncertainty)
        {
            return null;
        }

        string nouns = $"{findings.Noun}s";
        string answer =
            areas.DeltaDiff is > 0 and < CloseCall
                ? "A little. Planning for the worst case saves slightly more if the worst comes than it loses if all goes as expected."
            : areas.DeltaDiff > 0
                ? $"Yes. Planning for the worst case saves more if the worst comes than it loses if all goes as expected. Look at the cautious {nouns} before you decide."
            : areas.Nominal > 0
                ? $"Not much. Over the whole range of {nouns}, planning for the worst case saves no more if the worst comes than it loses if all goes as expected."
            : uncertainty.NominalFront.ToHashSet().SetEquals(uncertainty.WorstFront)
                ? $"No. The same {nouns} are best whether all goes as expected or the worst comes."
            : $"Hardly. The two scenarios favour different {nouns} only at the ends of the range, so compare those directly.";
        if (findings.Result.SetsAreAmongFound)
        {
            answer += $" This is judged {Guarantee.AmongFound}.";
        }

        string[] safer = [.. findings.Result.Replacements.Select(swap => $"{swap.By.Id} for {swap.Of.Id}")];
        return safer.Length == 0
            ? answer
            : $"{answer} {(safer.Length == 1 ? "A safer alternative is" : "Safer alternatives are")} worth a look in any case: {List(safer)}.";
    }

    /// <summary>The figures behind <see cref="OnUncertainty"/>.</summary>
    public static string OnAreas(ScenarioAreas areas) =>
        $"Caution gives up an area of {Yardstick.Brief(areas.Nominal)} and optimism one of {Yardstick.Brief(areas.Worst)}. "
        + $"Their difference as a share of the larger (Δ_diff) is {Yardstick.Brief(areas.DeltaDiff)}, on a scale from -1 to 1. Above 0, caution tends to pay.";

    /// <summary>The words that the options use, with their meanings.</summary>
    public static IEnumerable<(string Term, string Meaning)> Glossary(Findings findings) =>
        [
            .. from measure in findings.Run.Factory is null ? [] : findings.Measures
            let meaning = Meaning(measure.Phrase)
            where meaning is not null
            select (measure.Label, meaning),
            .. findings
                .Solutions.Select(solution => Merit.Of(findings, solution))
                .Distinct()
                .Select(merit => (merit.Name, merit.Meaning)),
        ];

    public static string Percent(double share) => $"{Numbers.Show(Math.Round(share * 100, 1))}%";

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string? Meaning(string phrase) =>
        phrase switch
        {
            "overload" => "How far the most overloaded machine is above its threshold, added up over the periods. "
                + "A machine at 80% against a threshold of 70% adds 0.10 for each such period.",
            "nominal cost" => "What the plan's new qualifications cost if they go as expected.",
            "worst-case cost" => "What they cost if every one of them goes badly.",
            "highest cost" => "The plan's cost in whichever scenario is dearest for it.",
            _ => null,
        };

    private static string Change(Yardstick measure, Replacement swap)
    {
        double change = measure.Of(swap.By) - measure.Of(swap.Of);
        return Math.Abs(change) < 1e-9
            ? "the same"
            : $"{measure.Show(Math.Abs(change))} {(change > 0 ? "more" : "less")}";
    }

    private static string List(IEnumerable<string> items, string conjunction = "and") =>
        items.ToArray() is [_, .., string last] all
            ? $"{string.Join(", ", all[..^1])} {conjunction} {last}"
            : items.First();
}
