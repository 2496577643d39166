namespace Trap.Engine;

/// <summary>
/// The proof that CP-SAT solves a model exactly: every variable is whole and bounded, and every sum has a step and
/// stays small enough.
/// </summary>
internal sealed class WholeNumberModel
{
    private const double LargestValue = 1e9;

    // Sums pass through doubles on their way to and from the solver.
    private const double MostSteps = 1e14;

    // This share of a row outweighs all rounding in it, and a bound that is too wide loses nothing.
    private const double BoundMargin = 1e-9;

    private readonly double[] lower;
    private readonly double[] upper;

    /// <exception cref="InputException">CP-SAT would solve some other model.</exception>
    public WholeNumberModel(ObjectiveSpace space, bool mayUseRows)
    {
        LinearModel model = space.Model;
        if (Array.IndexOf(model.IsInteger, false) is >= 0 and int continuous)
        {
            throw Refusal($"variable {model.VariableName(continuous)} is continuous");
        }

        (lower, upper) = ([.. model.Lower], [.. model.Upper]);
        int[] open = [.. Enumerable.Range(0, model.VariableCount).Where(column => Reach(column) > LargestValue)];
        if (mayUseRows && open.Length > 0)
        {
            Propagate(model);
        }

        if (Array.FindIndex(open, column => Reach(column) > LargestValue) is >= 0 and int place)
        {
            throw Refusal(
                $"variable {model.VariableName(open[place])} has no bound within ±10⁹, and no constraint gives it one"
            );
        }

        // Bounds cross only where the rows admit nothing, and then any will do.
        ImpliedBounds = [.. open.Select(column => (column, Math.Min(lower[column], upper[column]), upper[column]))];
        for (int row = 0; row < model.RowCount; row++)
        {
            RequireExact(() => model.RowName(row), model.Rows.Indices(row).ToArray(), model.Rows.Values(row).ToArray());
        }

        foreach (Objective objective in model.Objectives)
        {
            RequireExact(() => $"objective \"{objective.Name}\"", objective.Columns, objective.Coefficients);
        }
    }

    /// <summary>What the rows leave the variables that were declared without bounds.</summary>
    public IReadOnlyList<(int Column, double Lower, double Upper)> ImpliedBounds { get; }

    private static InputException Refusal(string reason) =>
        new($"CP-SAT cannot solve this model exactly: {reason}. Use --solver scip.");

    private double Reach(int column) => Math.Max(Math.Abs(lower[column]), Math.Abs(upper[column]));

    private void RequireExact(Func<string> name, int[] columns, double[] coefficients)
    {
        double step = Lattice.StepOf(coefficients);
        if (step == 0)
        {
            throw Refusal($"the coefficients of {name()} have no common step");
        }

        if (
            columns.Zip(coefficients, (column, coefficient) => Math.Abs(coefficient) * Reach(column)).Sum()
            > MostSteps * step
        )
        {
            throw Refusal($"{name()} can reach more than 10¹⁴ times its step");
        }
    }

    /// <summary>Each side of a variable is bounded at most once, and only then are its rows looked at again.</summary>
    private void Propagate(LinearModel model)
    {
        for (HashSet<int> rows = [.. Enumerable.Range(0, model.RowCount)]; rows.Count > 0; )
        {
            List<int> bounded = [];
            foreach (int row in rows.Order())
            {
                Bound(model.Rows.Indices(row), model.Rows.Values(row), 1, model.RowUpper[row], bounded);
                Bound(model.Rows.Indices(row), model.Rows.Values(row), -1, -model.RowLower[row], bounded);
            }

            rows = [.. bounded.SelectMany(column => model.Columns.Indices(column).ToArray())];
        }
    }

    /// <summary>
    /// Where sign × the sum is at most a limit, each term has the room that the least of the others leaves.
    /// </summary>
    private void Bound(
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> coefficients,
        int sign,
        double limit,
        List<int> bounded
    )
    {
        var least = new double[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            least[i] = sign * coefficients[i] * (sign * coefficients[i] > 0 ? lower : upper)[columns[i]];
        }

        int endless = least.Count(double.IsInfinity);

        double room =
            limit
            - least.Where(double.IsFinite).Sum()
            + (BoundMargin * (Math.Abs(limit) + least.Where(double.IsFinite).Sum(Math.Abs)));
        for (int i = 0; i < columns.Length; i++)
        {
            (double[] side, int direction) = sign * coefficients[i] > 0 ? (upper, 1) : (lower, -1);
            bool isFinite = double.IsFinite(least[i]);
            double most = Rounding.Floor((room + (isFinite ? least[i] : 0)) / Math.Abs(coefficients[i]));
            if (endless == (isFinite ? 0 : 1) && direction * side[columns[i]] > LargestValue && most <= LargestValue)
            {
                side[columns[i]] = direction * most;
                bounded.Add(columns[i]);
            }
        }
    }
}
