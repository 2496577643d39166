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
        (Unread, HasBorrowing) = (survey.Unread, work.HasBorrowing);
        DecisionOf = new int[whole.VariableCount];
        List<double> units = [];
        for (int column = 0; column < DecisionOf.Length; column++)
        {
            DecisionOf[column] = work.IsWork(column) ? -1 : units.Count;
            if (!work.IsWork(column))
            {
                units.Add(DecisionUnits.Of(whole, column));
            }
        }

        Parts = new PartBuilder(whole, work, survey, costs, DecisionOf, [.. units]).Build();
        Decisions = new Decisions(whole, survey, Parts, costs, DecisionOf, [.. units]);
        Gates = new Gates(whole, survey, Parts, DecisionOf, Decisions.Count);
        Timings = new Timings(structure, Decisions, Gates, Parts);
        IsMinimax = Parts.All(part => part.Measures.Length <= 1 && part.Costs.Length == 0);
    }

    public LinearModel Whole { get; }

    /// <inheritdoc cref="RowSurvey.Unread"/>
    public IReadOnlyCollection<string> Unread { get; }

    /// <inheritdoc cref="TaskColumns.HasBorrowing"/>
    public bool HasBorrowing { get; }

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

    public int OptionCount => Gates.Constants.Length;

    /// <summary>Tells apart two readings of one model.</summary>
    public (int Options, int Parts, int Rows, int Givens, int Keys) Shape =>
        (
            OptionCount,
            Parts.Count,
            Parts.Sum(part => part.RowCount),
            Parts.Sum(part => part.Givens.Length),
            Enumerable.Range(0, Decisions.Count).Count(decision => !Gates.ByDecision.Indices(decision).IsEmpty)
        );

    /// <summary>Null for a model that does not fall apart in this way.</summary>
    /// <param name="layout">The whole model.</param>
    /// <param name="isRelaxation">See <see cref="TaskColumns"/>. If not, no bound may be taken from it.</param>
    public static WorkModel? Of(Layout layout, bool isRelaxation)
    {
        (LinearModel model, Structure structure) = (layout.Model, layout.Structure);
        var work = new TaskColumns(model, structure, isRelaxation);

        // The parts give each task just its demand, and leave other work at 0. That must lose nothing.
        bool IsSetByDemand(int column) => work.IsAmount[column] && !work.Demands[work.TaskOf[column]].MayExceed;
        bool Rewards(Objective objective, double[] costs) =>
            Array.Exists(objective.Columns, column =>
                costs[column] < 0 && work.IsWork(column) && !IsSetByDemand(column)
            );
        bool isSound =
            work.Demands.Count > 0
            && !model.Objectives.Zip(layout.Costs, Rewards).Contains(true)
            && !model.Lower.Where((least, column) => least < 0 && work.IsWork(column)).Any();
        return isSound ? new WorkModel(model, structure, work, layout.Costs) : null;
    }

    /// <summary>The decisions in an assignment to the whole model.</summary>
    public Assignment DecisionsIn(Assignment whole)
    {
        int[] columns = Array.FindAll(whole.Columns, column => DecisionOf[column] >= 0);
        return new Assignment(
            Array.ConvertAll(columns, column => DecisionOf[column]),
            Array.ConvertAll(columns, column => whole[column] / Decisions.Units[DecisionOf[column]])
        );
    }
}
