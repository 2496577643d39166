namespace Trap.Engine;

/// <summary>
/// Bound propagation by singleton rows. Once some variables are fixed, a row with one integer variable left is a bound
/// on it, which may fix that one too: a route that is not qualified has no switch on, and so no work.
/// </summary>
internal sealed class Propagation
{
    private readonly LinearModel model;
    private readonly bool[] isSettled;

    /// <param name="model">The model.</param>
    /// <param name="lower">The bounds to start from, which it takes over.</param>
    /// <param name="upper">The same.</param>
    /// <param name="leftOut">Rows that play no part.</param>
    public Propagation(LinearModel model, double[] lower, double[] upper, List<int> leftOut)
    {
        (this.model, Lower, Upper) = (model, lower, upper);
        isSettled = new bool[model.RowCount];
        leftOut.ForEach(row => isSettled[row] = true);
        for (int column = 0; column < lower.Length; column++)
        {
            IsInfeasible |= lower[column] > upper[column];
        }

        for (bool isTighter = true; isTighter; )
        {
            isTighter = false;
            for (int row = 0; row < model.RowCount; row++)
            {
                isTighter |= !isSettled[row] && TrySettle(row);
            }
        }
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Whether the fixed variables alone break a row.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>The rows that the bounds do not imply.</summary>
    public IEnumerable<int> OpenRows => Enumerable.Range(0, model.RowCount).Where(row => !isSettled[row]);

    public bool IsFixed(int column) => Lower[column] >= Upper[column];

    /// <summary>
    /// Checks a row without free variables, and makes one with a single integer a bound. True if it did so.
    /// </summary>
    private bool TrySettle(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        (int free, double taken, double size) = (-1, 0, 1);
        for (int i = 0; i < columns.Length; i++)
        {
            if (IsFixed(columns[i]))
            {
                taken += coefficients[i] * Lower[columns[i]];
                size += Math.Abs(coefficients[i] * Lower[columns[i]]);
            }
            else if (free >= 0 || !model.IsInteger[columns[i]])
            {
                return false;
            }
            else
            {
                free = i;
            }
        }

        // The room for rounding is that which the check of a plan gives a row of integers.
        isSettled[row] = true;
        double least = model.RowLower[row] - taken - (Rounding.OfSum * size);
        double most = model.RowUpper[row] - taken + (Rounding.OfSum * size);
        if (free < 0)
        {
            IsInfeasible |= least > 0 || most < 0;
            return false;
        }

        (int column, double coefficient) = (columns[free], coefficients[free]);
        (least, most) = coefficient > 0 ? (least, most) : (most, least);
        Lower[column] = Math.Max(Lower[column], Rounding.Ceiling(least / coefficient));
        Upper[column] = Math.Min(Upper[column], Rounding.Floor(most / coefficient));
        IsInfeasible |= Lower[column] > Upper[column];
        return true;
    }
}
