namespace Trap.Engine;

/// <summary>The chief reason to consider a solution: its robust set in plain words, and its look in tables and charts.</summary>
internal sealed record Merit(string Name, string Meaning, string Colour, ChartMark Mark)
{
    public static readonly Merit Nominal = new(
        "Best nominally",
        "The optimist's choice. If all goes as expected, no other option beats it without giving something up.",
        Palette.Blue,
        ChartMark.Circle
    );

    public static readonly Merit Worst = new(
        "Best in the worst case",
        "The cautious choice. If the worst comes, no other option beats it without giving something up.",
        Palette.Vermilion,
        ChartMark.Square
    );

    private static readonly Merit Elsewhere = Worst with
    {
        Name = "Best in another scenario",
        Meaning = "In some scenario other than the nominal one, no other option beats it without giving something up.",
    };

    private static readonly Merit Always = new(
        "Best in every case",
        "Whichever scenario comes true, no other option beats it without giving something up.",
        Palette.Green,
        ChartMark.Diamond
    );

    private static readonly Merit Safer = new(
        "Safer alternative",
        "It is close to one that is best nominally, and gains more in the worst case than it gives up nominally.",
        Palette.Purple,
        ChartMark.Triangle
    );

    private static readonly Merit Efficient = new(
        "Efficient",
        "No other option beats it without giving something up.",
        Palette.Blue,
        ChartMark.Circle
    );

    private static readonly Merit Compromise = new(
        "Compromise",
        "Nothing beats it in all scenarios at once, though it is best in none of them.",
        Palette.Grey,
        ChartMark.Circle
    );

    private static readonly Merit Unproven = new(
        "Not proven best",
        "It meets every constraint, but a better one may exist. Its bound says how much better at most.",
        Palette.Grey,
        ChartMark.Square
    );

    private static readonly Merit Close = new(
        "Close to the best",
        "No other option that was found beats it, and the guarantee at the top holds for the list as a whole.",
        Palette.Grey,
        ChartMark.Circle
    );

    public static Merit Of(Findings findings, Solution solution)
    {
        Merit merit = BySets(findings, solution);
        return findings.Result.SetsAreAmongFound && merit != Close && merit != Unproven
            ? merit with
            {
                Meaning = $"{merit.Meaning} This is judged {Guarantee.AmongFound}.",
            }
            : merit;
    }

    private static Merit BySets(Findings findings, Solution solution) =>
        !solution.Proven && solution.Sets.Count == 0 ? (Guarantee.Covers(findings.Result) ? Close : Unproven)
        : findings.ScenarioNames.Count < 2 ? Efficient
        : solution.Sets.Contains("highly") ? Always
        : solution.Sets.Contains($"efficient:{findings.ScenarioNames[0]}") ? Nominal
        : solution.Sets.Contains("positive") ? Safer
        : findings.ScenarioNames.Any(name => solution.Sets.Contains($"efficient:{name}"))
            ? (findings.ScenarioNames.Count == 2 ? Worst : Elsewhere)
        : findings.Result.Status == Status.Complete ? Compromise
        : Efficient with { Colour = Palette.Grey };
}
