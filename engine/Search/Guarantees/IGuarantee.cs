namespace Trap.Engine;

/// <summary>
/// The <see cref="Tolerance"/> that some plans are proven to keep in all scenarios, and which of them to list.
/// </summary>
internal interface IGuarantee
{
    /// <summary>Plans that differ by less than this share of the tolerance are listed as one.</summary>
    const double ShareThatCounts = 0.2;

    /// <summary>A tolerance above this on cost says nothing that a planner could use.</summary>
    const double LargestShare = 10;

    /// <summary>Null for a model whose result has no tolerance.</summary>
    static IGuarantee? For(ObjectiveSpace space, Knowledge knowledge, Tolerance? wanted) =>
        space.Scenarios.Length == 0 || space.Certain.Length == 0 ? null
        : space.Certain.Length == 1 ? new FrontGuarantee(space, knowledge, wanted)
        : new ZoneGuarantee(space, knowledge, wanted);

    /// <summary>Whether the tolerance that was asked for is proven.</summary>
    bool IsMetBy(IReadOnlyList<Point> plans);

    /// <summary>Null where nothing is proven.</summary>
    Tolerance? Of(IReadOnlyList<Point> plans);

    /// <summary>Leaves out plans that others nearly equal, unless the tolerance rests on them.</summary>
    List<Point> Thin(IReadOnlyList<Point> plans);
}
