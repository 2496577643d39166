namespace Trap.Engine;

/// <summary>
/// The <see cref="Layout.IsSideRow">side rows</see> that a master keeps. Once a plan has broken one, all of its family
/// come with their alternatives, or the master would dodge to the next machine in every round.
/// </summary>
internal sealed class SideRows(Layout layout, ActiveSet active, IReadOnlySet<int> keptBlocks)
{
    private readonly LinearModel model = layout.Model;
    private readonly HashSet<string> families = [.. active.Rows.Where(layout.IsSideRow).Select(layout.FamilyOfRow)];

    public bool AreNone => families.Count == 0;

    public bool Keeps(int row) => !AreNone && layout.IsSideRow(row) && families.Contains(layout.FamilyOfRow(row));

    /// <summary>The kept side rows in which a variable needs the help of others.</summary>
    public int[] Limiting(int column)
    {
        if (AreNone)
        {
            return [];
        }

        List<int> found = [];
        ReadOnlySpan<int> rows = model.Columns.Indices(column);
        for (int i = 0; i < rows.Length; i++)
        {
            if (Keeps(rows[i]) && !layout.Rewards(rows[i], model.Columns.Values(column)[i]))
            {
                found.Add(rows[i]);
            }
        }

        return [.. found];
    }

    /// <summary>The variables that help to meet a side row, such as a fixture.</summary>
    public int[] AuxiliariesOf(int row) =>
        [.. model.Rows.Indices(row).ToArray().Where((_, i) => layout.Rewards(row, model.Rows.Values(row)[i]))];

    /// <summary>Whether an auxiliary helps no alternative in the master but the one that holds this variable.</summary>
    public bool ServesOnly(int auxiliary, int column)
    {
        foreach (int row in model.Columns.Indices(auxiliary))
        {
            var form = new UpperForm(layout, row);
            int served = form.Columns[form.Head];
            if (keptBlocks.Contains(layout.Structure.Block[served]) && !layout.ShareAlternative(served, column))
            {
                return false;
            }
        }

        return true;
    }
}
