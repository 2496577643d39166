namespace Trap.Engine;

/// <summary>
/// Makes a plan of whole decisions: it rounds each part's work, and checks every row of the whole model.
/// </summary>
internal sealed class PlanBuilder(Subproblems parts, Layout layout, PlanFinisher finisher)
{
    /// <summary>The moves for each target of a rounding: at first, and where its result matters.</summary>
    public const int QuickMoves = 60;
    public const int ThoroughMoves = 600;

    private readonly WorkModel model = parts.Model;
    private readonly PlanState state = new(layout.Model);

    // A switch may be on without work, so it can be raised like a decision.
    private readonly RowRepair repair = new(layout.Model, column =>
        parts.Model.DecisionOf[column] >= 0 || layout.Structure.Role[column] == Role.Switch
            ? layout.Costs.Sum(costs => costs[column])
            : null
    );

    public long Work { get; private set; }

    /// <summary>
    /// A plan, or a draft where the work breaks a row that the parts do not hold. Null where no whole pieces were
    /// found.
    /// </summary>
    /// <param name="point">The decisions.</param>
    /// <param name="goal">What each part minimises.</param>
    /// <param name="moves">The effort of the rounding.</param>
    public Point? Build(DecisionPoint point, PartGoal goal, int moves)
    {
        state.Clear();
        int[] origins = model.Decisions.Origins;
        foreach (int decision in point.Support.Where(decision => decision < origins.Length))
        {
            Set(decision, point[decision]);
        }

        foreach (int measure in model.Parts.SelectMany(part => part.Measures))
        {
            Set(measure, model.Decisions.Model.Lower[measure]);
        }

        foreach (WorkPart part in model.Parts)
        {
            Dive(parts.Programmes[part.Number], point, goal);
            if (
                parts.Programmes[part.Number].Shortfall > Subproblems.Violation
                || parts.Pieces[part.Number].Round(point, moves) is not { } plan
            )
            {
                return null;
            }

            Place(part, plan);
        }

        repair.Mend(state);
        Work += layout.Model.VariableCount;
        return finisher.FinishOrDraft(state);
    }

    private static void Dive(PartLp lp, DecisionPoint point, PartGoal goal)
    {
        if (goal.IsFine && lp.Part is { Costs.Length: > 0, ChargesUse: false })
        {
            lp.Solve(point, goal);
            new PieceDive(lp, point).Run();
            if (lp.Shortfall <= Subproblems.Violation)
            {
                return;
            }
        }

        lp.Dive(point, goal);
    }

    private void Place(WorkPart part, PartPlan plan)
    {
        Work += 500 * plan.Options.Length;
        for (int i = 0; i < plan.Options.Length; i++)
        {
            WorkOption option = part.Options[plan.Options[i]];
            double amount = plan.Pieces[i] / option.Yield;
            state.Set(option.Amount, layout.Model.IsInteger[option.Amount] ? Rounding.Ceiling(amount) : amount);
            if (option.Switch >= 0)
            {
                state.Set(option.Switch, 1);
            }
        }

        for (int line = 0; line < part.Measures.Length; line++)
        {
            int measure = part.Measures[line];
            double now = state[model.Decisions.Origins[measure]] / model.Decisions.Units[measure];
            Set(measure, Math.Max(now, plan.Measures[line]));
        }
    }

    private void Set(int decision, double value)
    {
        int column = model.Decisions.Origins[decision];
        state.Set(column, Math.Min(layout.Model.Upper[column], value * model.Decisions.Units[decision]));
    }
}
