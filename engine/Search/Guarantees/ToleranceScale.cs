namespace Trap.Engine;

/// <summary>
/// Orders tolerances, which have two parts, along one line: the multiples of a unit tolerance. That is the one which
/// was asked for, or else 0.01 of the certain objective to 1% of the cost.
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
        double[] values = [.. plans.Select(plan => plan.Values[space.Certain[0]]).DefaultIfEmpty()];
        double size = Math.Max(space[space.Certain[0]].Unit, (values.Max() - values.Min()) / WidestPlainRange);
        Unit = wanted is { Excess: > 0 } ? wanted : new Tolerance(DefaultShare * size, DefaultShare);
    }

    public Tolerance Unit { get; }

    public Tolerance Times(double multiple) => new(multiple * Unit.Excess, multiple * Unit.Cost);

    /// <summary>The least multiple that is proven, to about a thousandth; infinite where there is none.</summary>
    /// <param name="excessFor">The proven tolerance on the certain objective, for a given one on cost.</param>
    public double LeastProven(Func<double, double> excessFor)
    {
        bool Holds(double multiple) => excessFor(multiple * Unit.Cost) <= multiple * Unit.Excess;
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
