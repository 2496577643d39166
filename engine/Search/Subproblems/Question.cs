using System.Diagnostics;

namespace Trap.Engine;

/// <summary>The answer to a <see cref="Question"/>.</summary>
/// <param name="Best">The best point that was found, if any.</param>
/// <param name="IsProven">Whether no plan comes before it, or, without a point, whether there is no plan.</param>
internal readonly record struct Answer(Point? Best, bool IsProven);

/// <summary>
/// A lexicographic minimisation within a region. It breaks into single-objective solves, leaves out those that the
/// <see cref="Knowledge"/> settles, and adds to the knowledge whatever the others prove.
/// </summary>
internal sealed class Question(
    ObjectiveSpace space,
    Knowledge knowledge,
    RunRecord record,
    Criterion[] order,
    Region limits,
    Effort effort
)
{
    // Under a limit for each solve, one question may take this many times as long.
    private const int SolvesPerQuestion = 4;

    private readonly long start = Stopwatch.GetTimestamp();

    /// <summary>The criteria, each of which breaks the ties of those before it.</summary>
    public Criterion[] Order => order;

    public Region Region => limits;

    /// <summary>What each solve may spend.</summary>
    public Effort Effort => effort;

    /// <summary>The solves that it has taken so far.</summary>
    public int Solves { get; private set; }

    /// <summary>The answer to settle for when the time is up.</summary>
    public Answer BestKnown => new(knowledge.Best(order, limits), IsProven: false);

    /// <summary>The same question as a trial.</summary>
    public Question AsTrial(TrialLimits trial) =>
        new(space, knowledge, record, order, limits, effort with { Trial = trial });

    /// <summary>Whether another round of solves may begin.</summary>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public bool HasTimeLeft()
    {
        effort.Stop.ThrowIfCancellationRequested();
        return effort.Seconds is not { } each
            || Stopwatch.GetElapsedTime(start).TotalSeconds <= SolvesPerQuestion * each;
    }

    public void Keep(Point plan) => knowledge.AddPlan(plan);

    /// <summary>Minimises each criterion in turn, and holds it at its optimum for those that follow.</summary>
    /// <param name="criteria">The <see cref="Order"/>, or its beginning.</param>
    /// <param name="solve">Solves the model or a relaxation of it. In the second case the point may be no plan.</param>
    public Answer MinimiseInTurn(Criterion[] criteria, Func<Subproblem, Attempt> solve)
    {
        Region region = limits;
        Point? best = null;
        bool isProven = true;
        for (int stage = 0; stage < criteria.Length; stage++)
        {
            Criterion criterion = criteria[stage];
            best = PreferKnownPlan(criteria[stage..], region, best);
            if (!IsSettled(criterion, region, best))
            {
                MergedCriteria? merged =
                    stage + 1 < criteria.Length ? Merge(criterion, criteria[stage + 1], region) : null;
                best = merged is null
                    ? Improve(criterion, region, best, solve)
                    : ImproveBoth(merged, region, best, solve);
                isProven &= IsSettled(criterion, region, best);
            }

            bool mayGoOnUnproven = effort.AllowsUnproven && !effort.Stop.IsCancellationRequested;
            if (best is null || !(isProven || mayGoOnUnproven))
            {
                break;
            }

            region = region.With(criterion, criterion.AtMost(criterion.Of(best.Values)));
        }

        return new Answer(best, isProven);
    }

    /// <summary>A known plan that is as good as the incumbent is preferred, since it needs no completion.</summary>
    private Point? PreferKnownPlan(Criterion[] criteria, Region region, Point? incumbent)
    {
        Point? known = knowledge.Best(criteria, region);
        bool isAsGood = known is not null && (incumbent is null || !Knowledge.Precedes(criteria, incumbent, known));
        return isAsGood ? known : incumbent;
    }

    private bool IsSettled(Criterion criterion, Region region, Point? best) =>
        best is null ? knowledge.IsEmpty(region) : knowledge.IsLeast(criterion, criterion.Of(best.Values), region);

    /// <summary>One solve for a point better than the incumbent. Whatever bound it reaches is kept.</summary>
    private Point? Improve(Criterion criterion, Region region, Point? incumbent, Func<Subproblem, Attempt> solve)
    {
        if (effort.Stop.IsCancellationRequested)
        {
            return incumbent;
        }

        if (incumbent is not null)
        {
            region = region.With(criterion, criterion.Below(criterion.Of(incumbent.Values)));
        }

        Solves++;
        record.CountSolve();
        double knownBound = knowledge.LowerBound(criterion, region);
        Attempt attempt = solve(new Subproblem(criterion, region, knownBound, effort));
        if (attempt.IsUnbounded)
        {
            throw Unbounded(criterion);
        }

        if (attempt.Best is { IsPlan: true } plan)
        {
            Keep(plan);
        }

        double bound = Math.Max(attempt.Bound, knownBound);
        if (bound > double.NegativeInfinity)
        {
            knowledge.AddEmpty(region.With(criterion, criterion.RuledOutBy(bound)));
        }

        return attempt.Best ?? incumbent;
    }

    /// <summary>A relative gap on a weighted sum would say nothing about its second criterion.</summary>
    private MergedCriteria? Merge(Criterion first, Criterion second, Region region) =>
        effort.Gap > 0 || effort.Slack > 0
            ? null
            : MergedCriteria.Of(first, second, RangeOf(first, region), RangeOf(second, region));

    private (double Least, double Most) RangeOf(Criterion criterion, Region region) =>
        (knowledge.LowerBound(criterion, region), Math.Min(region.UpperOf(criterion), criterion.Of(space.Most)));

    /// <summary>One solve for two criteria, with what its bound says about each of them.</summary>
    private Point? ImproveBoth(MergedCriteria merged, Region region, Point? incumbent, Func<Subproblem, Attempt> solve)
    {
        (Criterion first, Criterion second) = (merged.First, merged.Second);
        Point? best = Improve(merged.Sum, region, incumbent, solve);
        double bound = knowledge.LowerBound(merged.Sum, region);
        if (double.IsFinite(bound))
        {
            knowledge.AddEmpty(region.With(first, merged.FirstRuledOutBy(bound)));
        }

        if (best is null || !IsSettled(merged.Sum, region, best))
        {
            return best;
        }

        Region tied = region.With(first, first.AtMost(first.Of(best.Values)));
        knowledge.AddEmpty(tied.With(second, second.Below(second.Of(best.Values))));

        // A relaxation can go below the range that the weight was chosen for. The first criterion then needs a solve
        // of its own.
        return IsSettled(first, region, best) ? best : Improve(first, region, best, solve);
    }

    private RunEndedException Unbounded(Criterion criterion)
    {
        int objective = Enumerable
            .Range(0, space.Count)
            .First(i => criterion.Weights[i] > 0 && double.IsInfinity(space.Least[i]));
        return new RunEndedException(
            Status.Unbounded,
            $"Objective \"{space.NameOf(objective)}\" improves without end. Bound its variables or add a constraint."
        );
    }
}
