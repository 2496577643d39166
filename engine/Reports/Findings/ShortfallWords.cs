namespace Trap.Engine;

/// <summary>What a factory without a plan can still make, in a planner's words.</summary>
internal static class ShortfallWords
{
    public const string Title = "What can still be made";

    private const int MostNamed = 3;

    public static IEnumerable<string> Of(Run run, Shortfall shortfall)
    {
        Factory factory = run.Factory!;
        string pieces = Phrases.Count(shortfall.Undone.Sum(work => (long)work.Pieces), "piece");
        string share = Wording.Percent(shortfall.Hours / AllHours(factory));
        yield return shortfall.Hours > 0
            ? $"All but {pieces} can be made. That leaves {Wording.Hours(shortfall.Hours)} of work undone, or {share}."
            : $"All but {pieces} can be made.";

        string[] largest =
        [
            .. from work in shortfall.Undone
            orderby work.Hours descending
            select $"{work.Pieces} of {work.Job} in period {work.Period}",
        ];
        yield return $"Left undone: {Phrases.List(largest, MostNamed)}. The list is in shortfall.csv.";

        string[] assumed =
        [
            .. shortfall.Qualifications.Select(due => $"{Wording.Name(due.Route)} in period {due.Period}"),
        ];
        yield return assumed.Length == 0
            ? "It assumes no new qualification."
            : $"It assumes {Wording.Count(assumed.Length, "qualification")}: {Phrases.List(assumed, MostNamed)}.";

        string model = run.ModelName == "robust" ? "" : " in the standard model";
        yield return shortfall.IsLeast
            ? $"No way{model} leaves fewer hours undone, counted on each job's fastest route."
        : shortfall.Bound > 0
            ? "That is not proven to be the least, "
                + $"but any way{model} leaves {Phrases.AtLeast(shortfall.Bound)} undone."
        : $"That is not proven to be the least{model}, and less may do.";
    }

    private static double AllHours(Factory factory) =>
        factory.Jobs.Sum(job =>
            Shortfall.HoursEach(factory, job) * factory.Periods.Sum(period => (double)factory.Demand(job, period))
        );
}
