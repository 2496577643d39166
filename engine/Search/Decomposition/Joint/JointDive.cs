namespace Trap.Engine;

/// <summary>
/// Fractional diving: it rounds up the decisions that are nearest to whole, and solves the programme again. Once only
/// small shares are left, it also tries to do without them all.
/// </summary>
internal sealed class JointDive(LinearModel decisions, JointLp lp, ColumnGeneration columns, JointCuts cuts)
{
    // All shares above the first are rounded up in one step. Those below the second may not be worth their cost.
    private const double NearlyWhole = 0.6;
    private const double Doubtful = 0.5;

    // A decision without an upper bound could be rounded up for ever.
    private const int MostSteps = 300;

    private readonly Dictionary<int, (double Lower, double Upper)> narrowed = [];

    /// <summary>
    /// The best whole solution on its way, if any. It leaves the programme's bounds as it found them.
    /// </summary>
    /// <param name="slack">It ends once it could gain no more than this on a solution that it has.</param>
    public JointSolution? Run(double slack)
    {
        List<JointSolution?> found = [];
        double doubtful = Doubtful;
        bool fits = TryFit(wasFeasible: true);
        for (int step = 0; fits && step < MostSteps; step++)
        {
            JointSolution solution = lp.Solution();
            Assignment values = solution.Decisions;
            double FractionOf(int decision) => values[decision] - Math.Floor(values[decision]);
            int[] chosen = Array.FindAll(values.Columns, decision => decisions.IsInteger[decision]);
            int[] fractional = [.. chosen.Where(decision => FractionOf(decision) > 0).OrderByDescending(FractionOf)];
            if (fractional is not [int nearest, ..])
            {
                found.Add(solution);
                break;
            }

            Array.ForEach(chosen, decision => Narrow(decision, Math.Floor(values[decision]), BoundsOf(decision).Upper));
            if (FractionOf(nearest) < doubtful)
            {
                found.Add(RoundedDown(values));
                doubtful = FractionOf(nearest) / 2;
            }

            if (found.Exists(earlier => earlier?.Objective <= solution.Objective + slack))
            {
                break;
            }

            int[] nearlyWhole = Array.FindAll(fractional, decision => FractionOf(decision) > NearlyWhole);
            fits =
                (nearlyWhole.Length > 1 && TryRoundUp(nearlyWhole, values))
                || TryRoundUp([nearest], values)
                || TryRoundDown(nearest, values);
        }

        foreach (int decision in narrowed.Keys)
        {
            lp.Bound(decision, decisions.Lower[decision], decisions.Upper[decision]);
        }

        return found.OfType<JointSolution>().MinBy(solution => solution.Objective);
    }

    private (double Lower, double Upper) BoundsOf(int decision) =>
        narrowed.GetValueOrDefault(decision, (decisions.Lower[decision], decisions.Upper[decision]));

    private void Narrow(int decision, double lower, double upper)
    {
        narrowed[decision] = (lower, upper);
        lp.Bound(decision, lower, upper);
    }

    private bool TryFit(bool wasFeasible = false) => columns.TryFit(wasFeasible) && (!cuts.TryAddFitCuts() || TryFit());

    private bool TryRoundUp(int[] raised, Assignment values)
    {
        Array.ForEach(raised, decision => Narrow(decision, Math.Ceiling(values[decision]), BoundsOf(decision).Upper));
        if (TryFit())
        {
            return true;
        }

        Array.ForEach(raised, decision => Narrow(decision, Math.Floor(values[decision]), BoundsOf(decision).Upper));
        return false;
    }

    private bool TryRoundDown(int decision, Assignment values)
    {
        Narrow(decision, BoundsOf(decision).Lower, Math.Floor(values[decision]));
        return TryFit();
    }

    /// <summary>Null where the work does not fit without the fractions.</summary>
    private JointSolution? RoundedDown(Assignment values)
    {
        bool Fits() => lp.TrySolve(wasFeasible: false) && lp.Fits && (!cuts.TryAddFitCuts() || Fits());

        int[] whole = [.. lp.Decisions.Where(decision => decisions.IsInteger[decision])];
        Array.ForEach(whole, decision =>
            lp.Bound(decision, Math.Floor(values[decision]), Math.Floor(values[decision]))
        );
        JointSolution? solution = Fits() ? lp.Solution() : null;
        Array.ForEach(whole, decision => lp.Bound(decision, BoundsOf(decision).Lower, BoundsOf(decision).Upper));
        return solution;
    }
}
