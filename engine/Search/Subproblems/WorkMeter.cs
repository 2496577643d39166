namespace Trap.Engine;

/// <summary>
/// Counts the work of one thread's solves. Work is roughly a number of operations: a clock that runs alike on every
/// machine, so that whatever it decides is decided alike too.
/// </summary>
internal sealed class WorkMeter
{
    /// <summary>About what a core does in a second.</summary>
    public const long PerSecond = 200_000_000;

    // Fitted to SCIP's times on masters, windows and facility locations: its set-up, each coefficient that it loads and
    // presolves, and each row or variable in a simplex iteration and in a node.
    private const long SetUp = 2_000_000;
    private const long PerEntry = 1_000;
    private const long PerLineOfIteration = 8;
    private const long PerLineOfNode = 30;
    private const long PerNode = 10_000;

    private const long IterationsOnMaster = 8;
    private const long IterationsOfNode = 80;

    public long Work { get; private set; }

    public long Nodes { get; private set; }

    /// <summary>
    /// A guess at the solver's root node, where the simplex method takes about an iteration for each row.
    /// </summary>
    public static long OfRoot(LinearModel model) => OfSolve(model, iterations: model.RowCount / 4, nodes: 0);

    /// <summary>A guess at one further node. On a master the solver does without strong branching.</summary>
    public static long OfNode(LinearModel model, bool isMaster) =>
        PerNode
        + (
            (PerLineOfNode + (PerLineOfIteration * (isMaster ? IterationsOnMaster : IterationsOfNode))) * LinesOf(model)
        );

    public void Add(long work) => Work += work;

    public void AddSolve(LinearModel model, long iterations, long nodes) =>
        (Work, Nodes) = (Work + OfSolve(model, iterations, nodes), Nodes + nodes);

    private static long LinesOf(LinearModel model) => model.RowCount + model.VariableCount;

    private static long OfSolve(LinearModel model, long iterations, long nodes) =>
        SetUp
        + (PerEntry * model.NonzeroCount)
        + (PerLineOfIteration * iterations * LinesOf(model))
        + (nodes * (PerNode + (PerLineOfNode * LinesOf(model))));
}
