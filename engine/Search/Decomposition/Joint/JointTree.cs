namespace Trap.Engine;

/// <summary>
/// Branch-and-price on the <see cref="JointLp"/>, depth first, for a zone that its relaxation leaves open. It branches
/// on sums of decisions, the widest first: whether a job gets a further machine matters more than which one, or when.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="lp">The programme, aimed at the zone.</param>
/// <param name="solve">
/// Solves the programme as it stands, and gives the margin by which its prices rule the zone out; null where it fails.
/// </param>
internal sealed class JointTree(WorkModel model, JointLp lp, Func<double?> solve)
{
    // A sum this close to a whole number is that number, but for the rounding of its terms.
    private const double NoFraction = 5e-7;

    // A decision that costs nothing is ranked as if it cost this much.
    private const double LeastCost = 1e-3;

    // A narrower sum counts for this share of the next wider one.
    private const double NarrowerShare = 0.2;

    private readonly ILookup<int, int[]> setsOfBlock = model
        .Timings.Sets.Index()
        .ToLookup(set => model.Timings.BlockOfSet[set.Index], set => set.Item);

    /// <summary>The nodes that it may still solve.</summary>
    public required int NodesLeft { get; set; }

    /// <summary>Is called where the programme's solution is whole and not ruled out. The search ends there.</summary>
    public required Action OnWhole { get; init; }

    /// <summary>Whether the zone holds no plan. It leaves the programme's rows as it found them.</summary>
    public bool TryRuleOut()
    {
        if (NodesLeft-- <= 0 || solve() is not { } margin)
        {
            return false;
        }

        if (margin > 0)
        {
            return true;
        }

        if (
            SumsIn(lp.Solution()).Where(sum => sum.Fraction > 0).MaxBy(sum => sum.Fraction * sum.Weight) is not { } best
        )
        {
            OnWhole();
            return false;
        }

        LinearRow down = RowOn(best.Decisions, 1, Math.Floor(best.Value));
        LinearRow up = RowOn(best.Decisions, -1, -Math.Ceiling(best.Value));
        return TryRuleOutUnder(up) && TryRuleOutUnder(down);
    }

    private static LinearRow RowOn(int[] decisions, double sign, double limit) =>
        new([.. decisions], Array.ConvertAll(decisions, _ => sign), limit);

    private bool TryRuleOutUnder(LinearRow branch)
    {
        lp.Rows.Add(branch);
        bool isEmpty = TryRuleOut();
        lp.Rows.Drop(branch);
        return isEmpty;
    }

    private IEnumerable<Sum> SumsIn(JointSolution solution)
    {
        (Assignment values, Timings timings) = (solution.Decisions, model.Timings);
        Sum SumOf(int[] decisions, double weight) =>
            new(decisions, decisions.Sum(decision => values[decision]), weight);

        foreach (
            int decision in values.Columns.Where(own =>
                model.Decisions.Model.IsInteger[own] && !double.IsInteger(values[own])
            )
        )
        {
            double cost =
                LeastCost
                + solution
                    .Weights.Zip(model.Decisions.Costs, (weight, costs) => weight * Math.Abs(costs[decision]))
                    .Sum();
            if (timings.SetOf[decision] is not (>= 0 and int set))
            {
                yield return SumOf([decision], cost);
                continue;
            }

            int[] members = timings.Sets[set];
            yield return SumOf([.. setsOfBlock[timings.BlockOfSet[set]].SelectMany(own => own)], cost);
            yield return SumOf(members, NarrowerShare * cost);
            yield return SumOf(members[..(Array.IndexOf(members, decision) + 1)], NarrowerShare * NarrowerShare * cost);
        }
    }

    /// <param name="Decisions">Whole decisions.</param>
    /// <param name="Value">Their sum in the last solution.</param>
    /// <param name="Weight">About what 1 more of it adds to what is minimised.</param>
    private sealed record Sum(int[] Decisions, double Value, double Weight)
    {
        public double Fraction => Math.Abs(Value - Math.Round(Value)) is > NoFraction and var fraction ? fraction : 0;
    }
}
