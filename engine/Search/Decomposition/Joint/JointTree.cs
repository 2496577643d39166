namespace Trap.Engine;

/// <summary>How a <see cref="JointTree"/> left a zone.</summary>
internal enum TreeOutcome
{
    Empty,

    /// <summary>The programme has a whole solution that its prices do not rule out.</summary>
    Whole,

    /// <summary>The nodes ran out, or the solver failed.</summary>
    Open,
}

/// <summary>
/// Branch-and-price on the <see cref="JointLp"/>, depth first, for a zone that its relaxation leaves open. It branches
/// on sums of decisions, the widest first: whether a job gets a further machine matters more than which one, or when.
/// Blocks whose branches have closed at once come sooner from then on, as in the weighted degrees of Boussemart and
/// others (2004).
/// </summary>
internal sealed class JointTree(WorkModel model, JointLp lp)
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

    // By block, the branches that took a single node.
    private readonly Dictionary<int, int> closedAtOnce = [];

    // The search at hand.
    private Func<double?> solve = null!;
    private int nodesLeft;

    /// <summary>It leaves the programme's rows as it found them, and its last solution as it was at the end.</summary>
    /// <param name="solveNode">
    /// Solves the programme as it stands, and gives the margin by which its prices rule the zone out; null where it
    /// fails.
    /// </param>
    /// <param name="nodes">The most nodes.</param>
    public TreeOutcome Search(Func<double?> solveNode, int nodes)
    {
        (solve, nodesLeft) = (solveNode, nodes);
        return Visit();
    }

    private static LinearRow RowOn(int[] decisions, double sign, double limit) =>
        new([.. decisions], Array.ConvertAll(decisions, _ => sign), limit);

    private TreeOutcome Visit()
    {
        if (nodesLeft-- <= 0 || solve() is not { } margin)
        {
            return TreeOutcome.Open;
        }

        if (margin > 0)
        {
            return TreeOutcome.Empty;
        }

        double Score(Sum sum) => sum.Fraction * sum.Weight * (1 + closedAtOnce.GetValueOrDefault(sum.Block));
        if (SumsIn(lp.Solution()).Where(sum => sum.Fraction > NoFraction).MaxBy(Score) is not { } best)
        {
            return TreeOutcome.Whole;
        }

        TreeOutcome up = VisitUnder(RowOn(best.Decisions, -1, -Math.Ceiling(best.Value)), best.Block);
        return up == TreeOutcome.Empty ? VisitUnder(RowOn(best.Decisions, 1, Math.Floor(best.Value)), best.Block) : up;
    }

    private TreeOutcome VisitUnder(LinearRow branch, int block)
    {
        int before = nodesLeft;
        lp.Rows.Add(branch);
        TreeOutcome outcome = Visit();
        lp.Rows.Drop(branch);
        bool isClosedAtOnce = outcome == TreeOutcome.Empty && nodesLeft == before - 1;
        closedAtOnce[block] = closedAtOnce.GetValueOrDefault(block) + (isClosedAtOnce ? 1 : 0);
        return outcome;
    }

    private IEnumerable<Sum> SumsIn(JointSolution solution)
    {
        (Assignment values, Timings timings) = (solution.Decisions, model.Timings);
        bool IsFractional(int decision) =>
            model.Decisions.Model.IsInteger[decision] && !double.IsInteger(values[decision]);

        foreach (int decision in values.Columns.Where(IsFractional))
        {
            int block = timings.BlockOf(decision);
            Sum SumOf(int[] decisions, double weight) =>
                new(decisions, block, decisions.Sum(own => values[own]), weight);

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
            yield return SumOf([.. setsOfBlock[block].SelectMany(own => own)], cost);
            yield return SumOf(members, NarrowerShare * cost);
            yield return SumOf(members[..(Array.IndexOf(members, decision) + 1)], NarrowerShare * NarrowerShare * cost);
        }
    }

    /// <param name="Decisions">Whole decisions.</param>
    /// <param name="Block">See <see cref="Timings.BlockOf"/>.</param>
    /// <param name="Value">Their sum in the last solution.</param>
    /// <param name="Weight">About what 1 more of it adds to what is minimised.</param>
    private sealed record Sum(int[] Decisions, int Block, double Value, double Weight)
    {
        public double Fraction => Math.Abs(Value - Math.Round(Value));
    }
}
