namespace Trap.Engine;

/// <summary>A demand that may come in place of a factory's own.</summary>
public sealed class DemandScenario
{
    private readonly Func<Job, Period, int> pieces;

    /// <summary>A demand with a name for the report, and its pieces of each job in each period.</summary>
    public DemandScenario(string name, Func<Job, Period, int> pieces) => (Name, this.pieces) = (name, pieces);

    internal DemandScenario(string name, int[,] pieces)
        : this(name, (job, period) => pieces[job.Index, period.Index]) { }

    /// <summary>What the result calls it.</summary>
    public string Name { get; }

    /// <summary>The pieces to be made.</summary>
    public int Demand(Job job, Period period) => pieces(job, period);

    /// <summary>The factory's own demand times a factor, to the nearest whole piece.</summary>
    public static DemandScenario Scaled(Factory factory, double factor) =>
        factor is >= 0 and <= 1e6
            ? new($"{Numbers.Show(100 * factor)}% of forecast", (job, period) =>
                Factory.Scaled(factory.Demand(job, period), factor)
            )
            : throw new InputException(
                $"Demand cannot be multiplied by {Numbers.Show(factor)}. Give 0 to a million, such as 1.15."
            );

    /// <summary>
    /// Leaves out each demand that is nowhere above another, or nowhere above the factory's own. Of equal ones the
    /// first stays.
    /// </summary>
    public static IReadOnlyList<DemandScenario> Highest(Factory factory, IEnumerable<DemandScenario> demands)
    {
        List<DemandScenario> kept = [];
        foreach (DemandScenario demand in demands)
        {
            if (!kept.Append(Own(factory)).Any(other => other.Covers(demand, factory)))
            {
                kept.RemoveAll(other => demand.Covers(other, factory));
                kept.Add(demand);
            }
        }

        return kept;
    }

    internal static DemandScenario Own(Factory factory) => new("the forecast", factory.Demand);

    /// <summary>Whether it is nowhere below another.</summary>
    internal bool Covers(DemandScenario other, Factory factory) =>
        factory.Jobs.All(job => factory.Periods.All(period => Demand(job, period) >= other.Demand(job, period)));
}
