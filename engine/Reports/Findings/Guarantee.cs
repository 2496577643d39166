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
        IEnumerable<string> others = within.Others.Zip(certain.Skip(1), (size, name) =>
            $", {Numbers.Show(size)} in {name}"
        );
        bool isFactory = run.Factory is not null;
        string excess = Numbers.Show(RoundUp(within.Excess, asked?.Excess));
        string share = Numbers.Show(100 * RoundUp(within.Cost, asked?.Cost));
        string noun = isFactory ? "plan" : "solution";
        string first = isFactory && certain[0] == PlanVariables.TotalExcess ? "overload" : certain[0];
        string second = isFactory ? "cost" : "any scenario";
        return $"No {noun} beats these by more than {excess} in {first}{string.Concat(others)} "
            + $"and {share}% in {second}.";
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
