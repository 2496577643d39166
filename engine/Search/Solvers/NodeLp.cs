namespace Trap.Engine;

/// <summary>
/// The linear relaxation at the node that a search is in. Each variable is counted from its lower bound, so a fixed
/// one drops out of the simplex method. Bounds are computed afresh from the multipliers, less a margin for rounding
/// (Neumaier and Shcherbina 2004), so they hold however inaccurate the simplex method has been.
/// </summary>
internal sealed class NodeLp
{
    // What a sum of some thousands of terms can be off, as a share of their sizes.
    private const double Margin = 2 * Rounding.OfSum;

    // Costs are moved by about this share of a step, which keeps the simplex method from stalling on ties.
    private const double Perturbation = 1e-5;

    // The simplex method may stop once it is this many steps above the target.
    private const double Overshoot = 0.05;

    private readonly WholeProblem problem;
    private readonly SparseMatrix matrix;
    private readonly GubColumns columns;
    private readonly DualSimplex simplex;
    private readonly double[] lower;
    private readonly double[] limits;
    private readonly double[] multipliers;
    private readonly double[] reducedCosts;
    private readonly double costScale;
    private readonly Stack<(int Column, double Lower, double Range)> trail = [];
    private double constant;

    public NodeLp(WholeProblem problem)
    {
        (this.problem, matrix, limits) = (problem, problem.Columns(), [.. problem.Limits]);
        int count = problem.Lower.Length;
        (lower, reducedCosts, multipliers) = (new double[count], new double[count], new double[limits.Length]);
        costScale = Math.Max(1, Magnitudes.Largest(problem.Costs));
        columns = new GubColumns([0], count) { AllMaySleep = true };
        simplex = new DualSimplex(new SparseColumns(matrix, limits), columns);
        for (int column = 0; column < count; column++)
        {
            columns.Costs[column] = (problem.Costs[column] + (Perturbation * Jitter.Of(column))) / costScale;
            SetBounds(column, problem.Lower[column], problem.Upper[column] - problem.Lower[column]);
        }
    }

    /// <summary>After a solve, every variable that is not fixed, and a few that are.</summary>
    public ReadOnlySpan<int> Open => columns.Awake;

    /// <summary>Roughly the number of operations so far.</summary>
    public long Work => simplex.Work;

    /// <summary>The number of changes to bounds so far, which <see cref="GoBackTo"/> takes.</summary>
    public int Mark => trail.Count;

    /// <summary>How far a variable may rise from its lower bound.</summary>
    public double Range(int column) => columns.Upper[column];

    /// <summary>How far the last solve has raised a variable from its lower bound.</summary>
    public double Rise(int column) => Math.Clamp(columns.Values[column], 0, Range(column));

    /// <summary>What each unit of a variable adds to the last solve's bound.</summary>
    public double ReducedCost(int column) => reducedCosts[column];

    /// <summary>Keeps a variable's rise within these limits.</summary>
    public void Narrow(int column, double least, double most)
    {
        trail.Push((column, lower[column], Range(column)));
        SetBounds(column, lower[column] + least, most - least);
    }

    public void GoBackTo(int mark)
    {
        while (trail.Count > mark)
        {
            (int column, double least, double range) = trail.Pop();
            SetBounds(column, least, range);
        }
    }

    /// <summary>A value that no solution in the node goes below; +∞ where it is proven to hold none.</summary>
    /// <param name="target">Any bound above this will do.</param>
    public double Solve(double target)
    {
        int iterations = 100 + (20 * limits.Length);
        LpOutcome outcome = simplex.Solve(iterations, (target + Overshoot - constant) / costScale);
        return outcome == LpOutcome.Infeasible && Lagrangian(costWeight: 0, 1) > 0
            ? double.PositiveInfinity
            : Lagrangian(costWeight: 1, costScale);
    }

    /// <summary>The last solve's values rounded, if they obey every row and are no worse than a target.</summary>
    public (double[] Values, double Cost)? Rounded(double target)
    {
        Span<double> activities = stackalloc double[limits.Length];
        double cost = constant;
        foreach (int column in Open)
        {
            if (Math.Round(Rise(column)) is var rise and > 0)
            {
                matrix.AddTo(column, rise, activities);
                cost += problem.Costs[column] * rise;
            }
        }

        bool isSolution = cost <= target;
        for (int row = 0; row < limits.Length; row++)
        {
            isSolution &= activities[row] <= limits[row];
        }

        return isSolution ? ([.. lower.Select((least, column) => least + Math.Round(Rise(column)))], cost) : null;
    }

    private void SetBounds(int column, double least, double range)
    {
        if (least - lower[column] is var shift and not 0)
        {
            matrix.AddTo(column, -shift, limits);
            constant += problem.Costs[column] * shift;
            lower[column] = least;
        }

        columns.SetUpper(column, range);
    }

    /// <summary>The least value of the weighted costs plus the priced rows, over the variables' bounds.</summary>
    private double Lagrangian(double costWeight, double multiplierScale)
    {
        (double bound, double size) = (costWeight * constant, costWeight * problem.CostSize);
        Array.Clear(multipliers);
        foreach ((int row, double multiplier) in simplex.Duals)
        {
            multipliers[row] = multiplier * multiplierScale;
            bound -= multipliers[row] * limits[row];
            size += multipliers[row] * problem.RowSizes[row];
        }

        foreach (int column in Open)
        {
            double reducedCost = (costWeight * problem.Costs[column]) + matrix.Dot(column, multipliers);
            reducedCosts[column] = reducedCost;
            bound += reducedCost < 0 ? reducedCost * Range(column) : 0;
        }

        return double.IsFinite(bound + size) ? bound - (Margin * size) : double.NegativeInfinity;
    }
}
