namespace Trap.Engine;

/// <summary>
/// A relaxation of a model with costs on its work, in which every task costs what its cheapest option does. That cost
/// is a constant, so the fast path can solve it. Its proofs hold for the model, and its decisions are good starts.
/// </summary>
internal sealed class CheapestWork(Oracle oracle, FrontApproximation decomposition, RunRecord record)
{
    // The solves in a row that each scenario's front may take.
    private const int MostSolves = 80;

    private readonly ObjectiveSpace space = oracle.Space;
    private readonly WorkModel work = decomposition.Shared.Model;

    /// <summary>Adds what the relaxation proves to the run's knowledge, with the plans that it leads to.</summary>
    public void Apply()
    {
        Objective[] objectives = [.. space.Model.Objectives.Select(WithoutWork)];
        var relaxed = new ObjectiveSpace(new LinearModel(space.Model, objectives), resolution: null);
        Knowledge found = Solve(relaxed);
        foreach (Region empty in found.EmptyRegions.Where(region => region.Sums.Count == 0))
        {
            var region = new Region(space, [.. empty.Upper.Select((limit, i) => LimitFor(relaxed, i, limit))], []);
            oracle.Knowledge.AddEmpty(region);
            record.Log?.AddEmpty(region);
        }

        decomposition.StartFrom([.. Zones.Undominated(found.Plans).Select(plan => plan.Assignment)]);
    }

    private Objective WithoutWork(Objective objective)
    {
        int[] terms =
        [
            .. Enumerable
                .Range(0, objective.Columns.Length)
                .Where(term => work.DecisionOf[objective.Columns[term]] >= 0),
        ];
        return new Objective(
            objective.Name,
            objective.Sense,
            objective.IsScenario,
            objective.Constant,
            Array.ConvertAll(terms, term => objective.Columns[term]),
            Array.ConvertAll(terms, term => objective.Coefficients[term])
        )
        {
            Variation = objective.Variation,
        };
    }

    private Knowledge Solve(ObjectiveSpace relaxed)
    {
        var silent = new RunRecord(progress: null);
        var layout = new Layout(new LinearModel(work.Whole, relaxed.Model.Objectives), work.Whole.Structure!);
        var trial = new TrialSolver(decomposition.Shared.Mip, work.Whole.VariableCount, countsNodes: true);
        var own = new Oracle(relaxed, new ReducedSolver(relaxed, layout, trial, silent), new Knowledge(relaxed), silent)
        {
            Effort = oracle.Effort with { Trial = new TrialLimits(MostSolves) },
        };
        try
        {
            own.InParallel(relaxed.Scenarios, (fork, scenario) =>
                EpsilonConstraint.Sweep(fork, scenario, relaxed.CertainIn(scenario), relaxed.Everything)
            );
        }
        catch (Exception error) when (error is TrialFailedException or InputException or RunEndedException)
        {
            // What it has proven so far holds all the same.
        }

        return new Precision(relaxed, new SolveOptions()).Doubt(own.Knowledge) is null
            ? own.Knowledge
            : new Knowledge(relaxed);
    }

    /// <summary>
    /// A plan within this limit would be within the relaxation's, since its work costs at least the least.
    /// </summary>
    private double LimitFor(ObjectiveSpace relaxed, int objective, double limit)
    {
        if (
            double.IsInfinity(limit)
            || relaxed.Model.Objectives[objective].Columns.Length == space.Model.Objectives[objective].Columns.Length
        )
        {
            return limit;
        }

        IEnumerable<WorkCost> totals = work
            .Parts.SelectMany(part => part.Costs)
            .Where(cost => cost.Objective == objective);
        double least = totals.Sum(cost => cost.Scale * work.Decisions.Model.Lower[cost.Total]);
        return space[objective].RuledOutBy(relaxed[objective].Above(limit) + least);
    }
}
