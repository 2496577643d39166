namespace Trap.Engine;

/// <summary>Hands a model whole to the solver, and checks what comes back. The model is the user's or a master of it.</summary>
internal sealed class DirectSolver(LinearModel model, ObjectiveSpace space, IMipSolver mip, string path)
    : ISubproblemSolver
{
    private readonly Trimmer trimmer = new(model);

    public string Path => path;

    public Answer Answer(Question question) => question.MinimiseInTurn(question.Order, Minimise);

    /// <summary>One single-objective solve.</summary>
    public Attempt Minimise(Subproblem subproblem)
    {
        (Criterion criterion, Region region, double knownBound, Effort effort) = subproblem;
        if (HasEmptyRange(model.Lower, model.Upper) || HasEmptyRange(model.RowLower, model.RowUpper))
        {
            // Solvers take crossed bounds for a fault in the model.
            return new Attempt(null, double.PositiveInfinity);
        }

        double unit = criterion.Unit;
        var problem = new MipProblem(model, FormOf(criterion), [.. region.Limits.Select(RowOf)], effort)
        {
            GoodEnough = (knownBound + ((criterion.IsDiscrete ? 0.2 : 0.92) * criterion.Grain(knownBound))) / unit,
            AbsoluteGap = criterion.IsDiscrete ? 0.5 : 0.1 * Criterion.Tolerance,
            IsMaster = model != space.Model,
        };
        MipAnswer answer = mip.Solve(problem);
        if (
            answer.Bound == double.PositiveInfinity
            && (knownBound == double.NegativeInfinity || model != space.Model)
            && CanFallForEver(problem.Objective)
        )
        {
            // Infeasible or unbounded: without an objective only the first is possible. A known bound does not bound a relaxation.
            answer = mip.Solve(new MipProblem(model, new LinearForm([], []), problem.ExtraRows, effort));
            return new Attempt(
                null,
                answer.Bound == double.PositiveInfinity ? answer.Bound : double.NegativeInfinity,
                IsUnbounded: answer.Values is not null
            );
        }

        return new Attempt(answer.Values is null ? null : Check(answer.Values, region), answer.Bound * unit);
    }

    public void Resume(IEnumerable<WarmStart> starts, Point? lastPlan) { }

    public ISubproblemSolver Fork() => this;

    public void Absorb(ISubproblemSolver fork) { }

    private static bool HasEmptyRange(double[] lower, double[] upper) =>
        lower.Where((least, i) => least > upper[i]).Any();

    /// <summary>Only a criterion that holds a defined variable has coefficients that are truly no whole number of steps.</summary>
    private static double RoundIfWhole(double steps) =>
        Math.Abs(steps - Math.Round(steps)) <= 1e-9 + (1e-12 * Math.Abs(steps)) ? Math.Round(steps) : steps;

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
        return state.BrokenRows().Count == 0 && state.IsInDomain() && region.Contains(values)
            ? new Point(values, state.ToAssignment(), IsPlan: true)
            : null;
    }

    private LinearForm RowOf(Limit limit) =>
        FormOf(limit.Criterion) with
        {
            Upper = limit.Criterion.IsDiscrete
                ? Math.Floor((limit.Most / limit.Criterion.Step) + 0.25)
                : limit.Most / limit.Criterion.Unit,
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
