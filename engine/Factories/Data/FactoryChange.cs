namespace Trap.Engine;

/// <summary>One way in which a factory differs from its input, as a result records it.</summary>
/// <param name="Kind">The option without its dashes, or the word in the table of changes.</param>
/// <param name="Sentence">The change in a planner's words.</param>
internal sealed record FactoryChange(string Kind, string Sentence)
{
    public const string DemandFactor = "demand-factor";

    /// <summary>A job, a part or a pattern. Null stands for all jobs, as it does for machines and periods.</summary>
    public string? Job { get; init; }

    public string? Machine { get; init; }

    public string? Period { get; init; }

    public double? Value { get; init; }

    /// <summary>Whether the value multiplies that of the input.</summary>
    public bool IsShare { get; init; }

    /// <summary>Whether the value, or that share, is added to that of the input.</summary>
    public bool IsStep { get; init; }
}

/// <summary>A decision about a route that was taken before the solve.</summary>
/// <param name="Job">The route's job.</param>
/// <param name="Machine">The route's machine.</param>
/// <param name="RequiredBy">The period by which it must be qualified; null where it never may be.</param>
internal sealed record RouteRule(Job Job, Machine Machine, Period? RequiredBy)
{
    /// <summary>The route's lead time in the input.</summary>
    public int LeadTime { get; init; }

    /// <summary>The index of the last period in which a required qualification can be done.</summary>
    public int? LastStart => RequiredBy?.Index - LeadTime;
}
