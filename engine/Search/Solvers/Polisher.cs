namespace Trap.Engine;

/// <summary>
/// Takes the slack out of a plan's continuous variables. One that only records a cost, such as the level and the tails
/// of a CVaR, is left anywhere by a search that ignores that cost. So the integer variables are fixed, and a linear
/// programme lowers all objectives over the rest and raises none. Threads may share it.
/// </summary>
internal sealed class Polisher(ObjectiveSpace space, IMipSolver mip)
{
    private readonly LinearModel model = space.Model;
    private readonly Lazy<Trimmer> trimmer = new(() => new Trimmer(space.Model));

    // A variable that shares no row with another continuous one has its best value from the trimmer already.
    private readonly Lazy<int[]> coupled = new(() => space.Continuous.Length == 0 ? [] : CoupledIn(space.Model));

    /// <summary>A plan that is better in some objective and worse in none, or else the same one.</summary>
    public Point Polish(Point plan)
    {
        if (coupled.Value.Length == 0)
        {
            return plan;
        }

        var state = PlanState.Of(model, plan.Assignment);
        SubModel all = Around(state, coupled.Value);
        SubModel free = Around(state, Array.ConvertAll(CoupledIn(all.Model), place => all.Columns[place]));
        if (free.Columns.Length == 0 || mip.Solve(ProblemOf(free, state)).Values is not { } solution)
        {
            return plan;
        }

        foreach ((int column, double value) in free.Columns.Zip(solution))
        {
            state.SetSolved(column, value);
        }

        trimmer.Value.Trim(state);
        double[] values = space.Evaluate(model, state.Values);
        bool isBetter = space.Criteria.Any(own => own.IsBetter(own.Of(values), own.Of(plan.Values)));
        return isBetter && space.UpTo(plan).Contains(values) && state.IsPlan()
            ? new Point(values, state.ToAssignment(), IsPlan: true)
            : plan;
    }

    /// <summary>The continuous variables that stand in a row with another one.</summary>
    private static int[] CoupledIn(LinearModel model)
    {
        int[] continuous = [.. Enumerable.Range(0, model.VariableCount).Where(column => !model.IsInteger[column])];
        IEnumerable<int> RowsOf(int column) => model.Columns.Indices(column).ToArray();
        HashSet<int> shared =
        [
            .. continuous.SelectMany(RowsOf).CountBy(row => row).Where(row => row.Value > 1).Select(row => row.Key),
        ];
        return Array.FindAll(continuous, column => shared.Overlaps(RowsOf(column)));
    }

    private SubModel Around(PlanState state, int[] columns) =>
        new(model, columns, state.Values, SubModel.RowsOf(model, columns));

    /// <summary>Each objective counts in units of its largest coefficient, and may not rise.</summary>
    private MipProblem ProblemOf(SubModel free, PlanState state)
    {
        var sum = new double[free.Columns.Length];
        List<LinearForm> limits = [];
        foreach (Objective objective in model.Objectives)
        {
            double[] costs = free.Pick(objective.ToDense(model.VariableCount));
            if (Magnitudes.Largest(costs) is > 0 and var largest)
            {
                double now = free.Columns.Zip(costs, (column, cost) => cost * state[column]).Sum();
                limits.Add(LinearForm.Of(costs) with { Upper = now + (Rounding.OfSum * Math.Abs(now)) });
                Vectors.AddMultiple(sum, 1 / largest, costs);
            }
        }

        // A stopped run lists its plans too.
        return new MipProblem(free.Model, LinearForm.Of(sum), limits, new Effort(CancellationToken.None));
    }
}
