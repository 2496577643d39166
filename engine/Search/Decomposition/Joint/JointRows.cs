namespace Trap.Engine;

/// <summary>
/// A <see cref="JointLp"/>'s rows on the decisions alone: the model's own, such as (2f), and cuts and branches.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="lp">The programme.</param>
/// <param name="penalties">Each row may be broken at a price.</param>
/// <param name="columnOf">The decisions that have entered, with their columns.</param>
internal sealed class JointRows(
    WorkModel model,
    GrowingLp lp,
    Penalties penalties,
    IReadOnlyDictionary<int, int> columnOf
)
{
    // A dropped row stays with this much more room. With no limit at all, the last basis would be of no use.
    private const double RoomOfDropped = 1000;

    private readonly LinearModel decisions = model.Decisions.Model;
    private readonly HashSet<RowSide> own = [];
    private readonly List<(MasterRow Row, int Number)> rows = [];
    private DecisionSubset? present;

    /// <summary>Those with a price in the last solution.</summary>
    public (MasterRow Row, double Price)[] Priced =>
        [.. rows.Select(entry => (entry.Row, Price: lp.PriceOf(entry.Number))).Where(entry => entry.Price > 0)];

    public void Add(MasterRow row)
    {
        rows.Add((row, lp.AddRow(double.NegativeInfinity, row.Limit)));
        lp.SetEntry(rows[^1].Number, penalties.AddColumn(), -1);
        SetEntries(rows[^1], present ??= new DecisionSubset(model, [.. columnOf.Keys]));
    }

    public void Drop(MasterRow row)
    {
        int place = rows.FindLastIndex(entry => entry.Row == row);
        lp.SetUpperLimit(rows[place].Number, row.Limit + RoomOfDropped);
        rows.RemoveAt(place);
    }

    /// <summary>
    /// Adds one of the model's own rows. The decisions that could help to meet it enter by their price.
    /// </summary>
    public void AddOwn(int row)
    {
        foreach (RowSide side in RowSide.Of(decisions, row).Where(own.Add))
        {
            Add(LinearRow.Of(decisions, side));
        }
    }

    /// <summary>
    /// Gives new decisions their places in the rows, and adds the model's own rows that they could break.
    /// </summary>
    public void Admit(int[] entered)
    {
        var subset = new DecisionSubset(model, entered);
        rows.ForEach(row => SetEntries(row, subset));
        present = null;
        foreach (int decision in entered)
        {
            ReadOnlySpan<int> members = decisions.Columns.Indices(decision);
            for (int i = 0; i < members.Length; i++)
            {
                double[] limits = decisions.Columns.Values(decision)[i] > 0 ? decisions.RowUpper : decisions.RowLower;
                if (decisions.Lower[decision] < 0 || double.IsFinite(limits[members[i]]))
                {
                    AddOwn(members[i]);
                }
            }
        }
    }

    private void SetEntries((MasterRow Row, int Number) row, DecisionSubset subset)
    {
        var entries = new double[subset.Decisions.Length];
        row.Row.Write(subset, entries);
        foreach ((int decision, double entry) in subset.Decisions.Zip(entries).Where(term => term.Second != 0))
        {
            lp.SetEntry(row.Number, columnOf[decision], entry);
        }
    }
}
