namespace Trap.Engine;

/// <summary>The terms of a Lagrangian bound, less a margin for the rounding of their sum.</summary>
internal struct LagrangianSum
{
    // A basic variable's reduced cost is 0 but for rounding, and must not count against a bound that is infinite.
    private const double NoReducedCost = 1e-10;

    private double sum;
    private double size;

    public readonly double Value => double.IsFinite(sum) ? sum - (MasterRow.Safety * size) : sum;

    public void Add(double term) => (sum, size) = (sum + term, size + Math.Abs(term));

    /// <summary>Adds the least that a variable within its bounds contributes.</summary>
    public void AddLeast(double reducedCost, double lower, double upper)
    {
        double bound = reducedCost > 0 ? lower : upper;
        Add(double.IsInfinity(bound) && Math.Abs(reducedCost) <= NoReducedCost ? 0 : reducedCost * bound);
    }
}
