namespace Trap.Engine;

/// <summary>
/// How a case with changes differs from the case that has the same settings and the factory as it is.
/// </summary>
internal sealed class WhatIfEffect(IReadOnlyList<StudyCase> cases)
{
    private const string Changes = "changes";

    private readonly ILookup<string, StudyCase> unchanged = cases
        .Where(found => !IsWhatIf(found))
        .ToLookup(OtherSettings);

    /// <summary>Null for a case that is no what-if, or where either of the two has no result yet.</summary>
    public string? Of(StudyCase found)
    {
        if (!IsWhatIf(found) || unchanged[OtherSettings(found)].FirstOrDefault() is not { } baseline)
        {
            return null;
        }

        string caveat =
            found.State == CaseState.Complete && baseline.State == CaseState.Complete
                ? ""
                : " That is among the plans found.";
        return (baseline, found) switch
        {
            ({ State: CaseState.Infeasible }, { State: CaseState.Infeasible }) =>
                "No plan exists, with the change or without.",
            ({ Solutions.Count: > 0 }, { State: CaseState.Infeasible }) => "The change leaves no plan.",
            ({ State: CaseState.Infeasible }, { Solutions.Count: > 0 }) => "The change makes a plan possible.",
            ({ Solutions.Count: > 0 }, { Solutions.Count: > 0, CostObjective: int cost }) =>
                $"{Compare("calmest", baseline, found, 0)} {Compare("cheapest", baseline, found, cost)}{caveat}",
            _ => null,
        };
    }

    private static bool IsWhatIf(StudyCase found) =>
        found.Settings.GetValueOrDefault(Changes, StudyAxis.NoChanges) != StudyAxis.NoChanges
        || (
            found.Settings.TryGetValue(FactoryChange.DemandFactor, out string? text)
            && double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out double factor)
            && factor != 1
        );

    private static string OtherSettings(StudyCase found) =>
        string.Join('\0', found.Settings.Where(setting => setting.Key is not (Changes or FactoryChange.DemandFactor)));

    private static string Compare(string end, StudyCase baseline, StudyCase found, int lead)
    {
        IReadOnlyList<double> before = Landmark.Best(baseline, lead).Values;
        IReadOnlyList<double> after = Landmark.Best(found, lead).Values;
        string[] differences =
        [
            .. from entry in found.Objectives.Zip(before, after)
            let was = ReportedObjective.Brief(entry.Second)
            let now = ReportedObjective.Brief(entry.Third)
            where was != now
            select $"{entry.First} {now} instead of {was}",
        ];
        return $"The {end} plan has {(differences.Length == 0 ? "the same figures" : Wording.List(differences))}.";
    }
}
