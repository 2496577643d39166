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
        int[] decisionOf
    )
    {
        Origins = [.. Enumerable.Range(0, whole.VariableCount).Where(column => decisionOf[column] >= 0)];
        WorkCost[] totals = [.. parts.SelectMany(part => part.Costs)];
        double[] lower =
        [
            .. Origins.Select(column => whole.Lower[column]),
            .. parts.SelectMany(part => part.Costs.Select(cost => Least(part, cost))),
        ];
        double[] upper = [.. Origins.Select(column => whole.Upper[column]), .. totals.Select(_ => 1.0)];
        var rows = new RowBuffer();
        foreach (int row in survey.DecisionRows)
        {
            ReadOnlySpan<int> columns = whole.Rows.Indices(row);
            ReadOnlySpan<double> entries = whole.Rows.Values(row);
            if (columns is [int only] && !whole.IsInteger[only])
            {
                // Rows such as n + ζ ≤ 1 are many, and cheaper as bounds.
                (double first, double second) = (whole.RowLower[row] / entries[0], whole.RowUpper[row] / entries[0]);
                lower[decisionOf[only]] = Math.Max(lower[decisionOf[only]], Math.Min(first, second));
                upper[decisionOf[only]] = Math.Min(upper[decisionOf[only]], Math.Max(first, second));
                continue;
            }

            for (int i = 0; i < columns.Length; i++)
            {
                rows.Add(decisionOf[columns[i]], entries[i]);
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
                .. Origins.Select(column => costs[objective][column]),
                .. totals.Select(total => total.Objective == objective ? total.Scale : 0),
            ];
        Costs = [.. Enumerable.Range(0, costs.Length).Select(CostsIn)];
    }

    /// <summary>The decisions' bounds and rows. It has no objectives.</summary>
    public LinearModel Model { get; }

    /// <summary>The whole model's number for each decision but the totals, which come last.</summary>
    public int[] Origins { get; }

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

    /// <summary>The total when every task takes its cheapest option.</summary>
    private static double Least(WorkPart part, WorkCost cost) =>
        Enumerable
            .Range(0, part.Tasks.Length)
            .Sum(task => part.OptionsOf(task).Select(option => cost.Shares[option]).DefaultIfEmpty().Min());
}
