namespace Trap.Engine;

/// <summary>
/// Branch-and-Benders-cut: one depth-first tree over the decisions, into which the parts' cuts come as they are needed.
/// OR-Tools offers C# no lazy constraints, and solving the master anew for each round of cuts takes many times as long.
/// </summary>
internal sealed class BranchAndCut
{
    // With more decisions left after reduced-cost fixing than its work pays for, the tree only looks for plans among
    // the best. It always takes the first number of them, and never more than the second.
    private const int FewColumns = 12_000;
    private const int MostColumns = 40_000;
    private const long WorkPerColumn = 5_000;
    private const int DivingColumns = 1_000;

    // A master is rebuilt once that is sure to leave less than this share of its columns, unless it is small anyway.
    private const double LeastShrinking = 0.8;
    private const int SmallMaster = 150;

    // The tree does this many times the work that the last rounding of a fractional solution took, before the next.
    private const int TreeWorkPerRounding = 30;

    // The rounds of cuts at a node whose decisions are not whole yet.
    private const int FractionalRounds = 2;

    // Whole decisions are cut off this many times at most, in case rounding errors bring them back.
    private const int MostRoundsAtNode = 200;

    private readonly WorkModel model;
    private readonly Subproblems parts;
    private readonly Separation separation;
    private readonly RootLp root;
    private readonly DecisionPoint point;
    private readonly List<(Criterion Criterion, Branching Branching)> branchings = [];
    private long treeWork;
    private long nextRounding;

    // The search at hand.
    private Inquiry inquiry = null!;
    private Branching branching = null!;
    private long workLimit;
    private double unresolved;

    public BranchAndCut(Subproblems parts)
    {
        (this.parts, model, point) = (parts, parts.Model, new DecisionPoint(parts.Model));
        separation = new Separation(parts, Pool);
        root = new RootLp(model, separation, Pool);
    }

    public CutPool Pool { get; } = new();

    public long Work => treeWork + root.Work + parts.Work;

    public long Nodes { get; private set; }

    /// <summary>Whether the last search ran out of work. If not, more work would not have proven more.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>
    /// A bound in the criterion's units: each plan within the inquiry's rows is at or above it. Where the search is
    /// exhaustive, it is above the inquiry's last limit.
    /// </summary>
    public double Search(Inquiry wanted)
    {
        (inquiry, unresolved, WasCutShort) = (wanted, double.PositiveInfinity, false);
        (RestrictedMaster master, double rootBound, double pricedBound) = root.Solve(inquiry);
        double proven = rootBound;
        if (!(rootBound > inquiry.Cutoff) && inquiry.Work > 0)
        {
            workLimit = Work + inquiry.Work;
            branching = BranchingFor(inquiry.Objective.Criterion);
            Visit(Survivors(master, pricedBound), rootBound);
            proven = Math.Max(rootBound, Math.Min(unresolved, double.BitIncrement(inquiry.Cutoff)));
        }

        return proven > inquiry.Cutoff
            ? Math.Max(proven * inquiry.Objective.Scale, double.BitIncrement(inquiry.Limit()))
            : proven * inquiry.Objective.Scale;
    }

    private Branching BranchingFor(Criterion criterion)
    {
        if (!branchings.Exists(known => known.Criterion.SameAs(criterion)))
        {
            branchings.Add((criterion, new Branching(model)));
        }

        return branchings.Find(known => known.Criterion.SameAs(criterion)).Branching;
    }

    /// <summary>The master on the decisions that reduced-cost fixing leaves.</summary>
    private RestrictedMaster Survivors(RestrictedMaster master, double bound)
    {
        double room = inquiry.Cutoff - bound;
        int[] left =
        [
            .. Enumerable.Range(0, model.Decisions.Count).Where(decision => !(root.Pricing.PenaltyOf(decision) > room)),
        ];
        if (left.Length > Math.Clamp(inquiry.Work / WorkPerColumn, FewColumns, MostColumns))
        {
            WasCutShort = left.Length <= MostColumns;
            left = [.. left.OrderBy(root.Pricing.PenaltyOf)];
            unresolved = bound + root.Pricing.PenaltyOf(left[DivingColumns]);
            left = [.. left[..DivingColumns], .. root.Standing];
        }

        return Rebuild(master, left);
    }

    private RestrictedMaster Rebuild(RestrictedMaster master, IEnumerable<int> decisions)
    {
        RestrictedMaster smaller = master.Rebuild(decisions, inquiry.Limits.Concat(Pool.Latest(root.KeptRows)));
        treeWork += 100_000 + (5L * smaller.Rows.Count * smaller.Columns.Count);
        return smaller;
    }

    private void Visit(RestrictedMaster master, double bound) => Visit(master, new NodeBounds(master), bound, null);

    /// <summary>Searches the node that the bounds describe, and leaves them as it found them.</summary>
    private void Visit(RestrictedMaster master, NodeBounds bounds, double bound, Action<double>? onSolved)
    {
        int mark = bounds.Mark;
        Nodes++;
        if (Work > workLimit || inquiry.Stop.IsCancellationRequested)
        {
            WasCutShort |= !(bound > inquiry.Cutoff);
            unresolved = Math.Min(unresolved, bound);
        }
        else if (Relax(master, bounds, ref bound, onSolved) is { } candidates)
        {
            Split(master, bounds, bound, candidates);
        }

        bounds.UndoTo(mark);
    }

    /// <summary>Solves and cuts until the node is settled, which gives null, or until it must be split.</summary>
    private List<Branch>? Relax(RestrictedMaster master, NodeBounds bounds, ref double bound, Action<double>? onSolved)
    {
        if (bounds.HasEmptySet() || !Enumerable.Range(0, inquiry.Limits.Count).All(bounds.TryPropagate))
        {
            return null;
        }

        for (int round = 0; round < MostRoundsAtNode && !inquiry.Stop.IsCancellationRequested; round++)
        {
            (LpOutcome outcome, double own) = Solve(master);
            (round == 0 ? onSolved : null)?.Invoke(Math.Min(own, inquiry.Cutoff));
            bound = own > bound ? own : bound;
            if (bound > inquiry.Cutoff || outcome != LpOutcome.Optimal)
            {
                break;
            }

            bounds.Tighten(master.ReducedCosts, inquiry.Cutoff - own);
            List<Branch> candidates = Branching.Candidates(master);
            master.Read(point);
            if (separation.TryAddOwnRows(master, point) || TryCut(master, isWhole: candidates.Count == 0, round))
            {
                continue;
            }

            if (candidates.Count > 0)
            {
                RoundNowAndThen();
                return candidates;
            }

            inquiry.Visit(point);
            if (
                bound > inquiry.Cutoff
                || !separation.TryAdd(master, inquiry.Refute(point), point, Subproblems.Violation)
            )
            {
                break;
            }
        }

        unresolved = bound > inquiry.Cutoff ? unresolved : Math.Min(unresolved, bound);
        return null;
    }

    private (LpOutcome Outcome, double Bound) Solve(RestrictedMaster master)
    {
        long before = master.Simplex.Work;
        LpOutcome outcome = master.Solve(inquiry.Cutoff + (100 * DualSimplex.Feasibility));
        double bound = master.SafeBound(isRay: outcome == LpOutcome.Infeasible);
        if (outcome != LpOutcome.Optimal && !(bound > (outcome == LpOutcome.Infeasible ? 0 : inquiry.Cutoff)))
        {
            // The multipliers do not bear out what the simplex method says.
            master.Simplex.Basis.Clear();
            outcome = master.Solve(double.PositiveInfinity);
            bound = master.SafeBound(isRay: outcome == LpOutcome.Infeasible);
        }

        treeWork += master.Simplex.Work - before + (20 * master.Columns.Count) + 5000;
        master.Simplex.Duals.ForEach(dual => Pool.Touch(master.Rows[dual.Row]));
        return (
            outcome,
            outcome != LpOutcome.Infeasible ? bound
            : bound > 0 ? double.PositiveInfinity
            : double.NegativeInfinity
        );
    }

    private void RoundNowAndThen()
    {
        if (treeWork >= nextRounding)
        {
            long before = parts.Work;
            inquiry.Round?.Invoke(point);
            nextRounding = treeWork + (TreeWorkPerRounding * (parts.Work - before));
        }
    }

    private bool TryCut(RestrictedMaster master, bool isWhole, int round) =>
        (isWhole || round < FractionalRounds)
        && separation.TryAddCuts(
            master,
            point,
            point,
            inquiry.Goals,
            isWhole ? Subproblems.Violation : 10 * inquiry.Accuracy
        );

    private void Split(RestrictedMaster master, NodeBounds bounds, double bound, List<Branch> candidates)
    {
        GubColumns columns = master.Columns;
        int live = columns.Count - columns.Upper.AsSpan().Count(0.0);
        bool wouldShrink =
            columns.Count > SmallMaster && (2 * live) + master.Simplex.Basis.Size < LeastShrinking * columns.Count;
        if (wouldShrink || master.Rows.Count > (3 * root.KeptRows) + master.Simplex.Basis.Size)
        {
            IEnumerable<int> decisions = master.Subset.Decisions.Where(
                (decision, column) => decision >= 0 && (columns.Upper[column] != 0 || columns.Lower[column] != 0)
            );
            Visit(Rebuild(master, decisions), bound);
            return;
        }

        long before = master.Simplex.Work;
        Branch branch = branching.Choose(master, bounds, candidates, inquiry.Cutoff);
        treeWork += master.Simplex.Work - before;
        GubBasis basis = master.Simplex.Basis.Copy();
        foreach (bool isUp in (ReadOnlySpan<bool>)[true, false])
        {
            int mark = bounds.Mark;
            branch.Apply(columns, bounds, isUp);
            Visit(master, bounds, bound, child => branching.Learn(master, branch, isUp, child - bound));
            bounds.UndoTo(mark);
            master.Simplex.Basis.CopyFrom(basis);
        }
    }
}
