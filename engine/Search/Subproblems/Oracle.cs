using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Trap.Engine;

/// <summary>
/// The one seam between the methods and the solvers. It answers one question:
/// minimise these criteria in this order, within these limits.
/// </summary>
internal sealed class Oracle(ObjectiveSpace space, ISubproblemSolver solver, Knowledge knowledge, RunRecord record)
{
    // The solves before this fork began, and those of its own forks' longest chain.
    private int earlierSolves;

    public ObjectiveSpace Space => space;

    public Knowledge Knowledge => knowledge;

    public string Path => solver.Path;

    /// <inheritdoc cref="ISubproblemSolver.Obstacle"/>
    public string? Obstacle => solver.Obstacle;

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
        if (earlierSolves + Solves > Effort.Trial?.Solves)
        {
            throw new TrialFailedException();
        }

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

    /// <inheritdoc cref="ISubproblemSolver.Probe"/>
    public ProbeOutcome Probe(Criterion criterion, Region region, Effort effort, Predicate<Point> complete)
    {
        effort.Stop.ThrowIfCancellationRequested();
        return solver.Probe(new Question(space, knowledge, record, [criterion], region, effort), complete);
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
        var forks = new (Oracle Oracle, ISubproblemSolver Solver)[items.Count];
        var results = new TResult[items.Count];
        ExceptionDispatchInfo? failure = null;
        var queue = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(queue, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            ISubproblemSolver own = solver.Fork();
            forks[i] = (
                new Oracle(space, own, knowledge.Fork(), record)
                {
                    Effort = Effort with { Stop = abandon.Token },
                    earlierSolves = earlierSolves + Solves,
                },
                own
            );
            try
            {
                results[i] = work(forks[i].Oracle, items[i]);
            }
            catch (Exception error) when (error is TrialFailedException or InputException)
            {
                // The run goes on with what the others prove, so they are not stopped at a moment of chance.
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                abandon.Cancel();
            }
        });

        foreach ((Oracle fork, ISubproblemSolver own) in forks)
        {
            knowledge.Absorb(fork.Knowledge);
            solver.Absorb(own);
            Unproven += fork.Unproven;
        }

        earlierSolves = forks
            .Select(fork => fork.Oracle.earlierSolves + fork.Oracle.Solves - Solves)
            .Append(earlierSolves)
            .Max();
        failure?.Throw();
        return results;
    }

    private Point? AcceptProven(Point? plan)
    {
        if (plan is not null && !knowledge.Efficient.Contains(plan))
        {
            FiniteFront.Require(space, plan, knowledge.Efficient);
            knowledge.MarkEfficient(plan);
            record.OnProven?.Invoke();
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
            FiniteFront.RequireProgress(space, plan, knowledge.Plans);
            record.Report($"found: {space.Describe(plan.Values)}");
        }

        return plan;
    }
}
