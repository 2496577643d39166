namespace Trap.Engine;

/// <summary>
/// Chooses the way to a result. The fast path has a trial, which settles a calm factory. Any other is decomposed: first
/// for plans over the whole range, then for ever smaller tolerances, and at last for the exact result.
/// </summary>
internal sealed class Strategy(Preparation prepared, TimeSharing sharing, SolveOptions options, RunRecord record)
{
    // A trial that lasts longer than this, or than this share of a time limit, has the range covered beside it.
    private const double SecondsOfPatience = 5;
    private const double PatienceShare = 0.1;

    private readonly Oracle oracle = prepared.Oracle;
    private readonly ObjectiveSpace space = prepared.Oracle.Space;
    private string? decomposedPath;

    /// <summary>A sentence on the path that was taken.</summary>
    public string Path => decomposedPath ?? oracle.Path;

    /// <summary>Whether to try the decomposition at all. It has no use for the rules that stop single solves.</summary>
    public static bool MayDecompose(ObjectiveSpace space, SolveOptions options) =>
        FrontGuarantee.AppliesTo(space)
        && space.Model.Structure is not null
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
    public MethodOutcome? Run(bool skipsTrial)
    {
        double patience = Math.Min(SecondsOfPatience, PatienceShare * options.TimeLimit ?? SecondsOfPatience);
        using var cover = new RangeCover(prepared, record, options.Tolerance, patience);
        if (!skipsTrial && Trial(cover) is { } settled)
        {
            return settled;
        }

        if (record.Time("plans", cover.Wait) is not { } approximation)
        {
            return RunPlainly();
        }

        decomposedPath = BendersSolver.PathOf(approximation.Shared.Model);
        record.Report("closing in on the front");
        record.Time("bounds", approximation.Refine);
        bool isMet = new FrontGuarantee(space, oracle.Knowledge, options.Tolerance).IsMetBy(oracle.Knowledge.Plans);
        return isMet ? null : Exactly(approximation);
    }

    /// <summary>Null where the fast path met a master that is too large or too hard for it.</summary>
    private MethodOutcome? Trial(RangeCover cover)
    {
        prepared.Trial.IsOn = true;
        try
        {
            return sharing.Once(oracle);
        }
        catch (TrialFailedException)
        {
            return null;
        }
        catch (Exception error) when (error is OperationCanceledException or RunEndedException)
        {
            cover.Abandon();
            throw;
        }
        finally
        {
            prepared.Trial.IsOn = false;
        }
    }

    private MethodOutcome Exactly(FrontApproximation approximation)
    {
        record.Report("working towards the exact front");
        DecomposedModel shared = approximation.Shared;
        if (!shared.Model.IsMinimax || oracle.Knowledge.Plans.Count == 0)
        {
            decomposedPath = null;
            return RunPlainly();
        }

        var fallback = new ReducedSolver(space, shared.Layout, shared.Mip, record);
        var solver = new BendersSolver(shared, approximation.States, fallback);
        return sharing.Once(new Oracle(space, solver, oracle.Knowledge, record) { Effort = oracle.Effort });
    }
}
