namespace Trap.Engine;

/// <summary>The ends of a front.</summary>
internal static class FrontEnds
{
    /// <summary>The lexicographic optimum for each objective in the lead; none where there is no plan.</summary>
    public static List<Point> Find(Oracle oracle)
    {
        int[] objectives = [.. Enumerable.Range(0, oracle.Space.Count)];
        return [.. oracle.InParallel(objectives, (own, i) => own.Minimise(i, own.Space.Everything)).OfType<Point>()];
    }
}
