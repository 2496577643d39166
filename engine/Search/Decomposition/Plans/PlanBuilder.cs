namespace Trap.Engine;

/// <summary>
/// Makes a plan of whole decisions: it rounds each part's work, and checks every row of the whole model.
/// </summary>
internal sealed class PlanBuilder(Subproblems parts, Layout layout, PlanFinisher finisher)
{
    private readonly WorkModel model = parts.Model;
    private readonly PlanState state = new(layout.Model);
    private readonly RowRepair repair = new(layout.Model, column =>
        parts.Model.DecisionOf[column] < 0 ? null : layout.Costs.Sum(costs => costs[column])
    );

    public long Work { get; private set; }

    /// <summary>How often the work broke a row that the parts do not hold.</summary>
    public int Rejections { get; private set; }

    /// <summary>Null where no whole pieces were found, or where they break a row.</summary>
    /// <param name="point">The decisions.</param>
    /// <param name="goal">What each part minimises.</param>
    /// <param name="moves">The effort of the rounding.</param>
    public Point? Build(DecisionPoint point, PartGoal goal, int moves)
    {
        state.Clear();
        int[] origins = model.Decisions.Origins;
        foreach (int decision in point.Support.Where(decision => decision < origins.Length))
        {
            state.Set(origins[decision], point[decision]);
        }

        foreach (int measure in model.Parts.SelectMany(part => part.Measures))
        {
            state.Set(origins[measure], model.Decisions.Model.Lower[measure]);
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
        Point? finished = finisher.Finish(state);
        Rejections += finished is null ? 1 : 0;
        return finished;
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
            state.Set(option.Amount, plan.Pieces[i]);
            if (option.Switch >= 0)
            {
                state.Set(option.Switch, 1);
            }
        }

        for (int line = 0; line < part.Measures.Length; line++)
        {
            int column = model.Decisions.Origins[part.Measures[line]];
            state.Set(column, Math.Min(layout.Model.Upper[column], Math.Max(state[column], plan.Measures[line])));
        }
    }
}
