namespace Trap.Engine;

/// <summary>A case's objectives and state in the words of its report.</summary>
internal static class CaseWords
{
    public static bool IsFactory(StudyCase found) => found.Objectives is [PlanVariables.TotalExcess, ..];

    public static string Objective(StudyCase found, int place) =>
        found.Objectives[place] switch
        {
            var own when !IsFactory(found) => own,
            PlanVariables.TotalExcess => "overload",
            PlanVariables.WorstExcess => "worst-case overload",
            "nominal" or "worst" => Wording.CostName(found.Objectives[place]),
            var own => own,
        };

    public static string State(StudyCase found) =>
        found.State switch
        {
            CaseState.Complete => "Proven",
            CaseState.WithinTolerance => "Within tolerance",
            CaseState.Partial => "Unfinished",
            CaseState.Infeasible => IsFactory(found) ? "No plan" : "No solution",
            var state => Wording.Capital(Keyword.Of(state)),
        };
}
