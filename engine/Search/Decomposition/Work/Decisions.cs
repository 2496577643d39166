namespace Trap.Engine;

/// <summary>
/// The model without its work: the decisions, the rows on them alone, and the objectives. Where an objective counts
/// work, a further decision stands for each part's total, in units of the most that it can be.
/// </summary>
internal sealed class Decisions
{
    public Decisions(
        LinearModel whole,
        RowSurvey survey,
        IReadOnlyList<WorkPart> parts,
        double[][] costs,
        int[] decisionOf,
        double[] units
    )
    {
        Origins = [.. Enumerable.Range(0, whole.VariableCount).Where(column => decisionOf[column] >= 0)];
        Units = units;
        WorkCost[] totals = [.. parts.SelectMany(part => part.Costs)];
        double[] lower =
        [
            .. Origins.Select(column => whole.Lower[column] / units[decisionOf[column]]),
            .. parts.SelectMany(part => part.Costs.Select(cost => Least(part, cost))),
        ];
        double[] upper =
        [
            .. Origins.Select(column => whole.Upper[column] / units[decisionOf[column]]),
            .. totals.Select(_ => 1.0),
        ];
        var rows = new RowBuffer();
        foreach (int row in survey.DecisionRows)
        {
            ReadOnlySpan<int> columns = whole.Rows.Indices(row);
            ReadOnlySpan<double> entries = whole.Rows.Values(row);
            if (columns is [int only] && !whole.IsInteger[only])
            {
                // Rows such as n + ζ ≤ 1 are many, and cheaper as bounds.
                double entry = entries[0] * units[decisionOf[only]];
                (double first, double second) = (whole.RowLower[row] / entry, whole.RowUpper[row] / entry);
                lower[decisionOf[only]] = Math.Max(lower[decisionOf[only]], Math.Min(first, second));
                upper[decisionOf[only]] = Math.Min(upper[decisionOf[only]], Math.Max(first, second));
                continue;
            }

            for (int i = 0; i < columns.Length; i++)
            {
                rows.Add(decisionOf[columns[i]], entries[i] * units[decisionOf[columns[i]]]);
            }

            rows.EndRow(whole.RowLower[row], whole.RowUpper[row]);
        }

        foreach (WorkPart part in parts.Where(MeasureFloor.Applies))
        {
            int measure = part.Measures[0];
            lower[measure] = MeasureFloor.Of(part, lower[measure], upper[measure]);
        }

        Model = new LinearModel(rows.ToMatrix())
        {
            Lower = lower,
            Upper = upper,
            IsInteger = [.. Origins.Select(column => whole.IsInteger[column]), .. totals.Select(_ => false)],
            RowLower = [.. rows.Lower],
            RowUpper = [.. rows.Upper],
        };
        double[] CostsIn(int objective) =>
            [
                .. Origins.Select(column => costs[objective][column] * units[decisionOf[column]]),
                .. totals.Select(total => total.Objective == objective ? total.Scale : 0),
            ];
        Costs = [.. Enumerable.Range(0, costs.Length).Select(CostsIn)];
        HashSet<int> inParts = [.. parts.SelectMany(part => part.Measures.Concat(part.Givens))];
        foreach (int decision in Enumerable.Range(0, Origins.Length))
        {
            if (double.IsInfinity(upper[decision]) && !inParts.Contains(decision))
            {
                upper[decision] = MostNeeded(decision);
            }
        }
    }

    /// <summary>The decisions' bounds and rows. It has no objectives.</summary>
    public LinearModel Model { get; }

    /// <summary>The whole model's number for each decision but the totals, which come last.</summary>
    public int[] Origins { get; }

    /// <summary>By decision, what 1 of it is in the whole model. See <see cref="DecisionUnits"/>.</summary>
    public double[] Units { get; }

    /// <summary>By objective and decision, in the minimised sense.</summary>
    public double[][] Costs { get; }

    public int Count => Model.VariableCount;

    public double[] ValuesOf(Assignment decisions) => Array.ConvertAll(Costs, costs =>
        {
            double sum = 0;
            for (int i = 0; i < decisions.Columns.Length; i++)
            {
                sum += costs[decisions.Columns[i]] * decisions.Values[i];
            }

            return sum;
        });

    /// <summary>
    /// A decision that only costs and only eases its rows is never worth more than the tightest of them can ask for. A
    /// safe bound needs such an end: without one, the least rounding in the decision's reduced cost would void it.
    /// </summary>
    private double MostNeeded(int decision)
    {
        double most = Array.TrueForAll(Costs, costs => costs[decision] >= 0) ? Model.Lower[decision] : double.NaN;
        ReadOnlySpan<int> rows = Model.Columns.Indices(decision);
        for (int i = 0; i < rows.Length; i++)
        {
            double entry = Model.Columns.Values(decision)[i];
            (double eased, double other) =
                entry > 0
                    ? (Model.RowLower[rows[i]], Model.RowUpper[rows[i]])
                    : (Model.RowUpper[rows[i]], Model.RowLower[rows[i]]);
            double needed = double.IsFinite(other) ? double.PositiveInfinity : eased / entry;
            ReadOnlySpan<int> columns = Model.Rows.Indices(rows[i]);
            for (int term = 0; term < columns.Length; term++)
            {
                double push = columns[term] == decision ? 0 : -Model.Rows.Values(rows[i])[term] / entry;
                needed += push == 0 ? 0 : push * (push > 0 ? Model.Upper : Model.Lower)[columns[term]];
            }

            most = Math.Max(most, needed);
        }

        return double.IsFinite(most)
            ? Math.Ceiling(most + (Rounding.OfCount * Math.Abs(most)))
            : double.PositiveInfinity;
    }

    /// <summary>The total when every task takes its cheapest option.</summary>
    private static double Least(WorkPart part, WorkCost cost) =>
        Enumerable
            .Range(0, part.Tasks.Length)
            .Sum(task => part.OptionsOf(task).Select(option => cost.Shares[option]).DefaultIfEmpty().Min());
}
