namespace Trap.Engine;

/// <summary>
/// A relaxation of a compiled model in the form that Benders decomposition needs: decisions with rows of their own,
/// and parts of work that depend on each other only through the decisions. It never changes, so threads share it.
/// </summary>
internal sealed class WorkModel
{
    private WorkModel(LinearModel whole, Structure structure, TaskColumns work, double[][] costs)
    {
        Whole = whole;
        var survey = new RowSurvey(whole, structure, work);
        DecisionOf = new int[whole.VariableCount];
        for (int column = 0, count = 0; column < DecisionOf.Length; column++)
        {
            DecisionOf[column] = work.IsWork(column) ? -1 : count++;
        }

        Parts = new PartBuilder(whole, work, survey, costs, DecisionOf).Build();
        Decisions = new Decisions(whole, survey, Parts, costs, DecisionOf);
        Gates = new Gates(whole, survey, Parts, DecisionOf, Decisions.Count);
        Timings = new Timings(structure, Decisions, Gates, Parts);
        IsMinimax = Parts.All(part => part.Measures.Length <= 1 && part.Costs.Length == 0);
    }

    public LinearModel Whole { get; }

    /// <summary>Each variable's number among the decisions; -1 for work.</summary>
    public int[] DecisionOf { get; }

    public IReadOnlyList<WorkPart> Parts { get; }

    public Decisions Decisions { get; }

    public Gates Gates { get; }

    public Timings Timings { get; }

    /// <summary>Whether each part has one least value for given decisions, and no trade-off of its own.</summary>
    public bool IsMinimax { get; }

    /// <summary>Whether an objective counts work.</summary>
    public bool PricesWork => Parts.Any(part => part.Costs.Length > 0);

    /// <summary>Whether it does so by the piece alone, which a linear programme prices in full.</summary>
    public bool PricesPieces => PricesWork && !Parts.Any(part => part.ChargesUse);

    /// <summary>Null for a model that does not fall apart in this way.</summary>
    /// <param name="model">The whole model.</param>
    /// <param name="costs">By objective and variable, in the minimised sense.</param>
    public static WorkModel? Of(LinearModel model, double[][] costs)
    {
        if (model.Structure is not { } structure)
        {
            return null;
        }

        var work = new TaskColumns(model, structure);
        bool RewardsSwitch(double[] own) =>
            own.Where((cost, column) => cost < 0 && work.IsWork(column) && !work.IsAmount[column]).Any();
        if (!work.CoversAllAmounts || costs.Any(RewardsSwitch))
        {
            return null;
        }

        // The parts give each task just its demand, which loses nothing unless more work could help.
        var found = new WorkModel(model, structure, work, costs);
        return found.Parts.All(part => part.IsMonotone || !part.Tasks.Any(task => task.MayExceed)) ? found : null;
    }
}
