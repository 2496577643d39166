namespace Trap.Engine;

/// <summary>Every plan has a weighted sum of its objectives of at least the bound.</summary>
/// <param name="Weights">By objective, 0 or more.</param>
/// <param name="Bound">The least sum.</param>
internal sealed record SupportingPlane(double[] Weights, double Bound)
{
    /// <summary>By how much the bound lies above the sum at a corner. Above 0, no plan is within that corner.</summary>
    /// <param name="corner">By objective, a limit that may be infinite.</param>
    public double MarginOver(double[] corner)
    {
        var margin = new LagrangianSum();
        margin.Add(Bound);
        foreach ((double weight, double limit) in Weights.Zip(corner).Where(axis => axis.First > 0))
        {
            margin.Add(-weight * limit);
        }

        return margin.Value;
    }

    /// <summary>The least that one objective can be while the others are within a corner.</summary>
    public double LeastOf(int objective, double[] corner) =>
        Weights[objective] > 0
            ? corner[objective] + (MarginOver(corner) / Weights[objective])
            : double.NegativeInfinity;
}
