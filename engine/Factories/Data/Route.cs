namespace Trap.Engine;

/// <summary>A machine that is able to do a job.</summary>
/// <param name="Job">The job.</param>
/// <param name="Machine">The machine.</param>
/// <param name="Hours">The hours that one piece takes there.</param>
/// <param name="Qualified">Whether the machine may do the job already.</param>
/// <param name="Costs">Of qualifying it, in each of <see cref="Factory.Scenarios"/>; empty if qualified.</param>
public sealed record Route(Job Job, Machine Machine, double Hours, bool Qualified, IReadOnlyList<double> Costs)
{
    /// <summary>The hours that the machine spends once in each period in which it works on the job.</summary>
    public double SetupHours { get; init; }

    /// <summary>The hours that so many pieces take in one period, with their setup.</summary>
    internal double HoursFor(int pieces) => pieces > 0 ? SetupHours + (Hours * pieces) : 0;
}
