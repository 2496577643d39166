using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Trap.Engine;

/// <summary>
/// The one seam between the methods and the solvers. It answers one question:
/// minimise these criteria in this order, within these limits.
/// </summary>
internal sealed class Oracle(ObjectiveSpace space, ISubproblemSolver solver, Knowledge knowledge, RunRecord record)
{
    // Above this, a weighted sum's coefficients come too near the solver's precision.
    private const double LargestWeight = 1e5;

    // Under a limit for each solve, one question may take this many times as long.
    private const int SolvesPerQuestion = 4;

    public ObjectiveSpace Space => space;

    public Knowledge Knowledge => knowledge;

    public string Path => solver.Path;

    /// <summary>What each solve may spend.</summary>
    public Effort Effort { get; set; } = new(CancellationToken.None);

    /// <summary>The answers that came without a proof. A method's result is complete only if it added none.</summary>
    public int Unproven { get; private set; }

    /// <summary>The solves of this oracle alone, without those of its forks.</summary>
    public int Solves { get; private set; }

    public void Resume(IEnumerable<Heat> heat) => solver.Resume(heat, knowledge.Plans is [.., var last] ? last : null);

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
        long start = Stopwatch.GetTimestamp();
        bool hasFailed = false;
        while (true)
        {
            // After a failed completion the next is likely to fail too, and then the later criteria are solved in vain.
            bool isProbe = hasFailed;
            (Point? best, bool proven) = Descend(isProbe ? order[..1] : order, region);
            hasFailed = false;
            if (best is { IsPlan: false } relaxed)
            {
                best = Keep(
                    solver.Complete(
                        relaxed,
                        acceptWorse: Effort.AllowsUnproven || Effort.Stop.IsCancellationRequested,
                        Effort.Stop
                    )
                );
                hasFailed = best is null || !space.UpTo(relaxed).Contains(best.Values);
            }

            if (!hasFailed && !(isProbe && proven && best is not null))
            {
                return proven ? Accept(best) : Concede(best);
            }

            Effort.Stop.ThrowIfCancellationRequested();
            if (Stopwatch.GetElapsedTime(start).TotalSeconds > SolvesPerQuestion * Effort.Seconds)
            {
                return Concede(knowledge.Best(order, region));
            }
        }
    }

    /// <summary>
    /// Works on several items at once. Each starts from what is known now and sees nothing of
    /// the others, so no result depends on the timing of threads or the number of cores.
    /// </summary>
    public TResult[] Spread<TItem, TResult>(IReadOnlyList<TItem> items, Func<Oracle, TItem, TResult> work)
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
                new Oracle(space, own, knowledge.Fork(), record) { Effort = Effort with { Stop = abandon.Token } },
                own
            );
            try
            {
                results[i] = work(forks[i].Oracle, items[i]);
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

        failure?.Throw();
        return results;
    }

    /// <summary>Minimises each criterion in turn. The point may be a relaxation's: only the last of a chain is worth completing.</summary>
    private (Point? Best, bool Proven) Descend(Criterion[] order, Region region)
    {
        Point? best = null;
        bool proven = true;
        for (int stage = 0; stage < order.Length; stage++)
        {
            Criterion criterion = order[stage];
            if (
                knowledge.Best(order[stage..], region) is { } known
                && (best is null || !Knowledge.Precedes(order[stage..], best, known))
            )
            {
                best = known;
            }

            if (!IsSettled(criterion, region, best))
            {
                best =
                    stage + 1 < order.Length && Merge(criterion, order[stage + 1], region) is { } merged
                        ? ImproveBoth(criterion, order[stage + 1], merged, region, best)
                        : Improve(criterion, region, best);
                proven &= IsSettled(criterion, region, best);
            }

            if (best is null || (!proven && (!Effort.AllowsUnproven || Effort.Stop.IsCancellationRequested)))
            {
                break;
            }

            region = region.With(criterion, criterion.AtMost(criterion.Of(best.Values)));
        }

        return (best, proven);
    }

    private bool IsSettled(Criterion criterion, Region region, Point? best) =>
        best is null ? knowledge.IsEmpty(region) : knowledge.IsLeast(criterion, criterion.Of(best.Values), region);

    /// <summary>One solve for a point better than the incumbent. Whatever bound it reaches is kept.</summary>
    private Point? Improve(Criterion criterion, Region region, Point? incumbent)
    {
        if (Effort.Stop.IsCancellationRequested)
        {
            return incumbent;
        }

        region = incumbent is null ? region : region.With(criterion, criterion.Below(criterion.Of(incumbent.Values)));
        Solves++;
        record.CountSolve();
        double knownBound = knowledge.LowerBound(criterion, region);
        Attempt attempt = solver.Minimise(new Subproblem(criterion, region, knownBound, Effort));
        if (attempt.IsUnbounded)
        {
            int culprit = Enumerable
                .Range(0, space.Count)
                .First(i => criterion.Weights[i] > 0 && double.IsInfinity(space.Least[i]));
            throw new RunEndedException(
                Status.Unbounded,
                $"Objective \"{space.NameOf(culprit)}\" improves without end. Bound its variables or add a constraint."
            );
        }

        Point? best = attempt.Best is { IsPlan: true } ? Keep(attempt.Best) : attempt.Best;
        if (Math.Max(attempt.Bound, knownBound) is > double.NegativeInfinity and var bound)
        {
            RuleOut(region.With(criterion, criterion.RuledOutBy(bound)));
        }

        return best ?? incumbent;
    }

    /// <summary>A weighted sum with the same optima as two criteria in order: one step of the first outweighs the second's whole range.</summary>
    private Criterion? Merge(Criterion first, Criterion second, Region region)
    {
        if (!first.IsDiscrete || !second.IsDiscrete || Effort.Gap > 0)
        {
            return null;
        }

        double weight = Math.Round((MostOf(second, region) - knowledge.LowerBound(second, region)) / second.Step) + 1;
        double size =
            Math.Max(Math.Abs(knowledge.LowerBound(first, region)), Math.Abs(MostOf(first, region))) / first.Step;
        return weight is > 1 and <= LargestWeight && weight * size <= 2e8
            ? new Criterion(
                [.. first.Weights.Zip(second.Weights, (a, b) => (a * weight / first.Step) + (b / second.Step))],
                1
            )
            : null;
    }

    private Point? ImproveBoth(Criterion first, Criterion second, Criterion merged, Region region, Point? incumbent)
    {
        Point? best = Improve(merged, region, incumbent);
        if (knowledge.LowerBound(merged, region) is var bound && double.IsFinite(bound))
        {
            int term = Array.FindIndex(first.Weights, weight => weight > 0);
            double weight = (merged.Weights[term] - (second.Weights[term] / second.Step)) / first.Weights[term];
            double steps = Math.Ceiling(
                (Math.Round(bound - (MostOf(second, region) / second.Step)) / Math.Round(weight * first.Step)) - 1e-9
            );
            RuleOut(region.With(first, (steps - 1) * first.Step));
        }

        if (best is null || !IsSettled(merged, region, best))
        {
            return best;
        }

        // A relaxation can go below the range that the weight was chosen for, and then the first criterion needs a solve of its own.
        RuleOut(
            region.With(first, first.AtMost(first.Of(best.Values))).With(second, second.Below(second.Of(best.Values)))
        );
        return IsSettled(first, region, best) ? best : Improve(first, region, best);
    }

    private double MostOf(Criterion criterion, Region region) =>
        Math.Min(region.UpperOf(criterion), criterion.Of(space.Most));

    private void RuleOut(Region region)
    {
        knowledge.AddEmpty(region);
        record.Log?.AddEmpty(region);
    }

    private Point? Keep(Point? plan)
    {
        if (plan is not null)
        {
            knowledge.AddPlan(plan);
            record.Log?.AddPlan(plan);
        }

        return plan;
    }

    private Point? Accept(Point? plan)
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

    private Point? Concede(Point? plan)
    {
        Unproven++;
        Effort.Stop.ThrowIfCancellationRequested();
        if (!Effort.AllowsUnproven)
        {
            throw new RunEndedException(
                Status.Partial,
                "The solver gave up on a subproblem, most likely at the limit of its precision. Rescale very large or very small coefficients, or set a resolution."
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
