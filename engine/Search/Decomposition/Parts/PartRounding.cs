namespace Trap.Engine;

/// <summary>Work in whole pieces.</summary>
/// <param name="Options">Those in use.</param>
/// <param name="Pieces">What each of them takes.</param>
/// <param name="Measures">By measure of the part, the least that this work needs.</param>
internal sealed record PartPlan(int[] Options, double[] Pieces, double[] Measures);

/// <summary>
/// Turns the solution of a part's linear programme into whole pieces, by a tabu search for ever lower targets.
/// A target lets the measures rise by some margin above their values in that solution.
/// </summary>
internal sealed class PartRounding
{
    // Each target's margin is this share of the best one so far: first a bold try, then a cautious one.
    private static readonly double[] TargetShares = [0.5, 0.85];

    // A margin this small is the solver's rounding.
    private const double NoMargin = 1e-10;

    private const int MostTargets = 30;

    private readonly WorkPart part;
    private readonly PartLp lp;
    private readonly PieceSearch search;

    // By row: the room at the programme's measures, the measure that adds to it, and how much it can still add.
    private readonly double[] room;
    private readonly int[] measureOf;
    private readonly double[] reliefOf;
    private readonly double[] headroom;

    public PartRounding(WorkModel model, PartLp lp, DecisionPoint point)
    {
        (part, this.lp, room) = (lp.Part, lp, lp.Limits.ToArray());
        (measureOf, reliefOf, headroom) = (
            new int[part.RowCount],
            new double[part.RowCount],
            new double[part.RowCount]
        );
        for (int line = 0; line < part.Measures.Length; line++)
        {
            part.DecisionTerms.AddTo(line, -lp.Measures[line], room);
            double unused = Math.Max(0, model.Decisions.Model.Upper[part.Measures[line]] - lp.Measures[line]);
            ReadOnlySpan<int> rows = part.DecisionTerms.Indices(line);
            for (int i = 0; i < rows.Length; i++)
            {
                double relief = -part.DecisionTerms.Values(line)[i];
                if (relief > reliefOf[rows[i]])
                {
                    (measureOf[rows[i]], reliefOf[rows[i]], headroom[rows[i]]) = (line, relief, relief * unused);
                }
            }
        }

        search = new PieceSearch(lp, point);
    }

    public long Work => search.Work;

    /// <summary>The rows that stayed over their target in the last search that failed.</summary>
    public IEnumerable<int> StubbornRows => search.StubbornRows;

    /// <summary>The best whole pieces that so many moves for each target find; null where none fit.</summary>
    public PartPlan? Find(int moves)
    {
        if (!search.TryRound() || !TryReach(double.PositiveInfinity, 10 * moves))
        {
            return null;
        }

        (PartPlan best, double margin) = (Current(), Margin());
        if (margin > NoMargin && !search.HasPrices && TryReach(0, moves))
        {
            return Current();
        }

        for (
            int target = 0, failures = 0;
            target < MostTargets && failures < TargetShares.Length && margin > NoMargin;
            target++
        )
        {
            search.Load(best);
            if (TryReach(TargetShares[failures] * margin, moves))
            {
                (best, margin) = (Current(), Margin());
            }
            else
            {
                failures++;
            }
        }

        return best;
    }

    /// <summary>Starts from other pieces, and searches for work that needs no more than a given margin.</summary>
    public PartPlan? FindFrom(PartPlan start, double margin, int moves)
    {
        search.Load(start);
        return TryReach(margin + NoMargin, moves) ? Current() : null;
    }

    private bool TryReach(double margin, int moves) =>
        search.TryFit([.. room.Select((own, row) => own + Math.Min(margin, headroom[row]))], margin, moves);

    private double Margin() =>
        Enumerable.Range(0, part.RowCount).Select(row => search.Loads[row] - room[row]).DefaultIfEmpty().Max();

    private PartPlan Current()
    {
        double[] measures = lp.Measures.ToArray();
        for (int row = 0; row < part.RowCount; row++)
        {
            if (reliefOf[row] > 0)
            {
                double needed = lp.Measures[measureOf[row]] + ((search.Loads[row] - room[row]) / reliefOf[row]);
                measures[measureOf[row]] = Math.Max(measures[measureOf[row]], needed);
            }
        }

        return search.ToPlan(measures);
    }
}
