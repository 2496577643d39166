namespace Trap.Engine;

/// <summary>
/// Orders tolerances along one line: the multiples of a unit tolerance. That is the one which was asked for, or else 1%
/// in every objective. A tolerance has a part for each objective: a share for a scenario's cost, and else an amount.
/// </summary>
internal sealed class ToleranceScale
{
    public const double DefaultShare = 0.01;

    // A certain objective with a narrower range than this is taken for a share of a capacity, like the excess, and its
    // default is 0.01. Any other is measured by its range.
    private const double WidestPlainRange = 10;

    private readonly ObjectiveSpace space;
    private readonly bool[] isShare;

    // By objective, the size of a value, for where there is none or it is 0.
    private readonly double[] usual;

    /// <param name="space">The objectives.</param>
    /// <param name="wanted">The tolerance that was asked for, if any.</param>
    /// <param name="plans">Those that are on some front.</param>
    public ToleranceScale(ObjectiveSpace space, Tolerance? wanted, IReadOnlyCollection<Point> plans)
    {
        this.space = space;
        int[] all = [.. Enumerable.Range(0, space.Count)];
        double[] ValuesOf(int objective) => [.. plans.Select(plan => plan.Values[objective] + ConstantOf(objective))];
        double SpanOf(int objective) =>
            ValuesOf(objective) is not [_, ..] values ? 0
            : space.Count == 1 ? Math.Abs(values.Min())
            : values.Max() - values.Min();
        double UsualOf(int objective) =>
            Magnitudes.Largest(ValuesOf(objective)) is > 0 and var largest ? largest : space[objective].Unit;
        double DefaultOf(int objective)
        {
            double unit = space[objective].Unit;
            bool isPlain = space.Model.Structure is not null && SpanOf(objective) <= WidestPlainRange * unit;
            return DefaultShare
                * (
                    isPlain ? unit
                    : SpanOf(objective) is > 0 and var span ? span
                    : UsualOf(objective)
                );
        }

        isShare = Array.ConvertAll(all, space.Scenarios.Contains);
        usual = Array.ConvertAll(all, UsualOf);
        Default = PartsOf(DefaultShare, (objective, _) => DefaultOf(objective));
        Wanted = wanted is null
            ? null
            : PartsOf(wanted.Cost, (objective, place) => AmountOf(wanted, place, SpanOf(objective)));
        Unit = Wanted is null ? Default : [.. Wanted.Select((part, i) => part > 0 || isShare[i] ? part : Default[i])];
    }

    /// <summary>The parts of the tolerance that was asked for, if any.</summary>
    public double[]? Wanted { get; }

    public double[] Default { get; }

    /// <summary>The wanted tolerance, with the default for any amount that is 0.</summary>
    public double[] Unit { get; }

    public double[] Times(double multiple) => Array.ConvertAll(Unit, part => multiple * part);

    public bool IsShare(int objective) => isShare[objective];

    /// <summary>
    /// What the unit tolerance amounts to near a value. It is never 0, so that distances can be counted in it.
    /// </summary>
    public double SizeAt(int objective, double value)
    {
        double part = Unit[objective] > 0 ? Unit[objective] : Default[objective];
        double cost = double.IsFinite(value) ? Math.Abs(value + ConstantOf(objective)) : usual[objective];
        return isShare[objective] ? part * Math.Max(cost, DefaultShare * usual[objective]) : part;
    }

    /// <summary>
    /// By how many units some values are under a corner on all axes. It is negative where they are not.
    /// </summary>
    public double Depth(View view, double[] values, double[] corner)
    {
        double depth = double.PositiveInfinity;
        foreach (int axis in view.Axes)
        {
            depth = Math.Min(depth, (corner[axis] - values[axis]) / SizeAt(axis, values[axis]));
        }

        return depth;
    }

    /// <summary>The values under a corner that its plans do not answer for, within a tolerance.</summary>
    public Region ZoneOf(double[] corner, double[] parts) =>
        new(space, [.. corner.Select((value, objective) => LimitBelow(objective, value, parts[objective]))], []);

    /// <summary>The highest value that a plan's does not answer for, or a little more.</summary>
    public double LimitBelow(int objective, double value, double part)
    {
        if (double.IsInfinity(value))
        {
            return value;
        }

        Criterion criterion = space[objective];
        double least = isShare[objective] ? Discounted(objective, value, part) : value - part;
        return criterion.IsDiscrete
            ? (Rounding.Ceiling(least / criterion.Step) - 1) * criterion.Step
            : Math.Min(least + criterion.Grain(value), criterion.Below(value));
    }

    /// <summary>The tolerance with these parts, as a result states it.</summary>
    public Tolerance Stated(double[] parts) =>
        new(space.Certain.Take(1).Sum(first => parts[first]), space.Scenarios.Take(1).Sum(nominal => parts[nominal]))
        {
            Others = [.. space.Certain.Skip(1).Select(objective => parts[objective])],
        };

    private double ConstantOf(int objective) =>
        space.Model.Objectives[objective].Sign * space.Model.Objectives[objective].Constant;

    /// <summary>The cost of which this one is a share more. The share is of the cost with its constant.</summary>
    private double Discounted(int objective, double value, double share)
    {
        double cost = value + ConstantOf(objective);
        double least =
            cost >= 0 ? cost / (1 + share)
            : share < 1 ? cost / (1 - share)
            : double.NegativeInfinity;
        return least - ConstantOf(objective);
    }

    private double AmountOf(Tolerance wanted, int place, double span)
    {
        double shareOfOthers = wanted.ExcessIsShare && space.Scenarios.Length == 0 ? wanted.Excess : wanted.Cost;
        return place == 0 ? (wanted.ExcessIsShare ? Numbers.Tidy(wanted.Excess * span) : wanted.Excess)
            : place <= wanted.Others.Count ? wanted.Others[place - 1]
            : Numbers.Tidy(shareOfOthers * span);
    }

    /// <summary>A certain objective's amount also holds for whatever stands for it in a scenario.</summary>
    private double[] PartsOf(double share, Func<int, int, double> amountOf)
    {
        double[] parts = [.. isShare.Select(own => own ? share : 0)];
        foreach ((int place, int objective) in space.Certain.Index())
        {
            double amount = amountOf(objective, place);
            Array.ForEach(space.Views, view => parts[view.Axes[place]] = amount);
            parts[objective] = amount;
        }

        return parts;
    }
}
