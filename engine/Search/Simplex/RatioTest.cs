namespace Trap.Engine;

/// <summary>
/// The dual ratio test with bound flipping (Fourer 1994): the step passes each column that can go to its other bound
/// without mending the leaving variable.
/// </summary>
internal sealed class RatioTest
{
    /// <summary>A smaller entry of the pivot row counts as 0.</summary>
    public const double SmallestEntry = 1e-9;

    // The error in a reduced cost that is accepted for the sake of a larger pivot, as in Harris's test.
    private const double DualSlack = 1e-13;

    private double[] ratios = new double[64];
    private Breakpoint[] breakpoints = new Breakpoint[64];
    private int count;
    private double shortfall;
    private double longestStep;

    public void Begin(double infeasibility) => (count, shortfall, longestStep) = (0, infeasibility, double.MaxValue);

    /// <param name="variable">A column, or the complement of a tight row's place.</param>
    /// <param name="reducedCost">How far it is from changing sign.</param>
    /// <param name="entry">The size of its entry in the pivot row.</param>
    /// <param name="range">How far it can move.</param>
    public void Offer(int variable, double reducedCost, double entry, double range)
    {
        if (reducedCost - DualSlack > longestStep * entry)
        {
            return;
        }

        if (count == ratios.Length)
        {
            Array.Resize(ref ratios, 2 * count);
            Array.Resize(ref breakpoints, 2 * count);
        }

        double ratio = Math.Max(reducedCost, 0) / entry;
        ratios[count] = ratio;
        breakpoints[count++] = new Breakpoint(variable, entry, entry * range);
        if (entry * range >= shortfall && ratio < longestStep)
        {
            longestStep = ratio;
        }
    }

    /// <summary>The entering variable and the step; null where nothing can mend the leaving one.</summary>
    /// <param name="tolerance">What may be left of the infeasibility.</param>
    /// <param name="flipped">Receives the columns that the step passes.</param>
    public (int Variable, double Step)? Choose(double tolerance, List<int> flipped)
    {
        KeepReachable();
        Array.Sort(ratios, breakpoints, 0, count);
        flipped.Clear();
        double left = shortfall;
        for (int i = 0; i < count; i++)
        {
            left -= breakpoints[i].Relief;
            if (left <= tolerance)
            {
                int best = LargestPivotFrom(i);
                return (breakpoints[best].Variable, ratios[best]);
            }

            flipped.Add(breakpoints[i].Variable);
        }

        return null;
    }

    private void KeepReachable()
    {
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            if (ratios[i] <= longestStep + (DualSlack / breakpoints[i].Entry))
            {
                (ratios[kept], breakpoints[kept]) = (ratios[i], breakpoints[i]);
                kept++;
            }
        }

        count = kept;
    }

    private int LargestPivotFrom(int first)
    {
        int best = first;
        for (int i = first + 1; i < count && (ratios[i] - ratios[first]) * breakpoints[best].Entry <= DualSlack; i++)
        {
            best = breakpoints[i].Entry > breakpoints[best].Entry ? i : best;
        }

        return best;
    }

    private readonly record struct Breakpoint(int Variable, double Entry, double Relief);
}
