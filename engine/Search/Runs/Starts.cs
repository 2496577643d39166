namespace Trap.Engine;

/// <summary>Makes plans of the user's starts, and says which of them did not fit as they were.</summary>
internal sealed class Starts(Preparation prepared, Lazy<Workshop> workshop, RunRecord record)
{
    private const int MostNamed = 8;

    private readonly ObjectiveSpace space = prepared.Oracle.Space;
    private PlanSearch? plans;
    private NeighbourhoodSearch? repairs;

    public void Try(IEnumerable<StartingPlan> starts)
    {
        Knowledge facts = prepared.Oracle.Knowledge.Fork("starts");
        (List<string> repaired, List<string> leftOut) = ([], []);
        try
        {
            foreach (StartingPlan start in starts)
            {
                Point? asGiven = prepared.Finisher.Finish(PlanState.Of(prepared.Finisher.Model, start.Values));
                (Point? plan, bool hasFitted) = asGiven is null ? Complete(start) : (asGiven, true);
                if (plan is not null)
                {
                    facts.Offer(plan);
                }

                prepared.Oracle.Effort.Stop.ThrowIfCancellationRequested();
                (
                    plan is null ? leftOut
                    : hasFitted ? []
                    : repaired
                ).Add(start.Name);
            }
        }
        finally
        {
            prepared.Oracle.Knowledge.Absorb(facts);
            Tell(repaired, "did not fit, and were repaired");
            Tell(leftOut, "did not fit, and were left out");
        }
    }

    private void Tell(List<string> names, string fate)
    {
        if (names.Count > 0)
        {
            string more = names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "";
            record.Note($"These starts {fate}: {string.Join(", ", names.Take(MostNamed))}{more}.");
        }
    }

    /// <summary>
    /// Shares out the work under a start's decisions, with further ones if it must, and mends what is still broken.
    /// </summary>
    private (Point? Plan, bool HasFitted) Complete(StartingPlan start)
    {
        (Workshop shop, View view) = (workshop.Value, space.Views[0]);
        (Point? built, bool hasFitted) = (null, !start.IsWhole);
        if (shop.Guide is { } guide)
        {
            plans ??= new PlanSearch(guide, view, shop.Stop);
            Draft given = plans.Adopt(start.Values);
            hasFitted &= given.IsFeasible;
            built = plans.Build(plans.Search.MakeRoom(given) ?? given);
        }

        if (built is { IsPlan: true } || (built is null && shop.Guide is not null && !start.IsWhole))
        {
            return (built, hasFitted);
        }

        // The solver takes no part of a model that it is to get whole.
        if (shop.IsPlain)
        {
            return (null, false);
        }

        repairs ??= new NeighbourhoodSearch(space, shop.Finisher, shop.Keys(), shop.Mip, shop.Stop);
        var scale = new ToleranceScale(space, null, built is null ? [] : [built]);
        double[] sizes = [.. space.Criteria.Select((_, objective) => scale.SizeAt(objective, double.PositiveInfinity))];
        Point? plan = repairs.Repair(built?.Assignment ?? start.Values, NeighbourhoodWorker.AimOfRepair(view, sizes));
        return (plan, hasFitted && !repairs.HasFreedKeys);
    }
}
