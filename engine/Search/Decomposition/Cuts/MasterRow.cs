namespace Trap.Engine;

/// <summary>
/// A row on the decisions that no plan needs to break: Σ coefficient × decision ≤ <see cref="Limit"/>.
/// </summary>
internal abstract class MasterRow
{
    /// <summary>
    /// The share of a sum's terms that is given up, so that rounding cannot make a row or a bound false.
    /// </summary>
    public const double Safety = 1e-11;

    public double Limit { get; protected set; }

    public abstract double ActivityAt(DecisionPoint point);

    /// <summary>Adds its coefficient on each of some decisions to that decision's place.</summary>
    public abstract void Write(DecisionSubset subset, Span<double> byPlace);

    /// <summary>Adds a multiple of its coefficients, some of them by way of the gates that they stem from.</summary>
    public abstract void AddTo(double factor, Span<double> byDecision, Span<double> byGate);
}

/// <summary>A row with its terms written out, and scaled by its largest coefficient.</summary>
internal sealed class LinearRow : MasterRow
{
    private readonly int[] decisions;
    private readonly double[] coefficients;

    /// <summary>Takes the terms over. Each decision stands once.</summary>
    public LinearRow(int[] decisions, double[] coefficients, double limit)
    {
        Array.Sort(decisions, coefficients);
        double scale = coefficients.Length == 0 ? 1 : coefficients.Max(Math.Abs);
        this.decisions = decisions;
        this.coefficients = Array.ConvertAll(coefficients, coefficient => coefficient / scale);
        Limit = (limit / scale) + (Safety * Math.Abs(limit / scale));
    }

    public static LinearRow Of(Dictionary<int, double> terms, double limit) =>
        new([.. terms.Keys], [.. terms.Values], limit);

    public static LinearRow Of(LinearModel model, RowSide side)
    {
        double[] entries = Array.ConvertAll(model.Rows.Values(side.Row).ToArray(), entry => side.Sign * entry);
        return new LinearRow(model.Rows.Indices(side.Row).ToArray(), entries, side.Limit);
    }

    public override double ActivityAt(DecisionPoint point) =>
        point.Support.Sum(decision => CoefficientOf(decision) * point[decision]);

    public override void Write(DecisionSubset subset, Span<double> byPlace)
    {
        for (int place = 0; place < subset.Decisions.Length; place++)
        {
            byPlace[place] += CoefficientOf(subset.Decisions[place]);
        }
    }

    public override void AddTo(double factor, Span<double> byDecision, Span<double> byGate)
    {
        for (int i = 0; i < decisions.Length; i++)
        {
            byDecision[decisions[i]] += factor * coefficients[i];
        }
    }

    private double CoefficientOf(int decision) =>
        Array.BinarySearch(decisions, decision) is >= 0 and int place ? coefficients[place] : 0;
}
