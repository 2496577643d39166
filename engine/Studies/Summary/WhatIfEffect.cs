namespace Trap.Engine;

/// <summary>
/// How a case with changes differs from the case that has the same settings and the factory as it is.
/// </summary>
internal sealed class WhatIfEffect(IReadOnlyList<StudyCase> cases)
{
    private const string Changes = "changes";
    private const string Add = "add";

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
                $"{Compare("calmest", baseline, found, 0)} {Compare("cheapest", baseline, found, cost)} "
                    + $"{WidestGap(baseline, found, cost)}{caveat}",
            _ => null,
        };
    }

    private static bool IsWhatIf(StudyCase found) =>
        found.Settings.GetValueOrDefault(Changes, StudyAxis.NoChanges) != StudyAxis.NoChanges
        || found.Settings.GetValueOrDefault(Add, StudyAxis.NoChanges) != StudyAxis.NoChanges
        || (
            found.Settings.TryGetValue(FactoryChange.DemandFactor, out string? text)
            && double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out double factor)
            && factor != 1
        );

    private static string OtherSettings(StudyCase found) =>
        string.Join(
            '\0',
            found.Settings.Where(setting => setting.Key is not (Changes or Add or FactoryChange.DemandFactor))
        );

    /// <summary>
    /// A change can leave both ends alone, so this is where between them the two fronts lie furthest apart.
    /// </summary>
    private static string WidestGap(StudyCase baseline, StudyCase found, int cost)
    {
        double Loss(CaseSolution solution, int objective) => found.Signs[objective] * solution.Values[objective];
        CaseSolution? Cheapest(StudyCase among, CaseSolution level) =>
            among
                .Solutions.Where(solution => Loss(solution, 0) <= Loss(level, 0) + Criterion.Tolerance)
                .MinBy(solution => Loss(solution, cost));
        var gaps =
            from level in baseline.Solutions.Concat(found.Solutions)
            let before = Cheapest(baseline, level)
            let after = Cheapest(found, level)
            where before is not null && after is not null
            let size = Math.Abs(after.Values[cost] - before.Values[cost])
            where size > Criterion.Tolerance
            orderby size descending
            select $"The gap is widest at {CaseWords.Objective(found, 0)} {ReportedObjective.Brief(level.Values[0])}, "
                + $"which takes {CaseWords.Objective(found, cost)} {ReportedObjective.Brief(after.Values[cost])} "
                + $"instead of {ReportedObjective.Brief(before.Values[cost])}.";
        return gaps.FirstOrDefault($"Any {CaseWords.Objective(found, 0)} that both can reach costs the same in both.");
    }

    private static string Compare(string end, StudyCase baseline, StudyCase found, int lead)
    {
        IReadOnlyList<double> before = Landmark.Best(baseline, lead).Values;
        IReadOnlyList<double> after = Landmark.Best(found, lead).Values;
        string[] differences =
        [
            .. from entry in found.Objectives.Select((_, place) => CaseWords.Objective(found, place)).Zip(before, after)
            let was = ReportedObjective.Brief(entry.Second)
            let now = ReportedObjective.Brief(entry.Third)
            where was != now
            select $"{entry.First} {now} instead of {was}",
        ];
        return $"The {end} plan has {(differences.Length == 0 ? "the same figures" : Wording.List(differences))}.";
    }
}
