namespace Trap.Engine;

/// <summary>Sorts a model's tasks and shared rows into parts, and copies out each part's small matrix.</summary>
/// <param name="model">The whole model.</param>
/// <param name="work">Its tasks.</param>
/// <param name="survey">Its rows.</param>
/// <param name="costs">By objective and variable, in the minimised sense.</param>
/// <param name="decisionOf">Each variable's number among the decisions, or -1.</param>
/// <param name="units">By decision, what 1 of it is in the whole model.</param>
internal sealed class PartBuilder(
    LinearModel model,
    TaskColumns work,
    RowSurvey survey,
    double[][] costs,
    int[] decisionOf,
    double[] units
)
{
    private readonly int[] optionOf = new int[model.VariableCount];
    private int optionCount;
    private int nextTotal = decisionOf.Max() + 1;

    public List<WorkPart> Build()
    {
        int taskCount = work.Demands.Count;
        var components = new DisjointSets(taskCount + survey.SharedRows.Count + model.VariableCount);
        bool isWorkPriced = costs.Any(own =>
            Enumerable.Range(0, own.Length).Any(column => own[column] != 0 && work.TaskOf[column] >= 0)
        );
        foreach ((int place, RowSide side) in survey.SharedRows.Index())
        {
            foreach (int column in model.Rows.Indices(side.Row))
            {
                if (IsUsable(column))
                {
                    components.Join(taskCount + place, work.TaskOf[column]);
                }
                else if (isWorkPriced && decisionOf[column] >= 0 && !model.IsInteger[column])
                {
                    // Groups of machines that trade one measure against their costs must do so together.
                    components.Join(taskCount + place, taskCount + survey.SharedRows.Count + column);
                }
            }
        }

        ILookup<int, RowSide> rows = survey
            .SharedRows.Index()
            .ToLookup(row => components.Find(taskCount + row.Index), row => row.Item);
        IEnumerable<IGrouping<int, int>> tasks = Enumerable.Range(0, taskCount).GroupBy(components.Find);
        return [.. tasks.Select((own, number) => BuildPart(number, [.. own], [.. rows[own.Key]]))];
    }

    private bool IsUsable(int column) =>
        work.TaskOf[column] >= 0 && survey.Most[work.IsAmount[column] ? column : work.Partner[column]] > 0;

    private WorkPart BuildPart(int number, int[] tasks, RowSide[] rows)
    {
        List<WorkOption> options = [];
        List<int> starts = [0];
        foreach ((int place, int task) in tasks.Index())
        {
            AddOptions(place, task, options);
            starts.Add(options.Count);
        }

        WorkTask[] own = Array.ConvertAll(tasks, TaskOf);
        (int[] measures, int[] givens) = DecisionsIn(rows);
        int[] decisions = [.. measures, .. givens];
        double[] scales = Array.ConvertAll(rows, row => ScaleOf(row, measures));
        double PerPiece(int amount, double entry) => entry / options[optionOf[amount]].Yield;
        double Relaxed(int option, double perPiece, double once) =>
            (perPiece + (once / options[option].Most)) * own[options[option].Task].Demand;

        SparseMatrix shares = ByLine(rows, scales, options.Count, OptionOf, (column, entry) =>
            work.IsAmount[column]
                ? Relaxed(optionOf[column], PerPiece(column, entry), 0)
                : Relaxed(optionOf[column], 0, entry)
        );
        WorkCost[] priced =
        [
            .. Enumerable
                .Range(0, costs.Length)
                .Select(objective => CostOf(objective, options, own))
                .OfType<WorkCost>(),
        ];
        optionCount += options.Count;
        return new WorkPart
        {
            Number = number,
            FirstOption = optionCount - options.Count,
            TaskStarts = [.. starts],
            Tasks = own,
            Options = [.. options],
            Ungated = [.. Enumerable.Range(0, options.Count).Where(option => IsUngated(options[option]))],
            Limits = [.. rows.Zip(scales, (row, scale) => row.Limit / scale)],
            PerPiece = ByLine(rows, scales, options.Count, OptionOf, (column, entry) =>
                work.IsAmount[column] ? PerPiece(column, entry) : 0
            ),
            Once = ByLine(rows, scales, options.Count, OptionOf, (column, entry) => work.IsAmount[column] ? 0 : entry),
            Shares = shares,
            Measures = Array.ConvertAll(measures, column => decisionOf[column]),
            Givens = Array.ConvertAll(givens, column => decisionOf[column]),
            DecisionTerms = ByLine(
                rows,
                scales,
                decisions.Length,
                column => decisionOf[column] < 0 ? -1 : Array.IndexOf(decisions, column),
                (column, entry) => entry * units[decisionOf[column]]
            ),
            Costs = priced,
            ChargesUse = options.Exists(option => option.Switch >= 0 && costs.Any(own => own[option.Switch] > 0)),
            IsMonotone =
                priced.All(cost => cost.Shares.Min() >= 0)
                && Enumerable
                    .Range(0, options.Count)
                    .All(option => !shares.Values(option).ToArray().Any(entry => entry < 0)),
        };
    }

    private int OptionOf(int column) => IsUsable(column) ? optionOf[column] : -1;

    private bool IsUngated(WorkOption option) =>
        !option.IsUnserved && (survey.Gates[option.Amount] is var gate && (gate.Sign == 0 || gate.Limit != 0));

    private WorkTask TaskOf(int task) =>
        new(work.Demands[task].Pieces, survey.MostInUse[task], work.Demands[task].MayExceed);

    /// <summary>An option counts the pieces that meet the demand, which are whole only where none is lost.</summary>
    private void AddOptions(int place, int task, List<WorkOption> options)
    {
        double demand = work.Demands[task].Pieces;
        (double alwaysOpen, double leastShare) = (0, 1);
        foreach ((int amount, double yield) in work.Demands[task].Amounts.Where(own => IsUsable(own.Column)))
        {
            optionOf[amount] = options.Count;
            if (work.Partner[amount] >= 0)
            {
                optionOf[work.Partner[amount]] = options.Count;
            }

            double most = Math.Min(yield * survey.Most[amount], Math.Ceiling(demand));
            double share = Math.Min(1, most / demand);
            double lot = yield * survey.Lot[amount];
            bool isInteger = model.IsInteger[amount] && yield == 1;
            options.Add(new WorkOption(place, amount, work.Partner[amount], most, lot, share, isInteger, yield));
            alwaysOpen += survey.Gates[amount].Sign == 0 ? share : 0;
            leastShare = Math.Min(leastShare, share);
        }

        // A task must add up under any decisions, and on any options that a dive holds it to.
        if (alwaysOpen < 1 || leastShare * survey.MostInUse[task] < 1)
        {
            options.Add(new WorkOption(place, Amount: -1, Switch: -1, demand, Lot: 0, MostShare: 1, IsInteger: false));
        }
    }

    private (int[] Measures, int[] Givens) DecisionsIn(RowSide[] rows)
    {
        OrderedDictionary<int, bool> isMeasure = [];
        foreach (RowSide side in rows)
        {
            ReadOnlySpan<int> columns = model.Rows.Indices(side.Row);
            for (int i = 0; i < columns.Length; i++)
            {
                if (decisionOf[columns[i]] >= 0)
                {
                    bool makesRoom = side.Sign * model.Rows.Values(side.Row)[i] < 0;
                    bool canMeasure =
                        makesRoom && !model.IsInteger[columns[i]] && double.IsFinite(model.Lower[columns[i]]);
                    isMeasure[columns[i]] = canMeasure && isMeasure.GetValueOrDefault(columns[i], true);
                }
            }
        }

        return (
            [.. isMeasure.Keys.Where(column => isMeasure[column])],
            [.. isMeasure.Keys.Where(column => !isMeasure[column])]
        );
    }

    /// <summary>The largest coefficient of a measure, or without one the row's own size.</summary>
    private double ScaleOf(RowSide side, int[] measures)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(side.Row);
        (double ofMeasure, double ofAny) = (0, Math.Abs(side.Limit));
        for (int i = 0; i < columns.Length; i++)
        {
            double size = Math.Abs(model.Rows.Values(side.Row)[i]);
            ofMeasure =
                decisionOf[columns[i]] >= 0 && measures.Contains(columns[i])
                    ? Math.Max(ofMeasure, size * units[decisionOf[columns[i]]])
                    : ofMeasure;
            ofAny = Math.Max(ofAny, size);
        }

        return ofMeasure > 0 ? ofMeasure : ofAny;
    }

    /// <summary>The rows' scaled entries, each turned into a value and sorted into its variable's line.</summary>
    private SparseMatrix ByLine(
        RowSide[] rows,
        double[] scales,
        int lineCount,
        Func<int, int> lineOf,
        Func<int, double, double> valueOf
    )
    {
        var buffer = new RowBuffer();
        for (int row = 0; row < rows.Length; row++)
        {
            ReadOnlySpan<int> columns = model.Rows.Indices(rows[row].Row);
            ReadOnlySpan<double> entries = model.Rows.Values(rows[row].Row);
            for (int i = 0; i < columns.Length; i++)
            {
                if (lineOf(columns[i]) is >= 0 and int line)
                {
                    buffer.Add(line, valueOf(columns[i], rows[row].Sign * entries[i] / scales[row]));
                }
            }

            buffer.EndRow(0, 0);
        }

        return buffer.ToMatrix().Transpose(lineCount);
    }

    /// <summary>Null where the objective counts none of these options.</summary>
    private WorkCost? CostOf(int objective, List<WorkOption> options, WorkTask[] tasks)
    {
        double[] own = costs[objective];
        var shares = new double[options.Count];
        var dearest = new double[tasks.Length];
        foreach ((int place, WorkOption option) in options.Index())
        {
            double perPiece = option.IsUnserved ? 0 : own[option.Amount] / option.Yield;
            double once = option.Switch < 0 ? 0 : own[option.Switch];
            shares[place] = (perPiece + (once / option.Most)) * tasks[option.Task].Demand;
            dearest[option.Task] = Math.Max(dearest[option.Task], Math.Abs(shares[place]));
        }

        double scale = dearest.Sum();
        return scale == 0
            ? null
            : new WorkCost(objective, nextTotal++, scale, Array.ConvertAll(shares, share => share / scale));
    }
}
