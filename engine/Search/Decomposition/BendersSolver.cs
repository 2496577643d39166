namespace Trap.Engine;

/// <summary>
/// Answers questions exactly by logic-based Benders decomposition: the master's bound rises to the best plan through
/// cuts from the parts in whole pieces. A question that it cannot settle, as under rows that the parts do not hold,
/// goes to another solver.
/// </summary>
internal sealed class BendersSolver(
    DecomposedModel shared,
    IEnumerable<BendersState> teachers,
    ISubproblemSolver fallback
) : ISubproblemSolver
{
    // Stands for no limit, above which a bound can still be.
    private const double NoLimit = 1e290;

    // A hard question goes back and forth between the two solvers, with this many times the effort on each turn.
    private const long FirstWork = 1_000_000_000;
    private const int Growth = 4;
    private const int MostPatience = 1 << 20;

    private readonly PartGoal goal = new([.. shared.Space.Criteria.Select(_ => 0.0)], IsAboveFloor: false);
    private readonly BendersState state = Taught(shared, teachers);
    private readonly ISubproblemSolver fallback = fallback;

    public string Path => PathOf(shared.Model);

    public static string PathOf(WorkModel model) =>
        FormattableString.Invariant(
            $"Decomposition: the work was solved in {model.Parts.Count:N0} parts, apart from the decisions."
        );

    public Answer Answer(Question question)
    {
        for (int patience = 1; ; patience = Math.Min(MostPatience, Growth * patience))
        {
            long work = patience == MostPatience ? long.MaxValue / 4 : patience * FirstWork;
            Answer answer = question.MinimiseInTurn(question.Order, subproblem => Minimise(subproblem, work));
            if (answer.IsProven || question.Effort.Stop.IsCancellationRequested)
            {
                return answer;
            }

            if (!state.Master.WasCutShort)
            {
                return fallback.Answer(question);
            }

            try
            {
                return fallback.Answer(question.AsTrial(new TrialLimits(long.MaxValue, Growth * patience)));
            }
            catch (SetbackException)
            {
                // The decomposition has the next turn.
            }
        }
    }

    public void Resume(IEnumerable<WarmStart> starts, Point? lastPlan) => fallback.Resume(starts, lastPlan);

    public ISubproblemSolver Fork() => new BendersSolver(shared, [state], fallback.Fork());

    public void Absorb(ISubproblemSolver fork)
    {
        state.Absorb(((BendersSolver)fork).state);
        fallback.Absorb(((BendersSolver)fork).fallback);
    }

    private static BendersState Taught(DecomposedModel shared, IEnumerable<BendersState> teachers)
    {
        var state = new BendersState(shared);
        foreach (BendersState teacher in teachers)
        {
            state.Absorb(teacher);
        }

        return state;
    }

    private Attempt Minimise(Subproblem subproblem, long work)
    {
        (Criterion criterion, Region region, _, Effort effort) = subproblem;
        Point? best = null;
        double most = region.UpperOf(criterion);
        void Offer(Point? plan)
        {
            if (
                plan is { IsPlan: true }
                && region.Contains(plan.Values)
                && criterion.Admits(most, criterion.Of(plan.Values))
            )
            {
                (best, most) = (plan, criterion.Below(criterion.Of(plan.Values)));
            }
        }

        IEnumerable<MasterRow> Refute(DecisionPoint point)
        {
            IEnumerable<MasterRow> cuts = state.LogicCuts(point, goal, effort);
            Offer(state.Builder.Build(point, goal, PlanBuilder.QuickMoves));
            return cuts;
        }

        double Limit() => double.IsPositiveInfinity(most) ? NoLimit : most + (0.15 * criterion.Grain(most));
        long before = state.Work;
        double bound = state.Master.Search(
            new Inquiry
            {
                Objective = state.ObjectiveOf(criterion),
                Limits = state.RowsOf(region.Limits.Where(limit => !limit.Criterion.SameAs(criterion))),
                Goals = [goal],
                Limit = Limit,
                Visit = point => Offer(state.Builder.Build(point, goal, PlanBuilder.QuickMoves)),
                Refute = Refute,
                Work = work,
                Stop = effort.Stop,
            }
        );
        effort.Meter?.Add(state.Work - before);
        return new Attempt(best, best is null && bound > Limit() ? double.PositiveInfinity : bound);
    }
}
