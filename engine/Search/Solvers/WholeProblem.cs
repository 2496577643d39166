namespace Trap.Engine;

/// <summary>
/// A small problem of bounded integers in whole numbers alone, with each row as an upper limit. Its sums stay far
/// below 2⁵³, so doubles hold them exactly.
/// </summary>
internal sealed class WholeProblem
{
    // The basis has a dense inverse, and every pivot passes over all free columns.
    private const int MostVariables = 50_000;
    private const int MostRows = 300;

    // A bound's margin for rounding is then a hundredth of a step at the root.
    private const double LargestSum = 1e10;

    private readonly RowBuffer rows = new();
    private readonly List<double> rowSizes = [];

    private WholeProblem(MipProblem problem)
    {
        (Lower, Upper) = (problem.Model.Lower, problem.Model.Upper);
        Costs = new double[Lower.Length];
        foreach ((int column, double cost) in problem.Objective.Columns.Zip(problem.Objective.Coefficients))
        {
            Costs[column] = cost;
        }

        CostSize = SizeOf(problem.Objective);
        Ceiling = Math.Min(CostSize, Rounding.Floor(problem.Ceiling));
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Costs { get; }

    /// <summary>No sum of the objective's terms is larger than this.</summary>
    public double CostSize { get; }

    /// <summary>The highest value of the objective that a solution may have.</summary>
    public double Ceiling { get; private set; }

    /// <summary>Each row's limit. A row is divided by a power of two, so that its coefficients are about 1.</summary>
    public IReadOnlyList<double> Limits => rows.Upper;

    /// <summary>For each row, the most that its limit and its terms can add up to without their signs.</summary>
    public IReadOnlyList<double> RowSizes => rowSizes;

    /// <summary>Null where the problem is not of this kind.</summary>
    public static WholeProblem? Of(MipProblem problem)
    {
        LinearModel model = problem.Model;
        bool isSmall = model.VariableCount <= MostVariables && model.RowCount <= MostRows;
        if (!isSmall || model.IsInteger.Contains(false) || !IsWhole(problem.Objective) || !IsBoxed(model))
        {
            return null;
        }

        var whole = new WholeProblem(problem);
        return whole.CostSize <= LargestSum && problem.AllRows.All(row => whole.TryAdd(row, problem.Objective))
            ? whole
            : null;
    }

    public SparseMatrix Columns() => rows.ToMatrix().Transpose(Lower.Length);

    private static bool IsWhole(LinearForm form) => Array.TrueForAll(form.Coefficients, double.IsInteger);

    private static bool IsBoxed(LinearModel model) =>
        Array.TrueForAll(model.Lower, double.IsInteger) && Array.TrueForAll(model.Upper, double.IsInteger);

    private bool TryAdd(LinearForm row, LinearForm objective)
    {
        // A limit on the objective serves better as a cutoff, since that also fixes variables.
        bool limitsObjective =
            double.IsNegativeInfinity(row.Lower)
            && row.Columns.AsSpan().SequenceEqual(objective.Columns)
            && row.Coefficients.AsSpan().SequenceEqual(objective.Coefficients);
        if (limitsObjective)
        {
            Ceiling = Math.Min(Ceiling, Rounding.Floor(row.Upper));
            return true;
        }

        // A row with two sides is always counted in its own step, which may show that nothing fits between them.
        bool isOneSided = double.IsInfinity(row.Lower) || double.IsInfinity(row.Upper);
        if ((isOneSided && IsWhole(row) ? row : WholeRow.Of(row)) is not { } whole || SizeOf(whole) > LargestSum)
        {
            return false;
        }

        AddSide(whole, 1, Rounding.Floor(whole.Upper));
        AddSide(whole, -1, Rounding.Floor(-whole.Lower));
        return true;
    }

    private void AddSide(LinearForm row, double sign, double limit)
    {
        double size = SizeOf(row);
        if (limit >= size)
        {
            return;
        }

        double scale = Math.ScaleB(1, -Math.ILogB(Math.Max(1, Magnitudes.Largest(row.Coefficients))));
        for (int i = 0; i < row.Columns.Length; i++)
        {
            rows.Add(row.Columns[i], sign * scale * row.Coefficients[i]);
        }

        limit = Math.Max(limit, -size - 1);
        rows.EndRow(double.NegativeInfinity, scale * limit);
        rowSizes.Add(scale * (size + Math.Abs(limit)));
    }

    private double SizeOf(LinearForm form)
    {
        double size = 0;
        for (int i = 0; i < form.Columns.Length; i++)
        {
            int column = form.Columns[i];
            size += Math.Abs(form.Coefficients[i]) * (Math.Abs(Lower[column]) + Math.Abs(Upper[column]));
        }

        return size;
    }
}
