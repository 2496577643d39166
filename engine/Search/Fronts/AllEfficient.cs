namespace Trap.Engine;

/// <summary>
/// Every efficient point for any number of objectives, after Tamby and Vanderpooten (2021). What is left to search is a
/// union of zones, each under a local upper bound. One objective leads in all of them, so each solve also clears the
/// zones beneath it.
/// </summary>
internal static class AllEfficient
{
    // This many zones are searched at once, whatever the number of cores, so that the plans found do not depend on it.
    private const int Batch = 2;

    // Stand for infinite ends when zones are ordered by volume. A zone that is open above is the larger.
    private const double FarBelow = -1e15;
    private const double Widest = 1e18;

    public static List<Point> Find(Oracle oracle, Region region)
    {
        ObjectiveSpace space = oracle.Space;
        int lead = space.Lead;
        if (space.Count == 2)
        {
            return EpsilonConstraint.SweepInStretches(oracle, lead, 1 - lead, region);
        }

        List<Point> found = [];
        List<Region> zones = [region];
        Dictionary<Region, double> volumes = [];
        double VolumeOf(Region zone) =>
            volumes.TryGetValue(zone, out double known) ? known : volumes[zone] = Projection(space, zone, lead);
        while (TakeBatch(zones, VolumeOf, oracle.Knowledge) is [_, ..] batch)
        {
            Point?[] answers = oracle.InParallel(batch, (own, zone) => own.Minimise(lead, zone));
            foreach (Point point in answers.OfType<Point>())
            {
                found.Add(point);
                zones = Split(space, zones, point);
            }

            // An answer without a proof is taken at its word too, or a stopping rule would save nothing.
            foreach ((Region zone, Point? point) in batch.Zip(answers))
            {
                Region searched = point is null ? zone : zone.With(lead, space.Next(lead, point.Values[lead]));
                zones.RemoveAll(other => searched.Covers(other));
            }
        }

        return found;
    }

    /// <summary>The largest zones that may still hold a plan. Those known to be empty are dropped.</summary>
    private static List<Region> TakeBatch(List<Region> zones, Func<Region, double> volumeOf, Knowledge knowledge)
    {
        List<Region> batch = [];
        while (batch.Count < Batch && zones.Where(zone => !batch.Contains(zone)).MaxBy(volumeOf) is { } largest)
        {
            if (knowledge.IsEmpty(largest))
            {
                zones.Remove(largest);
            }
            else
            {
                batch.Add(largest);
            }
        }

        return batch;
    }

    /// <summary>
    /// The logarithm of the zone's volume without the leading objective. Large zones go first, since they clear the
    /// most.
    /// </summary>
    private static double Projection(ObjectiveSpace space, Region zone, int lead) =>
        Enumerable
            .Range(0, space.Count)
            .Where(i => i != lead)
            .Sum(i =>
                Math.Log(Math.Clamp(zone.Upper[i] - Math.Max(space.Least[i], FarBelow), 0, Widest) + space[i].Grain(0))
            );

    /// <summary>Replaces each zone that holds a point by those in which one objective is better than there.</summary>
    public static List<Region> Split(ObjectiveSpace space, List<Region> zones, Point point)
    {
        double[] next = [.. point.Values.Select((value, i) => space.Next(i, value))];
        ILookup<bool, Region> holds = zones.ToLookup(zone =>
            !next.Where((limit, i) => space[i].Admits(limit, zone.Upper[i])).Any()
        );
        List<Region> result = [.. holds[false]];
        List<Region> children = [.. holds[true].SelectMany(zone => next.Select((limit, i) => zone.With(i, limit)))];
        for (int i = 0; i < children.Count; i++)
        {
            Region child = children[i];
            if (!result.Exists(zone => zone.Covers(child)) && !children.Skip(i + 1).Any(zone => zone.Covers(child)))
            {
                result.Add(child);
            }
        }

        return result;
    }
}
