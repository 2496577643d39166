namespace Trap.Engine;

/// <summary>
/// The one robust set under which a solution is listed, in plain words. It describes, and does not advise.
/// </summary>
internal sealed record RobustnessClass(string Name, string Meaning)
{
    private const string Unbeaten = "no other option beats it without giving something up";

    public static readonly RobustnessClass Nominal = new(
        "Efficient nominally",
        $"If all goes as expected, {Unbeaten}."
    );

    public static readonly RobustnessClass Worst = new("Efficient at worst", $"If the worst comes, {Unbeaten}.");

    public static readonly RobustnessClass Elsewhere = new(
        "Efficient in another scenario",
        $"In some scenario other than the nominal one, {Unbeaten}."
    );

    public static readonly RobustnessClass Highly = new(
        "Efficient either way",
        $"Whichever scenario comes true, {Unbeaten}. That does not make it the right one to choose."
    );

    public static readonly RobustnessClass Positive = new(
        "Safer alternative",
        "It is close to one that is efficient nominally, and saves more at worst than it adds nominally."
    );

    public static readonly RobustnessClass Efficient = new("Efficient", $"{Wording.Capital(Unbeaten)}.");

    public static readonly RobustnessClass Compromise = new(
        "Compromise",
        "Nothing beats it in all scenarios at once, though it is efficient in none of them alone."
    );

    public static readonly RobustnessClass Unproven = new(
        "Not proven efficient",
        "It meets every constraint, but a better one may exist. Its bound says how much better at most."
    );

    private static readonly RobustnessClass Close = new(
        "Unbeaten so far",
        "No other option that was found beats it, and the guarantee at the top holds for the list as a whole."
    );

    private static readonly RobustnessClass Given = new("The given plan", "Its qualifications were fixed beforehand.");

    public static RobustnessClass Of(Findings findings, Solution solution)
    {
        IReadOnlyList<string> scenarios = findings.ScenarioNames;
        bool IsEfficientIn(string scenario) => solution.Sets.Contains($"efficient:{scenario}");
        if (findings.Run.Evaluation is not null)
        {
            return Given;
        }

        if (!solution.Proven && solution.Sets.Count == 0)
        {
            return Guarantee.Covers(findings.Result) ? Close : Unproven;
        }

        return scenarios.Count < 2 ? Efficient
            : solution.Sets.Contains("highly") ? Highly
            : IsEfficientIn(scenarios[0]) ? Nominal
            : solution.Sets.Contains("positive") ? Positive
            : scenarios.Any(IsEfficientIn) ? (scenarios.Count == 2 ? Worst : Elsewhere)
            : findings.Result.Status == Status.Complete ? Compromise
            : Efficient;
    }

    /// <summary>The meaning, with a mark where the result has its sets only among the plans found.</summary>
    public string MeaningIn(SolveResult result) =>
        result.SetsAreAmongFound && this != Close && this != Unproven
            ? $"{Meaning} This is judged {Guarantee.AmongFound}."
            : Meaning;
}
