using System.Collections.Concurrent;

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
    private readonly ConcurrentBag<PlanState> idleStates = [];
    private readonly Lazy<Trimmer> trimmer = new(() => new Trimmer(model));

    /// <inheritdoc cref="LoadShedding.IsBrief"/>
    public bool IsBrief { get; init; }

    /// <summary>
    /// The solution's plan, which is among the plans, with fewer hours above the thresholds, or as it is. Several
    /// threads may call it at once.
    /// </summary>
    public FactoryPlan Level(Solution solution, FactoryPlan plan)
    {
        // In hours the objective counts every machine, so no move could leave the plan's values as they are.
        if (factory.Overload == Overload.Hours)
        {
            return plan;
        }

        PeriodWork[] periods = PeriodWork.Of(routes.After(plan.Qualifications), plan);
        PeriodWork[] overloaded = Array.FindAll(periods, work => work.Peak > Unchanged);
        if (overloaded.Length == 0)
        {
            return plan;
        }

        PlanState state = StateOf(solution);
        double[] measures = LeastMeasures(state);
        int moves = 0;
        bool Permits(PeriodWork work, WorkMove move, double peak)
        {
            bool isMade = KeepsItsFigures(work, move, peak) && TryInModel(state, work, move, columns.Value);
            moves += isMade ? 1 : 0;
            return isMade;
        }

        foreach (PeriodWork work in overloaded)
        {
            double peak = work.Peak;
            new LoadShedding(work, 0, move => Permits(work, move, peak)) { IsBrief = IsBrief }.Run();
        }

        bool isSound =
            moves > 0
            && state.BrokenRows().Count == 0
            && state.IsInDomain()
            && measures.Zip(LeastMeasures(state)).All(pair => !(Math.Abs(pair.First - pair.Second) > Unchanged));
        idleStates.Add(state);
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

        PlanState state = StateOf(solution);
        WorkColumns own = furtherColumns[name] = furtherColumns.GetValueOrDefault(name) ?? new WorkColumns(model, name);
        foreach (PeriodWork work in periods)
        {
            LoadShedding.LowerPeak(work, move => TryInModel(state, work, move, own));
        }

        bool isSound = state.BrokenRows().Count == 0 && state.IsInDomain();
        idleStates.Add(state);
        return isSound ? new FactoryPlan(plan.Qualifications, [.. periods.SelectMany(work => work.Allocations)]) : plan;
    }

    /// <summary>
    /// A plan that is not proven could lose its peak or the use of a qualification, and so belie its values.
    /// </summary>
    private static bool KeepsItsFigures(PeriodWork work, WorkMove move, double peak) =>
        (work.Routes[move.From].IsQualifiedIn(work.Period) || work[move.From] > 0) && work.Peak >= peak - Unchanged;

    private PlanState StateOf(Solution solution)
    {
        PlanState state = idleStates.TryTake(out PlanState? idle) ? idle : new PlanState(model);
        state.Clear();
        foreach ((int column, double value) in solution.Assignment.Columns.Zip(solution.Assignment.Values))
        {
            state.Set(column, value);
        }

        return state;
    }

    /// <summary>What the rows demand of each continuous variable that an objective counts, such as n.</summary>
    private double[] LeastMeasures(PlanState state) => [.. trimmer.Value.Measures.Select(state.LeastOf)];

    /// <summary>Repeats a move in the model's variables, and undoes it there if a row or an objective minds.</summary>
    private bool TryInModel(PlanState state, PeriodWork work, WorkMove move, WorkColumns among)
    {
        List<(int Column, double Before, double After)> steps = [];
        foreach (int route in (ReadOnlySpan<int>)[move.From, move.To])
        {
            (int? pieces, int? inUse) = among.Of(work.Routes[route], work.Period);
            if (pieces is not int amount || !model.IsInteger[amount])
            {
                return false;
            }

            steps.Add((amount, state[amount], work[route]));
            if (inUse is int flag)
            {
                steps.Add((flag, state[flag], Math.Sign(work[route])));
            }
        }

        if (!among.KeepObjectives(steps, Unchanged))
        {
            return false;
        }

        steps.ForEach(step => state.Set(step.Column, step.After));
        if (steps.TrueForAll(step => IsAllowed(state, step.Column)))
        {
            return true;
        }

        steps.ForEach(step => state.Set(step.Column, step.Before));
        return false;
    }

    private bool IsAllowed(PlanState state, int column)
    {
        foreach (int row in model.Columns.Indices(column))
        {
            if (!state.Holds(row))
            {
                return false;
            }
        }

        return state[column] >= model.Lower[column] && state[column] <= model.Upper[column];
    }
}
