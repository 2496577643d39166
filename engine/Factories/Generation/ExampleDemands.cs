namespace Trap.Engine;

/// <summary>Draws demand scenarios in which each part moves up or down by its own share of the forecast.</summary>
internal static class ExampleDemands
{
    private const int MostScenarios = 100;
    private const double LargestMove = 0.2;

    // Apart from the streams that draw the factory.
    private const int Stream = 100;

    /// <summary>A copy of the factory with so many other demands.</summary>
    public static Factory AddTo(Factory factory, int count, int seed)
    {
        if (count is < 1 or > MostScenarios)
        {
            throw new InputException($"The number of demand scenarios is {count}. Give 1 to {MostScenarios}.");
        }

        // The operations of one part have the same demand, and move together.
        string PartOf(Job job) => string.Join(' ', factory.Periods.Select(period => factory.Demand(job, period)));
        string[] parts = [.. factory.Jobs.Select(PartOf)];
        var random = new SeededRandom(seed, Stream);
        DemandScenario Draw(int number)
        {
            Dictionary<string, double> factors = parts
                .Distinct()
                .ToDictionary(part => part, _ => random.Between(1 - LargestMove, 1 + LargestMove));
            return new DemandScenario($"mix {number}", (job, period) =>
                Factory.Scaled(factory.Demand(job, period), factors[parts[job.Index]])
            );
        }

        return factory.WithOtherDemands(Enumerable.Range(1, count).Select(Draw));
    }
}
