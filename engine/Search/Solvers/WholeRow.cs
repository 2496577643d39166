namespace Trap.Engine;

/// <summary>Counts a row on integer variables in its own step, so that all its numbers are whole.</summary>
internal static class WholeRow
{
    /// <summary>The row with the same integer solutions; null where its coefficients have no step.</summary>
    public static LinearForm? Of(LinearForm row)
    {
        double step = Lattice.StepOf(row.Coefficients);
        if (step == 0)
        {
            return null;
        }

        (double lower, double upper) = (Rounding.Ceiling(row.Lower / step), Rounding.Floor(row.Upper / step));
        if (lower > upper)
        {
            // No whole number fits. OR-Tools would log a warning about crossed limits, so the row becomes 0 = 1.
            return new LinearForm([], [], 1, 1);
        }

        double[] coefficients = Array.ConvertAll(row.Coefficients, coefficient => Math.Round(coefficient / step));
        return new LinearForm(row.Columns, coefficients, lower, upper);
    }
}
