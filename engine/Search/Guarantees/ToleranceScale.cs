namespace Trap.Engine;

/// <summary>
/// Orders tolerances, which have several parts, along one line: the multiples of a unit tolerance. That is the one
/// which was asked for, or else 0.01 of the certain objective to 1% of the cost.
/// </summary>
internal sealed class ToleranceScale
{
    private const double DefaultShare = 0.01;

    // A certain objective with a wider range than this is no share of a capacity, and is measured by its range.
    private const double WidestPlainRange = 10;

    private const double LargestMultiple = 1e4;
    private const int Bisections = 14;

    /// <param name="space">The objectives.</param>
    /// <param name="wanted">The tolerance that was asked for, if any.</param>
    /// <param name="plans">Plans that span the range of the certain objective.</param>
    public ToleranceScale(ObjectiveSpace space, Tolerance? wanted, IEnumerable<Point> plans)
    {
        double RangeOf(int objective)
        {
            double[] values = [.. plans.Select(plan => plan.Values[objective]).DefaultIfEmpty()];
            return values.Max() - values.Min();
        }

        double size = Math.Max(space[space.Certain[0]].Unit, RangeOf(space.Certain[0]) / WidestPlainRange);
        Tolerance unit = wanted is { Excess: > 0 } ? wanted : new Tolerance(DefaultShare * size, DefaultShare);
        IEnumerable<double> defaults = space
            .Certain.Skip(1 + unit.Others.Count)
            .Select(objective => Numbers.Tidy(unit.Cost * Math.Max(space[objective].Unit, RangeOf(objective))));
        Unit = unit with { Others = [.. unit.Others, .. defaults] };
    }

    public Tolerance Unit { get; }

    /// <summary>Upwards to three significant digits.</summary>
    public static double RoundedUp(double value)
    {
        double unit = value > 0 ? Math.Pow(10, Math.Floor(Math.Log10(value)) - 2) : 1;
        return Numbers.Tidy(Math.Ceiling(value / unit) * unit);
    }

    public Tolerance Times(double multiple) =>
        new(multiple * Unit.Excess, multiple * Unit.Cost) { Others = [.. Unit.Others.Select(size => multiple * size)] };

    /// <summary>The least multiple that is proven, to about a thousandth; infinite where there is none.</summary>
    public double LeastProven(Predicate<Tolerance> isProven)
    {
        bool Holds(double multiple) => isProven(Times(multiple));
        if (!Holds(LargestMultiple))
        {
            return double.PositiveInfinity;
        }

        (double low, double high) = Holds(1) ? (1 / LargestMultiple, 1.0) : (1, LargestMultiple);
        for (int step = 0; step < Bisections; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = Holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
