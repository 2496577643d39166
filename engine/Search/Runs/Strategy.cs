namespace Trap.Engine;

/// <summary>
/// Chooses the way to a result. The fast path has a trial, which settles a calm factory. Any other gets plans over the
/// whole range first, then ever smaller tolerances, and at last the exact result.
/// </summary>
internal sealed class Strategy(Preparation prepared, TimeSharing sharing, SolveOptions options, RunRecord record)
{
    // A trial that lasts longer than this, or than this share of a time limit, has the range covered beside it.
    private const double SecondsOfPatience = 4;
    private const double PatienceShare = 0.1;

    // On a very large model even a calm trial takes long, and decomposing it beside would double the memory.
    private const double SecondsPerNonzero = 1e-6;

    // The solves in a row that a trial may take: where the exact front is likely to be wanted and in reach, and else.
    private const int LongTrial = 600;
    private const int ShortTrial = 35;

    // With more variables than this, the solver needs minutes and gigabytes for the whole model.
    private const int LargeModel = 30_000;

    // Where a task has more options than this on average, most are alike. The fast path's master leaves those out,
    // while the decomposition's would have to rule them out one by one.
    private const int ManyOptions = 12;

    // On a small model the decomposition and the fast path take turns, each so many times longer than its last.
    private const long FirstTurn = 1_500_000_000;
    private const int Growth = 4;
    private const int LongestTurn = 1 << 20;

    // Each thread of the exact decomposition has its own copy of all parts. Beyond this they would fill gigabytes.
    private const int MostOptionsCopied = 1_000_000;

    private readonly Oracle oracle = prepared.Oracle;
    private readonly ObjectiveSpace space = prepared.Oracle.Space;
    private string? decomposedPath;

    // Why the front cannot be listed, once a method has found it to be a continuum.
    private string? continuum;

    /// <summary>A sentence on the path that was taken.</summary>
    public string Path => decomposedPath ?? oracle.Path;

    private bool IsLarge => space.Model.VariableCount > LargeModel;

    private bool IsToleranceMet =>
        IGuarantee.For(space, oracle.Knowledge, options.Tolerance)!.IsMetBy(oracle.Knowledge.Plans);

    /// <summary>
    /// Whether a tolerance can be proven first. That has no use for the rules that stop single solves.
    /// </summary>
    public static bool MayApproximate(ObjectiveSpace space, SolveOptions options) =>
        space is { Scenarios.Length: > 0, Certain.Length: > 0, Model.Structure: not null }
        && options
            is {
                Reduction: true,
                Solver: not SolverKind.CpSat,
                SolveTimeLimit: null,
                Gap: null or 0,
                StallLimit: null
            };

    /// <summary>The method on the oracle's own path alone.</summary>
    public MethodOutcome RunPlainly() => sharing.FirstTry(oracle) ?? sharing.SketchAndRefine(oracle);

    /// <summary>Null where the run ended at the tolerance that was asked for.</summary>
    public MethodOutcome? Run(Way way)
    {
        double usual = Math.Max(SecondsOfPatience, SecondsPerNonzero * space.Model.NonzeroCount);
        double patience = Math.Min(usual, PatienceShare * options.TimeLimit ?? usual);
        using var cover = new RangeCover(prepared, record, options.Tolerance, patience);
        try
        {
            if (way == Way.Chosen && Trial(patience: 1) is { } settled)
            {
                return settled;
            }
        }
        catch (Exception error) when (error is OperationCanceledException or RunEndedException)
        {
            cover.Abandon();
            throw;
        }

        SayWhatToExpect();
        FrontApproximation? decomposition = record.Time("plans", cover.Wait);
        record.Report("closing in on the front");
        bool suitsFastPath = decomposition is null || HasManyOptions(decomposition) || decomposition.MissesRows;
        bool usesFastPath = way == Way.Chosen ? suitsFastPath : way == Way.Zones;
        if (usesFastPath && record.Time("bounds", new ZoneSearch(oracle, options.Tolerance, decomposition).Run))
        {
            return IsToleranceMet ? null : Exactly(RunPlainly);
        }

        return decomposition is null ? WithoutCover() : Decomposed(decomposition, usesFastPath);
    }

    private static bool HasManyOptions(FrontApproximation decomposition) =>
        decomposition.Shared.Model.Parts.Sum(part => part.Options.Length - (ManyOptions * part.Tasks.Length)) > 0;

    /// <summary>Null where the fast path met a master that is too large or too hard for it, or a long front.</summary>
    private MethodOutcome? Trial(int patience)
    {
        bool isShort = options.Tolerance is not null || space.Certain.Length > 1;
        try
        {
            return sharing.Trial(oracle, new TrialLimits(isShort ? ShortTrial : LongTrial, patience));
        }
        catch (Exception error) when (error is TrialFailedException or InputException)
        {
            continuum = (error as InputException)?.Message;
            return null;
        }
    }

    private void SayWhatToExpect()
    {
        if (IsLarge && oracle.Obstacle is { } obstacle)
        {
            record.Report(
                $"note: The {obstacle} ties too much of the model together for an exact front in minutes. "
                    + "Trap looks for plans over the whole range, and then proves how close they are. "
                    + "With --tolerance or --time-limit the run ends sooner."
            );
        }
    }

    /// <summary>
    /// For a model that does not decompose, or that has too many objectives for the range to be covered.
    /// </summary>
    private MethodOutcome? WithoutCover()
    {
        if (space.Certain.Length > 1 && DecomposedModel.Of(space, prepared.Layout!, prepared.Mip) is { } shared)
        {
            SearchJointly(shared);
        }

        if (IsToleranceMet)
        {
            return null;
        }

        if (IsLarge && oracle.Obstacle is not null && oracle.Knowledge.Plans.Count > 0)
        {
            throw NoSmallerTolerance();
        }

        decomposedPath = null;
        return Exactly(RunPlainly);
    }

    private void SearchJointly(DecomposedModel shared)
    {
        bool Search(Oracle own, int scenario)
        {
            using var search = new JointSearch(shared, own, record, scenario, options.Tolerance);
            return search.Run();
        }

        decomposedPath = BendersSolver.PathOf(shared.Model);
        record.Time("bounds", () => oracle.InParallel(space.Scenarios, Search));
    }

    private RunEndedException NoSmallerTolerance() =>
        new(
            Status.Partial,
            continuum ?? "The model is too large to solve whole, and its parts prove no smaller tolerance."
        );

    private MethodOutcome? Decomposed(FrontApproximation decomposition, bool usesFastPath)
    {
        DecomposedModel shared = decomposition.Shared;
        decomposedPath = BendersSolver.PathOf(shared.Model);
        if (shared.Model.PricesPieces)
        {
            SearchJointly(shared);
            if (IsToleranceMet)
            {
                return null;
            }
        }

        if (shared.Model.PricesWork && usesFastPath)
        {
            new CheapestWork(oracle, decomposition, record).Apply();
        }

        Refinement Refine(double fineness, long work)
        {
            decomposition.CatchUp();
            return record.Time("bounds", () => decomposition.Refine(fineness, work));
        }

        decomposition.CatchUp();
        record.Time("plans", decomposition.ImprovePlans);
        Refinement reached = Refine(1, IsLarge ? long.MaxValue : FirstTurn);
        for (int turn = Growth; reached == Refinement.Unfinished; turn = Math.Min(Growth * turn, LongestTurn))
        {
            if (Trial(patience: turn) is { } settled)
            {
                decomposedPath = null;
                return settled;
            }

            reached = Refine(1, turn * FirstTurn);
        }

        if (IsToleranceMet)
        {
            return null;
        }

        bool canBeExact = shared.Model.IsMinimax && !decomposition.MissesRows && oracle.Knowledge.Plans.Count > 0;
        if (canBeExact && shared.Model.Parts.Sum(part => part.Options.Length) <= MostOptionsCopied)
        {
            var fallback = new ReducedSolver(space, shared.Layout, prepared.TrialMip, record);
            var solver = new BendersSolver(shared, decomposition.States, fallback);
            return Exactly(() =>
                sharing.Once(new Oracle(space, solver, oracle.Knowledge, record) { Effort = oracle.Effort })
            );
        }

        if (canBeExact || !IsLarge || oracle.Knowledge.Plans.Count == 0)
        {
            decomposedPath = null;
            return Exactly(RunPlainly);
        }

        for (double fineness = 0.5; reached == Refinement.Proven && continuum is null; fineness /= 2)
        {
            reached = Refine(fineness, long.MaxValue);
        }

        throw NoSmallerTolerance();
    }

    private MethodOutcome Exactly(Func<MethodOutcome> run)
    {
        try
        {
            if (continuum is null)
            {
                record.Report("working towards the exact front");
                return run();
            }
        }
        catch (InputException refusal)
        {
            continuum = refusal.Message;
        }

        throw new RunEndedException(Status.Partial, continuum);
    }
}
