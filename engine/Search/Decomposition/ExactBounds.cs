namespace Trap.Engine;

/// <summary>
/// Turns the master's bounds into limits. They are computed with a margin, so they need none of their own.
/// </summary>
internal static class ExactBounds
{
    /// <summary>The highest limit that admits nothing, when every plan is at or above a bound.</summary>
    public static double RuledOutByExact(this Criterion criterion, double bound) =>
        criterion.IsDiscrete
            ? (Math.Ceiling((bound / criterion.Step) - 0.01) - 1) * criterion.Step
            : criterion.RuledOutBy(bound);
}
