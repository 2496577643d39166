namespace Trap.Engine;

/// <summary>The ε-constraint method (20): the front of two objectives, with ties broken by any others.</summary>
internal static class EpsilonConstraint
{
    // A long front is cut into this many stretches, whatever the number of cores, so that the plans found do not depend
    // on it.
    private const int Stretches = 8;

    // A front whose ends lie fewer steps apart than this is not worth cutting.
    private const int LongFront = 200;

    /// <summary>
    /// Sweeps from the end that is best in <paramref name="lead"/>, tightening the limit on <paramref name="limited"/>.
    /// </summary>
    public static List<Point> Sweep(
        Oracle oracle,
        int lead,
        int limited,
        Region region,
        double until = double.NegativeInfinity
    )
    {
        List<Point> front = [];
        ObjectiveSpace space = oracle.Space;
        while (region.Upper[limited] > until && oracle.Minimise([space[lead], space[limited]], region) is { } point)
        {
            front.Add(point);
            region = region.With(limited, space.Next(limited, point.Values[limited]));
        }

        return front;
    }

    /// <summary>The same front, swept in stretches side by side where it is long.</summary>
    public static List<Point> SweepInStretches(Oracle oracle, int lead, int limited, Region region)
    {
        ObjectiveSpace space = oracle.Space;
        if (!space[limited].IsDiscrete)
        {
            return Sweep(oracle, lead, limited, region);
        }

        Point?[] ends = oracle.InParallel<Criterion[], Point?>(
            [
                [space[lead], space[limited]],
                [space[limited], space[lead]],
            ],
            (own, order) => own.Minimise(order, region)
        );
        if (
            ends is not [{ } first, { } last]
            || first.Values[limited] - last.Values[limited] < LongFront * space[limited].Step
        )
        {
            return Sweep(oracle, lead, limited, region);
        }

        // Both objectives are limited by the ends, which lets the oracle merge them into one solve.
        region = space.Count == 2 ? region.With(lead, space[lead].AtMost(last.Values[lead])) : region;
        double Border(int i) =>
            space[limited]
                .AtMost(first.Values[limited] - ((first.Values[limited] - last.Values[limited]) * i / Stretches));
        List<Point>[] stretches = oracle.InParallel([.. Enumerable.Range(0, Stretches)], (own, i) =>
            Sweep(
                own,
                lead,
                limited,
                region.With(limited, Border(i)),
                i + 1 < Stretches ? Border(i + 1) + (space[limited].Step / 2) : double.NegativeInfinity
            )
        );
        return [.. stretches.SelectMany(stretch => stretch)];
    }
}
