namespace Trap.Engine;

/// <summary>
/// The sets of binary decisions that differ only in their period, such as the qualifications of one route.
/// At most one of a set is worth taking: the earliest opens all that the later ones do, and no row or objective
/// rewards any of them. Of any plan, the later ones can therefore be dropped at no loss.
/// </summary>
internal sealed class Timings
{
    private readonly Decisions decisions;
    private readonly Gates gates;
    private readonly HashSet<int> givens;

    public Timings(Structure structure, Decisions decisions, Gates gates, IEnumerable<WorkPart> parts)
    {
        (this.decisions, this.gates, givens) = (decisions, gates, [.. parts.SelectMany(part => part.Givens)]);
        int[] origins = decisions.Origins;
        IEnumerable<int[]> groups = Enumerable
            .Range(0, origins.Length)
            .Where(decision => structure.Alternative[origins[decision]] >= 0 && IsOnlyAKey(decision))
            .GroupBy(decision => (structure.Block[origins[decision]], structure.Alternative[origins[decision]]))
            .Select(group =>
                group
                    .OrderByDescending(decision => gates.ByDecision.Indices(decision).Length)
                    .ThenByDescending(decision => structure.Period[origins[decision]])
                    .ToArray()
            );
        Sets = [.. groups.Where(IsNested)];
        SetOf = new int[decisions.Count];
        Array.Fill(SetOf, -1);
        foreach ((int set, int[] members) in Sets.Index())
        {
            Array.ForEach(members, member => SetOf[member] = set);
        }

        Others = [.. Enumerable.Range(0, decisions.Count).Where(decision => SetOf[decision] < 0)];
        BlockOfSet = Array.ConvertAll(Sets, members => structure.Block[origins[members[0]]]);
    }

    /// <summary>
    /// Each with the decision that opens the most first. Of those that open the same, the latest comes first, which
    /// leaves the early periods to the routes that need them.
    /// </summary>
    public int[][] Sets { get; }

    /// <summary>By decision; -1 for the others.</summary>
    public int[] SetOf { get; }

    public int[] BlockOfSet { get; }

    /// <summary>The decisions outside the sets.</summary>
    public int[] Others { get; }

    /// <summary>The block of a decision's set. Any other decision has a negative number to itself.</summary>
    public int BlockOf(int decision) => SetOf[decision] is >= 0 and int set ? BlockOfSet[set] : ~decision;

    /// <summary>Whether opening gates is all the good that a decision does.</summary>
    private bool IsOnlyAKey(int decision)
    {
        LinearModel model = decisions.Model;
        bool isBinary = model.IsInteger[decision] && model.Lower[decision] == 0 && model.Upper[decision] == 1;
        bool isKey = isBinary && !givens.Contains(decision);
        foreach (double[] costs in decisions.Costs)
        {
            isKey &= costs[decision] >= 0;
        }

        foreach (int option in gates.ByDecision.Indices(decision))
        {
            isKey &= gates.IsWhole[option];
        }

        ReadOnlySpan<int> rows = model.Columns.Indices(decision);
        for (int i = 0; i < rows.Length; i++)
        {
            isKey &= double.IsInfinity(
                model.Columns.Values(decision)[i] > 0 ? model.RowLower[rows[i]] : model.RowUpper[rows[i]]
            );
        }

        return isKey;
    }

    private bool IsNested(int[] members)
    {
        for (int i = 1; i < members.Length; i++)
        {
            ReadOnlySpan<int> earlier = gates.ByDecision.Indices(members[i - 1]);
            foreach (int option in gates.ByDecision.Indices(members[i]))
            {
                if (earlier.IndexOf(option) is not (>= 0 and int place))
                {
                    return false;
                }

                earlier = earlier[(place + 1)..];
            }
        }

        return true;
    }
}
