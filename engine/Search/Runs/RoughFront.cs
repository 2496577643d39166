namespace Trap.Engine;

/// <summary>
/// Sketches the whole front with short solves: its two ends, and then always the middle of the widest gap.
/// Each solve is given a budget on the leading objective, under which a first plan is easy to find.
/// </summary>
internal static class RoughFront
{
    private const int Rounds = 6;

    // A gap narrower than this share of the front needs no sketch.
    private const double FineEnough = 0.1;

    public static void Cover(Oracle oracle)
    {
        ObjectiveSpace space = oracle.Space;
        int lead = space.Lead;
        int other = Enumerable
            .Range(0, space.Count)
            .FirstOrDefault(i => i != lead && !space.Scenarios.Contains(i), (lead + 1) % space.Count);
        oracle.InParallel<Criterion[], Point?>(
            [
                [space[lead], space[other]],
                [space[other], space[lead]],
            ],
            (own, order) => own.Minimise(order, space.Everything)
        );
        List<double> tried = [];
        for (int round = 0; round < Rounds && oracle.Knowledge.Plans.Count > 0; round++)
        {
            double[] levels =
            [
                .. new RobustFilter(space)
                    .EfficientIn([.. oracle.Knowledge.Plans.Select(plan => plan.Values)], [lead, other])
                    .Select(values => values[lead])
                    .Concat(tried)
                    .Order(),
            ];
            double[] budgets =
            [
                .. levels
                    .Zip(levels.Skip(1))
                    .Where(gap => gap.Second - gap.First > FineEnough * (levels[^1] - levels[0]))
                    .OrderByDescending(gap => gap.Second - gap.First)
                    .Select(gap => space[lead].AtMost((gap.First + gap.Second) / 2))
                    .Except(tried)
                    .Take(2),
            ];
            tried.AddRange(budgets);
            oracle.InParallel(budgets, (own, budget) =>
                own.Minimise([space[other], space[lead]], space.Everything.With(lead, budget))
            );
        }
    }
}
