namespace Trap.Engine;

/// <summary>How far all demand can grow under given qualifications, within the machines' hours and τ.</summary>
/// <param name="Percent">The growth at which every period was shown to fit, in whole pieces.</param>
/// <param name="Period">Where no way was found to fit one percent more; null if the search reached its end.</param>
/// <param name="Machine">The fullest machine there.</param>
internal sealed record Headroom(int Percent, Period? Period, Machine? Machine)
{
    private const int MostPercent = 400;

    /// <summary>For qualifications that are known to carry the present demand.</summary>
    public static Headroom Of(Factory factory, IReadOnlyList<Qualification> qualifications)
    {
        var usable = new UsableHours(factory);
        OpenRoutes routes = OpenRoutes.For(usable.Factory, new FactoryPlan(qualifications, []));
        double mostExcess = usable.MostExcess;
        Headroom? BreakAt(int percent)
        {
            foreach (Period period in factory.Periods)
            {
                int Grown(Job job) => Factory.Scaled(factory.Demand(job, period), 1 + (percent / 100.0));
                PeriodWork work = LoadSharing.In(routes, period, Grown, mostExcess);
                if (work.Peak > mostExcess + PeriodWork.Dust)
                {
                    return new Headroom(percent - 1, period, factory.Machines.MaxBy(work.Excess));
                }
            }

            return null;
        }

        var headroom = new Headroom(MostPercent, null, null);
        for (int fits = 0; fits < headroom.Percent; )
        {
            int middle = (fits + headroom.Percent + 1) / 2;
            if (BreakAt(middle) is { } broken)
            {
                headroom = broken;
            }
            else
            {
                fits = middle;
            }
        }

        return headroom;
    }
}
