namespace Trap.Engine;

/// <summary>
/// What one more unit of a limit is worth to a plan. Its whole-number decisions stay, and what is left is a linear
/// programme, in which the work of any blocks may be shared anew in fractions. A dual value only bounds the worth of a
/// whole unit, and is ambiguous where rows tie, so each row that has one is eased and the programme solved again.
/// </summary>
internal sealed class PlanPrices : IDisposable
{
    // The other objectives may exceed the plan's by this share, so that rounding never shuts the plan itself out.
    private const double Leeway = 1e-9;
    private const int Decimals = 8;

    private readonly LinearModel model;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly GrowingLp lp;

    // Each variable's column in the programme, or -1 where it is fixed.
    private readonly int[] columns;

    private PlanPrices(LinearModel model, Assignment plan, Family priced)
    {
        NativeSolvers.Locate();
        (this.model, lower, upper) = (model, [.. model.Lower], [.. model.Upper]);
        foreach (int variable in Enumerable.Range(0, model.VariableCount).Where(IsDecision))
        {
            lower[variable] = upper[variable] = plan[variable];
        }

        int[] kept = Presolve([.. Enumerable.Range(0, model.RowCount).Except(RowsOf(priced))]);
        lp = new GrowingLp(CancellationToken.None);
        columns = [.. lower.Zip(upper, (least, most) => least < most ? lp.AddColumn(least, most) : -1)];
        foreach (int row in kept)
        {
            AddRow(model.Rows.Indices(row), model.Rows.Values(row), 1, model.RowLower[row], model.RowUpper[row]);
        }
    }

    /// <summary>For each inequality of a family, the gain in one objective with no loss in the others.</summary>
    public static List<(int Row, double Price)> Of(LinearModel model, Assignment plan, Family family, Objective goal)
    {
        if (PlanState.Of(model, plan).BrokenRows() is [int broken, ..])
        {
            throw new InputException($"The plan breaks {model.RowName(broken)}, so it has no prices in this model.");
        }

        using var prices = new PlanPrices(model, plan, family);
        prices.Aim(goal, plan);
        return prices.Price(RowsOf(family));
    }

    public void Dispose() => lp.Dispose();

    private static int[] RowsOf(Family family) => [.. Enumerable.Range(family.Start, family.Count)];

    private bool IsDecision(int variable) =>
        model.IsInteger[variable] && (model.Structure?.Role[variable] ?? Role.Decision) == Role.Decision;

    /// <summary>
    /// Turns each row with one free variable into its bounds, which closes the many routes that are not qualified.
    /// Gives the rows that are left.
    /// </summary>
    private int[] Presolve(int[] rows)
    {
        int[] left = Array.FindAll(rows, row => !TryAsBounds(row));
        return left.Length < rows.Length ? Presolve(left) : left;
    }

    private bool TryAsBounds(int row)
    {
        ReadOnlySpan<int> variables = model.Rows.Indices(row);
        (int free, double coefficient, double settled) = (-1, 0, 0);
        for (int i = 0; i < variables.Length; i++)
        {
            if (lower[variables[i]] == upper[variables[i]])
            {
                settled += model.Rows.Values(row)[i] * lower[variables[i]];
            }
            else if (free >= 0)
            {
                return false;
            }
            else
            {
                (free, coefficient) = (variables[i], model.Rows.Values(row)[i]);
            }
        }

        if (free >= 0)
        {
            double first = (model.RowLower[row] - settled) / coefficient;
            double second = (model.RowUpper[row] - settled) / coefficient;
            lower[free] = Math.Clamp(Math.Min(first, second), lower[free], upper[free]);
            upper[free] = Math.Clamp(Math.Max(first, second), lower[free], upper[free]);
        }

        return true;
    }

    /// <summary>Adds least ≤ sign · Σ terms ≤ most, and gives its row and upper limit there.</summary>
    private (int Row, double Limit) AddRow(
        ReadOnlySpan<int> variables,
        ReadOnlySpan<double> coefficients,
        double sign,
        double least,
        double most
    )
    {
        double settled = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            settled += columns[variables[i]] < 0 ? sign * coefficients[i] * lower[variables[i]] : 0;
        }

        int row = lp.AddRow(least - settled, most - settled);
        for (int i = 0; i < variables.Length; i++)
        {
            if (columns[variables[i]] >= 0)
            {
                lp.SetEntry(row, columns[variables[i]], sign * coefficients[i]);
            }
        }

        return (row, most - settled);
    }

    private void Aim(Objective goal, Assignment plan)
    {
        foreach ((int variable, double coefficient) in goal.Columns.Zip(goal.Coefficients))
        {
            if (columns[variable] >= 0)
            {
                lp.SetCost(columns[variable], goal.Sign * coefficient);
            }
        }

        foreach (Objective other in model.Objectives.Where(objective => objective != goal))
        {
            double value = other.Sign * other.Columns.Zip(other.Coefficients, (v, weight) => weight * plan[v]).Sum();
            double most = value + (Leeway * Math.Abs(value));
            AddRow(other.Columns, other.Coefficients, other.Sign, double.NegativeInfinity, most);
        }
    }

    private List<(int Row, double Price)> Price(int[] rows)
    {
        List<(int Row, int InLp, double Limit)> limits = [];
        foreach (int row in rows)
        {
            // A lower limit is turned over, so that one more unit always raises the upper one.
            (double least, double most) = (model.RowLower[row], model.RowUpper[row]);
            double sign = double.IsFinite(most) ? 1 : -1;
            (least, most) = sign > 0 ? (least, most) : (-most, -least);
            (int inLp, double limit) = AddRow(model.Rows.Indices(row), model.Rows.Values(row), sign, least, most);
            if (least < most)
            {
                limits.Add((row, inLp, limit));
            }
        }

        double before = Minimum();
        double[] duals = lp.Duals;
        List<(int, double)> prices = [];
        foreach ((int row, int inLp, double limit) in limits)
        {
            lp.SetUpperLimit(inLp, limit + 1);
            double gain = duals[inLp] == 0 ? 0 : before - Minimum();
            lp.SetUpperLimit(inLp, limit);
            prices.Add((row, Math.Max(0, Math.Round(gain, Decimals))));
        }

        return prices;
    }

    private double Minimum() =>
        lp.TrySolve(wasFeasible: false)
            ? lp.Objective
            : throw new InputException("With this plan's decisions the objective has no optimum, and so no prices.");
}
