namespace Trap.Engine;

/// <summary>
/// Most of the time that a process takes to write its first result goes to loading and compiling the writers.
/// Writing a tiny one to nowhere, while the input is being read, takes that off the end of the run and off Ctrl-C.
/// </summary>
internal static class WriterWarmUp
{
    private static int started;

    /// <summary>Starts it on a spare core, once in a process. Nothing waits for it or depends on it.</summary>
    public static void Start()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref started, 1) == 0)
        {
            _ = Task.Run(Perform);
        }
    }

    private static void Perform()
    {
        foreach ((_, Action<Stream>? write) in ResultFolder.Contents(TinyRun()))
        {
            write?.Invoke(Stream.Null);
        }
    }

    public static Run TinyRun()
    {
        (Job job, Machine machine, Period period) = (new("job", 0), new("machine", 0), new("1", 0));
        var factory = new Factory(
            [job],
            [machine],
            [period],
            ["nominal", "worst"],
            [new Route(job, machine, 1, false, [1, 2])],
            new[,]
            {
                { 1 },
            },
            new[,]
            {
                { 1.0 },
            },
            [0.5]
        );
        var builder = new ModelBuilder();
        builder.AddVariables(PlanVariables.Pieces, 1, _ => [job, machine, period], 0, 1, true);
        builder.AddVariables(PlanVariables.Qualified, 1, _ => [job, machine, period], 0, 1, true);
        builder.AddObjective(PlanVariables.TotalExcess, Sense.Minimise, []);
        builder.AddScenario("nominal", Sense.Minimise, []);
        builder.AddScenario("worst", Sense.Minimise, []);
        LinearModel model = builder.Build();

        Solution Plan(double excess, double cost) =>
            new(model, new Assignment([0, 1], [1, 1]))
            {
                Id = $"S{cost}",
                Values = [excess, cost, cost + 1],
                Proven = true,
                Sets = ["efficient:nominal", "efficient:worst"],
            };

        var result = new SolveResult(model, new SolveOptions())
        {
            Solutions = [Plan(0, 2), Plan(0.5, 1)],
            Epsilon = [1, 1],
            Areas = new(0, 0),
        };
        return new Run(result, factory, "", "", []);
    }
}
