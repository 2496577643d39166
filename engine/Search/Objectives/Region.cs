namespace Trap.Engine;

/// <summary>An upper limit on a criterion, itself included.</summary>
internal readonly record struct Limit(Criterion Criterion, double Most);

/// <summary>
/// The objective values under a set of upper limits. There are no lower limits,
/// so a lexicographic optimum in a region is efficient in the whole model.
/// </summary>
internal sealed class Region(ObjectiveSpace space, double[] upper, Limit[] sums)
{
    // Each limit with its slack, since a long run compares a region with thousands of others.
    private readonly double[] admitted = WithSlack(space, upper);

    /// <summary>The limit on each objective by itself.</summary>
    public double[] Upper => upper;

    public IReadOnlyList<Limit> Sums => sums;

    public IEnumerable<Limit> Limits =>
        upper
            .Select((most, i) => new Limit(space[i], most))
            .Where(limit => limit.Most < double.PositiveInfinity)
            .Concat(sums);

    public Region With(int objective, double most) => With(space[objective], most);

    public Region With(Criterion criterion, double most)
    {
        if (most >= UpperOf(criterion))
        {
            return this;
        }

        if (criterion.Objective < 0)
        {
            return new Region(
                space,
                upper,
                [.. sums.Where(limit => !limit.Criterion.SameAs(criterion)), new Limit(criterion, most)]
            );
        }

        double[] tighter = [.. upper];
        tighter[criterion.Objective] = most;
        return new Region(space, tighter, sums);
    }

    public Region Widened(int objective, double most)
    {
        double[] wider = [.. upper];
        wider[objective] = Math.Max(most, upper[objective]);
        return new Region(space, wider, sums);
    }

    /// <summary>The most that a criterion can be here.</summary>
    public double UpperOf(Criterion criterion)
    {
        double most = criterion.Of(upper);
        foreach (Limit limit in sums)
        {
            most = limit.Criterion.SameAs(criterion) ? Math.Min(most, limit.Most) : most;
        }

        return most;
    }

    public bool Contains(double[] values)
    {
        for (int i = 0; i < upper.Length; i++)
        {
            if (!space[i].Admits(upper[i], values[i]))
            {
                return false;
            }
        }

        return Array.TrueForAll(sums, limit => limit.Criterion.Admits(limit.Most, limit.Criterion.Of(values)));
    }

    /// <summary>Whether another region lies inside this one, leaving aside the limit on one criterion.</summary>
    public bool Covers(Region inner, Criterion? except = null)
    {
        double[] innerUpper = inner.Upper;
        for (int i = 0; i < admitted.Length; i++)
        {
            if (!(innerUpper[i] <= admitted[i]) && i != except?.Objective)
            {
                return false;
            }
        }

        foreach (Limit limit in sums)
        {
            if (except?.SameAs(limit.Criterion) != true && !inner.Obeys(limit))
            {
                return false;
            }
        }

        return true;
    }

    private static double[] WithSlack(ObjectiveSpace space, double[] limits)
    {
        var admitted = new double[limits.Length];
        for (int i = 0; i < limits.Length; i++)
        {
            admitted[i] = limits[i] + space[i].SlackAt(limits[i]);
        }

        return admitted;
    }

    /// <summary>
    /// Whether a limit on a sum holds throughout. Where that follows from the limits on its terms, it gets only the
    /// slack of the finest term: that of a sum of excess and cost can be many times the excess's tolerance.
    /// </summary>
    private bool Obeys(Limit limit)
    {
        (Criterion sum, double most) = limit;
        if (Array.Exists(sums, own => own.Criterion.SameAs(sum) && sum.Admits(most, own.Most)))
        {
            return true;
        }

        double slack = sum.SlackAt(most);
        for (int i = 0; i < upper.Length && !sum.IsDiscrete; i++)
        {
            slack = sum.Weights[i] > 0 ? Math.Min(slack, sum.Weights[i] * space[i].SlackAt(upper[i])) : slack;
        }

        return sum.Of(upper) <= most + slack;
    }
}
