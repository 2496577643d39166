using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>The sheets of a script's own decisions.</summary>
internal static partial class DecisionSheets
{
    // Excel allows 31 letters, and a name may still get a number.
    private const int LongestName = 25;

    /// <summary>A sheet for each kind with indices, and one for all single variables.</summary>
    /// <param name="run">The result.</param>
    /// <param name="taken">The names of the workbook's other sheets.</param>
    public static IEnumerable<OutputTable> Of(Run run, IEnumerable<string> taken)
    {
        // Excel keeps the name History for itself.
        var names = new HashSet<string>([.. taken, "Variables", "History"], StringComparer.OrdinalIgnoreCase);
        ILookup<bool, OwnDecisions> bySingle = OwnDecisions.In(run).ToLookup(own => own.IsSingle);
        foreach (OwnDecisions own in bySingle[false])
        {
            yield return new OutputTable(
                FreeName(own.Family.Name, names),
                [run.Factory is null ? "Solution" : "Plan", .. own.Headings, "Value"],
                from solution in run.Result.Solutions
                from decision in own.Taken(solution)
                select (object?[])[solution.Id, .. decision.Indices, decision.Value]
            );
        }

        if (bySingle[true].Any())
        {
            yield return PlanTables.Variables(run, bySingle[true]);
        }
    }

    private static string FreeName(string wanted, HashSet<string> names)
    {
        string plain = Forbidden().Replace(wanted, "_");
        string stem = string.IsNullOrWhiteSpace(plain) ? "Decisions" : plain[..Math.Min(plain.Length, LongestName)];
        string name = stem;
        for (int number = 2; !names.Add(name); number++)
        {
            name = $"{stem} ({number})";
        }

        return name;
    }

    [GeneratedRegex(@"[\\/?*\[\]:'\p{C}]")]
    private static partial Regex Forbidden();
}
