namespace Trap.Engine;

/// <summary>
/// Proves that a stand-in's side rows survive a merge, as "Σz ≤ fixture" does. After the merge, all but one of the
/// decisions in such a row can be withdrawn. If the one that stays is the stand-in's own, the row holds as it did.
/// If it came from the dropped alternative, that one's row held with it, and so does the stand-in's if it is no
/// stricter and gets as much help.
/// </summary>
internal sealed class SideRowRule(Layout layout, ActiveSet active, BlockPart part)
{
    private readonly LinearModel model = layout.Model;
    private readonly Dictionary<int, bool> needsOneAtMost = [];

    /// <param name="kept">The one that takes over.</param>
    /// <param name="dropped">The one that goes.</param>
    /// <param name="takesEveryPeriod">False where other alternatives take some of the dropped one's switches.</param>
    public bool Survives(Alternative kept, Alternative dropped, bool takesEveryPeriod)
    {
        // One auxiliary's cost pays for one other, so all rows must agree on the pair.
        HashSet<(int To, int From)> pairs = [];
        foreach (int row in kept.SideRows)
        {
            int[] gaining = Array.FindAll(Limited(row), column => dropped.TwinOf(column) >= 0);
            if (gaining.Length == 0)
            {
                continue;
            }

            bool isOnSwitch = layout.Structure.Role[gaining[0]] == Role.Switch;
            bool IsCounterpart(int own) => IsNoStricter(row, own, gaining, kept, dropped, pairs);
            if ((isOnSwitch && !takesEveryPeriod) || !NeedsOneAtMost(row) || !dropped.SideRows.Exists(IsCounterpart))
            {
                return false;
            }
        }

        return pairs.Count <= 1;
    }

    private int[] Limited(int row) => [.. model.Rows.Indices(row).ToArray().Except(part.SideRows.AuxiliariesOf(row))];

    private bool IsShared(int column) => layout.Structure.Block[column] < 0;

    private bool IsNoStricter(
        int row,
        int droppedRow,
        int[] gaining,
        Alternative kept,
        Alternative dropped,
        HashSet<(int To, int From)> pairs
    )
    {
        (var form, var droppedForm) = (new UpperForm(layout, row), new UpperForm(layout, droppedRow));
        bool AsksNoMore(int column) => form.CoefficientOf(column) <= droppedForm.CoefficientOf(dropped.TwinOf(column));
        if (form.Most < droppedForm.Most || !Array.TrueForAll(gaining, AsksNoMore))
        {
            return false;
        }

        // The merge moves an alternative's own auxiliaries to their twins, and leaves one that both rows hold alone.
        bool HelpsAsMuch(int to, int from) => form.CoefficientOf(to) <= droppedForm.CoefficientOf(from);
        int[] helping = part.SideRows.AuxiliariesOf(droppedRow);
        int[] unmatched = Array.FindAll(helping, from => !HelpsAsMuch(IsShared(from) ? from : kept.TwinOf(from), from));
        if (unmatched.Length == 0)
        {
            return true;
        }

        int[] unused = Array.FindAll([.. part.SideRows.AuxiliariesOf(row).Except(helping)], IsShared);
        if (unmatched is not [int source] || unused is not [int target] || !IsShared(source))
        {
            return false;
        }

        pairs.Add((target, source));
        return HelpsAsMuch(target, source) && CanRaise(target, source, gaining, dropped);
    }

    /// <summary>
    /// Whether one auxiliary can be raised to another's value at no cost. The other pays for it if no kept alternative
    /// needs it any more. Failing that, the stand-in's decisions must be cheaper by the auxiliary's whole cost.
    /// </summary>
    private bool CanRaise(int target, int source, int[] gaining, Alternative dropped)
    {
        bool areFree = !active.Pinned.ContainsKey(target) && !active.Pinned.ContainsKey(source);
        bool fits = model.Upper[target] >= model.Upper[source] && (model.IsInteger[source] || !model.IsInteger[target]);
        if (!areFree || !fits)
        {
            return false;
        }

        bool IsPaidBySource(double[] costs) => costs[target] <= costs[source];
        bool IsPaidBySaving(double[] costs) =>
            Array.TrueForAll(gaining, to => Math.Max(costs[to], 0) + costs[target] <= costs[dropped.TwinOf(to)]);

        return (layout.IsBinary(source) && Array.TrueForAll(layout.Costs, IsPaidBySaving))
            || (Array.TrueForAll(layout.Costs, IsPaidBySource) && part.SideRows.ServesOnly(source, dropped.Columns[0]));
    }

    /// <summary>
    /// Whether one of a row's decisions always does the work of all. That is so if they only open switches, each
    /// by itself, and the switches that one opens include or are included in those of any other.
    /// </summary>
    private bool NeedsOneAtMost(int row)
    {
        if (!needsOneAtMost.TryGetValue(row, out bool isSo))
        {
            int[] decisions = Limited(row);
            isSo = decisions.Length == 1 || AreNested([.. decisions.Select(GatesOpenedBy)]);
            needsOneAtMost[row] = isSo;
        }

        return isSo;
    }

    private static bool AreNested(HashSet<int>?[] sets)
    {
        HashSet<int>[] rising = [.. sets.OfType<HashSet<int>>().OrderBy(set => set.Count)];
        return rising.Length == sets.Length
            && rising.Zip(rising.Skip(1)).All(pair => pair.First.IsSubsetOf(pair.Second));
    }

    /// <summary>
    /// The kept rows that a decision meets by itself. Null if any other kept row or a cost rewards it.
    /// </summary>
    private HashSet<int>? GatesOpenedBy(int decision)
    {
        HashSet<int> gates = [];
        ReadOnlySpan<int> rows = model.Columns.Indices(decision);
        for (int i = 0; i < rows.Length; i++)
        {
            if (!layout.Rewards(rows[i], model.Columns.Values(decision)[i]) || !part.Keeps(rows[i]))
            {
                continue;
            }

            var form = new UpperForm(layout, rows[i]);
            bool isGate = part.LocalRows.Contains(rows[i]) && form.Kind == LocalRow.Implication;
            if (!isGate || form.Coefficient(form.Head) + form.CoefficientOf(decision) > form.Most)
            {
                return null;
            }

            gates.Add(rows[i]);
        }

        return Array.Exists(layout.Costs, costs => costs[decision] < 0) ? null : gates;
    }
}
