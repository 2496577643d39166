namespace Trap.Engine;

/// <summary>
/// A sub-matrix of the model that is a relaxation of it: for every plan it has a solution with values no worse.
/// Fewer rows admit more plans, and a variable is left out only where 0 does no harm or a rule proves it needless.
/// </summary>
internal sealed class Master
{
    private readonly Layout layout;
    private readonly ActiveSet active;
    private readonly SideRows sideRows;
    private readonly Dictionary<string, int> variablesByCause = [];

    // The subblocks with a row that a plan has broken. Their switches are whole.
    private readonly HashSet<int> strictSubblocks;

    public Master(Layout layout, ActiveSet active)
    {
        (this.layout, this.active, Size) = (layout, active, active.Size);
        int[] sharedRows = [.. active.Rows.Where(row => layout.IsShared(row) && !layout.IsSideRow(row)).Order()];
        strictSubblocks = [.. active.Rows.Select(layout.SubblockOfRow).Where(subblock => subblock >= 0)];
        ILookup<int, int> pinned = PinnedColumns(sharedRows).ToLookup(column => layout.Structure.Block[column]);
        ILookup<int, int> subblocks = active.Subblocks.Concat(strictSubblocks).ToLookup(layout.BlockOfSubblock);
        SortedSet<int> blocks =
        [
            .. pinned.Select(group => group.Key),
            .. subblocks.Select(group => group.Key),
            .. active.Rows.Select(layout.BlockOfRow),
        ];
        blocks.Remove(-1);
        sideRows = new SideRows(layout, active, blocks);
        BlockPart[] parts =
        [
            .. blocks.Select(block => new BlockPart(layout, active, sideRows, block, subblocks[block], pinned[block])),
        ];
        Subblocks = [.. parts.SelectMany(part => part.Subblocks)];

        HashSet<int> columns = ChooseAlternatives(parts);
        int[] keptSideRows = [.. columns.SelectMany(sideRows.Limiting).Distinct().Order()];
        columns.UnionWith(keptSideRows.SelectMany(sideRows.AuxiliariesOf));
        columns.UnionWith(pinned[-1]);
        Columns = [.. columns.Order()];

        var matrix = new SubMatrix(layout, Columns);
        Array.ForEach(parts, matrix.Add);
        Array.ForEach([.. sharedRows, .. keptSideRows], row => matrix.Add(row));
        Model = new Tightening(layout, matrix.ToModel(IsRelaxed), Columns).Apply();
    }

    /// <summary>The <see cref="ActiveSet.Size"/> that it was built for.</summary>
    public int Size { get; }

    public LinearModel Model { get; }

    /// <summary>The whole model's number for each of its variables.</summary>
    public int[] Columns { get; }

    public HashSet<int> Subblocks { get; }

    /// <summary>What keeps the most variables in it that the rules cannot drop, and how many.</summary>
    public (string Cause, int Variables) LargestCause =>
        variablesByCause.Count == 0
            ? ("", 0)
            : variablesByCause.Select(entry => (entry.Key, entry.Value)).MaxBy(entry => entry.Value);

    private void Attribute(string cause, int variables) =>
        variablesByCause[cause] = variablesByCause.GetValueOrDefault(cause) + variables;

    /// <summary>The blocks' variables, less the alternatives that have a stand-in or are spare.</summary>
    private HashSet<int> ChooseAlternatives(BlockPart[] parts)
    {
        BlockChoice[] choices = Array.ConvertAll(parts, part => new BlockChoice(layout, active, part));
        foreach (BlockChoice choice in choices.Where(choice => choice.Obstacle >= 0))
        {
            Attribute($"constraint \"{layout.FamilyOfRow(choice.Obstacle)}\"", choice.Columns.Length);
        }

        return DropSpares(choices);
    }

    /// <summary>A block may count on an active row being its own. After that no other block may enter it.</summary>
    private HashSet<int> DropSpares(BlockChoice[] choices)
    {
        HashSet<int> columns = [.. choices.SelectMany(choice => choice.Columns)];
        HashSet<int> reserved = [];
        foreach (BlockChoice choice in choices.Where(choice => active.Oversized.Contains(choice.Part.Block)))
        {
            (int[] fewer, IEnumerable<int> privateRows) = choice.WithoutSpares(column =>
                layout.Structure.Block[column] != choice.Part.Block && columns.Contains(column)
            );
            if (!fewer.Any(column => reserved.Overlaps(layout.Model.Columns.Indices(column).ToArray())))
            {
                columns.ExceptWith(choice.Columns);
                columns.UnionWith(fewer);
                reserved.UnionWith(privateRows);
            }
        }

        return columns;
    }

    private HashSet<int> PinnedColumns(int[] sharedRows)
    {
        HashSet<int> pinned = [.. active.Pinned.Keys];
        foreach ((int column, string cause) in active.Pinned)
        {
            Attribute(cause, layout.Structure.Block[column] < 0 ? 0 : 1);
        }

        foreach (int row in sharedRows)
        {
            int count = 0;
            ReadOnlySpan<int> members = layout.Model.Rows.Indices(row);
            for (int i = 0; i < members.Length; i++)
            {
                count += layout.Rewards(row, layout.Model.Rows.Values(row)[i]) && pinned.Add(members[i]) ? 1 : 0;
            }

            Attribute($"constraint \"{layout.FamilyOfRow(row)}\"", count);
        }

        return pinned;
    }

    /// <summary>
    /// Branching on switches is wasted while (2c) does not bind. So a switch that its amount alone decides
    /// is continuous in the master, until a plan breaks a row of its subblock. That only admits more solutions.
    /// </summary>
    private bool IsRelaxed(int column)
    {
        bool isSwitch = layout.Structure.Role[column] == Role.Switch && layout.IsBinary(column);
        bool isFree = !active.Pinned.ContainsKey(column) && !layout.IsCounted(column);
        if (!isSwitch || !isFree || strictSubblocks.Contains(layout.SubblockOf(column)))
        {
            return false;
        }

        ReadOnlySpan<int> rows = layout.Model.Columns.Indices(column);
        for (int i = 0; i < rows.Length; i++)
        {
            bool mayBeKept = !layout.IsShared(rows[i]) || active.Rows.Contains(rows[i]) || sideRows.Keeps(rows[i]);
            if (mayBeKept && !IsLinkOrFreeOfAmounts(rows[i], layout.Model.Columns.Values(column)[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a row with a switch of this coefficient has the form of (2b), or of (2c) and (2e).</summary>
    private bool IsLinkOrFreeOfAmounts(int row, double coefficient)
    {
        if (layout.SubblockOfRow(row) < 0)
        {
            return false;
        }

        return layout.Rewards(row, coefficient)
            ? new UpperForm(layout, row).Kind == LocalRow.Link
            : !Array.Exists(layout.Model.Rows.Indices(row).ToArray(), other =>
                layout.Structure.Role[other] == Role.Amount
            );
    }
}
