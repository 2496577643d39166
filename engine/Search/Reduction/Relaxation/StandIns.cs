namespace Trap.Engine;

/// <summary>
/// Proves that one alternative can stand in for another. The proof is a merge: take any solution, add the dropped
/// alternative's amounts to the stand-in's, set each of the stand-in's binaries to the greater of the two, and zero
/// the dropped one. It holds if the matrix shows that this harms no kept row or objective.
/// </summary>
internal sealed class StandIns
{
    private readonly Layout layout;
    private readonly LinearModel model;
    private readonly BlockPart part;
    private readonly SideRowRule sideRowRule;

    // A row such as "two machines are ready", which a merge survives if there are that many stand-ins.
    private readonly int quotaRow = -1;

    public StandIns(Layout layout, ActiveSet active, BlockPart part)
    {
        sideRowRule = new SideRowRule(layout, active, part);
        (this.layout, model, this.part) = (layout, layout.Model, part);
        foreach (int row in part.CommonRows.Order())
        {
            if (quotaRow < 0 && QuotaOf(row) is > 0 and int count)
            {
                (quotaRow, Needed) = (row, count);
            }
        }
    }

    /// <summary>How many stand-ins it takes to drop an alternative.</summary>
    public int Needed { get; } = 1;

    public bool HasQuota => quotaRow >= 0;

    /// <summary>A row of the block's own that kept alternatives from being dropped, or -1.</summary>
    public int Obstacle { get; private set; } = -1;

    public bool CanStandIn(Alternative kept, Alternative dropped)
    {
        if (!CanTakeAll(kept, dropped, withCapacity: true))
        {
            return false;
        }

        foreach (int row in kept.Rows)
        {
            if (!Survives(row, kept, dropped))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the merge harms no objective, and no row beyond the two alternatives' own.</summary>
    /// <param name="kept">The one that takes over.</param>
    /// <param name="dropped">The one that goes.</param>
    /// <param name="withCapacity">False leaves the shared rows of the kept one's amounts to the caller.</param>
    public bool CanTakeAll(Alternative kept, Alternative dropped, bool withCapacity)
    {
        if (!kept.IsRegular || !dropped.IsRegular)
        {
            return false;
        }

        foreach (int from in dropped.Columns)
        {
            int to = kept.TwinOf(from);
            bool isBinary = layout.IsBinary(from);
            foreach (double[] costs in layout.Costs)
            {
                if (!IsNoWorse(to < 0 ? 0 : costs[to], costs[from], isBinary))
                {
                    return false;
                }
            }

            if (!CanTake(to, from, isBinary, withCapacity || layout.Structure.Role[from] != Role.Amount))
            {
                return false;
            }
        }

        return sideRowRule.Survives(kept, dropped, takesEveryPeriod: withCapacity);
    }

    /// <summary>
    /// The dropped alternative's row of the same form on the twin of a row's head; for an implication, one at least as
    /// strict.
    /// </summary>
    public int Counterpart(in UpperForm form, Alternative owner, Alternative dropped)
    {
        int twin = dropped.TwinOf(form.Columns[form.Head]);
        foreach (int row in twin < 0 ? [] : model.Columns.Indices(twin))
        {
            if (!part.LocalRows.Contains(row))
            {
                continue;
            }

            var own = new UpperForm(layout, row);
            if (own.Kind == form.Kind && own.Columns[own.Head] == twin && Matches(own, form, owner))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>
    /// A sum moves the whole value across. A maximum may move none of it, so the old coefficient must not be a help.
    /// </summary>
    private static bool IsNoWorse(double to, double from, bool isBinary) => (isBinary ? Math.Max(to, 0) : to) <= from;

    private static bool Matches(in UpperForm own, in UpperForm form, Alternative owner) =>
        form.Kind == LocalRow.Link
            ? owner.TwinOf(own.Columns[1 - own.Head]) == form.Columns[1 - form.Head]
            : Implies(own, form, owner);

    /// <summary>Whether one implication is at least as strict as another alternative's, slot by slot.</summary>
    private static bool Implies(in UpperForm strict, in UpperForm loose, Alternative looseOwner)
    {
        (double strictHead, double looseHead) = (strict.Coefficient(strict.Head), loose.Coefficient(loose.Head));
        for (int i = 0; i < strict.Columns.Length; i++)
        {
            int match = loose.Columns.IndexOf(looseOwner.TwinOf(strict.Columns[i]));
            if (match < 0 || strict.Coefficient(i) / strictHead < loose.Coefficient(match) / looseHead)
            {
                return false;
            }
        }

        return strict.Most / strictHead <= loose.Most / looseHead;
    }

    /// <summary>How many alternatives a row asks for, where it counts one binary of each; else 0.</summary>
    private int QuotaOf(int row)
    {
        var form = new UpperForm(layout, row);
        if (double.IsFinite(model.RowLower[row]) && double.IsFinite(model.RowUpper[row]))
        {
            return 0;
        }

        HashSet<int> seen = [-1];
        for (int i = 0; i < form.Columns.Length; i++)
        {
            bool countsOnce = form.Coefficient(i) < 0 && form.Coefficient(i) == form.Coefficient(0);
            if (
                !countsOnce
                || !layout.IsBinary(form.Columns[i])
                || !seen.Add(layout.Structure.Alternative[form.Columns[i]])
            )
            {
                return 0;
            }
        }

        return (int)Math.Clamp(Math.Ceiling(form.Most / form.Coefficient(0)), 0, form.Columns.Length + 1);
    }

    /// <summary>Whether one variable can take another's value. With -1 for it, the value is just dropped.</summary>
    private bool CanTake(int to, int from, bool isBinary, bool withShared)
    {
        if (to >= 0 && !CanHold(to, from, isBinary))
        {
            return false;
        }

        SparseMatrix columns = model.Columns;
        ReadOnlySpan<int> fromRows = columns.Indices(from),
            toRows = to < 0 ? [] : columns.Indices(to);
        for (int f = 0, t = 0; f < fromRows.Length || t < toRows.Length; )
        {
            int row = Math.Min(
                f < fromRows.Length ? fromRows[f] : int.MaxValue,
                t < toRows.Length ? toRows[t] : int.MaxValue
            );
            double before = f < fromRows.Length && fromRows[f] == row ? columns.Values(from)[f++] : 0;
            double after = t < toRows.Length && toRows[t] == row ? columns.Values(to)[t++] : 0;
            after = withShared || !layout.IsShared(row) ? after : 0;
            bool isSafe =
                (double.IsInfinity(model.RowUpper[row]) || IsNoWorse(after, before, isBinary))
                && (double.IsInfinity(model.RowLower[row]) || IsNoWorse(-after, -before, isBinary));
            bool staysInQuota = row == quotaRow && after != 0;
            if (!isSafe && !staysInQuota && IsKeptFor(to, row))
            {
                Obstacle = !layout.IsShared(row) && !layout.IsDemandRow(row) ? row : Obstacle;
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a variable's domain holds the greater of two binaries, or the sum of any two values.</summary>
    private bool CanHold(int to, int from, bool isBinary) =>
        isBinary
            ? layout.IsBinary(to)
            : double.IsPositiveInfinity(model.Upper[to]) && model.IsInteger[to] == model.IsInteger[from];

    /// <summary>Whether the master keeps a row for a variable, other than those that have rules of their own.</summary>
    private bool IsKeptFor(int column, int row) =>
        layout.IsShared(row) ? part.Binds(row, column) && !layout.IsSideRow(row) : part.CommonRows.Contains(row);

    /// <summary>Whether one of the stand-in's own rows still holds after the merge.</summary>
    private bool Survives(int row, Alternative owner, Alternative dropped)
    {
        var form = new UpperForm(layout, row);
        if (form.Kind == LocalRow.General)
        {
            Obstacle = row;
            return false;
        }

        // An amount that is fixed at 0 is no variable of the stand-in, so nothing is added to it.
        int head = form.Columns[form.Head];
        if (form.Kind is LocalRow.Covering or LocalRow.FixedAtZero || dropped.TwinOf(head) < 0)
        {
            return true;
        }

        bool admitsAllWork =
            form.Kind != LocalRow.Link || part.BoundOf(row, form) >= part.TotalOf(layout.SubblockOf(head));
        return admitsAllWork && Counterpart(form, owner, dropped) >= 0;
    }
}
