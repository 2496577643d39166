namespace Trap.Engine;

/// <summary>
/// Hands a model whole to the solver, and checks what comes back. The model is the user's or a master of it.
/// </summary>
internal sealed class DirectSolver(LinearModel model, ObjectiveSpace space, IMipSolver mip, string path)
    : ISubproblemSolver
{
    private readonly Trimmer trimmer = new(model);
    private readonly Polisher? polisher = model == space.Model ? new(space, mip) : null;

    public string Path => path;

    /// <summary>Set where Trap's own branch and bound is to be tried first. Each fork has a copy of its own.</summary>
    public WorkAllowance? Allowance { get; set; }

    public Answer Answer(Question question) => question.MinimiseInTurn(question.Order, Minimise);

    public LinearModel Probed => model;

    public WorkOutcome Probe(Question question, Predicate<Point> complete) =>
        Answer(question) is (null, IsProven: false) ? WorkOutcome.OutOfWork : WorkOutcome.Progress;

    /// <summary>One single-objective solve.</summary>
    public Attempt Minimise(Subproblem subproblem)
    {
        (Criterion criterion, Region region, double knownBound, Effort effort) = subproblem;
        if (HasEmptyRange(model.Lower, model.Upper) || HasEmptyRange(model.RowLower, model.RowUpper))
        {
            // Solvers take crossed bounds for a fault in the model.
            return new Attempt(null, double.PositiveInfinity);
        }

        var problem = new MipProblem(model, FormOf(criterion), [.. region.Limits.Select(RowOf)], effort)
        {
            GoodEnough = criterion.ProvenBy(knownBound) / criterion.Unit,
            Ceiling = criterion.InUnits(region.UpperOf(criterion)),
            AbsoluteGap = Math.Max(criterion.SufficientGap, effort.Slack / criterion.Unit),
            IsMaster = model != space.Model,
            Allowance = Allowance,
        };
        Attempt first = Solve(problem, subproblem);
        if (effort.AllowsUnproven || effort.Stop.IsCancellationRequested || IsConclusive(first, subproblem))
        {
            return first;
        }

        Attempt second = Solve(problem with { IsSecondTry = true }, subproblem);
        bool deniesFirstPlan = first.Best is { } plan && criterion.IsBetter(criterion.Of(plan.Values), second.Bound);
        return IsConclusive(second, subproblem) && !deniesFirstPlan ? second : first;
    }

    public void Resume(IEnumerable<WarmStart> starts, Point? lastPlan) { }

    public ISubproblemSolver Fork()
    {
        var fork = (DirectSolver)MemberwiseClone();
        fork.Allowance = Allowance is null ? null : Allowance with { };
        return fork;
    }

    public void Absorb(ISubproblemSolver fork) => Allowance = ((DirectSolver)fork).Allowance;

    private static bool HasEmptyRange(double[] lower, double[] upper) =>
        lower.Where((least, i) => least > upper[i]).Any();

    /// <summary>Only a criterion that holds a defined variable has coefficients that are no whole steps.</summary>
    private static double RoundIfWhole(double steps)
    {
        bool isWhole = Math.Abs(steps - Math.Round(steps)) <= Rounding.OfCount + (Rounding.OfSum * Math.Abs(steps));
        return isWhole ? Math.Round(steps) : steps;
    }

    /// <summary>False where the solver gave up, or where its solution held only within its tolerances.</summary>
    private static bool IsConclusive(Attempt attempt, Subproblem subproblem)
    {
        Criterion criterion = subproblem.Criterion;
        double bound = Math.Max(attempt.Bound, subproblem.KnownBound);
        return attempt.Best is { } best
            ? criterion.Admits(criterion.RuledOutBy(bound), criterion.Below(criterion.Of(best.Values)))
            : attempt.IsUnbounded || bound == double.PositiveInfinity;
    }

    private Attempt Solve(MipProblem problem, Subproblem subproblem)
    {
        MipAnswer answer = mip.Solve(problem);

        // A known bound does not bound a relaxation.
        bool isKnownBounded = subproblem.KnownBound > double.NegativeInfinity && !problem.IsMaster;
        if (answer.Bound == double.PositiveInfinity && !isKnownBounded && CanFallForEver(problem.Objective))
        {
            return TellInfeasibleFromUnbounded(problem);
        }

        Point? best = answer.Values is null ? null : Check(answer.Values, subproblem.Region);
        return new Attempt(best, answer.Bound * subproblem.Criterion.Unit);
    }

    /// <summary>Without an objective, only the first is possible.</summary>
    private Attempt TellInfeasibleFromUnbounded(MipProblem problem)
    {
        MipAnswer answer = mip.Solve(new MipProblem(model, new LinearForm([], []), problem.ExtraRows, problem.Effort));
        double bound = answer.Bound == double.PositiveInfinity ? answer.Bound : double.NegativeInfinity;
        return new Attempt(null, bound, IsUnbounded: answer.Values is not null);
    }

    private bool CanFallForEver(LinearForm form) =>
        form
            .Columns.Where(
                (column, i) => double.IsInfinity((form.Coefficients[i] > 0 ? model.Lower : model.Upper)[column])
            )
            .Any();

    private Point? Check(double[] solution, Region region)
    {
        var state = new PlanState(model);
        state.Load(solution);
        trimmer.Trim(state);
        double[] values = space.Evaluate(model, state.Values);
        if (!state.IsPlan() || !region.Contains(values))
        {
            return null;
        }

        var plan = new Point(values, state.ToAssignment(), IsPlan: true);
        return polisher?.Polish(plan) is { } polished && region.Contains(polished.Values) ? polished : plan;
    }

    private LinearForm RowOf(Limit limit) =>
        FormOf(limit.Criterion) with
        {
            Upper = limit.Criterion.InUnits(limit.Most),
        };

    private LinearForm FormOf(Criterion criterion)
    {
        var dense = new double[model.VariableCount];
        for (int i = 0; i < space.Count; i++)
        {
            Objective objective = model.Objectives[i];
            double weight = criterion.Weights[i] * objective.Sign / criterion.Unit;
            for (int term = 0; term < objective.Columns.Length && weight != 0; term++)
            {
                dense[objective.Columns[term]] += weight * objective.Coefficients[term];
            }
        }

        (int[] columns, double[] coefficients) = Assignment.FromDense(dense);
        return new LinearForm(
            columns,
            criterion.IsDiscrete ? Array.ConvertAll(coefficients, RoundIfWhole) : coefficients
        );
    }
}
