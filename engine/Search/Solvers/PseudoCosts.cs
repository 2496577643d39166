namespace Trap.Engine;

/// <summary>How much branching on each variable has raised the bound so far, for each unit that it was moved.</summary>
internal sealed class PseudoCosts(int variableCount)
{
    // A side that gains nothing still counts for this share of the other, so that the product tells them apart.
    private const double LeastShare = 1e-6;

    // Two entries for each variable, down and up, and a last pair for all variables together.
    private readonly (double Sum, int Count)[] gains = new (double, int)[2 * (variableCount + 1)];

    public void Learn(int column, bool isUp, double gainPerUnit)
    {
        foreach (int place in (ReadOnlySpan<int>)[Place(column, isUp), Place(variableCount, isUp)])
        {
            gains[place] = (gains[place].Sum + gainPerUnit, gains[place].Count + 1);
        }
    }

    /// <summary>The product of the gains that are expected on the two sides of a fractional value.</summary>
    public double Score(int column, double fraction)
    {
        (double down, double up) = (Mean(column, isUp: false) * fraction, Mean(column, isUp: true) * (1 - fraction));
        return Math.Max(down, LeastShare * up) * Math.Max(up, LeastShare * down);
    }

    private static int Place(int column, bool isUp) => (2 * column) + (isUp ? 1 : 0);

    private double Mean(int column, bool isUp)
    {
        (double sum, int count) = gains[Place(column, isUp)];
        (sum, count) = count > 0 ? (sum, count) : gains[Place(variableCount, isUp)];
        return count > 0 ? sum / count : 1;
    }
}
