namespace Trap.Engine;

/// <summary>The wording that the explanations share.</summary>
internal static class Phrases
{
    public const string Tau = "machines per job (tau)";
    public const string Gamma = "qualifications per period (gamma)";

    private const int MostCases = 3;

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double share) => $"{Numbers.Show(100 * share)}%";

    public static string Hours(double hours) => hours == 1 ? "1 hour" : $"{Numbers.Show(hours)} hours";

    /// <summary>A lower bound on hours, rounded so that it stays one.</summary>
    public static string AtLeast(double hours) =>
        $"at least {Hours(hours < 0.01 ? hours : Math.Floor((100 * hours) + 1e-6) / 100)}";

    /// <summary>Such as "job A" or "jobs A, B and C".</summary>
    public static string Named(string noun, IEnumerable<Member> members)
    {
        string[] names = [.. members.Select(member => member.Name)];
        return $"{noun}{(names.Length == 1 ? "" : "s")} {List(names, 5)}";
    }

    public static string List(string[] items, int most) =>
        items.Length > most + 1 ? $"{string.Join(", ", items[..most])} and {items.Length - most} more"
        : items.Length > 1 ? $"{string.Join(", ", items[..^1])} and {items[^1]}"
        : string.Concat(items);

    /// <summary>The first few sentences of one kind, and a count of the rest.</summary>
    public static IEnumerable<string> Few(List<string> cases) =>
        cases.Count <= MostCases
            ? cases
            : [.. cases[..(MostCases - 1)], $"There are {cases.Count - MostCases + 1} more cases like these."];
}
