namespace Trap.Engine;

/// <summary>
/// A shared row that only limits work from above, as (2d) does. It still holds when the terms
/// of any blocks are struck from it, so each amount must fit into it by itself.
/// </summary>
/// <param name="Common">The terms of its variables that belong to no block, as n.</param>
/// <param name="Most">Its limit.</param>
internal sealed record Capacity(Dictionary<int, double> Common, double Most)
{
    /// <summary>Null for a row of any other form.</summary>
    public static Capacity? Of(Layout layout, int row)
    {
        LinearModel model = layout.Model;
        if (!layout.IsShared(row) || double.IsFinite(model.RowLower[row]))
        {
            return null;
        }

        Dictionary<int, double> common = [];
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        for (int i = 0; i < columns.Length; i++)
        {
            if (model.Lower[columns[i]] < 0 || (coefficients[i] <= 0 && layout.Structure.Block[columns[i]] >= 0))
            {
                return null;
            }

            if (layout.Structure.Block[columns[i]] < 0)
            {
                common[columns[i]] = coefficients[i];
            }
        }

        return new Capacity(common, model.RowUpper[row]);
    }

    /// <summary>
    /// Whether it admits every amount that another admits, each with its own coefficient and alone in its row.
    /// </summary>
    public bool Covers(double coefficient, Capacity other, double otherCoefficient) =>
        Most / coefficient >= other.Most / otherCoefficient
        && Common
            .Keys.Union(other.Common.Keys)
            .All(column =>
                Common.GetValueOrDefault(column) / coefficient
                <= other.Common.GetValueOrDefault(column) / otherCoefficient
            );
}
