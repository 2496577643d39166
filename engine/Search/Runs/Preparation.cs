namespace Trap.Engine;

/// <summary>Surveys a model before its search, and chooses the solver and the path that it gets.</summary>
internal sealed class Preparation
{
    private readonly SolveOptions options;
    private readonly RunRecord record;
    private readonly ObjectiveSpace space;

    public Preparation(LinearModel model, SolveOptions options, RunContext context, RunRecord record)
    {
        // The objectives and the matrix are surveyed side by side.
        Task<NormalForm>? reading =
            options.Reduction && model.Structure is { } structure
                ? Task.Run(() => new NormalForm(model, structure))
                : null;
        (this.options, this.record, space) = (options, record, new ObjectiveSpace(model, options.Resolution));
        IMipSolver mip = new OrToolsSolver(SolverBackend.For(options, space), () =>
            context.Clock.SecondsUntil(options.TimeLimit)
        );
        Mip = context.WrapSolver(
            options.Solver == SolverKind.CpSat ? mip : new SmallProblemSolver(new GuardedSolver(mip))
        );
        NormalForm? form = reading?.GetAwaiter().GetResult();
        (Layout, Finisher, Precision) = (
            form?.Layout,
            new PlanFinisher(space, form, Mip),
            new Precision(space, options)
        );

        string whyDirect = options.Reduction ? "the model declares no blocks to reduce" : "reduction is turned off";
        bool triesOwnSearch = options is { Reduction: true, Solver: SolverKind.Scip };
        ISubproblemSolver solver = Layout is null
            ? new DirectSolver(
                model,
                space,
                new TrialSolver(Mip, double.PositiveInfinity),
                $"Direct path: {whyDirect}."
            )
            {
                Allowance = triesOwnSearch ? new() : null,
            }
            : NewFastPath();
        Oracle = new Oracle(space, solver, new Knowledge(space, record, Roster.Exact), record)
        {
            Threads = options.ThreadCount,
        };
    }

    /// <summary>Solves the model, and any relaxation or part of it.</summary>
    public IMipSolver Mip { get; }

    /// <summary>Null where the model is not to be reduced.</summary>
    public Layout? Layout { get; }

    public PlanFinisher Finisher { get; }

    public Oracle Oracle { get; }

    /// <summary>How far the solver's proofs can be trusted.</summary>
    public Precision Precision { get; }

    /// <summary>One whose master has yet to grow.</summary>
    public ReducedSolver NewFastPath() =>
        new(space, Layout!, Finisher, new TrialSolver(Mip, TrialSolver.CalmShare * space.Model.VariableCount), record);

    /// <summary>CP-SAT takes no continuous variable, which the parts of a model have.</summary>
    public Workshop OpenWorkshop(IReadOnlyList<Assignment> hints)
    {
        var shop = new Workshop(Oracle, Finisher, Mip, record)
        {
            IsPlain = !options.Reduction || options.Solver == SolverKind.CpSat,
            Hints = hints,
        };
        try
        {
            return Layout is null || shop.IsPlain ? shop : shop.Decomposing(Layout);
        }
        catch (Exception error) when (record.CanSurvive(error))
        {
            record.Note(Faults.Describe("decomposition", error));
            return shop;
        }
    }
}
