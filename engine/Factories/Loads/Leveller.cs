namespace Trap.Engine;

/// <summary>
/// Takes avoidable overload out of plans. The objective counts only the fullest machine of each period, so a solver
/// leaves the others as full as it likes. A levelled plan has the same objectives, and is checked against every row.
/// </summary>
internal sealed class Leveller(Factory factory, LinearModel model, IReadOnlyList<FactoryPlan> plans)
{
    // Far below the least difference that counts in an objective, and above the rounding of a sum.
    private const double Unchanged = 1e-10;

    private readonly OpenRoutes routes = new(factory, plans);
    private readonly Lazy<WorkColumns> columns = new(() => new WorkColumns(model));
    private readonly Dictionary<string, WorkColumns> furtherColumns = [];
    private readonly Lazy<PlanState> state = new(() => new PlanState(model));
    private readonly Lazy<Trimmer> trimmer = new(() => new Trimmer(model));

    /// <summary>
    /// The solution's plan, which is among the plans, with fewer hours above the thresholds, or as it is.
    /// </summary>
    public FactoryPlan Level(Solution solution, FactoryPlan plan)
    {
        PeriodWork[] periods = PeriodWork.Of(routes.After(plan.Qualifications), plan);
        PeriodWork[] overloaded = Array.FindAll(periods, work => work.Peak > Unchanged);
        if (overloaded.Length == 0)
        {
            return plan;
        }

        Load(solution.Assignment);
        double[] measures = LeastMeasures();
        int moves = 0;
        bool Permits(PeriodWork work, WorkMove move, double peak)
        {
            bool isMade = KeepsItsFigures(work, move, peak) && TryInModel(work, move, columns.Value);
            moves += isMade ? 1 : 0;
            return isMade;
        }

        foreach (PeriodWork work in overloaded)
        {
            double peak = work.Peak;
            new LoadShedding(work, 0, move => Permits(work, move, peak)).Run();
        }

        if (moves == 0)
        {
            return plan;
        }

        bool isSound =
            state.Value.BrokenRows().Count == 0
            && state.Value.IsInDomain()
            && measures.Zip(LeastMeasures()).All(pair => !(Math.Abs(pair.First - pair.Second) > Unchanged));
        return isSound ? new FactoryPlan(plan.Qualifications, [.. periods.SelectMany(work => work.Allocations)]) : plan;
    }

    /// <summary>
    /// A further set of a solution's work with lower peaks, or as it is. No objective counts the excess of a demand
    /// other than the worst, so a solver leaves that as high as it likes.
    /// </summary>
    public FactoryPlan LowerPeaks(Solution solution, FactoryPlan plan, string name)
    {
        PeriodWork[] periods = PeriodWork.Of(routes.After(plan.Qualifications), plan);
        if (Array.TrueForAll(periods, work => work.Peak <= Unchanged))
        {
            return plan;
        }

        Load(solution.Assignment);
        WorkColumns own = furtherColumns[name] = furtherColumns.GetValueOrDefault(name) ?? new WorkColumns(model, name);
        foreach (PeriodWork work in periods)
        {
            LoadShedding.LowerPeak(work, move => TryInModel(work, move, own));
        }

        bool isSound = state.Value.BrokenRows().Count == 0 && state.Value.IsInDomain();
        return isSound ? new FactoryPlan(plan.Qualifications, [.. periods.SelectMany(work => work.Allocations)]) : plan;
    }

    /// <summary>
    /// A plan that is not proven could lose its peak or the use of a qualification, and so belie its values.
    /// </summary>
    private static bool KeepsItsFigures(PeriodWork work, WorkMove move, double peak) =>
        (work.Routes[move.From].Qualified || work[move.From] > 0) && work.Peak >= peak - Unchanged;

    private void Load(Assignment assignment)
    {
        state.Value.Clear();
        foreach ((int column, double value) in assignment.Columns.Zip(assignment.Values))
        {
            state.Value.Set(column, value);
        }
    }

    /// <summary>What the rows demand of each continuous variable that an objective counts, such as n.</summary>
    private double[] LeastMeasures() =>
        [.. trimmer.Value.Measures.Select(column => trimmer.Value.Least(state.Value, column))];

    /// <summary>Repeats a move in the model's variables, and undoes it there if a row or an objective minds.</summary>
    private bool TryInModel(PeriodWork work, WorkMove move, WorkColumns among)
    {
        PlanState plan = state.Value;
        List<(int Column, double Before, double After)> steps = [];
        foreach (int route in (ReadOnlySpan<int>)[move.From, move.To])
        {
            (int? pieces, int? inUse) = among.Of(work.Routes[route], work.Period);
            if (pieces is not int amount || !model.IsInteger[amount])
            {
                return false;
            }

            steps.Add((amount, plan[amount], work[route]));
            if (inUse is int flag)
            {
                steps.Add((flag, plan[flag], Math.Sign(work[route])));
            }
        }

        if (!among.KeepObjectives(steps, Unchanged))
        {
            return false;
        }

        steps.ForEach(step => plan.Set(step.Column, step.After));
        if (steps.TrueForAll(step => IsAllowed(step.Column)))
        {
            return true;
        }

        steps.ForEach(step => plan.Set(step.Column, step.Before));
        return false;
    }

    private bool IsAllowed(int column)
    {
        foreach (int row in model.Columns.Indices(column))
        {
            if (!state.Value.Holds(row))
            {
                return false;
            }
        }

        return state.Value[column] >= model.Lower[column] && state.Value[column] <= model.Upper[column];
    }
}
