using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>The variables of one name that a script adds to a factory's model, or that any other model has.</summary>
/// <param name="family">The variables.</param>
internal sealed class OwnDecisions(Family family)
{
    // They take a pass over all indices, and each plan asks for them.
    private static readonly ConditionalWeakTable<Family, string[]> KnownHeadings = [];

    public Family Family => family;

    /// <summary>Whether it is one variable with no index.</summary>
    public bool IsSingle => Family.Count == 1 && Family.IndicesOf(0).Length == 0;

    /// <summary>A heading for each index: "Job", "Machine" or "Period" where it is one, and else its place.</summary>
    public IReadOnlyList<string> Headings => KnownHeadings.GetValue(family, HeadingsOf);

    public static IEnumerable<OwnDecisions> In(Run run) =>
        from family in run.Result.Model.VariableFamilies
        where family.Count > 0 && (run.Factory is null || !PlanVariables.IsStandard(family, run.Factory))
        select new OwnDecisions(family);

    /// <summary>Those that are not 0 in a solution. Each index is a number or a text.</summary>
    public IEnumerable<(object[] Indices, double Value)> Taken(Solution solution)
    {
        int[] columns = solution.Assignment.Columns;
        int first = Array.BinarySearch(columns, Family.Start) is var place && place < 0 ? ~place : place;
        foreach (int column in columns.Skip(first).TakeWhile(column => column < Family.Start + Family.Count))
        {
            object[] indices = Spread(Family.IndicesOf(column - Family.Start));
            yield return (
                [.. Headings.Select((_, i) => i < indices.Length ? CellOf(indices[i]) : "")],
                solution[column]
            );
        }
    }

    private static string[] HeadingsOf(Family family)
    {
        // A variable of a C# model lacks the indices that are null.
        object[] widest = Enumerable
            .Range(0, family.Count)
            .Select(i => Spread(family.IndicesOf(i)))
            .MaxBy(own => own.Length)!;
        string[] kinds = Array.ConvertAll(widest, index => index is Member ? index.GetType().Name : "Index");
        return [.. kinds.Select((kind, i) => kinds.Count(other => other == kind) > 1 ? $"{kind} {i + 1}" : kind)];
    }

    /// <summary>A tuple counts as its items, and a route as its job and machine.</summary>
    private static object[] Spread(object[] indices) => [.. indices.SelectMany(IndexItems.Of)];

    private static object CellOf(object index) =>
        index is int or double ? index : FormattableString.Invariant($"{index}");
}
