using System.Globalization;

namespace Trap.Engine;

/// <summary>Where a solver that computes in floating point can no longer be taken at its word.</summary>
internal sealed class Precision(ObjectiveSpace space, SolverKind solver)
{
    // The solver holds a row to 1e-9 of its size, which at this many steps is a fifth of a step.
    private const double MostSteps = 2e8;

    /// <summary>Whether the proofs in a journal of the first release hold for this model, given its plans.</summary>
    public bool TrustsEarlyProofs(IReadOnlyList<Point> plans) => Doubt(plans) is null;

    /// <summary>A note on the first objective whose values are too large for its finest differences, if there is one.</summary>
    public string? Doubt(Knowledge knowledge) =>
        // A poor plan met on the way may be huge, but no proof rests on it.
        Doubt(knowledge.Efficient.Count > 0 ? knowledge.Efficient : knowledge.Plans);

    private string? Doubt(IReadOnlyCollection<Point> plans)
    {
        // CP-SAT computes in whole numbers, and is refused a model that would overflow them.
        for (int i = 0; i < space.Count && solver != SolverKind.CpSat && plans.Count > 0; i++)
        {
            (Criterion criterion, Objective form) = (space[i], space.Forms[i]);
            IEnumerable<double> sizes = form.Coefficients.Select(Math.Abs);
            double[] dense = criterion.IsDiscrete ? form.ToDense(space.Model.VariableCount) : [];
            double size = plans.Max(plan =>
                Math.Max(Math.Abs(plan.Values[i]), criterion.IsDiscrete ? SumOfSizes(dense, plan.Assignment) : 0)
            );
            size = criterion.IsDiscrete ? sizes.Append(size).Max() : size;
            double finest = criterion.IsDiscrete
                ? criterion.Step
                : sizes.Where(c => c > 2 * criterion.Grain(0)).DefaultIfEmpty(double.PositiveInfinity).Min();
            if (criterion.IsDiscrete ? size > MostSteps * finest : criterion.Grain(size) > finest / 2)
            {
                string mend =
                    criterion.IsDiscrete && !space.Model.IsInteger.Contains(false)
                        ? ", or use --solver cp-sat, which computes exactly"
                        : "";
                return string.Create(
                    CultureInfo.InvariantCulture,
                    $"Objective \"{form.Name}\" reaches {size:G3} and moves by as little as {finest:G3}, which is beyond the solver's precision. "
                        + $"The plans are feasible, but none is proven efficient and some may be missing. Give its data in coarser units{mend}."
                );
            }
        }

        return null;
    }

    /// <summary>Large terms cost precision even where they cancel.</summary>
    private static double SumOfSizes(double[] coefficients, Assignment plan) =>
        plan.Columns.Select((column, i) => Math.Abs(coefficients[column] * plan.Values[i])).Sum();
}
