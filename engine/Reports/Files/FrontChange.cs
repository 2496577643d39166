namespace Trap.Engine;

/// <summary>The figures of a result, kept to tell how the next one differs.</summary>
internal sealed class FrontChange(SolveResult earlier)
{
    private const int MostListed = 5;

    // Two figures are the same where the table of plans would print them alike.
    private const double SameFigure = 5e-7;

    private readonly string[] names = NamesIn(earlier);
    private readonly IReadOnlyList<double>[] points = [.. earlier.Solutions.Select(solution => solution.Values)];

    /// <summary>What is new in a later result, what is gone, and how each objective's best value has moved.</summary>
    public IEnumerable<string> To(SolveResult later)
    {
        if (!names.SequenceEqual(NamesIn(later)))
        {
            return ["The objectives have changed, so the result is not compared with the last one."];
        }

        Solution[] added = [.. later.Solutions.Where(solution => !points.Any(old => AreSame(old, solution.Values)))];
        IReadOnlyList<double>[] gone =
        [
            .. points.Where(old => !later.Solutions.Any(solution => AreSame(old, solution.Values))),
        ];
        if (added.Length + gone.Length == 0)
        {
            return ["Since the last result: no figure has changed."];
        }

        string?[] lines =
        [
            $"Since the last result: {added.Length} new, {gone.Length} gone, {points.Length - gone.Length} as before.",
            Listing("New", [.. added.Select(solution => $"{solution.Id} {Show(solution.Values)}")]),
            Listing("Gone", [.. gone.Select(Show)]),
            .. Enumerable.Range(0, names.Length).Select(objective => OnBest(later, objective)),
        ];
        return lines.OfType<string>().Select(ResultTable.Printable);
    }

    private static string[] NamesIn(SolveResult result) => [.. result.Model.Objectives.Select(own => own.Name)];

    private static bool AreSame(double first, double second) =>
        Math.Abs(first - second) <= SameFigure * Math.Min(1, Math.Abs(first) + Math.Abs(second));

    private static bool AreSame(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        first.Zip(second, AreSame).All(isSame => isSame);

    private static string Show(IReadOnlyList<double> values) =>
        $"({string.Join(", ", values.Select(ResultTable.Figure))})";

    private static string? Listing(string heading, string[] items) =>
        items.Length == 0 ? null : $"  {heading}: {Phrases.List(items, MostListed)}";

    private string? OnBest(SolveResult later, int objective)
    {
        if (points.Length == 0 || later.Solutions.Count == 0)
        {
            return null;
        }

        double sign = later.Model.Objectives[objective].Sign;
        double before = sign * points.Min(values => sign * values[objective]);
        double now = sign * later.Solutions.Min(solution => sign * solution.Values[objective]);
        return AreSame(before, now)
            ? null
            : $"  The {(sign > 0 ? "least" : "greatest")} {names[objective]} went from {ResultTable.Figure(before)} "
                + $"to {ResultTable.Figure(now)}.";
    }
}
