namespace Trap.Engine;

/// <summary>
/// Column scaling. A continuous decision may count hours or euros by the million, where the simplex method expects
/// numbers near 1. So the decomposition counts it in a unit of its own, which is a power of two and so exact.
/// </summary>
internal static class DecisionUnits
{
    // A variable that is within this factor of its rows stays as it is.
    private const double LeastUnit = 16;

    /// <summary>The amount of a variable that weighs as much as the rest of its rows do.</summary>
    public static double Of(LinearModel model, int column)
    {
        double unit = 0;
        ReadOnlySpan<int> rows = model.IsInteger[column] ? [] : model.Columns.Indices(column);
        for (int i = 0; i < rows.Length; i++)
        {
            double limit = Magnitudes.Largest(model.RowLower[rows[i]], model.RowUpper[rows[i]]);
            bool isBound = model.Rows.Indices(rows[i]).Length == 1;
            double size = isBound ? 0 : Math.Max(limit, Magnitudes.Largest(model.Rows.Values(rows[i])));
            unit = Math.Max(unit, size / Math.Abs(model.Columns.Values(column)[i]));
        }

        return unit < LeastUnit ? 1 : Math.ScaleB(1, Math.ILogB(unit));
    }
}
