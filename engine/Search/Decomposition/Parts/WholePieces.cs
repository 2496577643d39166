namespace Trap.Engine;

/// <summary>
/// One part's work in whole pieces: good plans by rounding, and optimal ones with a logic cut on request.
/// </summary>
internal sealed class WholePieces(WorkModel model, PartLp lp, IMipSolver mip)
{
    // The moves with which the work of the other tasks is fitted around a bottleneck's.
    private const int CompletionMoves = 1000;

    // What a solve of a bottleneck counts for. See DualSimplex.Work.
    private const long MipWork = 1_000_000;

    private readonly WorkPart part = lp.Part;

    // What a part may be above its bound. All parts together stay well within what counts as equal.
    private readonly double accuracy = Math.Min(1e-8, 0.3 * Criterion.Tolerance / model.Parts.Count);

    public PartMemory Memory { get; } = new(lp.Part, model.Gates);

    public long Work { get; private set; }

    /// <summary>Whether logic cuts hold for this part.</summary>
    public bool CanProve { get; } =
        lp.Part is { IsMinimax: true, IsMonotone: true }
        && Enumerable
            .Range(lp.Part.FirstOption, lp.Part.Options.Length)
            .All(option => model.Gates.IsWhole[option] || model.Gates.ByOption.Indices(option).IsEmpty);

    /// <summary>
    /// The best plan that is known or found, for the decisions that the programme was last solved for.
    /// </summary>
    public PartPlan? Round(DecisionPoint point, int moves)
    {
        double relaxed = Relaxed;
        (PartPlan? known, bool isTried) = part.IsMinimax ? Memory.Best(point, relaxed, moves) : (null, false);
        if (isTried)
        {
            return known;
        }

        var rounding = new PartRounding(model, lp, point);
        PartPlan? found = rounding.Find(moves);
        Work += rounding.Work;
        PartPlan? best = found is null || known?.Measures.Sum() <= found.Measures.Sum() ? known : found;
        if (part.IsMinimax && best is not null)
        {
            Memory.Add(best, relaxed, moves);
        }

        return best;
    }

    /// <summary>
    /// Solves the bottleneck in whole pieces, and takes in further rows until the rest of the work fits around it.
    /// The best plan goes into the <see cref="Memory"/>. Null where pieces that can be split need as much.
    /// </summary>
    public PartProof? Prove(DecisionPoint point, int moves, Effort effort)
    {
        PartPlan? best = Round(point, moves);
        double relaxed = Relaxed;
        double most =
            part.Measures.Length == 0
                ? 0
                : Math.Min(model.Decisions.Model.Upper[part.Measures[0]], WorkPart.LargestMeasure);
        double ceiling = best is null ? most + (100 * accuracy) : best.Measures.Sum() - accuracy;
        PartProof? known = Memory.BestProof(point);
        if (ceiling <= relaxed || known?.Bound >= ceiling)
        {
            return known;
        }

        HashSet<int> rows = [.. lp.Duals.Where(dual => dual.Multiplier > PartLp.NoPrice).Select(dual => dual.Row)];
        rows.UnionWith(best is null ? Enumerable.Range(0, part.RowCount) : []);
        double floor = part.Measures.Length == 0 ? 0 : model.Decisions.Model.Lower[part.Measures[0]];
        while (true)
        {
            var bottleneck = new BottleneckMip(part, point, rows);
            (double bound, Dictionary<int, double>? pieces) = bottleneck.Solve(mip, floor, ceiling, effort);
            Work += MipWork;
            int before = rows.Count;
            if (pieces is not null && Complete(point, best, pieces, bound, rows) is { } optimal)
            {
                Memory.Add(optimal, relaxed, int.MaxValue);
            }

            if (rows.Count == before || effort.Stop.IsCancellationRequested)
            {
                return Record(point, bottleneck, bound);
            }
        }
    }

    private double Relaxed => lp.Measures.IsEmpty ? 0 : lp.Measures[0];

    /// <summary>
    /// A plan at the bottleneck's bound. Where none is found, the rows that stood in the way join it.
    /// </summary>
    private PartPlan? Complete(
        DecisionPoint point,
        PartPlan? rest,
        Dictionary<int, double> pieces,
        double bound,
        HashSet<int> rows
    )
    {
        foreach ((int option, double count) in rest?.Options.Zip(rest.Pieces) ?? [])
        {
            pieces.TryAdd(option, count);
        }

        var rounding = new PartRounding(model, lp, point);
        var start = new PartPlan([.. pieces.Keys], [.. pieces.Values], []);
        PartPlan? plan = rounding.FindFrom(start, Math.Max(0, bound - Relaxed) + (accuracy / 2), CompletionMoves);
        rows.UnionWith(plan is null ? rounding.StubbornRows : []);
        return plan;
    }

    /// <summary>
    /// Opening an option of the bottleneck's tasks voids the bound. The Benders cut still holds then, so the option
    /// takes off its gain there and the rise from that cut to the bound. An option whose first piece already costs
    /// more than the rise cannot help, and is left out.
    /// </summary>
    private PartProof Record(DecisionPoint point, BottleneckMip bottleneck, double bound)
    {
        Dictionary<int, double> terms = part.Measures.ToDictionary(measure => measure, _ => -1.0);
        double floor = part.Measures.Sum(measure => model.Decisions.Model.Lower[measure]);
        BendersCut? cut = lp.Cut();
        double slope = cut is { Terms: [(_, < 0 and var coefficient)] } ? -coefficient : 0;
        bool canLift = slope > PartLp.NoPrice && !point.TouchedIn(part).Any(option => cut!.Gain(option) > 0);
        double rise = canLift ? Math.Max(0, bound + (cut!.Limit / slope)) : bound - floor;

        HashSet<int> held = [.. bottleneck.Tasks.SelectMany(bottleneck.OptionsOf)];
        List<int> closed = [];
        foreach (int option in Enumerable.Range(0, part.Options.Length).Where(option => !point.IsOpen(part, option)))
        {
            WorkOption own = part.Options[option];
            double firstPiece =
                canLift && own.IsInteger ? cut!.ReducedCost(option) / part.Tasks[own.Task].Demand / slope : 0;
            double gain = canLift ? cut!.Gain(option) / slope : 0;
            if (gain > 0 || (held.Contains(option) && firstPiece <= rise))
            {
                closed.Add(option);
                model.Gates.AddTo(part.FirstOption + option, -Math.Min(gain + rise, bound - floor), terms);
            }
        }

        var proof = new PartProof([.. closed], bound, LinearRow.Of(terms, -bound));
        Memory.Add(proof);
        return proof;
    }
}
