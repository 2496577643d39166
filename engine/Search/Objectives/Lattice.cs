namespace Trap.Engine;

/// <summary>Finds the step in which a sum of whole multiples of given numbers moves.</summary>
internal static class Lattice
{
    // A double holds whole numbers exactly up to about this.
    private const double LargestWhole = 1e15;

    // A step under the tolerance counts only while the coefficients are at most this many of it.
    private const double MostFineSteps = 1e7;

    // A scaled coefficient is whole within the rounding of a few hundred operations, but never more than a thousandth.
    private const double RelativeRounding = 2e-13;
    private const double LargestRounding = 1e-3;

    /// <summary>
    /// The greatest common divisor of numbers that are decimals or simple fractions; 0 where there is none to speak of.
    /// </summary>
    public static double StepOf(IEnumerable<double> coefficients)
    {
        double[] sizes = [.. new HashSet<double>(coefficients).Select(Math.Abs).Where(size => size > 0)];
        if (sizes.Length == 0)
        {
            return 1;
        }

        // The second factor clears thirds, sevenths and twelfths, as from hours given in minutes.
        foreach (double factor in (double[])[1, 3 * 3 * 7])
        {
            for (double scale = factor; scale <= LargestWhole; scale *= 10)
            {
                if (Divisor(sizes, scale) is { } divisor)
                {
                    // A step far below both the tolerance and the coefficients is an accident of rounding.
                    double step = divisor / scale;
                    if (step >= Criterion.Tolerance || sizes.Max() / step <= MostFineSteps)
                    {
                        return step;
                    }

                    break;
                }
            }
        }

        return 0;
    }

    private static long? Divisor(double[] sizes, double scale)
    {
        long divisor = 0;
        foreach (double size in sizes)
        {
            double whole = Math.Round(size * scale);
            double rounding = Math.Min(LargestRounding, RelativeRounding * whole);
            if (whole == 0 || whole > LargestWhole || Math.Abs((size * scale) - whole) > rounding)
            {
                return null;
            }

            for (long other = (long)whole; other != 0; )
            {
                (divisor, other) = (other, divisor % other);
            }
        }

        return divisor;
    }
}
