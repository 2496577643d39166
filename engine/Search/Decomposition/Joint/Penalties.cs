namespace Trap.Engine;

/// <summary>
/// The columns by which a <see cref="JointLp"/> may break its rows, so that it always has a solution.
/// </summary>
internal sealed class Penalties(GrowingLp lp)
{
    // What a row that overflows by 1, or a task unserved, adds to what is minimised.
    private const double Price = 1e4;

    private readonly List<int> columns = [];

    /// <summary>Whether the last solution pays none.</summary>
    public bool AreNone => columns.Sum(column => lp.Values[column]) <= Subproblems.Violation;

    public int AddColumn()
    {
        columns.Add(lp.AddColumn(0, double.PositiveInfinity));
        lp.SetCost(columns[^1], Price);
        return columns[^1];
    }
}
