namespace Trap.Engine;

/// <summary>What an evaluation says of a given plan.</summary>
internal static class Appraisal
{
    public static (string Badge, string Sentence) Verdict(Findings findings, Evaluation evaluation)
    {
        string plan = $"The plan ({evaluation.Plan.Name})";
        if (findings.Solutions is not [Solution solution])
        {
            return findings.Result.Status == Status.Infeasible
                ? ("Does not fit", $"{plan} cannot meet every constraint.")
                : ("Unfinished", $"{plan} was not scored before the run ended.");
        }

        ReportedObjective lead = findings.TradeOff?.Overload ?? findings.Objectives[0];
        string bound =
            !lead.HasGap(solution)
                ? $"Its {lead.Phrase} is the least that it allows, but its other figures may improve."
            : double.IsFinite(lead.Bound(solution))
                ? $"The least {lead.Phrase} that it allows is not proven, and lies between {lead.ShowRange(solution)}."
            : $"The least {lead.Phrase} that it allows is not proven.";
        return solution.Proven
            ? (
                "Fits",
                $"{plan} meets every constraint, and its {lead.Phrase} is proven to be the least that it allows."
            )
            : ("Fits", $"{plan} meets every constraint. {bound}");
    }

    /// <summary>
    /// The best plan that is no worse in the one objective; null where none is better than the given plan.
    /// </summary>
    public static Solution? Better(Evaluation evaluation, ReportedObjective held, ReportedObjective improved)
    {
        Solution given = evaluation.Result.Solutions[0];
        return evaluation
            .Front?.Solutions.Where(other => held.Loss(other) <= held.Loss(given) + Criterion.Tolerance)
            .Where(other => improved.Loss(other) < improved.Loss(given) - Criterion.Tolerance)
            .MinBy(improved.Loss);
    }

    /// <summary>How far the plan is from the front. There is at least one sentence.</summary>
    public static IEnumerable<string> OnDistance(Findings findings, Evaluation evaluation)
    {
        if (evaluation.Front is not { Solutions.Count: > 0 } front || findings.TradeOff is not (var usual, var cost))
        {
            return ["No other plan was found to compare it with. Give --time-limit more seconds to seek some."];
        }

        Solution given = findings.Solutions[0];
        IEnumerable<string> Gains(ReportedObjective overload, ReportedObjective price)
        {
            string Gain(ReportedObjective objective, Solution other) =>
                $"{objective.Phrase} {objective.Show(other)} instead of {objective.Show(given)}";
            if (Better(evaluation, overload, price) is { } cheaper)
            {
                yield return $"With no more {overload.Phrase}, another plan has {Gain(price, cheaper)}.";
            }

            if (Better(evaluation, price, overload) is { } calmer)
            {
                yield return $"With no more {price.Phrase}, another plan has {Gain(overload, calmer)}.";
            }
        }

        bool isComplete = front.Status == Status.Complete;
        IEnumerable<string> Against(ReportedObjective overload, ReportedObjective price) =>
            Gains(overload, price)
                .DefaultIfEmpty(
                    $"No plan {(isComplete ? "" : "found ")}beats it in {overload.Phrase} and {price.Phrase}."
                );
        return
        [
            .. Against(usual, cost),
            .. findings.Uncertainty is { Worst: var worst } known ? Against(known.Against(worst), worst) : [],
            .. isComplete ? [] : new[] { "The search for other plans was cut short, so still better ones may exist." },
        ];
    }

    public static IEnumerable<string> OnGrowth(Evaluation evaluation) =>
        evaluation.Headroom switch
        {
            null => [],
            { Period: { } period, Machine: { } machine, Percent: var percent } =>
            [
                (percent > 0 ? $"All demand can grow by {percent}% and still fit the machines' hours. " : "")
                    + $"With {percent + 1}% more demand, no way was found to fit the work on {Wording.Name(machine)} "
                    + $"in period {period}.",
            ],
            var ample => [$"All demand can grow by {ample.Percent}% or more and still fit the machines' hours."],
        };
}
