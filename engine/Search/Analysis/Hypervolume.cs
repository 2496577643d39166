namespace Trap.Engine;

/// <summary>
/// The volume that points dominate up to a reference point: the usual measure of how much of a front they capture.
/// </summary>
public static class Hypervolume
{
    /// <summary>For solutions of a model, in its own senses.</summary>
    public static double Of(LinearModel model, IEnumerable<Solution> solutions, IReadOnlyList<double> reference) =>
        Of(
            solutions.Select(solution => solution.Values),
            reference,
            [.. model.Objectives.Select(objective => objective.Sense)]
        );

    /// <summary>
    /// For any points, by default minimised. One that is not better than the reference in every objective adds nothing.
    /// </summary>
    public static double Of(
        IEnumerable<IEnumerable<double>> points,
        IReadOnlyList<double> reference,
        IReadOnlyList<Sense>? senses = null
    )
    {
        int count = senses?.Count ?? reference.Count;
        if (count == 0 || reference.Count != count || !reference.All(double.IsFinite))
        {
            throw new InputException("The reference point needs one finite value for each objective.");
        }

        double[] Box(IEnumerable<double> point, int place) =>
            point.ToArray() is var values && values.Length == count && values.All(double.IsFinite)
                ?
                [
                    .. values.Select(
                        (value, i) => senses?[i] == Sense.Maximise ? value - reference[i] : reference[i] - value
                    ),
                ]
                : throw new InputException(
                    $"Point {place + 1} needs {count} finite values, as the reference point has."
                );
        return Union(points.Select(Box).Where(sides => sides.All(side => side > 0)), count);
    }

    /// <summary>
    /// The volume of boxes with a common corner, in their first dimensions. Taken from the tallest down, each box adds
    /// its height times the part of its base that the earlier ones leave free.
    /// </summary>
    private static double Union(IEnumerable<double[]> boxes, int dimensions)
    {
        int last = dimensions - 1;
        if (last == 0)
        {
            return boxes.Select(box => box[0]).DefaultIfEmpty().Max();
        }

        double volume = 0;
        List<double[]> bases = [];
        foreach (double[] box in boxes.OrderByDescending(box => box[last]))
        {
            double[] own = box[..last];
            if (!bases.Exists(other => Holds(other, own)))
            {
                double covered = Union(bases.Select(other => other.Zip(own, Math.Min).ToArray()), last);
                volume += box[last] * (own.Aggregate((area, side) => area * side) - covered);
                bases.RemoveAll(other => Holds(own, other));
                bases.Add(own);
            }
        }

        return volume;
    }

    private static bool Holds(double[] outer, double[] inner) => !inner.Where((side, i) => side > outer[i]).Any();
}
