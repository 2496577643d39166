namespace Trap.Engine;

/// <summary>
/// Proves an alternative spare when the work is too large for any one stand-in: if a subblock may use τ alternatives, and τ kept ones
/// are each as cheap and as roomy, then one of those is idle whenever it is in use, and can take its work of that period whole.
/// Its decisions go to the one of the τ that is opened last, which makes an idle one open in each of its periods.
/// </summary>
/// <param name="layout">The model.</param>
/// <param name="active">The kept rows.</param>
/// <param name="part">The block.</param>
/// <param name="standIns">The rules that this shares with a merge.</param>
/// <param name="keptElsewhere">Whether the master holds a variable of another block.</param>
internal sealed class Spares(
    Layout layout,
    ActiveSet active,
    BlockPart part,
    StandIns standIns,
    Func<int, bool> keptElsewhere
)
{
    private readonly LinearModel model = layout.Model;
    private readonly Dictionary<int, bool> privacy = [];

    /// <summary>The active rows in which the proofs count on finding no other block.</summary>
    public HashSet<int> PrivateRows { get; } = [];

    public bool IsSpare(Alternative dropped, List<Alternative> kept)
    {
        int needed = standIns.HasQuota || !OpensInOrder(dropped) ? int.MaxValue : dropped.Columns.Max(MostInUseWith);
        for (int i = 0; needed > 0 && needed <= kept.Count - i; i++)
        {
            needed -= CanTakeOver(kept[i], dropped) ? 1 : 0;
        }

        return needed == 0 && dropped.Columns.Exists(column => layout.Structure.Role[column] == Role.Switch);
    }

    /// <summary>For a switch, the most switches of its subblock that can be on, by a row that counts them all as (2c) does. Else 0.</summary>
    private int MostInUseWith(int column)
    {
        if (layout.Structure.Role[column] != Role.Switch)
        {
            return 0;
        }

        int switches = layout.PlacementsOf(layout.SubblockOf(column)).Count(placement => placement.Switch >= 0);
        int most = int.MaxValue;
        foreach (int row in model.Columns.Indices(column))
        {
            ReadOnlySpan<int> members = model.Rows.Indices(row);
            if (
                part.CommonRows.Contains(row)
                && layout.SubblockOfRow(row) >= 0
                && members.Length == switches
                && !model.Rows.Values(row).ContainsAnyExcept(1.0)
                && Array.TrueForAll(members.ToArray(), member =>
                    layout.Structure.Role[member] == Role.Switch && layout.IsBinary(member)
                )
            )
            {
                most = (int)Math.Clamp(model.RowUpper[row] + 1e-9, 1, most);
            }
        }

        return most;
    }

    /// <summary>Whether its decisions are binary and only open switches, each for a set of periods that holds or is held by any other's.</summary>
    private bool OpensInOrder(Alternative alternative)
    {
        List<int[]> gates =
        [
            .. GatesOf(alternative)
                .Select(row =>
                    model.Rows.Indices(row).ToArray().Where(column => layout.SubblockOf(column) < 0).ToArray()
                )
                .OrderBy(gate => gate.Length),
        ];
        return HasPlainRows(alternative) && gates.Zip(gates.Skip(1)).All(pair => !pair.First.Except(pair.Second).Any());
    }

    private IEnumerable<int> GatesOf(Alternative alternative) =>
        alternative.Rows.Where(row =>
            Array.Exists(model.Rows.Indices(row).ToArray(), column => layout.SubblockOf(column) < 0)
        );

    /// <summary>Whether each amount has a link to its switch, and each other row is a gate like (2e) or stays within one period's work.</summary>
    private bool HasPlainRows(Alternative alternative)
    {
        HashSet<int> linked = [],
            gated = [];
        foreach (int row in alternative.Rows)
        {
            var form = new UpperForm(layout, row);
            int head = form.Columns[form.Head];
            bool isGate = Array.Exists(form.Columns.ToArray(), column => layout.SubblockOf(column) < 0);
            if (
                form.Kind is LocalRow.General or LocalRow.Covering
                || layout.SubblockOfRow(row) < 0
                || layout.SubblockOf(head) < 0
                || (isGate && (form.Most != 0 || !gated.Add(head)))
            )
            {
                return false;
            }

            for (int i = 0; i < form.Columns.Length && isGate; i++)
            {
                if (
                    i != form.Head
                    && !(
                        layout.SubblockOf(form.Columns[i]) < 0
                        && layout.IsBinary(form.Columns[i])
                        && -form.Coefficient(i) >= form.Coefficient(form.Head)
                    )
                )
                {
                    return false;
                }
            }

            linked.Add(form.Kind == LocalRow.Link ? head : -1);
        }

        return alternative.Columns.TrueForAll(column =>
            layout.Structure.Role[column] == Role.Amount ? linked.Contains(column) : layout.IsBinary(column)
        );
    }

    private bool CanTakeOver(Alternative kept, Alternative dropped)
    {
        if (
            !standIns.CanTakeAll(kept, dropped, withCapacity: false)
            || dropped.Columns.Exists(column => layout.SubblockOf(column) >= 0 && kept.TwinOf(column) < 0)
            || !dropped.Columns.TrueForAll(column =>
                layout.Structure.Role[column] != Role.Amount || HasRoom(kept.TwinOf(column), column)
            )
            || !HasPlainRows(kept)
        )
        {
            return false;
        }

        foreach (int row in kept.Rows)
        {
            var form = new UpperForm(layout, row);
            if (
                form.Kind != LocalRow.FixedAtZero
                && dropped.TwinOf(form.Columns[form.Head]) >= 0
                && (
                    standIns.Counterpart(form, kept, dropped) is not (>= 0 and int own)
                    || (form.Kind == LocalRow.Link && part.BoundOf(row, form) < new UpperForm(layout, own).LinkBound)
                )
            )
            {
                return false;
            }
        }

        // It is open always, or by the very same decisions.
        return !GatesOf(kept).Any()
            || GatesOf(dropped).All(row => standIns.Counterpart(new UpperForm(layout, row), dropped, kept) >= 0);
    }

    /// <summary>Whether each row that binds one amount admits whatever some row of the other amount admits, kept or not.</summary>
    private bool HasRoom(int to, int from)
    {
        ReadOnlySpan<int> rows = model.Columns.Indices(to);
        for (int i = 0; i < rows.Length; i++)
        {
            if (layout.IsShared(rows[i]) && part.Binds(rows[i], to))
            {
                bool isActive = active.Rows.Contains(rows[i]);
                if (
                    layout.CapacityOf(rows[i]) is not { } room
                    || (isActive && !IsPrivate(rows[i]))
                    || !CoversSome(room, model.Columns.Values(to)[i], from)
                )
                {
                    return false;
                }

                if (isActive)
                {
                    PrivateRows.Add(rows[i]);
                }
            }
        }

        return true;
    }

    private bool CoversSome(Capacity room, double coefficient, int amount)
    {
        ReadOnlySpan<int> rows = model.Columns.Indices(amount);
        for (int i = 0; i < rows.Length; i++)
        {
            if (
                layout.IsShared(rows[i])
                && layout.CapacityOf(rows[i]) is { } need
                && room.Covers(coefficient, need, model.Columns.Values(amount)[i])
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the master holds just one amount of a row.</summary>
    private bool IsPrivate(int row)
    {
        if (!privacy.TryGetValue(row, out bool isPrivate))
        {
            int[] columns = Array.FindAll(model.Rows.Indices(row).ToArray(), column =>
                layout.Structure.Block[column] >= 0
            );
            privacy[row] = isPrivate =
                columns.Count(column => Array.BinarySearch(part.Columns, column) >= 0) == 1
                && !columns.Any(keptElsewhere);
        }

        return isPrivate;
    }
}
