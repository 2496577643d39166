namespace Trap.Engine;

/// <summary>
/// How well some plans cover the fronts of a model. This is the one guarantee: a tolerance is proven once each zone
/// that it leaves under the plans' corners is known to hold no plan, whichever worker showed that.
/// </summary>
internal sealed class Coverage
{
    // A tolerance above this on cost says nothing that a planner could use.
    private const double LargestShare = 10;

    // The least tolerance is sought between so many times less and more than the unit, to a thousandth.
    private const double WidestMultiple = 1e4;
    private const int Bisections = 15;

    private readonly ObjectiveSpace space;
    private readonly Knowledge knowledge;
    private readonly Tolerance? wanted;
    private ToleranceScale? scale;

    public Coverage(ObjectiveSpace space, Knowledge knowledge, Tolerance? wanted, IEnumerable<Point> plans)
    {
        (this.space, this.knowledge, this.wanted) = (space, knowledge, wanted);
        Fronts = Array.ConvertAll(space.Views, view => new Zones(space, view));
        foreach (Point plan in plans.OrderBy(plan => plan.Values.Sum()))
        {
            Add(plan);
        }
    }

    /// <summary>One for each view.</summary>
    public Zones[] Fronts { get; }

    public ToleranceScale Scale =>
        scale ??= new ToleranceScale(space, wanted, [.. Fronts.SelectMany(front => front.Plans)]);

    /// <summary>Whether the tolerance that was asked for is proven.</summary>
    public bool IsMet => Scale.Wanted is { } parts && Fronts[0].Plans.Count > 0 && Holds(parts);

    private IEnumerable<double[]> Corners => Fronts.SelectMany(front => front.Corners);

    public void Add(Point plan)
    {
        foreach (Zones front in Fronts)
        {
            scale = front.TryAdd(plan) ? null : scale;
        }
    }

    public bool IsClosed(double[] corner, double[] parts) => knowledge.IsEmpty(Scale.ZoneOf(corner, parts));

    /// <summary>
    /// About the least multiple of the unit at which a corner's zone is known to be empty. It guides the search, and no
    /// claim rests on it.
    /// </summary>
    public double GapOf(View view, double[] corner)
    {
        double Units(int axis, double limit) =>
            limit >= corner[axis] ? 0 : (corner[axis] - limit) / Scale.SizeAt(axis, Math.Max(limit, space.Least[axis]));
        double gap = view.Axes.Min(axis =>
            double.IsFinite(space.Least[axis]) ? Units(axis, space.Least[axis]) : double.PositiveInfinity
        );
        foreach (Region empty in knowledge.EmptyRegions)
        {
            double needed = 0;
            for (int objective = 0; objective < corner.Length && needed < gap; objective++)
            {
                double step = space[objective].IsDiscrete ? space[objective].Step : 0;
                needed = Math.Max(needed, Units(objective, empty.Upper[objective] + step));
            }

            for (int i = 0; i < empty.Sums.Count && needed < gap; i++)
            {
                (Criterion sum, double most) = empty.Sums[i];
                double size = view.Axes.Sum(axis => sum.Weights[axis] * Scale.SizeAt(axis, corner[axis]));
                needed = Math.Max(needed, (sum.Of(corner) - most) / size);
            }

            gap = needed < gap ? needed : gap;
        }

        return gap;
    }

    /// <summary>The parts of a small tolerance that is proven; null where there is none to speak of.</summary>
    public double[]? Proven()
    {
        bool IsAmount(int objective) => !Scale.IsShare(objective);
        if (IsMet)
        {
            return space.Certain.Length == 1 ? Shrunk(Scale.Wanted!, IsAmount, floor: null) : Scale.Wanted;
        }

        double[] unit = [.. Scale.Unit.Zip(Scale.Default, (part, usual) => part > 0 ? part : usual)];
        double[] widest = Array.ConvertAll(unit, part => WidestMultiple * part);
        if (Fronts[0].Plans.Count == 0 || !Holds(widest))
        {
            return null;
        }

        // Where the weakest corner is an end of the front, the other parts hold at a far smaller multiple.
        double[] parts = Shrunk(
            Shrunk(Shrunk(widest, _ => true, floor: null), IsAmount, floor: null),
            Scale.IsShare,
            unit
        );
        return space.Scenarios.Any(scenario => parts[scenario] > LargestShare) ? null : parts;
    }

    /// <summary>Upwards to three significant digits.</summary>
    private static double RoundedUp(double value)
    {
        double unit = value > 0 ? Math.Pow(10, Math.Floor(Math.Log10(value)) - 2) : 1;
        return Math.Max(value, Numbers.Tidy(Math.Ceiling(value / unit) * unit));
    }

    private bool Holds(double[] parts) => Corners.All(corner => IsClosed(corner, parts));

    /// <summary>
    /// A proven tolerance with some of its parts lowered together, by bisection, as far as it stays proven.
    /// </summary>
    private double[] Shrunk(double[] parts, Func<int, bool> isLowered, double[]? floor)
    {
        double Lowered(int i, double factor) =>
            Math.Min(parts[i], RoundedUp(Math.Max(factor * parts[i], floor?[i] ?? 0)));
        double[] At(double factor) => [.. parts.Select((part, i) => isLowered(i) ? Lowered(i, factor) : part)];
        double least = 0;
        double[] tried = At(least);
        foreach (double[] corner in Corners.Where(corner => !IsClosed(corner, tried)))
        {
            (double low, double high) = (Math.Max(least, 1 / WidestMultiple / WidestMultiple), 1);
            for (int step = 0; step < Bisections; step++)
            {
                double middle = Math.Sqrt(low * high);
                (low, high) = IsClosed(corner, At(middle)) ? (low, middle) : (middle, high);
            }

            tried = At(least = high);
        }

        return tried;
    }
}
