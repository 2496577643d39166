namespace Trap.Engine;

/// <summary>Solves models.</summary>
public static class Optimiser
{
    /// <summary>
    /// The efficient plans of a model and their robust sets. Cancelling gives what was found so far, marked partial.
    /// </summary>
    /// <exception cref="InputException">The options do not suit the model.</exception>
    public static SolveResult Solve(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options = OptionRules.Resolve(options ?? new SolveOptions(), model);
        using var context = RunContext.Start(options, cancellation);
        return Solve(model, options, context);
    }

    /// <summary>The same within a run that has begun.</summary>
    internal static SolveResult Solve(LinearModel model, SolveOptions options, RunContext context)
    {
        options = OptionRules.Resolve(options, model);
        return new Search(model, options, context).Run(
            (oracle, record) =>
                options.Method switch
                {
                    Method.ThreeStage => ThreeStage.Find(oracle, options, record),
                    Method.QuadrantShrinking => record.Time("fronts", () => QuadrantShrinking.Find(oracle)),
                    _ => record.Time("fronts", () => AllEfficient.Find(oracle, oracle.Space.Everything)),
                },
            new Focus()
        );
    }

    /// <summary>
    /// Runs another search than the three methods, which is after the best plan in the first objective.
    /// </summary>
    internal static SolveResult SolveBy(
        Func<Oracle, List<Point>> search,
        LinearModel model,
        SolveOptions options,
        CancellationToken cancellation
    )
    {
        using var context = RunContext.Start(options, cancellation);
        return SolveBy(search, new Focus(Leads: [0]), model, options, context);
    }

    /// <summary>The same for any part of the front, within a run that has begun.</summary>
    internal static SolveResult SolveBy(
        Func<Oracle, List<Point>> search,
        Focus focus,
        LinearModel model,
        SolveOptions options,
        RunContext context
    ) =>
        new Search(model, options, context).Run((oracle, record) => record.Time("fronts", () => search(oracle)), focus);
}
