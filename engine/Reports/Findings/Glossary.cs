namespace Trap.Engine;

/// <summary>The words that the list of options uses, with their meanings.</summary>
internal static class Glossary
{
    public const string HoursOver = "Hours above threshold";

    private const string OnHoursOver =
        "The work above the thresholds, added up over all machines and periods. Overload counts only the fullest "
        + "machine of each period, so a plan with less overload can have more of these hours.";

    public static IEnumerable<(string Term, string Meaning)> Of(Findings findings) =>
        [
            .. from objective in findings.Run.Factory is null ? [] : findings.Objectives
            let meaning = Meaning(objective.Phrase, findings.Run.Factory!, findings.Result.Model)
            where meaning is not null
            select (objective.Label, meaning),
            .. findings.Run.Factory?.Overload == Overload.Peak ? new[] { (HoursOver, OnHoursOver) } : [],
            .. findings
                .Solutions.Select(solution => RobustnessClass.Of(findings, solution))
                .Distinct()
                .Select(kind => (kind.Name, kind.MeaningIn(findings.Result))),
        ];

    /// <summary>What the figure of overload means, in a sentence for the first screen.</summary>
    public static string OnOverload(Factory factory) =>
        factory.Overload == Overload.Hours
            ? "Overload is the hours of work above the thresholds, on all machines and in all periods."
            : "Overload adds up the fullest machine's load above its threshold in each period: "
                + "80% against 70% adds 0.1.";

    private static string? Meaning(string phrase, Factory factory, LinearModel model) =>
        phrase switch
        {
            "overload" when factory.Overload == Overload.Hours => OnOverload(factory),
            "overload" => "How far the most overloaded machine is above its threshold, added up over the periods. "
                + "A machine at 80% against a threshold of 70% adds 0.10 for each such period.",
            "worst-case overload" => "The overload under whichever demand is hardest for the plan.",
            "nominal cost" when Purchases.AreCounted(model) => "What the plan costs if all goes as expected.",
            "worst-case cost" when Purchases.AreCounted(model) => "What it costs in the model's worst case.",
            "nominal cost" => "What the plan's new qualifications cost if they go as expected.",
            "worst-case cost" => "What they cost if every one of them goes badly.",
            "cvar" => "Conditional value at risk, the mean cost of the dearest outcomes. It stands for the worst case.",
            "regret" => "The most by which the plan costs more than the cheapest one, in any scenario.",
            "highest cost" => "The plan's cost in whichever scenario is dearest for it.",
            _ => null,
        };
}
