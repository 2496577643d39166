namespace Trap.Engine;

/// <summary>What is proven of a whole front that is not exact, in one sentence.</summary>
internal static class Guarantee
{
    public const string AmongFound = "among the plans found";

    private const int SignificantDigits = 2;

    // Decimals cannot hold figures far outside this range.
    private const double LeastFigure = 1e-12;
    private const double GreatestFigure = 1e15;

    /// <summary>Whether the result is not exact, but has a proven tolerance.</summary>
    public static bool Covers(SolveResult result) =>
        result is { Status: Status.Partial or Status.WithinTolerance, Solutions.Count: > 0, Within: { } within }
        && double.IsFinite(within.Excess)
        && double.IsFinite(within.Cost);

    /// <summary>Null where the result is exact or has no proven tolerance.</summary>
    public static string? Sentence(Run run)
    {
        if (!Covers(run.Result))
        {
            return null;
        }

        Tolerance within = run.Result.Within!;
        Tolerance? asked = run.Result.Options.Tolerance;
        string[] certain =
        [
            .. run
                .Result.Model.Objectives.Where(objective => objective is { IsScenario: false, Variation: null })
                .Select(objective => objective.Name),
        ];
        bool isFactory = run.Factory is not null;
        string NameOf(string objective) => isFactory && objective == PlanVariables.TotalExcess ? "overload" : objective;
        double excess = RoundUp(within.Excess, asked is { ExcessIsShare: true } ? within.Excess : asked?.Excess);
        List<string> parts =
        [
            .. within.Others.Prepend(excess).Zip(certain, (size, name) => $"{Numbers.Show(size)} in {NameOf(name)}"),
        ];
        if (run.Result.Model.Objectives.Any(objective => objective.IsScenario))
        {
            parts.Add(
                $"{Numbers.Show(100 * RoundUp(within.Cost, asked?.Cost))}% in {(isFactory ? "cost" : "any scenario")}"
            );
        }

        string all = parts.Count > 1 ? $"{string.Join(", ", parts[..^1])} and {parts[^1]}" : parts[0];
        return $"No {(isFactory ? "plan" : "solution")} beats these by more than {all}.";
    }

    /// <summary>Rounds up, so that the sentence stays true, but not beyond a tolerance that was met.</summary>
    private static double RoundUp(double proven, double? asked)
    {
        if (proven <= 0 || proven > GreatestFigure)
        {
            return Math.Max(0, Math.Ceiling(proven));
        }

        double figure = Math.Max(proven, LeastFigure);
        decimal step = (decimal)Math.Pow(10, Math.Floor(Math.Log10(figure)) + 1 - SignificantDigits);
        double rounded = (double)(Math.Ceiling((decimal)figure / step) * step);
        return asked >= proven ? Math.Min(rounded, asked.Value) : rounded;
    }
}
