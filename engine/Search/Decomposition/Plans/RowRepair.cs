namespace Trap.Engine;

/// <summary>
/// Mends broken rows by raising the cheapest decision that helps, as a fixture must be bought for a qualification.
/// It is greedy, so what it reaches is valid but need not be the cheapest.
/// </summary>
/// <param name="model">The whole model, or its decisions alone.</param>
/// <param name="costOf">What a variable costs, or null for one that may not be raised.</param>
internal sealed class RowRepair(LinearModel model, Func<int, double?> costOf)
{
    // Raising one decision can break further rows, but rarely for more than a few rounds.
    private const int Rounds = 5;

    private readonly Dictionary<(int Row, int Sign), (int Column, double Relief)[]> helpers = [];

    /// <summary>Whether any decision could mend a row that is too high (1) or too low (-1).</summary>
    public bool CanMend(int row, int sign) => HelpersOf(row, sign).Length > 0;

    /// <summary>Mends what it can, and gives the rows that stay broken.</summary>
    public List<int> Mend(PlanState state)
    {
        List<int> broken = state.BrokenAsSummed();
        for (int round = 0; round < Rounds && broken.Count > 0; round++)
        {
            List<int> helped = broken.FindAll(row => TryMend(state, row));
            if (helped.Count == 0)
            {
                break;
            }

            broken = state.BrokenAsSummed();
        }

        return broken;
    }

    /// <summary>How far a row is broken, beside its limit.</summary>
    public double ShortfallOf(PlanState state, int row)
    {
        double activity = state.Activity(row);
        double limit = activity > model.RowUpper[row] ? model.RowUpper[row] : model.RowLower[row];
        return Math.Abs(activity - limit) / Math.Max(1, Math.Abs(limit));
    }

    /// <summary>Whether raising a variable by 1 breaks no row that could not be mended.</summary>
    public bool Fits(PlanState state, int column) => BlockingRow(state, column) < 0;

    /// <summary>The first such row, or -1.</summary>
    public int BlockingRow(PlanState state, int column)
    {
        ReadOnlySpan<int> rows = model.Columns.Indices(column);
        for (int i = 0; i < rows.Length; i++)
        {
            double entry = model.Columns.Values(column)[i];
            double after = state.Activity(rows[i]) + entry;
            double over = entry > 0 ? after - model.RowUpper[rows[i]] : model.RowLower[rows[i]] - after;
            if (over > Rounding.OfCount && !CanMend(rows[i], Math.Sign(entry)))
            {
                return rows[i];
            }
        }

        return -1;
    }

    private bool TryMend(PlanState state, int row)
    {
        int sign = state.Activity(row) > model.RowUpper[row] ? 1 : -1;
        bool hasRaised = false;
        foreach ((int column, double relief) in HelpersOf(row, sign))
        {
            if (state.Holds(row))
            {
                break;
            }

            double needed =
                Math.Abs(state.Activity(row) - (sign > 0 ? model.RowUpper[row] : model.RowLower[row])) / relief;
            double raised = Math.Min(
                model.Upper[column],
                state[column] + (model.IsInteger[column] ? Rounding.Ceiling(needed) : needed)
            );
            if (raised > state[column] && (!model.IsInteger[column] || Fits(state, column)))
            {
                state.Set(column, raised);
                hasRaised = true;
            }
        }

        return hasRaised;
    }

    /// <summary>The cheapest relief first.</summary>
    private (int Column, double Relief)[] HelpersOf(int row, int sign)
    {
        if (!helpers.TryGetValue((row, sign), out (int Column, double Relief)[]? found))
        {
            double[] entries = model.Rows.Values(row).ToArray();
            helpers[(row, sign)] = found = [
                .. model
                    .Rows.Indices(row)
                    .ToArray()
                    .Select((column, i) => (Column: column, Relief: -sign * entries[i]))
                    .Where(helper => helper.Relief > 0 && costOf(helper.Column) is not null)
                    .OrderBy(helper => costOf(helper.Column) / helper.Relief),
            ];
        }

        return found;
    }
}
