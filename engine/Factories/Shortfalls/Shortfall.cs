namespace Trap.Engine;

/// <summary>Pieces of a job that are not made in their period.</summary>
/// <param name="Job">The job.</param>
/// <param name="Period">When they are due.</param>
/// <param name="Pieces">How many; never 0.</param>
/// <param name="Hours">What they would take on the job's fastest route.</param>
internal sealed record Undone(Job Job, Period Period, int Pieces, double Hours);

/// <summary>The least work that a factory without a plan must leave undone, in the standard model.</summary>
/// <param name="Undone">By period and job.</param>
/// <param name="Qualifications">Those with which all the rest is made.</param>
/// <param name="IsLeast">Whether it is proven that no fewer hours will do.</param>
/// <param name="Bound">No fewer hours than these will do.</param>
internal sealed record Shortfall(
    IReadOnlyList<Undone> Undone,
    IReadOnlyList<Qualification> Qualifications,
    bool IsLeast,
    double Bound
)
{
    public double Hours => Undone.Sum(work => work.Hours);

    /// <summary>What a piece that is left undone counts for. A job without a route has no hours.</summary>
    public static double HoursEach(Factory factory, Job job) =>
        factory.RoutesOf(job).Select(route => route.Hours).DefaultIfEmpty().Min();
}
