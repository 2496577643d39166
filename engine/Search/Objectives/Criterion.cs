namespace Trap.Engine;

/// <summary>
/// A sum of objectives with weights of 0 or more, each turned into one to minimise and without its constant.
/// It knows which of its values count as different.
/// </summary>
internal sealed class Criterion
{
    /// <summary>Continuous values closer than this many units count as equal.</summary>
    public const double Tolerance = 1e-6;

    // The solver resolves large values only to a share of their size.
    private const double RelativeTolerance = 2e-8;

    // Shares of a grain. A limit admits this much more than it says, for the rounding of a value.
    private const double DiscreteSlack = 0.25;
    private const double ContinuousSlack = 0.05;

    // A solver's bound may be this much too high, and a solve may end this far from it.
    private const double BoundError = 0.1;

    /// <summary>A limit that holds a value has this share of a grain as room for the solver's tolerance.</summary>
    public const double Room = 0.2;

    // A limit just under a continuous value lies a hair more than a grain below it, so that the two count as different.
    private const double JustOverGrain = 1.001;

    // A continuous value is better from a grain, less the slack of a limit on either side of it.
    private const double Better = 1 - (2 * ContinuousSlack);

    // The most that a continuous value may lie above a bound, and still be proven by it despite the bound's error.
    private const double ProvenDistance = 0.92;

    // A value that should lie on a step may fall short of it by this share of the step.
    private const double StepRounding = 1e-6;

    public Criterion(double[] weights, double step, double scale = 1)
    {
        (Weights, Step, Unit) = (weights, step, step > 0 ? step : scale);
        Objective = weights.Count(weight => weight != 0) == 1 ? Array.IndexOf(weights, 1) : -1;
    }

    public double[] Weights { get; }

    /// <summary>Every value is a multiple of this; 0 where there is no such step.</summary>
    public double Step { get; }

    /// <summary>
    /// What the solver sees as 1: the step, or without one a power of ten that makes up for small coefficients.
    /// </summary>
    public double Unit { get; }

    /// <summary>The objective that this is, or -1 for a sum.</summary>
    public int Objective { get; }

    public bool IsDiscrete => Step > 0;

    /// <summary>A gap between a solution and its bound, in units, that leaves no room for a better value.</summary>
    public double SufficientGap => IsDiscrete ? 0.5 : BoundError * Tolerance;

    /// <summary>The <see cref="Unit"/> of a sum with these coefficients and no step.</summary>
    public static double ScaleOf(IEnumerable<double> coefficients) =>
        coefficients.Select(Math.Abs).DefaultIfEmpty().Max() is > 0 and < 1 and var largest
            ? Math.Pow(10, Math.Ceiling(Math.Log10(largest)))
            : 1;

    /// <summary>A weighted sum of single objectives, with the step that they share.</summary>
    public static Criterion Combining(Criterion[] objectives, double[] weights)
    {
        int[] used = [.. Enumerable.Range(0, weights.Length).Where(i => weights[i] != 0)];
        double[] units = Array.ConvertAll(used, i => weights[i] * objectives[i].Unit);
        double step =
            Array.Exists(used, i => !objectives[i].IsDiscrete) ? 0
            : units.Length == 1 ? units[0]
            : Lattice.StepOf(units);
        return new Criterion(weights, step, ScaleOf(units));
    }

    public double Of(double[] values)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += Weights[i] == 0 ? 0 : Weights[i] * values[i];
        }

        return sum;
    }

    public bool SameAs(Criterion other) => Weights.AsSpan().SequenceEqual(other.Weights);

    /// <summary>The least difference that counts near a value.</summary>
    public double Grain(double value) =>
        IsDiscrete
            ? Step
            : Math.Max(Tolerance * Unit, double.IsFinite(value) ? RelativeTolerance * Math.Abs(value) : 0);

    /// <summary>The limit that admits just the values better than this one.</summary>
    public double Below(double value) =>
        IsDiscrete ? (Math.Round(value / Step) - 1) * Step : value - (JustOverGrain * Grain(value));

    /// <summary>The limit that admits just the values up to this one, with room for the solver's rounding.</summary>
    public double AtMost(double value) =>
        IsDiscrete ? Rounding.Floor((value / Step) + StepRounding) * Step : value + (Room * Grain(value));

    /// <summary>The highest limit that admits nothing, when the solver has proven this lower bound.</summary>
    public double RuledOutBy(double bound) =>
        IsDiscrete ? (Math.Ceiling((bound / Step) - BoundError) - 1) * Step : bound - (BoundError * Grain(bound));

    /// <summary>The same for a safe bound, which was computed with a margin and so needs next to none.</summary>
    public double RuledOutBySafe(double bound) =>
        IsDiscrete ? (Math.Ceiling((bound / Step) - (BoundError / 10)) - 1) * Step : RuledOutBy(bound);

    /// <summary>The least value left when a limit admits nothing.</summary>
    public double Above(double limit) => limit + (IsDiscrete ? Step : BoundError * Grain(limit));

    /// <summary>The highest value that a lower bound proves optimal.</summary>
    public double ProvenBy(double bound) => bound + ((IsDiscrete ? Room : ProvenDistance) * Grain(bound));

    /// <summary>A limit as the solver gets it.</summary>
    public double InUnits(double limit) => IsDiscrete ? Math.Floor((limit / Step) + DiscreteSlack) : limit / Unit;

    /// <summary>How much more a limit admits than it says.</summary>
    public double SlackAt(double limit) => (IsDiscrete ? DiscreteSlack : ContinuousSlack) * Grain(limit);

    public bool Admits(double limit, double value) => value <= limit + SlackAt(limit);

    public bool IsBetter(double value, double than) => value < than - (IsDiscrete ? Step / 2 : Better * Grain(than));
}
