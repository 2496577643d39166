namespace Trap.Engine;

/// <summary>A sub-matrix of the model that is a relaxation of it: for every plan it has a solution with values no worse.</summary>
internal sealed class Master
{
    private readonly Layout layout;
    private readonly ActiveSet active;
    private readonly HashSet<int> strictSubblocks;
    private readonly Dictionary<string, int> variablesByCause = [];

    public Master(Layout layout, ActiveSet active)
    {
        (this.layout, this.active, Size) = (layout, active, active.Size);
        ILookup<int, int> pinned = PinnedColumns().ToLookup(column => layout.Structure.Block[column]);
        int[] sharedRows = [.. active.Rows.Where(layout.IsShared).Order()];
        strictSubblocks = [.. active.Rows.Select(layout.SubblockOfRow).Where(subblock => subblock >= 0)];
        ILookup<int, int> subblocks = active.Subblocks.Concat(strictSubblocks).ToLookup(layout.BlockOfSubblock);
        int[] blocks =
        [
            .. pinned
                .Select(group => group.Key)
                .Concat(subblocks.Select(group => group.Key))
                .Concat(active.Rows.Select(layout.BlockOfRow))
                .Where(block => block >= 0)
                .Distinct()
                .Order(),
        ];
        BlockChoice[] choices =
        [
            .. blocks.Select(block => new BlockChoice(
                layout,
                active,
                new BlockPart(layout, active, block, subblocks[block], pinned[block])
            )),
        ];
        foreach (BlockChoice choice in choices)
        {
            Subblocks.UnionWith(choice.Part.Subblocks);
            if (choice.Obstacle >= 0)
            {
                Attribute($"constraint \"{layout.FamilyOfRow(choice.Obstacle)}\"", choice.Columns.Length);
            }
        }

        Columns = [.. DropSpares(choices).Concat(pinned[-1]).Order()];
        Model = new Tightening(layout, Extract(choices.Select(choice => choice.Part), sharedRows), Columns).Apply();
    }

    /// <summary>The <see cref="ActiveSet.Size"/> that it was built for.</summary>
    public int Size { get; }

    public LinearModel Model { get; }

    /// <summary>The whole model's number for each of its variables.</summary>
    public int[] Columns { get; }

    public HashSet<int> Subblocks { get; } = [];

    /// <summary>What keeps the most variables in it that the rules cannot drop, and how many.</summary>
    public (string Cause, int Variables) LargestCause =>
        variablesByCause.Count == 0
            ? ("", 0)
            : variablesByCause.Select(entry => (entry.Key, entry.Value)).MaxBy(entry => entry.Value);

    private void Attribute(string cause, int variables) =>
        variablesByCause[cause] = variablesByCause.GetValueOrDefault(cause) + variables;

    /// <summary>A block may count on an active row being its own, and after that no other block may enter the row.</summary>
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

    private HashSet<int> PinnedColumns()
    {
        HashSet<int> pinned = [.. active.Pinned.Keys];
        foreach ((int column, string cause) in active.Pinned)
        {
            Attribute(cause, layout.Structure.Block[column] < 0 ? 0 : 1);
        }

        foreach (int row in active.Rows.Where(layout.IsShared).Order())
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

    private LinearModel Extract(IEnumerable<BlockPart> parts, int[] sharedRows)
    {
        LinearModel whole = layout.Model;
        var place = new Dictionary<int, int>(Columns.Length);
        for (int i = 0; i < Columns.Length; i++)
        {
            place[Columns[i]] = i;
        }

        var rows = new RowBuffer();
        void Copy(int row, int loosened = -1, double factor = 1)
        {
            ReadOnlySpan<int> members = whole.Rows.Indices(row);
            int before = rows.EntryCount;
            for (int i = 0; i < members.Length; i++)
            {
                if (place.TryGetValue(members[i], out int column))
                {
                    rows.Add(column, whole.Rows.Values(row)[i] * (i == loosened ? factor : 1));
                }
            }

            if (rows.EntryCount > before || !layout.HoldsAtZero(row))
            {
                rows.EndRow(whole.RowLower[row], whole.RowUpper[row]);
            }
        }

        foreach (BlockPart part in parts)
        {
            HashSet<int> kept =
            [
                .. part.Columns.Where(place.ContainsKey).Select(column => layout.Structure.Alternative[column]),
            ];
            foreach (int row in part.LocalRows.Where(row => kept.Contains(layout.AlternativeOfRow(row))).Order())
            {
                var form = new UpperForm(layout, row);
                (int loosened, double factor) =
                    form.Kind == LocalRow.Link ? (1 - form.Head, part.BoundOf(row, form) / form.LinkBound) : (-1, 1);
                Copy(row, loosened, factor);
            }

            foreach (int row in part.CommonRows.Order())
            {
                Copy(row);
            }

            foreach (
                ((int row, int amount), double coefficient) in part.OwnCapacities.Where(own =>
                    place.ContainsKey(own.Key.Amount)
                )
            )
            {
                foreach (
                    (int column, double value) in layout
                        .CapacityOf(row)!
                        .Common.Append(new(amount, coefficient))
                        .OrderBy(term => term.Key)
                )
                {
                    rows.Add(place[column], value);
                }

                rows.EndRow(double.NegativeInfinity, whole.RowUpper[row]);
            }
        }

        foreach (int row in sharedRows)
        {
            Copy(row);
        }

        return new LinearModel(rows.ToMatrix())
        {
            Lower = Array.ConvertAll(Columns, column => whole.Lower[column]),
            Upper = Array.ConvertAll(Columns, column => whole.Upper[column]),
            IsInteger = Array.ConvertAll(Columns, column => whole.IsInteger[column] && !IsRelaxed(column)),
            RowLower = [.. rows.Lower],
            RowUpper = [.. rows.Upper],
            Objectives = [.. whole.Objectives.Select((objective, i) => Restrict(objective, layout.Costs[i]))],
        };
    }

    /// <summary>
    /// Branching on switches is wasted while (2c) does not bind. So a switch that its amount alone decides
    /// is continuous in the master, until a plan breaks a row of its subblock.
    /// </summary>
    private bool IsRelaxed(int column)
    {
        if (
            layout.Structure.Role[column] != Role.Switch
            || !layout.IsBinary(column)
            || active.Pinned.ContainsKey(column)
            || strictSubblocks.Contains(layout.SubblockOf(column))
        )
        {
            return false;
        }

        SparseMatrix columns = layout.Model.Columns;
        for (int i = 0; i < columns.Indices(column).Length; i++)
        {
            int row = columns.Indices(column)[i];
            bool isPlain =
                layout.SubblockOfRow(row) >= 0
                && (
                    layout.Rewards(row, columns.Values(column)[i])
                        ? new UpperForm(layout, row).Kind == LocalRow.Link
                        : !Array.Exists(layout.Model.Rows.Indices(row).ToArray(), other =>
                            layout.Structure.Role[other] == Role.Amount
                        )
                );
            if (!isPlain && (!layout.IsShared(row) || active.Rows.Contains(row)))
            {
                return false;
            }
        }

        return true;
    }

    private Objective Restrict(Objective objective, double[] costs)
    {
        (int[] columns, double[] coefficients) = Assignment.FromDense(
            Array.ConvertAll(Columns, column => objective.Sign * costs[column])
        );
        return new Objective(
            objective.Name,
            objective.Sense,
            objective.IsScenario,
            objective.Constant,
            columns,
            coefficients
        );
    }
}
