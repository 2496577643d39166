namespace Trap.Engine;

/// <summary>
/// One search of the master: for a plan within some rows whose criterion is at most a limit. The limit falls as the
/// search finds plans.
/// </summary>
internal sealed class Inquiry
{
    public required MasterObjective Objective { get; init; }

    /// <summary>The limits on the other criteria.</summary>
    public required IReadOnlyList<PooledRow> Limits { get; init; }

    /// <summary>What the parts minimise when they make cuts.</summary>
    public required IReadOnlyList<PartGoal> Goals { get; init; }

    /// <summary>The current limit, in the criterion's own units.</summary>
    public required Func<double> Limit { get; init; }

    /// <summary>Makes a plan of whole decisions that break no Benders cut, which may lower the limit.</summary>
    public required Action<DecisionPoint> Visit { get; init; }

    /// <summary>Gives the logic cuts for whole decisions whose plan did not lower the limit enough.</summary>
    public required Func<DecisionPoint, IEnumerable<MasterRow>> Refute { get; init; }

    /// <summary>Is offered a fractional solution now and then, from which it may make plans.</summary>
    public Action<DecisionPoint>? Round { get; init; }

    /// <summary>The most work that the search may take. See <see cref="DualSimplex.Work"/>.</summary>
    public long Work { get; init; } = long.MaxValue / 2;

    /// <summary>A cut that is broken by less is not worth a row, unless the decisions are whole.</summary>
    public double Accuracy { get; init; } = 1e-4;

    public CancellationToken Stop { get; init; }

    /// <summary>The current limit in the objective's scale.</summary>
    public double Cutoff => Limit() / Objective.Scale;
}
