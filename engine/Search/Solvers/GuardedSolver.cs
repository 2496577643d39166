namespace Trap.Engine;

/// <summary>
/// Stands before a solver that computes in floating point. A problem with small numbers passes as it is. Any other is
/// scaled, and where the solver's bound cannot resolve one step of the objective, its optimum is confirmed.
/// </summary>
internal sealed class GuardedSolver(IMipSolver inner) : IMipSolver
{
    /// <summary>The solver holds a sum to 10⁻⁹ of its size, which at this many steps is a fifth of a step.</summary>
    public const double MostSteps = 2e8;

    // The reduced costs that the solver overlooks are 10⁻¹² of the largest cost. Over a variable's whole range, they
    // add up to a tenth of a step where that cost times the range is this many steps.
    private const double MostStepsOverRange = 1e11;

    public MipAnswer Solve(MipProblem problem)
    {
        var magnitudes = Magnitudes.Of(problem);
        if (magnitudes.AreSmall(withCuts: !problem.IsMaster))
        {
            return inner.Solve(problem);
        }

        MipAnswer answer = SolveScaled(problem, magnitudes);
        return answer.Values is { } values && NeedsConfirming(problem, values, magnitudes)
            ? Confirm(problem, answer, magnitudes)
            : answer;
    }

    private static IEnumerable<double> TermsOf(LinearForm objective, double[] values) =>
        objective.Columns.Zip(objective.Coefficients, (column, cost) => cost * Math.Round(values[column]));

    private static bool NeedsConfirming(MipProblem problem, double[] values, Magnitudes magnitudes)
    {
        LinearForm objective = problem.Objective;
        bool isWhole =
            Array.TrueForAll(objective.Columns, column => problem.Model.IsInteger[column])
            && Array.TrueForAll(objective.Coefficients, double.IsInteger);
        double largestCost = Magnitudes.Largest(objective.Coefficients);
        double size = Math.Max(largestCost, TermsOf(objective, values).Sum(Math.Abs));
        return isWhole && (size > MostSteps || largestCost * magnitudes.Quantity > MostStepsOverRange);
    }

    private MipAnswer SolveScaled(MipProblem problem, Magnitudes magnitudes)
    {
        var scaled = new ScaledProblem(problem, magnitudes);
        return scaled.Unscale(inner.Solve(scaled.Problem));
    }

    /// <summary>
    /// Asks for a solution that is a step better, until there is none. That limit is a row in digits, so the proof
    /// does not rest on the solver's comparison of large values.
    /// </summary>
    private MipAnswer Confirm(MipProblem problem, MipAnswer answer, Magnitudes magnitudes)
    {
        LinearForm objective = problem.Objective;
        double[] best = answer.Values!;
        double value = TermsOf(objective, best).Sum();

        // What the solver's own bound is good for, if the confirmation does not come.
        double largestCost = Magnitudes.Largest(objective.Coefficients);
        double error = (Math.Abs(value) / MostSteps) + (largestCost * magnitudes.Quantity / MostStepsOverRange) + 1;
        double safeBound = answer.Bound - error;
        bool wasCutShort = answer.Bound < value - error;
        while (!wasCutShort && value > problem.GoodEnough)
        {
            LinearForm better = objective with { Upper = value - 1 };
            MipAnswer next = SolveScaled(problem with { ExtraRows = [.. problem.ExtraRows, better] }, magnitudes);
            if (next.Bound == double.PositiveInfinity)
            {
                return new MipAnswer(best, value);
            }

            double nextValue = next.Values is null ? value : TermsOf(objective, next.Values).Sum();
            if (nextValue >= value)
            {
                break;
            }

            (best, value) = (next.Values!, nextValue);
        }

        return new MipAnswer(best, safeBound < value ? safeBound : double.NegativeInfinity);
    }
}
