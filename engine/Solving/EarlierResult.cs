using System.Text.Json;

namespace Trap.Engine;

/// <summary>The result that a folder held before a run, which a partial one must not replace by less.</summary>
/// <param name="Status">As result.json spells it.</param>
/// <param name="Solutions">The listed plans.</param>
/// <param name="Method">As result.json spells it.</param>
/// <param name="Solver">As result.json spells it.</param>
/// <param name="Journal">The key of its run's journal; empty where it had none, and null before version 0.3.0.</param>
/// <param name="Within">The tolerance that it had proven.</param>
/// <param name="Settings">Its options.</param>
internal sealed record EarlierResult(
    string Status,
    EarlierResult.Plan[] Solutions,
    string Method,
    string Solver,
    string? Journal = null,
    EarlierResult.Gap? Within = null,
    EarlierResult.Options? Settings = null
)
{
    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private bool IsPartial => Status == Keyword.Of(Engine.Status.Partial);

    /// <summary>Null where the folder holds no result, or one that says nothing.</summary>
    public static EarlierResult? In(string folder)
    {
        try
        {
            using FileStream file = File.OpenRead(Path.Combine(folder, ResultFolder.ResultName));
            EarlierResult? earlier = JsonSerializer.Deserialize<EarlierResult>(file, Style);
            return earlier is { IsPartial: true, Solutions: [] } ? null : earlier;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Why it stays in place of a partial result, as the end of a sentence; null where it gives way.</summary>
    public string? WhyItStays(SolveResult partial, Journal? journal)
    {
        if (partial.Solutions.Count == 0)
        {
            return "this run has no plan";
        }

        if (journal is null || (Journal ?? journal.EarlierKey) is not { } key)
        {
            return null;
        }

        bool isSameSearch = key == journal.Key;
        if (!isSameSearch && !journal.IsOfModel(key, PossibleOptions()))
        {
            return null;
        }

        // A search that has read its whole journal knows all that it knew before.
        bool knowsMore = isSameSearch && journal.HasGrown && Status != Keyword.Of(Engine.Status.Complete);
        return knowsMore || (IsPartial && IsCoveredBy(partial))
            ? null
            : "it is of the same model, and this run has not found all that it holds";
    }

    /// <summary>result.json does not say whether the reduction was on.</summary>
    private IEnumerable<SolveOptions> PossibleOptions() =>
        from method in Enum.GetValues<Method>()
        from solver in Enum.GetValues<SolverKind>()
        where Keyword.Of(method) == Method && Keyword.Of(solver) == Solver
        from reduction in (bool[])[true, false]
        select new SolveOptions
        {
            Method = method,
            Solver = solver,
            Reduction = reduction,
            Resolution = Settings?.Resolution,
        };

    private bool IsCoveredBy(SolveResult result)
    {
        double[] signs = [.. result.Model.Objectives.Select(objective => (double)objective.Sign)];
        bool IsAsGood(Solution found, Plan plan) =>
            signs
                .Zip(found.Values, plan.Values)
                .All(entry => entry.First * Numbers.Tidy(entry.Second) <= entry.First * entry.Third);

        bool isAsTight =
            Within is not { Excess: { } excess, Cost: { } cost }
            || (result.Within is { } within && within.Excess <= excess && within.Cost <= cost);
        return isAsTight && Solutions.All(plan => result.Solutions.Any(found => IsAsGood(found, plan)));
    }

    internal sealed record Plan(double[] Values);

    internal sealed record Gap(double? Excess = null, double? Cost = null);

    internal sealed record Options(double? Resolution = null);
}
