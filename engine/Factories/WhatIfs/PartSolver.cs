namespace Trap.Engine;

/// <summary>What is known of one part of a model.</summary>
/// <param name="Values">Its variables' values; null where none were found.</param>
/// <param name="Gap">The most by which the first objective could still improve in it.</param>
/// <param name="IsProven">Whether the values are lexicographically best, or it is proven that there are none.</param>
internal sealed record PartAnswer(double[]? Values, double Gap, bool IsProven);

/// <summary>Optimises a whole model's objectives in order, within one of its independent parts.</summary>
/// <param name="objectives">Those of the whole model, the most important first.</param>
/// <param name="options">The solver, and the limits for each solve.</param>
/// <param name="stop">Ends the search with what it has.</param>
internal sealed class PartSolver(IReadOnlyList<Objective> objectives, SolveOptions options, CancellationToken stop)
{
    // Room for the rounding of an earlier objective's value, far below any difference that counts.
    private const double Slack = 1e-9;

    // Any plan will do where the limits ended a solve before it had one.
    private const double WideGap = 0.5;

    // A larger part has many routes for each job, most of which the fast path shows to be needless.
    private const int LargestSolvedWhole = 8000;

    public PartAnswer Solve(SubModel part)
    {
        Objective[] own = [.. objectives.Select(objective => Within(part, objective))];
        LinearModel model = part.Model;
        SolveResult first = Minimise(model, own[0], options);
        if (first is { Solutions.Count: 0, Status: Status.Partial } && !stop.IsCancellationRequested)
        {
            first = Minimise(model, own[0], options with { StallLimit = null, SolveTimeLimit = null, Gap = WideGap });
        }

        if (first.Solutions is not [Solution best, ..])
        {
            return new PartAnswer(null, double.PositiveInfinity, first.Status == Status.Infeasible);
        }

        double gap = best.Proven ? 0 : best.Values[0] - best.Bounds[0];
        bool isProven = best.Proven;
        Objective settled = own[0];
        foreach (Objective next in own.Skip(1).Where(objective => objective.Columns.Length > 0))
        {
            model = Holding(model, settled, best);
            Solution? better = Minimise(model, next, options).Solutions is [Solution found, ..] ? found : null;
            isProven &= better is { Proven: true };
            (best, settled) = (better ?? best, next);
        }

        return new PartAnswer([.. part.Columns.Select((_, place) => best[place])], gap, isProven);
    }

    /// <summary>The objective's terms in the part, turned to be minimised.</summary>
    private static Objective Within(SubModel part, Objective objective)
    {
        Dictionary<int, int> places = part.Columns.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] terms =
        [
            .. Enumerable.Range(0, objective.Columns.Length).Where(term => places.ContainsKey(objective.Columns[term])),
        ];
        return new Objective(
            objective.Name,
            Sense.Minimise,
            isScenario: false,
            0,
            Array.ConvertAll(terms, term => places[objective.Columns[term]]),
            Array.ConvertAll(terms, term => objective.Sign * objective.Coefficients[term])
        );
    }

    /// <summary>The model in which the objective is no worse than in the solution.</summary>
    private static LinearModel Holding(LinearModel model, Objective objective, Solution solution)
    {
        var row = new RowBuffer();
        double value = 0;
        foreach ((int column, double coefficient) in objective.Columns.Zip(objective.Coefficients))
        {
            row.Add(column, coefficient);
            value += coefficient * solution[column];
        }

        row.EndRow(double.NegativeInfinity, value + (Slack * (1 + Math.Abs(value))));
        return Restriction.WithRows(model, objective.Name, row, _ => []);
    }

    private SolveResult Minimise(LinearModel model, Objective objective, SolveOptions limits) =>
        Optimiser.Solve(
            Restriction.WithObjective(model, objective),
            limits with
            {
                Reduction = model.VariableCount > LargestSolvedWhole,
            },
            stop
        );
}
