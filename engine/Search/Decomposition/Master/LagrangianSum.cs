namespace Trap.Engine;

/// <summary>The terms of a Lagrangian bound, less a margin for the rounding of their sum.</summary>
internal struct LagrangianSum
{
    private double sum;
    private double size;

    public readonly double Value => double.IsFinite(sum) ? sum - (MasterRow.Safety * size) : sum;

    public void Add(double term) => (sum, size) = (sum + term, size + Math.Abs(term));

    /// <summary>Adds the least that a variable within its bounds contributes.</summary>
    public void AddLeast(double reducedCost, double lower, double upper) =>
        Add(reducedCost == 0 ? 0 : reducedCost * (reducedCost > 0 ? lower : upper));
}
