namespace Trap.Engine;

/// <summary>The pieces by job and period while order lines and forecasts are added up, before they are whole.</summary>
internal sealed class DemandTotals(int jobs, int items, int periods)
{
    // Shares are written rounded, so three periods of 33.3 are meant to make 100.
    private const double RoundingSlack = 0.101;

    public double[,] OfJobs { get; } = new double[jobs, periods];

    /// <summary>The pieces of the items in a bill of materials, which reach their jobs when it is exploded.</summary>
    public double[,] OfItems { get; } = new double[items, periods];

    /// <summary>
    /// Whole pieces. Each fraction is carried into the next period, so a job's total is off by less than one.
    /// </summary>
    public int[,] Rounded()
    {
        int[,] whole = new int[jobs, periods];
        for (int j = 0; j < jobs; j++)
        {
            double carried = 0;
            for (int t = 0; t < periods; t++)
            {
                whole[j, t] = (int)Math.Floor(carried + OfJobs[j, t] + RoundingSlack);
                carried += OfJobs[j, t] - whole[j, t];
            }
        }

        return whole;
    }
}
