namespace Trap.Engine;

/// <summary>
/// Depth-first branch and bound with pseudo-costs and reduced-cost fixing. It looks first for a solution very near the
/// root's bound, where nearly all variables can be fixed, and widens that aspiration until it finds one or has covered
/// all values.
/// </summary>
/// <param name="problem">What to minimise.</param>
/// <param name="goodEnough">A solution of this value or less ends the search.</param>
/// <param name="mustStop">Is asked now and then, with the work so far.</param>
internal sealed class BranchAndBound(WholeProblem problem, double goodEnough, Func<long, bool> mustStop)
{
    // The first aspiration leaves about this many variables free besides the basic ones.
    private const int FirstCore = 8;

    // A reduced cost below this many steps is taken for that of a basic variable.
    private const double NoReducedCost = 0.01;

    // A pass of fewer nodes says nothing about how the tree grows.
    private const int SmallPass = 30;

    private const int NodesBetweenLooks = 64;
    private const int MostDepth = 1000;
    private const double Integrality = 1e-6;

    private readonly NodeLp lp = new(problem);
    private readonly PseudoCosts pseudoCosts = new(problem.Costs.Length);
    private double[]? best;
    private double target;
    private bool hasUsedTarget;
    private bool isStopped;
    private long nodes;

    public long Work => lp.Work;

    /// <summary>False where it was stopped first.</summary>
    public bool IsFinished => !isStopped;

    /// <summary>The optimum, or after a stop the best solution and the best bound.</summary>
    public MipAnswer Solve()
    {
        double root = Math.Max(lp.Solve(problem.Ceiling), -problem.CostSize);
        double least = Math.Ceiling(root);
        double width = FirstWidth();
        for (long lastPass = 0; least <= problem.Ceiling; )
        {
            double worthTrying = Math.Max(least, goodEnough);
            double aspiration = Math.Min(problem.Ceiling, Math.Floor(Math.Max(root + width, worthTrying)));
            long before = nodes;
            (target, hasUsedTarget) = (aspiration, false);
            Explore(depth: 0);
            if (best is not null || isStopped)
            {
                return new MipAnswer(best, isStopped || IsContent ? least : target + 1);
            }

            least = hasUsedTarget ? aspiration + 1 : double.PositiveInfinity;
            long pass = nodes - before;
            width = Math.Max(width, least - root) * Widening(pass, lastPass);
            lastPass = pass;
        }

        return new MipAnswer(null, double.PositiveInfinity);
    }

    private bool IsContent => best is not null && target + 1 <= goodEnough;

    /// <summary>Where the tree has nearly stopped growing, further passes would only repeat it.</summary>
    private static double Widening(long nodes, long nodesBefore) =>
        nodes < SmallPass ? 4
        : nodes < 2 * nodesBefore ? 16
        : 2;

    private double FirstWidth()
    {
        double[] sizes = Array.ConvertAll(lp.Open.ToArray(), column => Math.Abs(lp.ReducedCost(column)));
        sizes = Array.FindAll(sizes, size => size > NoReducedCost);
        Array.Sort(sizes);
        return sizes.Length > 2 * FirstCore ? sizes[FirstCore] : double.PositiveInfinity;
    }

    /// <summary>Searches the node that the relaxation is in, and gives its bound.</summary>
    private double Explore(int depth)
    {
        isStopped |= depth > MostDepth || (++nodes % NodesBetweenLooks == 0 && mustStop(Work));
        double bound = lp.Solve(target);
        if (IsCutOff(bound))
        {
            return bound;
        }

        (int column, bool isFractional) = ChooseVariable();
        if (!isFractional && lp.Rounded(target) is (double[] values, double cost))
        {
            (best, target) = (values, cost - 1);
        }

        if (column >= 0)
        {
            Branch(column, bound, depth);
        }
        else
        {
            // With every variable fixed, the rounded values were the only ones, and may have failed on the target.
            hasUsedTarget = true;
        }

        return bound;
    }

    private void Branch(int column, double bound, int depth)
    {
        int mark = lp.Mark;
        (double rise, double range) = (lp.Rise(column), lp.Range(column));
        double below = Math.Min(Math.Floor(rise), range - 1);
        double fraction = rise - below;
        bool isUp = fraction >= 0.5;
        double room = target - bound;
        if (room >= 0)
        {
            FixByReducedCost(room, except: column);
        }

        for (int side = 0; side < 2 && !isStopped && !IsContent && !IsCutOff(bound); side++, isUp = !isUp)
        {
            int fixings = lp.Mark;
            lp.Narrow(column, isUp ? below + 1 : 0, isUp ? range : below);
            double gain = Math.Clamp(Explore(depth + 1) - bound, 0, room + 1);
            lp.GoBackTo(fixings);
            if ((isUp ? 1 - fraction : fraction) is > Integrality and var distance && double.IsFinite(gain))
            {
                pseudoCosts.Learn(column, isUp, gain / distance);
            }
        }

        lp.GoBackTo(mark);
    }

    private bool IsCutOff(double bound)
    {
        hasUsedTarget |= bound > target && double.IsFinite(bound);
        return bound > target;
    }

    /// <summary>The fractional variable that promises most, or else any free one; -1 where none is free.</summary>
    private (int Column, bool IsFractional) ChooseVariable()
    {
        (int chosen, double highest) = (-1, -2);
        foreach (int column in lp.Open)
        {
            if (lp.Range(column) > 0)
            {
                double fraction = lp.Rise(column) - Math.Floor(lp.Rise(column));
                bool isFractional = fraction is > Integrality and < 1 - Integrality;
                double score = isFractional ? pseudoCosts.Score(column, fraction) : -1;
                (chosen, highest) = score > highest ? (column, score) : (chosen, highest);
            }
        }

        return (chosen, highest >= 0);
    }

    /// <summary>Takes from each variable the values that would lift the bound above the target.</summary>
    private void FixByReducedCost(double room, int except)
    {
        foreach (int column in lp.Open)
        {
            (double reducedCost, double range) = (lp.ReducedCost(column), lp.Range(column));
            if (Math.Abs(reducedCost) * range > room && column != except)
            {
                double reach = Math.Min(range, Rounding.Floor(room / Math.Abs(reducedCost)));
                lp.Narrow(column, reducedCost > 0 ? 0 : range - reach, reducedCost > 0 ? reach : range);
                hasUsedTarget = true;
            }
        }
    }
}
