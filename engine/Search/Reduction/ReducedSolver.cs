using System.Collections.Concurrent;

namespace Trap.Engine;

/// <summary>The fast path, by row and column generation. docs/search.md describes it.</summary>
internal sealed class ReducedSolver : ISubproblemSolver
{
    // One row or objective that keeps more variables than both of these in the master makes it no use.
    private const int MostVariablesForOneCause = 100;
    private const double LargestShareForOneCause = 0.2;

    // The most variables of a master that a probe solves.
    private const int MostProbed = 20_000;

    // What a completion and its check take, for each variable of the model.
    private const long WorkPerCompletedVariable = 10;

    private readonly Shared shared;
    private readonly ActiveSet active;
    private Master? master;
    private Assignment lastCompletion = new([], []);
    private int largestMaster;

    public ReducedSolver(ObjectiveSpace space, Layout layout, PlanFinisher finisher, IMipSolver mip, RunRecord record)
    {
        var whole = new Lazy<DirectSolver>(() => new DirectSolver(space.Model, space, mip, ""));
        shared = new Shared(space, layout, mip, record, finisher, whole, States: []);
        active = new ActiveSet(layout);
    }

    private ReducedSolver(ReducedSolver parent)
    {
        shared = parent.shared;
        active = parent.active.Copy();
        master = parent.master;
        lastCompletion = parent.lastCompletion;
        largestMaster = parent.largestMaster;
    }

    public string Path =>
        active.Cause is { } cause
            ? $"Direct path: {cause} ties so much of the model together that the solver was given all of it."
        : largestMaster == 0 ? "Fast path: the solver was not called."
        : FormattableString.Invariant(
            $"Fast path: the solver saw at most {largestMaster:N0} of {shared.Space.Model.VariableCount:N0} variables."
        );

    public int? LargestMaster => active.Cause is null ? largestMaster : null;

    public LinearModel? Probed =>
        (Relax()?.Model ?? shared.Space.Model) is { VariableCount: <= MostProbed } small ? small : null;

    /// <summary>Relax, solve, complete and check, until a plan has the values of the relaxation's optimum.</summary>
    public Answer Answer(Question question)
    {
        Criterion[] criteria = question.Order;
        do
        {
            (Point? optimum, bool isProven) = question.MinimiseInTurn(criteria, SolveRelaxation);
            if (optimum is null)
            {
                return new Answer(null, isProven);
            }

            (Point? plan, Conflict conflict) = CompleteAndCheck(optimum, question);
            if (plan is null || !shared.Space.UpTo(optimum).Contains(plan.Values))
            {
                // The next completion is likely to fail too, so ties are not broken until one succeeds.
                Activate(conflict, question.Effort);
                criteria = question.Order[..1];
            }
            else if (isProven && criteria.Length < question.Order.Length)
            {
                criteria = question.Order;
            }
            else
            {
                return new Answer(plan, isProven);
            }
        } while (question.HasTimeLeft());

        return question.BestKnown;
    }

    public WorkOutcome Probe(Question question, Predicate<Point> complete)
    {
        (Point? optimum, bool isProven) = question.MinimiseInTurn(question.Order, SolveRelaxation);
        if (optimum is null || optimum.IsPlan || complete(optimum))
        {
            return optimum is null && !isProven ? WorkOutcome.OutOfWork : WorkOutcome.Progress;
        }

        (Point? plan, Conflict conflict) = CompleteAndCheck(optimum, question);
        if (conflict.IsHopeless)
        {
            return plan is not null && question.Region.Contains(plan.Values)
                ? WorkOutcome.Progress
                : WorkOutcome.NotForMe;
        }

        if (plan is null || !shared.Space.UpTo(optimum).Contains(plan.Values))
        {
            Activate(conflict, question.Effort);
        }

        return WorkOutcome.Progress;
    }

    public void Resume(IEnumerable<WarmStart> starts, Point? lastPlan)
    {
        foreach (WarmStart start in starts)
        {
            active.Absorb(start);
        }

        lastCompletion = lastPlan?.Assignment ?? lastCompletion;
    }

    public ISubproblemSolver Fork() => new ReducedSolver(this);

    public void Absorb(ISubproblemSolver fork)
    {
        var other = (ReducedSolver)fork;
        active.Absorb(other.active);
        lastCompletion = other.lastCompletion;
        largestMaster = Math.Max(largestMaster, other.largestMaster);
        master = other.master?.Size == active.Size ? other.master : master ?? other.master;
    }

    /// <summary>Step 1: the master of the active set, or null once the whole model has taken its place.</summary>
    private Master? Relax()
    {
        if (active.Cause is null && master?.Size != active.Size)
        {
            master = new Master(shared.Layout, active);
            largestMaster = Math.Max(largestMaster, master.Columns.Length);
            (string cause, int variables) = master.LargestCause;
            double most = Math.Max(
                MostVariablesForOneCause,
                LargestShareForOneCause * shared.Space.Model.VariableCount
            );
            active.Cause = variables > most ? cause : null;
        }

        return active.Cause is null ? master : null;
    }

    /// <summary>Step 2: one solve of the master, whose bound holds for the whole model.</summary>
    private Attempt SolveRelaxation(Subproblem subproblem)
    {
        if (Relax() is not { } relaxation)
        {
            return shared.Whole.Value.Minimise(subproblem);
        }

        Attempt attempt = new DirectSolver(relaxation.Model, shared.Space, shared.Mip, "").Minimise(subproblem);
        if (attempt.IsUnbounded)
        {
            active.Cause = "an objective that only dropped constraints bound";
            return shared.Whole.Value.Minimise(subproblem);
        }

        if (attempt.Best is not { } best)
        {
            return attempt;
        }

        int[] columns = Array.ConvertAll(best.Assignment.Columns, column => relaxation.Columns[column]);
        return attempt with
        {
            Best = new Point(best.Values, best.Assignment with { Columns = columns }, IsPlan: false),
        };
    }

    /// <summary>
    /// Steps 3 and 4: a plan from the master's solution, and the rows that stood in its way.
    /// A run that may end without a proof is glad of a plan with worse values too.
    /// </summary>
    private (Point? Plan, Conflict Conflict) CompleteAndCheck(Point optimum, Question question)
    {
        if (optimum.IsPlan)
        {
            return (optimum, new Conflict());
        }

        Effort effort = question.Effort;
        bool acceptsWorse = effort.AllowsUnproven || effort.Stop.IsCancellationRequested;
        PlanState state = shared.States.TryTake(out PlanState? idle) ? idle : new PlanState(shared.Layout.Model);
        var completion = new Completion(shared.Layout, active, master!, state, effort.Stop);
        bool isComplete = completion.TryComplete(optimum.Assignment, lastCompletion);
        lastCompletion = state.ToAssignment();
        if (completion.Conflict.IsWide)
        {
            completion.NarrowConflict(shared.Finisher.Trimmer);
        }

        if (!isComplete && acceptsWorse)
        {
            completion.RaiseMeasures(shared.Finisher.Trimmer);
        }

        Point? plan = isComplete || acceptsWorse ? shared.Finisher.Finish(state) : null;
        shared.States.Add(state);
        effort.Meter?.Add(WorkPerCompletedVariable * shared.Layout.Model.VariableCount);
        if (plan is not null)
        {
            question.Keep(plan);
        }

        return (plan, completion.Conflict);
    }

    /// <summary>A completion that was interrupted names rows that are not at fault, so those stay out.</summary>
    private void Activate(Conflict conflict, Effort effort)
    {
        if (effort.Trial is not null && conflict.IsHopeless)
        {
            throw new SetbackException(Setback.HardMaster);
        }

        if (!effort.Stop.IsCancellationRequested)
        {
            active.Grow(conflict);
            shared.Record.Log?.AddWarmStart(active.ToWarmStart());
        }
    }

    /// <summary>What forks have in common. All of it is safe to use from several threads.</summary>
    private sealed record Shared(
        ObjectiveSpace Space,
        Layout Layout,
        IMipSolver Mip,
        RunRecord Record,
        PlanFinisher Finisher,
        Lazy<DirectSolver> Whole,
        ConcurrentBag<PlanState> States
    );
}
