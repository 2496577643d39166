namespace Trap.Engine;

/// <summary>Solves models.</summary>
public static class Optimiser
{
    /// <summary>The efficient plans of a model and their robust sets. Cancelling gives what was found so far, marked partial.</summary>
    /// <exception cref="InputException">The options do not suit the model.</exception>
    public static SolveResult Solve(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Solve(model, options ?? new SolveOptions(), solver => solver, cancellation);

    /// <summary>As above, with a stand-in around the solver.</summary>
    internal static SolveResult Solve(
        LinearModel model,
        SolveOptions options,
        Func<IMipSolver, IMipSolver> wrap,
        CancellationToken cancellation
    )
    {
        options = OptionRules.Resolve(options, model);
        return new Search(model, options, wrap).Run(
            (oracle, record) =>
                options.Method switch
                {
                    Method.ThreeStage => ThreeStage.Find(oracle, options, record),
                    Method.QuadrantShrinking => record.Time("fronts", () => QuadrantShrinking.Find(oracle)),
                    _ => record.Time("fronts", () => AllEfficient.Find(oracle, oracle.Space.Everything)),
                },
            cancellation
        );
    }
}
