using System.Collections.Concurrent;

namespace Trap.Engine;

/// <summary>The fast path: solve a small relaxation, complete its solution, check it, and where that fails let the relaxation grow.</summary>
internal sealed class ReducedSolver : ISubproblemSolver
{
    private readonly Shared shared;
    private readonly HotSet hot;
    private (Master Master, DirectSolver Solver)? current;
    private Assignment lastCompletion = new([], []);

    public ReducedSolver(ObjectiveSpace space, Layout layout, IMipSolver mip, RunRecord record)
    {
        shared = new Shared(
            space,
            layout,
            mip,
            record,
            new Trimmer(space.Model),
            new(() => new DirectSolver(space.Model, space, mip, "")),
            []
        );
        hot = new HotSet(layout);
    }

    private ReducedSolver(ReducedSolver parent) =>
        (shared, hot, current, lastCompletion, LargestMaster) = (
            parent.shared,
            parent.hot.Copy(),
            parent.current,
            parent.lastCompletion,
            parent.LargestMaster
        );

    public string Path =>
        hot.Cause is { } cause
            ? $"Direct path: {cause} ties so much of the model together that the solver was given all of it."
        : LargestMaster == 0 ? "Fast path: no solve was needed."
        : FormattableString.Invariant(
            $"Fast path: the solver saw at most {LargestMaster:N0} of {shared.Space.Model.VariableCount:N0} variables."
        );

    private int LargestMaster { get; set; }

    public Attempt Minimise(Subproblem subproblem)
    {
        if (CurrentMaster() is not (Master master, DirectSolver solver))
        {
            return shared.Whole.Value.Minimise(subproblem);
        }

        Attempt attempt = solver.Minimise(subproblem);
        if (attempt.IsUnbounded)
        {
            hot.Cause = "an objective that only dropped constraints bound";
            return Minimise(subproblem);
        }

        return attempt.Best is { Assignment: var own } best
            ? attempt with
            {
                Best = new Point(
                    best.Values,
                    own with
                    {
                        Columns = Array.ConvertAll(own.Columns, column => master.Columns[column]),
                    },
                    IsPlan: false
                ),
            }
            : attempt;
    }

    public Point? Complete(Point relaxed, bool acceptWorse, CancellationToken stop)
    {
        PlanState state = shared.States.TryTake(out PlanState? idle) ? idle : new PlanState(shared.Space.Model);
        var completion = new Completion(shared.Layout, hot, current!.Value.Master, state, stop);
        bool isComplete = completion.TryComplete(relaxed.Assignment, lastCompletion);
        lastCompletion = state.ToAssignment();
        if (!isComplete && acceptWorse)
        {
            completion.Stretch(shared.Trimmer);
        }

        Point? plan = isComplete || acceptWorse ? Check(state) : null;
        shared.States.Add(state);
        if (!stop.IsCancellationRequested && (plan is null || !shared.Space.UpTo(relaxed).Contains(plan.Values)))
        {
            hot.Heat(completion.Conflict);
            shared.Record.Log?.AddHeat(hot.ToHeat());
        }

        return plan;
    }

    public void Resume(IEnumerable<Heat> heat, Point? lastPlan)
    {
        foreach (Heat earlier in heat)
        {
            hot.Absorb(earlier);
        }

        lastCompletion = lastPlan?.Assignment ?? lastCompletion;
    }

    public ISubproblemSolver Fork() => new ReducedSolver(this);

    public void Absorb(ISubproblemSolver fork)
    {
        var other = (ReducedSolver)fork;
        hot.Absorb(other.hot);
        (lastCompletion, LargestMaster) = (other.lastCompletion, Math.Max(LargestMaster, other.LargestMaster));
        current = other.current?.Master.Size == hot.Size ? other.current : current;
    }

    private Point? Check(PlanState state)
    {
        shared.Trimmer.Trim(state);
        new Rescheduler(shared.Layout, state).Postpone();
        return state.BrokenRows().Count == 0 && state.IsInDomain()
            ? new Point(shared.Space.Evaluate(shared.Space.Model, state.Values), state.ToAssignment(), IsPlan: true)
            : null;
    }

    /// <summary>Null once the whole model has taken the master's place.</summary>
    private (Master, DirectSolver)? CurrentMaster()
    {
        if (hot.Cause is null && current?.Master.Size != hot.Size)
        {
            var master = new Master(shared.Layout, hot);
            current = (master, new DirectSolver(master.Model, shared.Space, shared.Mip, ""));
            LargestMaster = Math.Max(LargestMaster, master.Columns.Length);
            if (
                master.Burden is var (cause, variables)
                && variables > Math.Max(100, shared.Space.Model.VariableCount / 5)
            )
            {
                hot.Cause = cause;
            }
        }

        return hot.Cause is null ? current : null;
    }

    /// <summary>What forks have in common. All of it is safe to use from several threads.</summary>
    private sealed record Shared(
        ObjectiveSpace Space,
        Layout Layout,
        IMipSolver Mip,
        RunRecord Record,
        Trimmer Trimmer,
        Lazy<DirectSolver> Whole,
        ConcurrentBag<PlanState> States
    );
}
