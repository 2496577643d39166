namespace Trap.Engine;

/// <summary>
/// Where a plan would have to lie to be new on one front: strictly under one of the corners that the known plans form.
/// These are the local upper bounds of Klamroth, Lacour and Vanderpooten (2015). A tolerance only moves each corner
/// inwards, so the same corners serve for all tolerances.
/// </summary>
internal sealed class Zones(ObjectiveSpace space, View view)
{
    private List<double[]> corners = [space.Everything.Upper];

    public View View => view;

    /// <summary>By objective. A corner is infinite where no plan bounds it, and off the view's axes.</summary>
    public IReadOnlyList<double[]> Corners => corners;

    /// <summary>The plans that no other dominates in the view.</summary>
    public List<Point> Plans { get; } = [];

    /// <summary>Replaces each corner above a plan by one for each axis. False where there is none.</summary>
    public bool TryAdd(Point plan)
    {
        bool IsAbove(double[] corner) => IsUnder(plan.Values, corner);
        if (!corners.Exists(IsAbove))
        {
            return false;
        }

        List<double[]> kept = corners.FindAll(corner => !IsAbove(corner));
        List<double[]> children = [.. corners.Where(IsAbove).SelectMany(corner => Children(corner, plan.Values))];
        foreach ((int place, double[] child) in children.Index())
        {
            if (!kept.Concat(children.Skip(place + 1)).Any(other => view.IsAsGood(child, other)))
            {
                kept.Add(child);
            }
        }

        corners = kept;
        Plans.RemoveAll(other => view.IsAsGood(plan.Values, other.Values));
        Plans.Add(plan);
        return true;
    }

    /// <summary>Whether some values are better than a corner on every axis.</summary>
    public bool IsUnder(double[] values, double[] corner)
    {
        foreach (int axis in view.Axes)
        {
            if (values[axis] >= corner[axis] || !space[axis].IsBetter(values[axis], corner[axis]))
            {
                return false;
            }
        }

        return true;
    }

    private IEnumerable<double[]> Children(double[] corner, double[] values)
    {
        foreach (int axis in view.Axes)
        {
            double[] child = [.. corner];
            child[axis] = values[axis];
            yield return child;
        }
    }
}
