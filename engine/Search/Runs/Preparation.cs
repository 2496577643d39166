namespace Trap.Engine;

/// <summary>Surveys a model before its search, and chooses the solver and the path that it gets.</summary>
internal sealed class Preparation
{
    public Preparation(LinearModel model, SolveOptions options, RunContext context, RunRecord record)
    {
        // The objectives and the matrix are surveyed side by side.
        Task<Layout>? layout =
            options.Reduction && model.Structure is { } structure ? Task.Run(() => LayOut(model, structure)) : null;
        var space = new ObjectiveSpace(model, options.Resolution);
        IMipSolver mip = new OrToolsSolver(SolverBackend.For(options, space), () =>
            context.Clock.SecondsUntil(options.TimeLimit)
        );
        Mip = context.WrapSolver(
            options.Solver == SolverKind.CpSat ? mip : new SmallProblemSolver(new GuardedSolver(mip))
        );
        TrialMip = new TrialSolver(Mip, model.VariableCount, countsNodes: options.Solver == SolverKind.Scip);
        Layout = layout?.GetAwaiter().GetResult();
        Precision = new Precision(space, options);

        string whyDirect = options.Reduction ? "the model declares no blocks to reduce" : "reduction is turned off";
        bool triesOwnSearch = options is { Reduction: true, Solver: SolverKind.Scip };
        ISubproblemSolver solver = Layout is null
            ? new DirectSolver(model, space, Mip, $"Direct path: {whyDirect}.")
            {
                Allowance = triesOwnSearch ? new() : null,
            }
            : new ReducedSolver(space, Layout, TrialMip, record);
        Oracle = new Oracle(space, solver, new Knowledge(space), record);
    }

    /// <summary>Solves the model, and any relaxation or part of it.</summary>
    public IMipSolver Mip { get; }

    /// <summary>The same, within the limits of any trial.</summary>
    public IMipSolver TrialMip { get; }

    /// <summary>Null where the model is not to be reduced.</summary>
    public Layout? Layout { get; }

    public Oracle Oracle { get; }

    /// <summary>How far the solver's proofs can be trusted.</summary>
    public Precision Precision { get; }

    private static Layout LayOut(LinearModel model, Structure structure) =>
        new Disaggregation(new Layout(model, structure)).Apply();
}
