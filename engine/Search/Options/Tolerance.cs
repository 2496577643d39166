namespace Trap.Engine;

/// <summary>
/// How far a result may be from the exact one. For every feasible plan and each scenario, a listed plan has at most
/// <paramref name="Excess"/> more of the certain objective, and costs at most the share <paramref name="Cost"/> more.
/// </summary>
/// <param name="Excess">In the certain objective's own units.</param>
/// <param name="Cost">A share, such as 0.01 for 1%.</param>
public sealed record Tolerance(double Excess, double Cost = 0.01)
{
    /// <summary>
    /// The same for each further certain objective, such as stock, in its own units. One that is not given is the share
    /// <see cref="Cost"/> of that objective's range among the plans.
    /// </summary>
    public IReadOnlyList<double> Others { get; init; } = [];

    /// <summary>
    /// Whether <see cref="Excess"/> is a share of its objective's range among the plans, such as 0.02 for 2%, or of its
    /// value where it is the only objective. In a model without scenarios that share then holds for every objective.
    /// </summary>
    public bool ExcessIsShare { get; init; }

    /// <summary>The first part as it is typed, such as "0.05" or "2%".</summary>
    internal string FirstPart => ExcessIsShare ? $"{Numbers.Show(100 * Excess)}%" : Numbers.Show(Excess);
}
