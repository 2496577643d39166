namespace Trap.Engine;

/// <summary>Places a demand that the model left out, by taking pieces off the work of a higher one.</summary>
internal static class LowerDemand
{
    /// <summary>
    /// Null where the result fails its check, as when a script lets the higher work fall short of its demand.
    /// </summary>
    public static FactoryPlan? Place(Factory factory, DemandScenario demand, FactoryPlan higher, bool lowersPeaks)
    {
        PeriodWork[] periods = PeriodWork.Of(OpenRoutes.For(factory, higher), higher);
        foreach (PeriodWork work in periods)
        {
            double peak = work.Peak;
            foreach (Job job in factory.Jobs)
            {
                TakeOffSurplus(work, job, demand.Demand(job, work.Period));
            }

            if (lowersPeaks)
            {
                LoadShedding.LowerPeak(work);
            }

            if (work.Peak > peak + PeriodWork.Dust || !factory.Jobs.All(job => IsServed(work, job, demand)))
            {
                return null;
            }
        }

        return new FactoryPlan(higher.Qualifications, [.. periods.SelectMany(work => work.Allocations)]);
    }

    /// <summary>The fullest machines are relieved first.</summary>
    private static void TakeOffSurplus(PeriodWork work, Job job, int wanted)
    {
        int[] routes = work.Routes.Of(job).ToArray();
        int surplus = routes.Sum(route => work[route]) - wanted;
        foreach (int route in routes.OrderByDescending(route => work.Excess(work.Routes[route].Machine)))
        {
            int pieces = Math.Clamp(surplus, 0, work[route]);
            work.Add(route, -pieces);
            surplus -= pieces;
        }
    }

    /// <summary>(2a), (2c) and (2e). A peak that is no higher than the checked one gives (2b) and (2d).</summary>
    private static bool IsServed(PeriodWork work, Job job, DemandScenario demand)
    {
        int[] inUse = Array.FindAll(work.Routes.Of(job).ToArray(), route => work[route] != 0);
        return inUse.Sum(route => work[route]) == demand.Demand(job, work.Period)
            && inUse.Length <= work.Routes.Factory.Tau
            && Array.TrueForAll(inUse, route => work[route] > 0 && work.Routes.IsOpen(route, work.Period));
    }
}
