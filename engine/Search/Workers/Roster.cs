namespace Trap.Engine;

/// <summary>The workers. Each says for itself whether it suits a model, and with what share it starts.</summary>
internal static class Roster
{
    /// <summary>The name under which the exact method's work is counted.</summary>
    public const string Exact = "exact";

    public static IEnumerable<WorkerKind> For(Workshop shop) =>
        new[]
        {
            LocalSearchWorker.KindFor("local-search", shop, shop.Guide),
            LocalSearchWorker.KindFor("core-search", shop, shop.Core),
            AnnealingWorker.KindFor(shop),
            NeighbourhoodWorker.KindFor(shop),
            SolverWorker.KindFor(shop),
            BendersWorker.KindFor(shop),
            BendersWorker.GuidedKindFor(shop),
            JointWorker.KindFor(shop),
            CheapestWorkWorker.KindFor(shop),
        }.Where(kind => kind.Share > 0);

    /// <summary>Reads a list such as "local-search,benders", or "-joint" for all but that one.</summary>
    public static Predicate<string> Choice(string? list)
    {
        string[] names = list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        bool namesAll = Array.TrueForAll(names, name => name.StartsWith('-'));
        return name => (namesAll || names.Contains(name)) && !names.Contains($"-{name}");
    }
}
