namespace Trap.Engine;

/// <summary>
/// Algorithm 1. It finds the plans; stage 2, the union and intersection of the fronts, is part of labelling them.
/// </summary>
internal static class ThreeStage
{
    // Neighbours on the front ask much the same in stage 3, so they are searched one after another, in this many chains
    // side by side.
    private const int Chains = 4;

    public static List<Point> Find(Oracle oracle, SolveOptions options, RunRecord record)
    {
        ObjectiveSpace space = oracle.Space;
        List<Point>[] fronts = record.Time("fronts", () => oracle.InParallel(space.Scenarios, FrontOf));
        List<Point> found = [.. fronts.SelectMany(front => front)];
        if (space.Scenarios.Length > 1 && fronts[0].Count > 0 && !space.Variations.Matter)
        {
            found.AddRange(record.Time("replacements", () => Replacements(oracle, fronts[0], options, record)));
        }

        return found;
    }

    /// <summary>Stage 1: the efficient plans that are efficient in one scenario (19).</summary>
    private static List<Point> FrontOf(Oracle oracle, int scenario)
    {
        ObjectiveSpace space = oracle.Space;
        int certain = space.CertainIn(scenario);
        List<Point> front = EpsilonConstraint.SweepInStretches(oracle, scenario, certain, space.Everything);

        // With two objectives off its axes, several efficient plans can share one point of this front.
        IEnumerable<Point> Sharing(Point point) =>
            AllEfficient
                .Split(space, [space.UpTo(point, [certain, scenario])], point)
                .Where(zone => !oracle.Knowledge.IsEmpty(zone))
                .SelectMany(zone => AllEfficient.Find(oracle, zone));
        return space.Scenarios.Length > 2 || space.Variations.Matter ? [.. front, .. front.SelectMany(Sharing)] : front;
    }

    /// <summary>Stage 3.</summary>
    private static List<Point> Replacements(
        Oracle oracle,
        List<Point> nominalFront,
        SolveOptions options,
        RunRecord record
    )
    {
        ObjectiveSpace space = oracle.Space;
        if (WorstScenario(space) is not { } worst)
        {
            // A maximum over scenarios is no linear objective, so its optima are picked from all efficient plans.
            return AllEfficient.Find(oracle, space.Everything);
        }

        var filter = new RobustFilter(space);
        List<double[]> values = filter.EfficientIn([.. nominalFront.Select(point => point.Values)], filter.NominalAxes);
        IReadOnlyList<double> epsilon = options.Epsilon ?? filter.DefaultEpsilon(values);
        Point[] centres = [.. nominalFront.Where(point => values.Contains(point.Values))];
        (ReplacementSearch Around, bool Solved) SearchAround(Oracle own, Point centre)
        {
            var search = new ReplacementSearch(own, filter, worst, epsilon, options.Kappa);
            int before = own.Solves;
            search.Run(centre);
            return (search, own.Solves > before);
        }

        (ReplacementSearch Around, bool Solved)[] searches =
        [
            .. oracle
                .InParallel([.. centres.Chunk((centres.Length + Chains - 1) / Chains)], (own, chain) =>
                    Array.ConvertAll(chain, centre => SearchAround(own, centre))
                )
                .SelectMany(chain => chain),
        ];
        record.Searches += searches.Count(search => search.Solved);
        record.Cuts += searches.Sum(search => search.Around.Cuts);
        return [.. searches.SelectMany(search => search.Around.Met)];
    }

    /// <summary>
    /// The scenario, other than the nominal one, that is at least as bad as every other for every plan.
    /// </summary>
    private static int? WorstScenario(ObjectiveSpace space)
    {
        LinearModel model = space.Model;
        bool IsNeverBetter(Objective first, Objective second)
        {
            (double[] own, double[] other) = (first.ToDense(model.VariableCount), second.ToDense(model.VariableCount));
            double least = first.Sign * (first.Constant - second.Constant);
            for (int column = 0; column < own.Length; column++)
            {
                double difference = own[column] - other[column];
                least += difference == 0 ? 0 : difference * (difference > 0 ? model.Lower : model.Upper)[column];
            }

            return least >= 0;
        }

        return space
            .Scenarios.Skip(1)
            .Cast<int?>()
            .FirstOrDefault(worst =>
                space.Scenarios.All(other =>
                    other == worst || IsNeverBetter(model.Objectives[worst!.Value], model.Objectives[other])
                )
            );
    }
}
