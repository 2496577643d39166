using System.Globalization;

namespace Trap.Engine;

/// <summary>How the report spells figures, names and lists.</summary>
internal static class Wording
{
    // A narrow space groups thousands, because a comma there is a decimal mark to many readers.
    private static readonly NumberFormatInfo Spaced = new() { NumberGroupSeparator = "\u202F" };

    public static string CostName(string scenario) =>
        scenario switch
        {
            "nominal" => "nominal cost",
            "worst" => "worst-case cost",
            _ => $"cost ({scenario})",
        };

    public static string CostLabel(string scenario) => Capital(CostName(scenario));

    public static string Capital(string phrase) => char.ToUpperInvariant(phrase[0]) + phrase[1..];

    public static string Figure(double value, int decimals) =>
        (Math.Round(value, decimals) + 0.0).ToString($"{(Math.Abs(value) < 1e4 ? 'F' : 'N')}{decimals}", Spaced);

    public static string Percent(double share) => $"{Numbers.Show(Math.Round(share * 100, 1))}%";

    public static string Hours(double hours) =>
        Phrases.Hours(Math.Round(hours, 1)) is var brief && hours < 10 ? brief : $"{Figure(hours, 0)} hours";

    public static string Count(int count, string noun) => Phrases.Count(count, noun);

    /// <summary>A machine's name, with the word "machine" where it is only a number.</summary>
    public static string Name(Machine machine) => machine.Name.Any(char.IsLetter) ? machine.Name : $"machine {machine}";

    /// <summary>The same at the start of a sentence. A user's own name keeps its case.</summary>
    public static string Subject(Machine machine) =>
        Name(machine) == machine.Name ? machine.Name : $"Machine {machine}";

    /// <summary>What a qualification of the route is for: its job, or its family.</summary>
    public static string Scope(Route route) => route.Family is { } family ? $"family {family}" : route.Job.Name;

    /// <summary>The qualification of a route.</summary>
    public static string Name(Route route) => $"{Scope(route)} on {Name(route.Machine)}";

    /// <summary>The routes that one plan adds to another, and those that it drops; empty for none.</summary>
    public static string Changes(IEnumerable<Route> before, IEnumerable<Route> after, int mostNamed)
    {
        string Sentence(string verb, IEnumerable<Route> routes) =>
            routes.Any() ? $"{verb} {Phrases.List([.. routes.Select(Name)], mostNamed)}. " : "";
        return (Sentence("Adds", after.Except(before)) + Sentence("Drops", before.Except(after))).TrimEnd();
    }

    /// <summary>Such as "period 3" or "periods 1, 4 to 7 and 9".</summary>
    public static string Periods(IReadOnlyList<Period> periods)
    {
        const int MostRuns = 4;
        IEnumerable<string> Spell(Period[] run) =>
            run.Length > 2 ? [$"{run[0]} to {run[^1]}"] : run.Select(period => period.Name);
        string[] runs =
        [
            .. periods
                .Index()
                .GroupBy(entry => entry.Item.Index - entry.Index, entry => entry.Item)
                .SelectMany(run => Spell([.. run])),
        ];
        return periods.Count == 1 ? $"period {periods[0]}"
            : runs.Length <= MostRuns ? $"periods {List(runs)}"
            : $"{periods.Count} periods from {periods[0]} to {periods[^1]}";
    }

    public static string List(IEnumerable<string> items, string conjunction = "and") =>
        items.ToArray() switch
        {
            [.. var first, string last] when first.Length > 0 => $"{string.Join(", ", first)} {conjunction} {last}",
            var few => string.Concat(few),
        };
}
