using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>Gurobi, as OR-Tools reaches it. It is tested against a stand-in library only.</summary>
internal static class Gurobi
{
    // A refusal is not remembered, so that a session can go on once the licence is mended.
    private static readonly Lazy<GurobiPool> Pool = new(
        () => new GurobiPool(GurobiLibrary.Open(GurobiLibrary.Homes())),
        LazyThreadSafetyMode.PublicationOnly
    );

    /// <summary>
    /// An empty solver, or a refusal that says what is wrong with the installation or its licence. Disposing the
    /// solver passes its licence on to the next one. It passes Gurobi's own parameters on too, so a caller that sets
    /// one must set it for every solve.
    /// </summary>
    public static Solver Create() => Pool.Value.Take();
}
