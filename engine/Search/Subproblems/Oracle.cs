using System.Runtime.ExceptionServices;

namespace Trap.Engine;

/// <summary>
/// The one seam between the methods and the solvers. It answers one question:
/// minimise these criteria in this order, within these limits.
/// </summary>
internal sealed class Oracle(ObjectiveSpace space, ISubproblemSolver solver, Knowledge knowledge, RunRecord record)
{
    public ObjectiveSpace Space => space;

    public Knowledge Knowledge => knowledge;

    public ISubproblemSolver Solver => solver;

    /// <summary>The most items that <see cref="InParallel"/> works on at once.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>What each solve may spend.</summary>
    public Effort Effort { get; set; } = new(CancellationToken.None);

    /// <summary>The answers that came without a proof. A method's result is complete only if it added none.</summary>
    public int Unproven { get; private set; }

    /// <summary>The solves of this oracle alone, without those of its forks.</summary>
    public int Solves { get; private set; }

    public void Resume(IEnumerable<WarmStart> starts) =>
        solver.Resume(starts, knowledge.Plans is [.., var last] ? last : null);

    public Point? Minimise(int first, Region region) => Minimise([space[first]], region);

    /// <summary>
    /// The lexicographic optimum, with ties broken by the remaining objectives, so that it is efficient.
    /// Null means that the region is empty, unless <see cref="Unproven"/> has grown.
    /// </summary>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public Point? Minimise(IReadOnlyList<Criterion> first, Region region)
    {
        record.CountQuestion();
        Criterion[] order = [.. first, .. space.Criteria.Where(objective => !first.Any(objective.SameAs))];
        var question = new Question(space, knowledge, record, order, region, Effort);
        try
        {
            Answer answer = solver.Answer(question);
            return answer.IsProven ? AcceptProven(answer.Best) : AcceptUnproven(answer.Best);
        }
        finally
        {
            Solves += question.Solves;
        }
    }

    /// <summary>
    /// Works on several items at once. Each starts from what is known now and sees nothing of
    /// the others, so no result depends on the timing of threads or the number of cores.
    /// </summary>
    public TResult[] InParallel<TItem, TResult>(IReadOnlyList<TItem> items, Func<Oracle, TItem, TResult> work)
    {
        if (items.Count == 1)
        {
            return [work(this, items[0])];
        }

        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(Effort.Stop);
        Oracle[] forks = [.. items.Select(_ => Fork(items.Count, abandon.Token))];
        var results = new TResult[items.Count];
        ExceptionDispatchInfo?[] failures = SideBySide.Run(items.Count, Threads, i =>
        {
            try
            {
                results[i] = work(forks[i], items[i]);
            }
            catch (Exception error) when (error is not SetbackException)
            {
                // After a setback the run goes on with what the others prove, so they are not stopped by chance.
                abandon.Cancel();
                throw;
            }
        });

        foreach (Oracle fork in forks)
        {
            knowledge.Absorb(fork.Knowledge);
            solver.Absorb(fork.Solver);
            Unproven += fork.Unproven;
            Effort.Meter?.Add(fork.Effort.Meter!.Work);
        }

        failures.OfType<ExceptionDispatchInfo>().MaxBy(failure => GravityOf(failure.SourceException))?.Throw();
        return results;
    }

    /// <summary>A fork that was only abandoned must not hide the cause.</summary>
    private static int GravityOf(Exception error) =>
        error switch
        {
            SetbackException own => (int)own.Setback,
            OperationCanceledException => int.MaxValue - 1,
            _ => int.MaxValue,
        };

    /// <summary>The forks share what is left of a trial's work.</summary>
    private Oracle Fork(int forks, CancellationToken stop)
    {
        TrialLimits? trial = Effort.Trial is { } whole
            ? whole with
            {
                Work = (whole.Work - (Effort.Meter?.Work ?? 0)) / forks,
            }
            : null;
        return new Oracle(space, solver.Fork(), knowledge.Fork(), record)
        {
            Effort = Effort with { Stop = stop, Meter = new WorkMeter(), Trial = trial },
            Threads = Threads,
        };
    }

    private Point? AcceptProven(Point? plan)
    {
        if (plan is not null && !knowledge.Efficient.Contains(plan))
        {
            if (FiniteFront.IsDisprovedBy(space, plan, knowledge.Efficient))
            {
                throw new SetbackException(Setback.Continuum);
            }

            knowledge.MarkEfficient(plan);
            record.Report($"proven: {space.Describe(plan.Values)}");
        }

        return plan;
    }

    private Point? AcceptUnproven(Point? plan)
    {
        Unproven++;
        Effort.Stop.ThrowIfCancellationRequested();
        if (!Effort.AllowsUnproven)
        {
            throw new RunEndedException(
                Status.Partial,
                "The solver gave up on a subproblem, most likely at the limit of its precision. "
                    + "Rescale very large or very small coefficients, or set a resolution."
            );
        }

        if (plan is not null)
        {
            if (FiniteFront.IsCreeping(space, plan, knowledge.Plans))
            {
                throw new SetbackException(Setback.Continuum);
            }

            record.Report($"found: {space.Describe(plan.Values)}");
        }

        return plan;
    }
}
