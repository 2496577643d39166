namespace Trap.Engine;

/// <summary>
/// Where a solver that computes in floating point can no longer be taken at its word, even behind a
/// <see cref="GuardedSolver"/>. The limits were found with tests/Exactness, and docs/methods.md gives the figures.
/// </summary>
internal sealed class Precision(ObjectiveSpace space, SolveOptions options)
{
    // A whole variable of this size is held to 3% of a piece. Wrong proofs were seen from 10⁸ on.
    private const double LargestCount = 3e7;

    // A double holds a value of this many steps to a few thousandths of a step.
    private const double MostStepsInDigits = 1e13;

    // The first release left large rows unscaled and SCIP's cuts on. It went wrong from quantities of 10⁴ with cuts,
    // from 10⁶ without, and from 10⁷ steps. Each limit is a tenth of that.
    private const double EarlyCountWithCuts = 1e3;
    private const double EarlyCount = 1e5;
    private const double EarlySteps = 1e6;

    private readonly LinearModel model = space.Model;

    /// <summary>CP-SAT computes in whole numbers, and is refused a model that would overflow them.</summary>
    private bool IsExact => options.Solver == SolverKind.CpSat;

    /// <summary>Whether the proofs in a journal of the first release hold for this model, given its plans.</summary>
    public bool TrustsEarlyProofs(IReadOnlyList<Point> plans)
    {
        bool hadCuts = !options.Reduction || model.Structure is null;
        bool HasFewSteps(int objective) => !space[objective].IsDiscrete || StepsOf(objective, plans) <= EarlySteps;
        return IsExact
            || (
                LargestQuantity(plans).Size <= (hadCuts ? EarlyCountWithCuts : EarlyCount)
                && Magnitudes.Of(model).Number <= EarlySteps
                && Enumerable.Range(0, space.Count).All(HasFewSteps)
            );
    }

    /// <summary>A note on the first number that is too large for a proof, if there is one.</summary>
    public string? Doubt(Knowledge knowledge)
    {
        if (IsExact)
        {
            return null;
        }

        // A dominated plan may be huge, but no proof and no tolerance rests on it.
        List<Point> plans = [.. knowledge.Efficient.Union(knowledge.Undominated())];
        string? cause = Enumerable
            .Range(0, space.Count)
            .Select(i => DoubtOfObjective(i, plans))
            .FirstOrDefault(own => own is not null)
            ?? DoubtOfQuantities(plans);
        string otherMend = model.IsInteger.Contains(false) ? "" : ", or use --solver cp-sat, which computes exactly";
        string claim =
            plans.Count > 0
                ? "The plans are feasible, but none is proven efficient and some may be missing."
                : "No plan was found, but it is not proven that there is none.";
        return cause is null
            ? null
            : $"{cause}, which is beyond the solver's precision. {claim} Give its data in coarser units{otherMend}.";
    }

    private string? DoubtOfObjective(int objective, List<Point> plans)
    {
        (Criterion criterion, Objective form) = (space[objective], space.Forms[objective]);
        if (plans.Count == 0)
        {
            return null;
        }

        string Cause(double size, double finest) =>
            FormattableString.Invariant(
                $"Objective \"{form.Name}\" reaches {size:G3} and moves by as little as {finest:G3}"
            );

        if (criterion.IsDiscrete)
        {
            // An objective that an equality defines reaches the solver as a continuous variable, which has no digits.
            double steps = StepsOf(objective, plans);
            bool hasDigits = form == model.Objectives[objective];
            bool isResolved =
                steps <= GuardedSolver.MostSteps
                || (hasDigits && steps <= MostStepsInDigits && DigitSumOf(objective, plans) <= GuardedSolver.MostSteps);
            return isResolved ? null : Cause(steps * criterion.Step, criterion.Step);
        }

        double largest = plans.Max(plan => Math.Abs(plan.Values[objective]));
        double smallestCost = form
            .Coefficients.Select(Math.Abs)
            .Where(cost => cost > 2 * criterion.Grain(0))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        return criterion.Grain(largest) > smallestCost / 2 ? Cause(largest, smallestCost) : null;
    }

    private string? DoubtOfQuantities(IReadOnlyCollection<Point> plans)
    {
        (int column, double size) = LargestQuantity(plans);
        return size > LargestCount
            ? FormattableString.Invariant(
                $"Variable {model.VariableName(column)} counts up to {size:G3} in whole units"
            )
            : null;
    }

    /// <summary>The largest value of an integer variable in a plan, or that a row's demand could ask of it.</summary>
    private (int Column, double Size) LargestQuantity(IReadOnlyCollection<Point> plans)
    {
        IEnumerable<(int Column, double Size)> planned = plans.SelectMany(plan =>
            plan.Assignment.Columns.Zip(plan.Assignment.Values, (column, value) => (column, Math.Abs(value)))
        );
        return planned
            .Concat(model.RowsExcludingZero.Select(LargestAskedBy))
            .Where(entry => entry.Item1 >= 0 && model.IsInteger[entry.Item1])
            .DefaultIfEmpty((-1, 0))
            .MaxBy(entry => entry.Item2);
    }

    /// <summary>The integer variable that needs the largest value to meet a row's demand alone.</summary>
    private (int Column, double Size) LargestAskedBy(int row)
    {
        double demand = Math.Max(model.RowLower[row], -model.RowUpper[row]);
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        (int Column, double Size) largest = (-1, 0);
        for (int i = 0; i < columns.Length; i++)
        {
            double reach = Math.Max(model.Upper[columns[i]], -model.Lower[columns[i]]);
            double size = Math.Min(reach, demand / Math.Abs(model.Rows.Values(row)[i]));
            largest = model.IsInteger[columns[i]] && size > largest.Size ? (columns[i], size) : largest;
        }

        return largest;
    }

    /// <summary>
    /// The steps in an objective's largest coefficient or value. Terms that cancel cost precision too.
    /// </summary>
    private double StepsOf(int objective, IReadOnlyCollection<Point> plans)
    {
        double largestCost = Magnitudes.Largest(space.Forms[objective].Coefficients);
        double largestValue = plans.Select(plan => Math.Abs(plan.Values[objective])).DefaultIfEmpty().Max();
        double steps = Math.Max(largestCost, largestValue) / space[objective].Step;
        return Math.Max(steps, LargestSum(objective, plans, mostStepsOfCost: double.PositiveInfinity));
    }

    /// <summary>The most that one digit's row of a limit on the objective can add up to.</summary>
    private double DigitSumOf(int objective, IReadOnlyCollection<Point> plans) =>
        LargestSum(objective, plans, mostStepsOfCost: ScaledProblem.SmallBase / 2);

    private double LargestSum(int objective, IReadOnlyCollection<Point> plans, double mostStepsOfCost)
    {
        double[] costs = space.Forms[objective].ToDense(model.VariableCount);
        double Term(int column, double value) =>
            Math.Min(Math.Abs(costs[column]) / space[objective].Step, mostStepsOfCost) * Math.Abs(value);
        return plans
            .Select(plan => plan.Assignment.Columns.Zip(plan.Assignment.Values, Term).Sum())
            .DefaultIfEmpty()
            .Max();
    }
}
