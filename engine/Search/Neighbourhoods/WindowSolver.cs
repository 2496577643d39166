namespace Trap.Engine;

/// <summary>What a search of neighbourhoods is after.</summary>
/// <param name="Lead">The objective to improve.</param>
/// <param name="Weights">By objective, in units of the tolerance.</param>
/// <param name="Limits">By objective, the most that it may become.</param>
internal sealed record Aim(int Lead, double[] Weights, double[] Limits);

/// <summary>
/// Solves the model with all its rows for the variables in a window, while all others keep their values.
/// </summary>
internal sealed class WindowSolver(ObjectiveSpace space, LinearModel model, IMipSolver mip, CancellationToken stop)
{
    // A window is a heuristic's, so its solve ends early: within this share of the tolerance, or after so many nodes.
    private const double Slack = 0.02;
    private const int StallNodes = 30;
    private const int MostNodes = 200;

    // While broken rows are only eased, one of them counts as much as this many tolerances.
    private const double PriceOfBreach = 1e3;

    public WorkMeter Meter { get; } = new();

    /// <summary>Moves a plan to a better one. False where the solver finds none.</summary>
    public bool TryImprove(PlanState state, int[] window, Aim aim)
    {
        SubModel part = Cut(state, window);
        double[] now = Array.ConvertAll(window, column => state[column]);
        double[] costs = CostsIn(part, aim);
        double[] values = space.Evaluate(model, state.Values);
        LinearForm LimitOn(int objective)
        {
            double[] own = part.Pick(model.Objectives[objective].ToDense(model.VariableCount));
            double room = Math.Max(0, aim.Limits[objective] - values[objective]);
            return LinearForm.Of(own) with
            {
                Upper = Vectors.Dot(own, now) + room + space[objective].SlackAt(values[objective]),
            };
        }

        LinearForm[] limits =
        [
            .. Enumerable.Range(0, space.Count).Where(i => double.IsFinite(aim.Limits[i])).Select(LimitOn),
        ];
        return Solve(part.Model, costs, Array.FindAll(limits, limit => limit.Columns.Length > 0), now) is { } better
            && Vectors.Dot(costs, better) < Vectors.Dot(costs, now) - (Slack / 100)
            && TryTake(state, part, better, mayBreak: []);
    }

    /// <summary>
    /// Mends some broken rows, and breaks no other row any further. False where the solver finds no way.
    /// </summary>
    public bool TryMend(PlanState state, int[] window, Aim aim, Predicate<int> mustHold)
    {
        SubModel part = Cut(state, window);
        HashSet<int> excused = [.. part.Rows.Where(row => state.IsBroken(row) && !mustHold(row))];
        foreach ((int place, int row) in part.Rows.Index().Where(entry => excused.Contains(entry.Item)))
        {
            double breach = BreachOf(state, row);
            (breach > 0 ? part.Model.RowUpper : part.Model.RowLower)[place] += breach;
        }

        return Solve(part.Model, CostsIn(part, aim), [], hint: null) is { } values
            && TryTake(state, part, values, excused);
    }

    /// <summary>
    /// Brings broken rows nearer to their limits, as an elastic programme does. False where it gains nothing.
    /// </summary>
    public bool TryEase(PlanState state, int[] window, Aim aim)
    {
        SubModel part = Cut(state, window);
        List<int> broken = [];
        var rows = new RowBuffer();
        foreach ((int place, int row) in part.Rows.Index())
        {
            rows.AddLine(part.Model.Rows, place);
            if (state.IsBroken(row))
            {
                rows.Add(window.Length + broken.Count, -BreachOf(state, row));
                broken.Add(row);
            }

            rows.EndRow(part.Model.RowLower[place], part.Model.RowUpper[place]);
        }

        // Each further variable is the share of its row's breach that remains.
        T[] WithBreaches<T>(T[] own, T each) => [.. own, .. Enumerable.Repeat(each, broken.Count)];
        var elastic = new LinearModel(part.Model, rows)
        {
            Lower = WithBreaches(part.Model.Lower, 0),
            Upper = WithBreaches(part.Model.Upper, 1),
            IsInteger = WithBreaches(part.Model.IsInteger, false),
        };
        double[] costs = CostsIn(part, aim);
        double[] hint = WithBreaches(Array.ConvertAll(window, column => state[column]), 1);
        return Solve(elastic, WithBreaches(costs, PriceOfBreach * Math.Max(1, Magnitudes.Largest(costs))), [], hint)
                is { } values
            && values[window.Length..].Sum() < broken.Count - (1 / PriceOfBreach)
            && TryTake(state, part, values, [.. broken]);
    }

    /// <summary>Takes a solution, unless its rounding breaks a row.</summary>
    private static bool TryTake(PlanState state, SubModel part, double[] values, HashSet<int> mayBreak)
    {
        double[] before = Array.ConvertAll(part.Columns, column => state[column]);
        foreach ((int column, double value) in part.Columns.Zip(values))
        {
            state.SetSolved(column, value);
        }

        bool holds = part.Rows.TrueForAll(row => !state.IsBroken(row) || mayBreak.Contains(row));
        foreach ((int column, double value) in holds ? [] : part.Columns.Zip(before))
        {
            state.Set(column, value);
        }

        return holds;
    }

    /// <summary>How far a broken row is above its upper limit, or if negative below its lower one.</summary>
    private double BreachOf(PlanState state, int row) =>
        state.Activity(row) > model.RowUpper[row] ? state.Violation(row) : -state.Violation(row);

    private SubModel Cut(PlanState state, int[] window) =>
        new(model, window, state.Values, SubModel.RowsOf(model, window));

    private double[] CostsIn(SubModel part, Aim aim)
    {
        var costs = new double[part.Columns.Length];
        foreach ((double weight, Objective objective) in aim.Weights.Zip(model.Objectives))
        {
            Vectors.AddMultiple(costs, weight, part.Pick(objective.ToDense(model.VariableCount)));
        }

        return costs;
    }

    private double[]? Solve(LinearModel part, double[] costs, LinearForm[] limits, double[]? hint)
    {
        var effort = new Effort(stop, StallNodes: StallNodes)
        {
            Nodes = MostNodes,
            IsSketch = true,
            Meter = Meter,
        };
        var problem = new MipProblem(part, LinearForm.Of(costs), limits, effort) { AbsoluteGap = Slack, Hint = hint };
        return part.VariableCount == 0 || stop.IsCancellationRequested ? null : mip.Solve(problem).Values;
    }
}
