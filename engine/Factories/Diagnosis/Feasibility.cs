namespace Trap.Engine;

/// <summary>What is established about a set of rows.</summary>
internal enum Verdict
{
    Unknown,
    HasPlan,
    HasNone,
}

/// <summary>Asks for any plan at all. The model keeps its structure, and with it the fast path.</summary>
internal static class Feasibility
{
    public static Verdict Of(LinearModel model, Deadline time) =>
        Of(model, [.. Enumerable.Range(0, model.RowCount)], time);

    /// <summary>Whether these rows can hold together, within the variables' bounds and integrality.</summary>
    public static Verdict Of(LinearModel model, int[] rows, Deadline time)
    {
        if (time.IsSpent)
        {
            return Verdict.Unknown;
        }

        LinearModel part = new RowSubset(model, rows).ToModel();
        if (Enumerable.Range(0, part.RowCount).Any(row => part.Rows.Indices(row).IsEmpty))
        {
            return Verdict.HasNone;
        }

        if (part.RowCount == 0)
        {
            return Verdict.HasPlan;
        }

        // The objective only steers the search, so a wide gap suffices.
        var options = new SolveOptions { Method = Method.AllEfficient, Gap = 0.5 };
        List<Point> AnyPlan(Oracle oracle) => oracle.Minimise(0, oracle.Space.Everything) is { } plan ? [plan] : [];
        SolveResult result = time.Spend(stop => Optimiser.SolveBy(AnyPlan, part, options, stop));
        return result.Solutions.Count > 0 ? Verdict.HasPlan
            : result.Status == Status.Infeasible ? Verdict.HasNone
            : Verdict.Unknown;
    }
}
