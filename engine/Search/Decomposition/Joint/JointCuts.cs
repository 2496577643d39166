namespace Trap.Engine;

/// <summary>
/// Strengthens a <see cref="JointLp"/>. By itself it would relieve a machine of a tenth of a job for a tenth of a
/// qualification, and split a piece that is too large for its machine.
/// </summary>
internal sealed class JointCuts(Subproblems parts, JointLp lp)
{
    // A cut that is broken by less is not worth a row.
    private const double Violation = 1e-3;

    private readonly WorkModel model = parts.Model;
    private readonly DecisionPoint point = new(parts.Model);
    private readonly DecisionPoint roundedDown = new(parts.Model);

    // Under this goal a part keeps its measures low, whatever its work costs.
    private readonly PartGoal calm = new(new double[parts.Model.Decisions.Costs.Length], IsAboveFloor: false);

    /// <summary>Adds the <see cref="FitCuts"/> that the last solution breaks. False where there is none.</summary>
    public bool TryAddFitCuts()
    {
        point.Load(lp.Solution().Decisions);
        return TryAdd(FitCuts.At(model, point));
    }

    /// <summary>The same with the roundings of the parts' Benders cuts, which take longer to find.</summary>
    public bool TryAddAll()
    {
        Assignment solution = lp.Solution().Decisions;
        point.Load(solution);
        int[] likely = Array.FindAll(solution.Columns, decision =>
            !model.Decisions.Model.IsInteger[decision] || solution[decision] > 0.5
        );
        roundedDown.Load(new Assignment(likely, Array.ConvertAll(likely, decision => solution[decision])));
        IEnumerable<BendersCut> cuts = parts.CutsAt(point, calm).Concat(parts.CutsAt(roundedDown, calm));
        return TryAdd(cuts.SelectMany(cut => cut.RoundingsAt(point)).Concat(FitCuts.At(model, point)));
    }

    /// <summary>
    /// A solution that pays a penalty may break a cut that is there already, and would get it for ever.
    /// </summary>
    private bool TryAdd(IEnumerable<MasterRow> rows)
    {
        MasterRow[] broken = lp.Fits ? [.. rows.Where(row => row.ActivityAt(point) > row.Limit + Violation)] : [];
        Array.ForEach(broken, lp.Rows.Add);
        return broken.Length > 0;
    }
}
