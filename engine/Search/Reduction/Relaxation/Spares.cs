namespace Trap.Engine;

/// <summary>
/// Proves an alternative spare when the work is too large for any one stand-in: if a subblock may use τ alternatives,
/// and τ kept ones are each as cheap and as roomy, then one of those is idle whenever it is in use, and can take its
/// work of that period whole. Its decisions go to the one of the τ that is opened last, which makes an idle one open in
/// each of its periods.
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

    /// <summary>
    /// For a switch, the most switches of its subblock that can be on, by a row that counts them all as (2c) does. Else
    /// 0.
    /// </summary>
    private int MostInUseWith(int column)
    {
        if (layout.Structure.Role[column] != Role.Switch)
        {
            return 0;
        }

        int switches = layout.PlacementsOf(layout.SubblockOf(column)).Count(placement => placement.Switch >= 0);
        bool IsSwitch(int member) => layout.Structure.Role[member] == Role.Switch && layout.IsBinary(member);

        int most = int.MaxValue;
        foreach (int row in model.Columns.Indices(column))
        {
            ReadOnlySpan<int> members = model.Rows.Indices(row);
            bool isKept = part.CommonRows.Contains(row) && layout.SubblockOfRow(row) >= 0;
            bool isCount = members.Length == switches && !model.Rows.Values(row).ContainsAnyExcept(1.0);
            if (isKept && isCount && Array.TrueForAll(members.ToArray(), IsSwitch))
            {
                most = (int)Math.Clamp(model.RowUpper[row] + Rounding.OfCount, 1, most);
            }
        }

        return most;
    }

    /// <summary>
    /// Whether its decisions are binary and only open switches, each for a set of periods that holds or is held by any
    /// other's.
    /// </summary>
    private bool OpensInOrder(Alternative alternative)
    {
        List<int[]> gates = [.. GatesOf(alternative).Select(DecisionsIn).OrderBy(gate => gate.Length)];
        return HasPlainRows(alternative) && gates.Zip(gates.Skip(1)).All(pair => !pair.First.Except(pair.Second).Any());
    }

    private IEnumerable<int> GatesOf(Alternative alternative) =>
        alternative.Rows.Where(row => DecisionsIn(row).Length > 0);

    /// <summary>
    /// Whether each amount has a link to its switch, and each other row is a gate like (2e) or stays within one
    /// period's work.
    /// </summary>
    private bool HasPlainRows(Alternative alternative)
    {
        HashSet<int> linked = [];
        HashSet<int> gated = [];
        foreach (int row in alternative.Rows)
        {
            var form = new UpperForm(layout, row);
            int head = form.Columns[form.Head];
            bool isOnOwnWork = layout.SubblockOfRow(row) >= 0 && layout.SubblockOf(head) >= 0;
            if (form.Kind is LocalRow.General or LocalRow.Covering || !isOnOwnWork)
            {
                return false;
            }

            if (DecisionsIn(row).Length > 0 && !(IsPlainGate(form) && gated.Add(head)))
            {
                return false;
            }

            if (form.Kind == LocalRow.Link)
            {
                linked.Add(head);
            }
        }

        return alternative.Columns.TrueForAll(column =>
            layout.Structure.Role[column] == Role.Amount ? linked.Contains(column) : layout.IsBinary(column)
        );
    }

    /// <summary>Whether any one of a row's other variables, all binary decisions, opens its head.</summary>
    private bool IsPlainGate(in UpperForm form)
    {
        for (int i = 0; i < form.Columns.Length; i++)
        {
            bool isDecision = layout.SubblockOf(form.Columns[i]) < 0 && layout.IsBinary(form.Columns[i]);
            bool opens = isDecision && -form.Coefficient(i) >= form.Coefficient(form.Head);
            if (i != form.Head && !opens)
            {
                return false;
            }
        }

        return form.Most == 0;
    }

    private int[] DecisionsIn(int row) =>
        Array.FindAll(model.Rows.Indices(row).ToArray(), column => layout.SubblockOf(column) < 0);

    private bool CanTakeOver(Alternative kept, Alternative dropped)
    {
        bool HasTwin(int column) => layout.SubblockOf(column) < 0 || kept.TwinOf(column) >= 0;
        bool Fits(int column) => layout.Structure.Role[column] != Role.Amount || HasRoom(kept.TwinOf(column), column);

        bool takesWork =
            standIns.CanTakeAll(kept, dropped, withCapacity: false)
            && dropped.Columns.TrueForAll(HasTwin)
            && dropped.Columns.TrueForAll(Fits);
        if (!takesWork || !HasPlainRows(kept) || !kept.Rows.TrueForAll(row => IsNoStricter(row, kept, dropped)))
        {
            return false;
        }

        // It is open always, or by the very same decisions.
        return !GatesOf(kept).Any()
            || GatesOf(dropped).All(row => standIns.Counterpart(new UpperForm(layout, row), dropped, kept) >= 0);
    }

    /// <summary>Whether a kept alternative's row admits whatever the dropped one's row of that form admits.</summary>
    private bool IsNoStricter(int row, Alternative kept, Alternative dropped)
    {
        var form = new UpperForm(layout, row);
        if (form.Kind == LocalRow.FixedAtZero || dropped.TwinOf(form.Columns[form.Head]) < 0)
        {
            return true;
        }

        int own = standIns.Counterpart(form, kept, dropped);
        return own >= 0
            && (form.Kind != LocalRow.Link || part.BoundOf(row, form) >= new UpperForm(layout, own).LinkBound);
    }

    /// <summary>
    /// Whether each row that binds one amount admits whatever some row of the other amount admits, kept or not.
    /// </summary>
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
