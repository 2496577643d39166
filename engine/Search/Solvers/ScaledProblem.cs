namespace Trap.Engine;

/// <summary>
/// A problem with large numbers, rewritten with the same solutions in numbers that a floating-point solver can hold.
/// Large rows are divided by a power of two, which is exact. Rows on integers get half a step of slack, so that no
/// solution lies on their edge, and are written in digits where a step would be lost beside their coefficients.
/// </summary>
internal sealed class ScaledProblem
{
    /// <summary>The base of the digits in a row on large quantities, where each digit is multiplied by them.</summary>
    public const double SmallBase = 10;

    // The base in any other row. Decimal data gives many digits of 0 in it.
    private const double LargeBase = 1000;

    // The largest cost that the solver sees. It overlooks reduced costs under 10⁻⁷, so small costs are raised to this.
    private const double LargestCost = 1e5;

    // A large row is brought down to this size, where its rounding is far below the solver's absolute tolerance.
    private const double RowSize = 1e3;

    // But no coefficient goes below this, since the solver takes 10⁻⁹ for 0.
    private const double SmallestCoefficient = 1e-5;

    // Coefficients of more steps than this can differ by less than the solver's simplex method and presolving resolve.
    private const double MostStepsOfSeveral = 1e6;

    // A single large coefficient, as a big M, or a large limit is safe until the solver's tolerance nears a step of it.
    private const double MostStepsOfOne = 1e8;

    private const double HalfStep = 0.5;

    private readonly LinearModel model;
    private readonly double quantity;
    private readonly RowBuffer rows = new();
    private readonly List<double> lower;
    private readonly List<double> upper;
    private readonly double costFactor;

    public ScaledProblem(MipProblem problem, Magnitudes magnitudes)
    {
        (model, quantity) = (problem.Model, magnitudes.Quantity);
        (lower, upper) = ([.. model.Lower], [.. model.Upper]);
        foreach (LinearForm row in problem.AllRows)
        {
            Add(row);
        }

        var scaled = new LinearModel(rows.ToMatrix())
        {
            Lower = [.. lower],
            Upper = [.. upper],
            IsInteger = [.. model.IsInteger, .. Enumerable.Repeat(true, lower.Count - model.VariableCount)],
            RowLower = [.. rows.Lower],
            RowUpper = [.. rows.Upper],
        };
        costFactor = CostFactor(problem.Objective);
        double[] costs = Array.ConvertAll(problem.Objective.Coefficients, cost => cost * costFactor);
        Problem = problem with
        {
            Model = scaled,
            ExtraRows = [],
            Objective = new LinearForm(problem.Objective.Columns, costs),
            GoodEnough = problem.GoodEnough * costFactor,
            AbsoluteGap = problem.AbsoluteGap * costFactor,
            HasLargeNumbers = true,
        };
    }

    public MipProblem Problem { get; }

    /// <summary>An answer to <see cref="Problem"/> in the terms of the problem that it was made from.</summary>
    public MipAnswer Unscale(MipAnswer answer) =>
        answer with
        {
            Values = answer.Values?[..model.VariableCount],
            Bound = answer.Bound / costFactor,
        };

    private static double PowerOfTwoBelow(double value) => Math.ScaleB(1, Math.ILogB(value));

    /// <summary>
    /// Where costs move in steps of 1, SCIP drops a node whose bound is a hair above the next better value, and at
    /// large values rounding is more than that hair. Three quarters of a power of two never makes the step 1.
    /// </summary>
    private static double CostFactor(LinearForm objective)
    {
        double largest = Magnitudes.Largest(objective.Coefficients);
        return largest == 0 ? 1 : 0.75 * PowerOfTwoBelow(LargestCost / largest);
    }

    private static bool NeedsDigits(LinearForm whole)
    {
        double largest = Magnitudes.Largest(whole.Coefficients);
        bool hasSeveralLarge = whole.Coefficients.Count(coefficient => Math.Abs(coefficient) > MostStepsOfSeveral) > 1;
        bool hasOneHuge = Magnitudes.Largest(largest, whole.Lower, whole.Upper) > MostStepsOfOne;
        return hasSeveralLarge || (hasOneHuge && largest > SmallBase);
    }

    /// <summary>The largest size that a variable is likely to have.</summary>
    private double ReachOf(int column) => Math.Min(quantity, Math.Max(upper[column], -lower[column]));

    private void Add(LinearForm row)
    {
        bool isOnIntegers = Array.TrueForAll(row.Columns, column => model.IsInteger[column]);
        if (!isOnIntegers || WholeRow.Of(row) is not { } whole)
        {
            AddScaled(row, FactorFor(row, Magnitudes.Largest(row.Coefficients)));
        }
        else if (NeedsDigits(whole))
        {
            AddInDigits(whole.Columns, whole.Coefficients, whole.Upper);
            AddInDigits(whole.Columns, Array.ConvertAll(whole.Coefficients, coefficient => -coefficient), -whole.Lower);
        }
        else
        {
            AddWhole(whole);
        }
    }

    private static double FactorFor(LinearForm row, double largestTerm)
    {
        double size = Math.Max(largestTerm, Magnitudes.Largest(row.Lower, row.Upper));
        if (size <= Magnitudes.SmallNumber)
        {
            return 1;
        }

        double smallest = row
            .Coefficients.Select(Math.Abs)
            .Where(coefficient => coefficient > 0)
            .DefaultIfEmpty(1)
            .Min();
        return Math.Min(1, PowerOfTwoBelow(Math.Max(RowSize / size, SmallestCoefficient / smallest)));
    }

    /// <summary>A row that stays as it is needs no slack, since the solver sees that its numbers are whole.</summary>
    private void AddWhole(LinearForm row)
    {
        double factor = FactorFor(row, Magnitudes.Largest(row.Coefficients));
        double slack = factor < 1 && row.Lower < row.Upper ? HalfStep : 0;
        AddScaled(row with { Lower = row.Lower - slack, Upper = row.Upper + slack }, factor);
    }

    private void AddScaled(LinearForm row, double factor)
    {
        for (int i = 0; i < row.Columns.Length; i++)
        {
            rows.Add(row.Columns[i], row.Coefficients[i] * factor);
        }

        rows.EndRow(row.Lower * factor, row.Upper * factor);
    }

    /// <summary>
    /// Writes Σ a·x ≤ b as in long addition. With a = B·high + low, the last digits give Σ low·x − B·carry ≤ low(b),
    /// and the others Σ high·x + carry ≤ high(b). The first plus B times the second is the row. And wherever the row
    /// holds, the least whole carry that meets the first also meets the second.
    /// </summary>
    private void AddInDigits(int[] columns, double[] coefficients, double most)
    {
        if (double.IsInfinity(most))
        {
            return;
        }

        double radix = Array.Exists(columns, column => ReachOf(column) > LargeBase) ? SmallBase : LargeBase;
        while (Magnitudes.Largest(coefficients) > radix)
        {
            double[] high = Array.ConvertAll(coefficients, coefficient => Math.Round(coefficient / radix));
            double[] low = [.. coefficients.Select((coefficient, i) => coefficient - (radix * high[i]))];
            double highLimit = Math.Floor(most / radix);
            double lowLimit = most - (radix * highLimit);
            columns = [.. columns, AddCarry(columns, low, lowLimit, radix)];
            AddDigit(new LinearForm(columns, [.. low, -radix], Upper: lowLimit));
            (coefficients, most) = ([.. high, 1], highLimit);
        }

        AddDigit(new LinearForm(columns, coefficients, Upper: most));
    }

    /// <summary>The numbers of a digit's row are small, but on large quantities its terms are not.</summary>
    private void AddDigit(LinearForm row)
    {
        double TermOf(int column, double coefficient) => Math.Abs(coefficient) * ReachOf(column);

        double factor = FactorFor(row, row.Columns.Zip(row.Coefficients, TermOf).Max());
        AddScaled(factor < 1 ? row with { Upper = row.Upper + HalfStep } : row, factor);
    }

    /// <summary>A new integer variable, with the range that the least carry can have.</summary>
    private int AddCarry(int[] columns, double[] digits, double limit, double radix)
    {
        (double least, double most) = (0, 0);
        foreach ((int column, double digit) in columns.Zip(digits).Where(term => term.Second != 0))
        {
            least += digit * (digit > 0 ? lower : upper)[column];
            most += digit * (digit > 0 ? upper : lower)[column];
        }

        lower.Add(Math.Ceiling((least - limit) / radix));
        upper.Add(Math.Ceiling((most - limit) / radix));
        return lower.Count - 1;
    }
}
