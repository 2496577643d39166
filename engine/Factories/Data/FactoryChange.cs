namespace Trap.Engine;

/// <summary>One way in which a factory differs from its input, as a result records it.</summary>
/// <param name="Kind">The option without its dashes, or the word in the table of changes.</param>
/// <param name="Sentence">The change in a planner's words.</param>
internal sealed record FactoryChange(string Kind, string Sentence)
{
    public const string DemandFactor = "demand-factor";

    /// <summary>Null stands for all jobs, as it does for machines and periods.</summary>
    public Job? Job { get; init; }

    public Machine? Machine { get; init; }

    public Period? Period { get; init; }

    public double? Value { get; init; }

    /// <summary>Whether the value multiplies that of the input.</summary>
    public bool IsShare { get; init; }
}

/// <summary>A decision about a route that was taken before the solve.</summary>
/// <param name="Job">The route's job.</param>
/// <param name="Machine">The route's machine.</param>
/// <param name="RequiredBy">The period by which it must be qualified; null where it never may be.</param>
internal sealed record RouteRule(Job Job, Machine Machine, Period? RequiredBy);
