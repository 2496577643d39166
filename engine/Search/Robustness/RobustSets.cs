namespace Trap.Engine;

/// <summary>The names of the sets that each point belongs to, with the replacements and areas.</summary>
internal sealed class RobustSets
{
    private readonly Dictionary<double[], List<string>> names = [];

    public IReadOnlyList<double>? Epsilon { get; set; }

    public List<(double[] Of, double[] By)> Replacements { get; } = [];

    public ScenarioAreas? Areas { get; private set; }

    /// <summary>
    /// Kuhn et al.'s filter. The points must be efficient, and hold every member of the sets that are asked for.
    /// </summary>
    public static RobustSets Among(
        ObjectiveSpace space,
        RobustFilter filter,
        List<double[]> points,
        SolveOptions options,
        bool withLight
    )
    {
        var sets = new RobustSets();
        List<double[]>[] fronts =
        [
            .. space.Scenarios.Select(scenario => filter.EfficientIn(points, filter.AxesOf(scenario))),
        ];
        points.ForEach(point =>
            sets.AddFronts(space, point, [.. space.Scenarios.Where((_, i) => fronts[i].Contains(point))])
        );
        if (fronts.Length < 2 || points.Count == 0)
        {
            return sets;
        }

        sets.Epsilon = options.Epsilon ?? filter.DefaultEpsilon(fronts[0]);
        bool hasAreas = space.Certain.Length == 1 && !space.Variations.Matter;
        sets.Areas = hasAreas ? filter.Areas(fronts[0], filter.EfficientAtWorst(points)) : null;
        List<(double[] Centre, List<double[]> Near)> boxes =
        [
            .. fronts[0]
                .Select(centre => (centre, points.FindAll(point => filter.IsNear(centre, point, sets.Epsilon)))),
        ];
        if (withLight)
        {
            sets.Add("lightly", boxes.SelectMany(box => filter.EfficientAtWorst(box.Near)));
            sets.Add("representative", boxes.Select(box => filter.Representative(box.Near)!));
        }

        foreach ((double[] centre, List<double[]> near) in space.Variations.Matter ? [] : boxes)
        {
            if (filter.Replacement(centre, near, options.Kappa) is { } replacement)
            {
                sets.Replacements.Add((centre, replacement));
            }
        }

        sets.Add("positive", sets.Replacements.Select(pair => pair.By));
        return sets;
    }

    public IReadOnlyList<string> Of(double[] point) => names.GetValueOrDefault(point, []);

    /// <summary>Stage 2: flimsily robust is efficient in some scenario (6), highly robust in all (7).</summary>
    public void AddFronts(ObjectiveSpace space, double[] point, int[] efficientIn)
    {
        List<string> own = names[point] = [.. efficientIn.Select(scenario => $"efficient:{space.NameOf(scenario)}")];
        if (efficientIn.Length > 0)
        {
            own.AddRange(efficientIn.Length == space.Scenarios.Length ? ["flimsily", "highly"] : ["flimsily"]);
        }
    }

    private void Add(string name, IEnumerable<double[]> members)
    {
        foreach (double[] member in members.Distinct())
        {
            names[member].Add(name);
        }
    }
}
