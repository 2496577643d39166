namespace Trap.Engine;

/// <summary>
/// A model without the rules that a script has tied to its work. What stays is each task's own rows, and the loads that
/// set a measure such as the excess. The heuristics are quick on that whatever the rules are, and their plans for it
/// are drafts for the whole model. It is no relaxation, so no bound may be taken from it.
/// </summary>
internal sealed class CoreModel
{
    private readonly Layout layout;
    private readonly LinearModel model;

    // The decisions of the rules that were left out.
    private readonly HashSet<int> foreign = [];

    private CoreModel(Layout layout) => (this.layout, model) = (layout, layout.Model);

    /// <summary>Null for a model that is its own core, or that has no measure.</summary>
    public static Layout? Of(Layout layout) => new CoreModel(layout).Build();

    private Layout? Build()
    {
        Predicate<int>?[] keeps = [.. Enumerable.Range(0, model.RowCount).Select(TermsKeptOf)];
        bool hasMeasure = Array.Exists(model.Objectives[0].Columns, IsMeasure);
        if (!hasMeasure || Array.TrueForAll(keeps, keep => keep is null))
        {
            return null;
        }

        var written = new RowBuffer();
        for (int row = 0; row < model.RowCount; row++)
        {
            Write(written, row, keeps[row] ?? (HoldsForeign(row) ? _ => false : _ => true));
        }

        return new Layout(new LinearModel(model, written), layout.Structure);
    }

    private void Write(RowBuffer written, int row, Predicate<int> keep)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        bool isKept = false;
        for (int i = 0; i < columns.Length; i++)
        {
            if (keep(columns[i]))
            {
                written.Add(columns[i], model.Rows.Values(row)[i]);
                isKept = true;
            }
        }

        written.EndRow(
            isKept ? model.RowLower[row] : double.NegativeInfinity,
            isKept ? model.RowUpper[row] : double.PositiveInfinity
        );
    }

    /// <summary>Null for a row without work, and for one that stays whole.</summary>
    private Predicate<int>? TermsKeptOf(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        (int measure, bool hasWork, bool hasAmount, bool isOwn) = (-1, false, false, layout.SubblockOfRow(row) >= 0);
        foreach (int column in columns)
        {
            measure = IsMeasure(column) ? column : measure;
            hasWork |= IsWork(column);
            hasAmount |= IsAmount(column);
            isOwn &= IsWork(column) || IsOfRoute(column);
        }

        bool isDemand = hasAmount && layout.SubblockOfRow(row) >= 0 && model.RowLower[row] > 0;
        if (!hasWork || (isOwn && !isDemand))
        {
            return null;
        }

        Predicate<int> keep =
            isDemand ? IsAmount
            : measure >= 0 ? column => IsMeasure(column) || (IsWork(column) && SharePeriod(column, measure))
            : _ => false;
        int[] dropped = Array.FindAll(columns.ToArray(), column => !keep(column));
        foreign.UnionWith(dropped.Where(column => !IsWork(column) && !IsOfRoute(column)));
        return dropped.Length > 0 ? keep : null;
    }

    private bool HoldsForeign(int row) => foreign.Overlaps(model.Rows.Indices(row).ToArray());

    private bool IsWork(int column) => layout.Structure.Role[column] != Role.Decision;

    private bool IsAmount(int column) => layout.Structure.Role[column] == Role.Amount;

    /// <summary>Whether a decision belongs to one block on one alternative, as a qualification does.</summary>
    private bool IsOfRoute(int column) =>
        layout.Structure.Block[column] >= 0 && layout.Structure.Alternative[column] >= 0 && layout.IsBinary(column);

    /// <summary>A continuous decision of no block that the first objective counts.</summary>
    private bool IsMeasure(int column) =>
        layout.Costs[0][column] > 0 && layout.Structure.Block[column] < 0 && !model.IsInteger[column];

    private bool SharePeriod(int column, int measure) =>
        layout.Structure.Period[measure] < 0 || layout.Structure.Period[column] == layout.Structure.Period[measure];
}
