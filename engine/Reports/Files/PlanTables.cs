namespace Trap.Engine;

/// <summary>The solutions' decisions as tables, for programs to read.</summary>
internal static class PlanTables
{
    public static readonly string[] QualificationColumns = ["solution", "job", "machine", "period"];
    public static readonly string[] AllocationColumns = [.. QualificationColumns, "quantity"];
    public static readonly string[] DemandAllocationColumns = ["solution", "scenario", .. AllocationColumns[1..]];
    public static readonly string[] VariableColumns = ["solution", "variable", "value"];
    public static readonly string[] ShortfallColumns = ["job", "period", "quantity"];
    public static readonly string[] AssumedColumns = QualificationColumns[1..];
    public static readonly string[] FrontColumns = ["solution", "proven", "sets"];

    /// <summary>A row for each solution, which ends with its value in each objective.</summary>
    public static OutputTable Front(SolveResult result) =>
        new(
            "Front",
            [.. FrontColumns, .. result.Model.Objectives.Select(objective => objective.Name)],
            from solution in result.Solutions
            let proven = solution.Proven ? "yes" : "no"
            select (object?[])[solution.Id, proven, string.Join(' ', solution.Sets), .. solution.Values]
        );

    /// <summary>A family has a row for each of its routes.</summary>
    public static OutputTable Qualifications(Factory factory, IReadOnlyList<PlanOutlook> plans) =>
        new(
            "Qualifications",
            QualificationColumns,
            from entry in plans
            from due in entry.Plan.Qualifications.SelectMany(lead => lead.Covered(factory))
            select new object?[] { entry.Solution.Id, due.Route.Job.Name, due.Route.Machine.Name, due.Period.Name }
        );

    public static OutputTable Allocations(IReadOnlyList<PlanOutlook> plans) =>
        new(
            "Allocations",
            AllocationColumns,
            from entry in plans
            from work in entry.Plan.Allocations
            select new object?[]
            {
                entry.Solution.Id,
                work.Route.Job.Name,
                work.Route.Machine.Name,
                work.Period.Name,
                work.Quantity,
            }
        );

    public static OutputTable? Shortfall(Run run) =>
        run.Shortfall is not { } shortfall
            ? null
            : new(
                "Shortfall",
                ShortfallColumns,
                shortfall.Undone.Select(work => new object?[] { work.Job.Name, work.Period.Name, work.Pieces })
            );

    /// <summary>The qualifications that the shortfall assumes.</summary>
    public static OutputTable? Assumed(Run run) =>
        run is not { Shortfall: { } shortfall, Factory: { } factory }
            ? null
            : new(
                "Assumed qualifications",
                AssumedColumns,
                from due in shortfall.Qualifications.SelectMany(lead => lead.Covered(factory))
                select new object?[] { due.Route.Job.Name, due.Route.Machine.Name, due.Period.Name }
            );

    /// <summary>The work under the demands beside the factory's own.</summary>
    public static OutputTable DemandAllocations(IReadOnlyList<PlanOutlook> plans) =>
        new(
            "Demand allocations",
            DemandAllocationColumns,
            from entry in plans
            from demand in entry.OtherDemands
            from work in demand.Plan.Allocations
            select new object?[]
            {
                entry.Solution.Id,
                demand.Name,
                work.Route.Job.Name,
                work.Route.Machine.Name,
                work.Period.Name,
                work.Quantity,
            }
        );

    /// <summary>
    /// The nonzero variables. For a factory, only those that a variant adds, and null if it adds none.
    /// </summary>
    public static OutputTable? Variables(Run run) =>
        run.Factory is not null && !OwnDecisions.In(run).Any() ? null : Variables(run, OwnDecisions.In(run));

    /// <summary>The nonzero variables of some kinds, each under its full name.</summary>
    public static OutputTable Variables(Run run, IEnumerable<OwnDecisions> kinds)
    {
        LinearModel model = run.Result.Model;
        HashSet<Family> listed = [.. kinds.Select(own => own.Family)];
        return new(
            "Variables",
            VariableColumns,
            from solution in run.Result.Solutions
            from entry in solution.Assignment.Columns.Zip(solution.Assignment.Values)
            where listed.Contains(Family.Holding(model.VariableFamilies, entry.First))
            select new object?[] { solution.Id, model.VariableName(entry.First), entry.Second }
        );
    }
}
