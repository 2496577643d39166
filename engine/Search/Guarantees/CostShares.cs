namespace Trap.Engine;

/// <summary>What a tolerance on a scenario's cost allows. It is a share of the cost with its constant.</summary>
internal sealed class CostShares(ObjectiveSpace space, int scenario)
{
    private readonly double constant =
        space.Model.Objectives[scenario].Sign * space.Model.Objectives[scenario].Constant;

    /// <summary>The most that a plan may cost to answer for another.</summary>
    public double Reach(double cost, double share) => cost + (share * Math.Abs(cost + constant));

    /// <summary>The highest cost that is out of a plan's <see cref="Reach"/>, and counts as lower.</summary>
    public double BudgetBelow(double cost, double share)
    {
        double full = cost + constant;
        double least =
            (
                full >= 0 ? full / (1 + share)
                : share < 1 ? full / (1 - share)
                : double.NegativeInfinity
            ) - constant;
        return space[scenario] is { IsDiscrete: true, Step: var step }
            ? (Rounding.Ceiling(least / step) - 1) * step
            : Math.Min(least, space[scenario].Below(cost));
    }
}
