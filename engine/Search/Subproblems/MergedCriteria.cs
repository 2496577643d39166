namespace Trap.Engine;

/// <summary>
/// A weighted sum with the same optima as two criteria in order, so that one solve does for two.
/// It counts both in steps, and one step of the first outweighs the whole range of the second.
/// </summary>
internal sealed class MergedCriteria
{
    // Above these, the sum's coefficients or its values come too near the solver's precision.
    private const double LargestWeight = 1e5;
    private const double MostSteps = 2e8;

    private readonly double weight;
    private readonly double mostOfSecond;

    private MergedCriteria(Criterion first, Criterion second, double weight, double mostOfSecond)
    {
        (First, Second, this.weight, this.mostOfSecond) = (first, second, weight, mostOfSecond);
        double[] weights =
        [
            .. first.Weights.Zip(second.Weights, (a, b) => (a * weight / first.Step) + (b / second.Step)),
        ];
        Sum = new Criterion(weights, step: 1);
    }

    public Criterion First { get; }

    public Criterion Second { get; }

    public Criterion Sum { get; }

    /// <summary>Null where a criterion has no step, or the ranges are too wide.</summary>
    public static MergedCriteria? Of(
        Criterion first,
        Criterion second,
        (double Least, double Most) firstRange,
        (double Least, double Most) secondRange
    )
    {
        if (!first.IsDiscrete || !second.IsDiscrete)
        {
            return null;
        }

        double weight = Math.Round((secondRange.Most - secondRange.Least) / second.Step) + 1;
        double stepsOfFirst = Math.Max(Math.Abs(firstRange.Least), Math.Abs(firstRange.Most)) / first.Step;
        bool isPrecise = weight is > 1 and <= LargestWeight && weight * stepsOfFirst <= MostSteps;
        return isPrecise ? new MergedCriteria(first, second, weight, secondRange.Most) : null;
    }

    /// <summary>The highest limit on the first criterion that admits nothing, given a lower bound on the sum.</summary>
    public double FirstRuledOutBy(double bound)
    {
        double leftForFirst = Math.Round(bound - (mostOfSecond / Second.Step));
        double leastSteps = Math.Ceiling(leftForFirst / weight);
        return (leastSteps - 1) * First.Step;
    }
}
