namespace Trap.Engine;

/// <summary>Puts decisions about qualifications into a compiled model, so that every variant obeys them.</summary>
internal static class RouteRules
{
    /// <summary>
    /// The model with a row for each route that the factory requires, and z at 0 for each that it forbids.
    /// </summary>
    public static LinearModel Impose(LinearModel model, Factory factory)
    {
        RouteRule[] rules = [.. factory.RouteRules.Where(rule => NeedsQualifying(factory, rule))];
        if (rules.Length == 0)
        {
            return model;
        }

        (Job, Machine) Lead(RouteRule rule) =>
            (factory.Families.LeadOf(factory.RouteOf(rule.Job, rule.Machine)!).Job, rule.Machine);
        HashSet<(Job, Machine)> ruled = [.. rules.Select(Lead)];
        ILookup<(Job, Machine), RouteVariable> variables = Qualifications(model)
            .Where(z => ruled.Contains((z.Job, z.Machine)))
            .ToLookup(z => (z.Job, z.Machine));
        double[] upper = [.. model.Upper];
        foreach (RouteRule rule in rules.Where(rule => rule.RequiredBy is null))
        {
            foreach (RouteVariable z in variables[Lead(rule)])
            {
                upper[z.Column] = 0;
            }
        }

        RouteRule[] required = Array.FindAll(rules, rule => rule.RequiredBy is not null);
        var rows = new RowBuffer();
        foreach (RouteRule rule in required)
        {
            foreach (RouteVariable z in variables[Lead(rule)].Where(z => z.Period.Index <= rule.LastStart))
            {
                rows.Add(z.Column, 1);
            }

            rows.EndRow(1, double.PositiveInfinity);
        }

        return Restriction.WithRows(Restriction.WithBounds(model, model.Lower, upper), "require", rows, row =>
            [required[row].Job, required[row].Machine, required[row].RequiredBy!]
        );
    }

    /// <summary>The model in which just these qualifications are made, each in its period.</summary>
    public static LinearModel Fix(LinearModel model, IReadOnlyList<Qualification> plan)
    {
        HashSet<(Job Job, Machine Machine, Period Period)> unplaced =
        [
            .. plan.Select(due => (due.Route.Job, due.Route.Machine, due.Period)),
        ];
        double[] lower = [.. model.Lower];
        double[] upper = [.. model.Upper];
        foreach (RouteVariable z in PlanVariables.Named(model, PlanVariables.Qualified))
        {
            double value = unplaced.Remove((z.Job, z.Machine, z.Period)) ? 1 : 0;
            lower[z.Column] = Math.Max(lower[z.Column], value);
            upper[z.Column] = Math.Min(upper[z.Column], value);
        }

        return unplaced.FirstOrDefault() is ({ } job, { } machine, { } period)
            ? throw new InputException(
                $"The model cannot qualify {job} on {machine} in period {period}, since it has no variable "
                    + $"{PlanVariables.Qualified} for that. Change the plan, or use another model."
            )
            : Restriction.WithBounds(model, lower, upper);
    }

    private static bool NeedsQualifying(Factory factory, RouteRule rule) =>
        factory.RouteOf(rule.Job, rule.Machine) is { IsCandidate: true };

    private static IEnumerable<RouteVariable> Qualifications(LinearModel model) =>
        PlanVariables.Named(model, PlanVariables.Qualified) is var all && all.Any()
            ? all
            : throw new InputException(
                "The changes require or forbid a route, but the model has no variables "
                    + $"{PlanVariables.Qualified} by job, machine and period. Build it on Trap.declare."
            );
}
